"""Every Python process of a sanitized copy imports this. It makes a failed bounds check fatal.

A `noexcept` function cannot raise, so Cython would print the error and go on.
"""

import os
import sys


def _abort_on_failed_check(unraisable):
    sys.__unraisablehook__(unraisable)
    if isinstance(unraisable.exc_value, IndexError | UnboundLocalError | AttributeError):
        os.abort()


sys.unraisablehook = _abort_on_failed_check
