"""The `fastnp` command. Each public module here is a subcommand, and defines it as `command`."""

import pkgutil
from importlib import import_module
from typing import Any

import click

from fastnp import __version__
from fastnp.errors import FastnpError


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
        except BrokenPipeError:
            raise  # click ends quietly on a closed pipe
        except FastnpError as error:
            raise click.ClickException(str(error)) from error
        except OSError as error:
            place = "" if error.filename is None else f"{error.filename}: "
            raise click.ClickException(f"{place}{error.strerror or error}") from error


@click.group(cls=_Subcommands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="fastnp")
def main() -> None:
    """Find noun phrases, words and terms in English and Chinese text."""
