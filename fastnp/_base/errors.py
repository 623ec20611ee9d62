"""The exceptions that fastnp raises for bad data. Wrong arguments raise TypeError or ValueError."""


class FastnpError(Exception):
    """Base of every error that is fastnp's own."""


class FormatError(FastnpError, ValueError):
    """A file or expression is malformed. The message names the place and the cause."""


class LimitError(FastnpError, ValueError):
    """Input is well formed but past a stated limit. The message names the limit."""


# Tracebacks and pickles name the public module.
FastnpError.__module__ = FormatError.__module__ = LimitError.__module__ = "fastnp.errors"
