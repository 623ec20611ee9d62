"""The public home of fastnp's exceptions."""

from fastnp._base.errors import FastnpError, FormatError, LimitError

__all__ = ["FastnpError", "FormatError", "LimitError"]
