"""Importing the libraries that only an optional extra installs."""

from importlib import import_module
from typing import Any


def require(module: str, extra: str) -> Any:
    """Import `module`. If its library is not installed, say which of fastnp's extras brings it."""
    library = module.partition(".")[0]
    try:
        return import_module(module)
    except ModuleNotFoundError as error:
        if (error.name or "").partition(".")[0] != library:
            raise  # the library is there, and something that it needs is not
        raise ModuleNotFoundError(
            f"this needs {library}, which comes with fastnp's {extra} extra. "
            f'In the checkout, run `pip install ".[{extra}]"`',
            name=library,
        ) from None
