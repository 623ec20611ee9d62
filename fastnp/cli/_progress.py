"""What a command says on standard error while it reads."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import click

from fastnp.cli._terminal import printable
from fastnp.io.documents import Documents
from fastnp.io.extracting import Foreign

_QUIET_SECONDS = 0.5  # a short job shows no bar


@contextmanager
def progress_of(documents: Documents, *, wanted: bool) -> Iterator[None]:
    """Show the bytes read, their rate and the time left, on a terminal only. The bar goes when all is read."""
    if not wanted or sys.stderr is None or not sys.stderr.isatty():
        yield
        return

    from tqdm import tqdm

    bar: Any
    with tqdm(total=documents.size, unit="B", unit_scale=True, leave=False, delay=_QUIET_SECONDS) as bar:
        documents.on_read, documents.on_end = bar.update, bar.close
        yield


def report_foreign(foreign: Foreign) -> None:
    """Call this last, once the documents have been read."""
    if foreign.sentences:
        amount = f"{counted(foreign.sentences, 'sentence')} ({counted(foreign.characters, 'character')})"
        click.echo(f"Skipped {amount} in another language; --foreign read reads such text.", err=True)


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def warn(error: Exception) -> None:
    """A bar is written over, and comes back on the next line."""
    erase = "\r\x1b[K" if sys.stderr is not None and sys.stderr.isatty() else ""
    click.echo(f"{erase}Skipped: {printable(error)}", err=True)
