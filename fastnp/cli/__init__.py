"""The `fastnp` command. Each public module here is a subcommand, and defines it as `command`."""

import os
import pkgutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from importlib import import_module
from typing import Any

import click

from fastnp import __version__
from fastnp._base.errors import FastnpError
from fastnp.cli._files import guard
from fastnp.cli._terminal import printable

_INTERRUPTED, _PIPE_CLOSED = 130, 141  # as a shell reports SIGINT and SIGPIPE


class _Subcommands(click.Group):
    """Imports a subcommand only when it is called, and turns bad input into one line and exit status 1."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return sorted(module.name for module in pkgutil.iter_modules(__path__) if not module.name.startswith("_"))

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        return _subcommand(cmd_name) if cmd_name in self.list_commands(ctx) else None

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        with _errors_in_one_line(ctx):  # --help and --version print from here
            return super().parse_args(ctx, args)

    def invoke(self, ctx: click.Context) -> Any:
        if sys.stderr is None:
            sys.stderr = open(os.devnull, "w")  # noqa: SIM115
        with _errors_in_one_line(ctx):
            result = super().invoke(ctx)
            if sys.stdout is not None:
                sys.stdout.flush()
            return result


@cache
def _subcommand(name: str) -> click.Command:
    command: click.Command = import_module(f"{__name__}.{name}").command
    guard(command)
    return command


@contextmanager
def _errors_in_one_line(context: click.Context) -> Iterator[None]:
    try:
        yield
    except KeyboardInterrupt:
        context.exit(_INTERRUPTED)
    except BrokenPipeError:
        _drop_unwritable_output()
        context.exit(_PIPE_CLOSED)
    except (FastnpError, ImportError) as error:  # a missing extra, or a library that memory has no room for
        raise click.ClickException(printable(error)) from error
    except OSError as error:
        _drop_unwritable_output()
        place = "" if error.filename is None else f"{error.filename}: "
        raise click.ClickException(printable(f"{place}{error.strerror or error}")) from error
    except MemoryError as error:
        raise click.ClickException("out of memory") from error
    except RuntimeError as error:
        if not str(error).startswith(("can't start new thread", "can't allocate lock")):
            raise
        raise click.ClickException("out of memory or threads; try a smaller --threads") from error


def _drop_unwritable_output() -> None:
    """Python flushes once more as it ends, and would complain."""
    try:
        if sys.stdout is not None:
            sys.stdout.flush()
    except OSError:
        with suppress(OSError, ValueError):
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


@click.group(cls=_Subcommands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="fastnp")
def main() -> None:
    """Find noun phrases, words and terms in English and Chinese text."""
