"""The `fastnp` command. Each public module here is a subcommand, and defines it as `command`."""

import os
import pkgutil
import sys
from contextlib import suppress
from importlib import import_module
from typing import Any

import click

from fastnp import __version__
from fastnp._base.errors import FastnpError
from fastnp.cli._terminal import printable

_INTERRUPTED, _PIPE_CLOSED = 130, 141  # as a shell reports SIGINT and SIGPIPE


class _Subcommands(click.Group):
    """Imports a subcommand only when it is called, and turns bad input into one line and exit status 1."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return sorted(module.name for module in pkgutil.iter_modules(__path__) if not module.name.startswith("_"))

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in self.list_commands(ctx):
            return None
        command: click.Command = import_module(f"{__name__}.{cmd_name}").command
        return command

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except KeyboardInterrupt:
            ctx.exit(_INTERRUPTED)
        except BrokenPipeError:
            with suppress(OSError, ValueError):  # Python flushes once more as it ends, and would complain
                os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            ctx.exit(_PIPE_CLOSED)
        except (FastnpError, ModuleNotFoundError) as error:  # the second names the extra that is missing
            raise click.ClickException(printable(error)) from error
        except OSError as error:
            place = "" if error.filename is None else f"{error.filename}: "
            raise click.ClickException(printable(f"{place}{error.strerror or error}")) from error


@click.group(cls=_Subcommands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="fastnp")
def main() -> None:
    """Find noun phrases, words and terms in English and Chinese text."""
