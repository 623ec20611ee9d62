"""From paths to bytes: folders, standard input and compression."""

import errno
import io
import os
import re
import stat
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, suppress
from fnmatch import fnmatch
from typing import Any, NamedTuple

from fastnp._base.errors import FormatError
from fastnp.corpus.compression import decompressed
from fastnp.corpus.compression import zstd_module as zstd_module

CHUNK_BYTES = 1 << 18
COMPRESSED_ENDINGS = (".gz", ".gzip", ".zst", ".zstd", ".bz2", ".xz")

# What systems, editors and cluster jobs leave beside the data. Other names with an underscore are data: "_posts".
_LITTER = re.compile(
    r"(\.|~\$|_started_|_committed_).*|.*(\._copying_|_\$folder\$)|__macosx|__pycache__|desktop\.ini|thumbs\.db"
    r"|lost\+found|\$recycle\.bin|system volume information|_(common_|spark_)?metadata|_success|_temporary"
    r"|_delta_log|_change_data|_symlink_format_manifest",
    re.IGNORECASE | re.DOTALL,
)


class Source(NamedTuple):
    path: str  # "-" is standard input
    size: int | None  # None for a pipe, whose writer may be waiting for an answer
    problem: OSError | None = None  # why a folder's entry could not be listed, to be reported in its turn

    @property
    def name(self) -> str:
        return "<stdin>" if self.path == "-" else self.path

    @property
    def ending(self) -> str:
        """The ending that tells the format, in lower case."""
        stem, ending = os.path.splitext(self.path.lower())
        return os.path.splitext(stem)[1] if ending in COMPRESSED_ENDINGS else ending


def find_sources(paths: Sequence[str], include: Sequence[str]) -> list[Source]:
    """List the files now, so that a wrong path is known before any work, and the job's own output is not read."""
    sources: list[Source] = []
    for path in paths:
        if path != "-" and os.path.isdir(path):
            found = [source for source in _walk(path, ()) if _is_included(source, path, include)]
            if not found:
                raise FormatError(f"{path}: no file in this folder {'matches --include' if include else 'can be read'}")
            sources += found
        else:
            sources.append(source_at(path))
    return sources


def source_at(path: str) -> Source:
    return Source(path, _size_of_standard_input() if path == "-" else _size(os.stat(path)))


def _size(status: os.stat_result) -> int | None:
    return status.st_size if stat.S_ISREG(status.st_mode) else None


def _size_of_standard_input() -> int | None:
    if sys.stdin is None:
        raise OSError(errno.EBADF, "standard input is closed")
    try:
        return _size(os.fstat(sys.stdin.fileno()))
    except io.UnsupportedOperation:
        return None


def _is_included(source: Source, folder: str, patterns: Sequence[str]) -> bool:
    if not patterns or (source.problem is not None and os.path.isdir(source.path)):
        return True
    names = os.path.basename(source.path), os.path.relpath(source.path, folder)
    return any(fnmatch(name, pattern) for name in names for pattern in patterns)


def _walk(folder: str, ancestors: tuple[str, ...]) -> Iterator[Source]:
    """Links are followed, except back into a folder that is being read."""
    real = os.path.realpath(folder)
    if real in ancestors:
        return
    entries = sorted(os.scandir(folder), key=lambda entry: entry.name)
    removed = _removed_from_delta_table(folder) if any(entry.name == "_delta_log" for entry in entries) else set()
    for entry in entries:
        if _LITTER.fullmatch(entry.name):
            continue
        try:
            if entry.is_dir():
                found = list(_walk(entry.path, (*ancestors, real)))
            else:
                size = _size(entry.stat())
                found = [] if size is None else [Source(entry.path, size)]
        except OSError as error:
            found = [Source(entry.path, 0, error)]
        yield from (source for source in found if not removed or os.path.normpath(source.path) not in removed)


def _removed_from_delta_table(folder: str) -> set[str]:
    """Delta Lake keeps the files of a table's earlier versions beside the current ones. Its log tells them apart."""
    import json
    from pathlib import Path
    from urllib.parse import unquote

    removed = set()
    for commit in sorted(Path(folder, "_delta_log").glob("[0-9]" * 20 + ".json")):
        for line in commit.read_bytes().splitlines():
            with suppress(ValueError, TypeError, KeyError):  # most lines are about something else
                ((action, file),) = dict(json.loads(line)).items()
                path = os.path.normpath(os.path.join(folder, unquote(file["path"])))
                if action == "add":
                    removed.discard(path)
                elif action == "remove" and not file.get("deletionVector"):
                    removed.add(path)
    return removed


def read_chunks(source: Source, on_read: Callable[[int], object]) -> Iterator[bytes]:
    """Yield the decompressed content, from a pipe as soon as it comes. `on_read` gets counts of stored bytes."""
    if source.problem is not None:
        raise source.problem
    with ExitStack() as stack:
        if source.path == "-":
            # Unbuffered: a thread that waits in a buffered read holds a lock that Python needs in order to exit.
            file: Any = getattr(sys.stdin.buffer, "raw", sys.stdin.buffer)
        else:
            file = stack.enter_context(open(source.path, "rb", buffering=0))
        yield from decompressed(_stored_chunks(file, on_read), source.name)


def _stored_chunks(file: Any, on_read: Callable[[int], object]) -> Iterator[bytes]:
    while (chunk := file.read(CHUNK_BYTES)) != b"":
        if chunk is None:  # the parent process left the pipe non-blocking
            import select

            select.select([file], [], [])
            continue
        on_read(len(chunk))
        yield chunk
