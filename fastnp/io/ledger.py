"""A folder of part files, and the ledger that says which job wrote them and how far it has come.

The ledger is JSON Lines: the job's fingerprint, then a line for each part. That line is written just before the part
gets its name, so a part is complete if both are there, and a kill at any moment leaves a run of complete parts.
"""

import json
import os
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, BinaryIO, NamedTuple, TypeAlias

from fastnp._base.atomic import require_replaceable
from fastnp._base.errors import FastnpError
from fastnp.io.extracting import Foreign

# What the user would call each thing that decides the output, and JSON data that stands for it. None stands for a
# pipe, of which nobody can say whether it is the same.
Fingerprint: TypeAlias = dict[str, Any]

LEDGER, SUCCESS, DRAFT_PREFIX = ".fastnp-job.jsonl", "_SUCCESS", ".fastnp-part-"

_PART_NAME = re.compile(r"part-\d{6,}(\.[a-z]+){1,2}")


class FolderError(FastnpError):
    """The folder holds what this job must not write over, or cannot go on from."""


class Position(NamedTuple):
    """A place in the inputs: after so many records, and so many reports, of the file with this index."""

    source: int = 0
    records: int = 0
    reports: int = 0


class Report(NamedTuple):
    """A message about what was skipped, and how many records and files that was."""

    message: str
    records: int
    files: int


class Part(NamedTuple):
    name: str
    size: int
    end: Position
    skipped: list[Report]
    is_last: bool
    foreign: Foreign


def parts_in(folder: str) -> list[str]:
    """Return the paths of the files that a job in this folder may replace."""
    return [os.path.join(folder, name) for name in sorted(os.listdir(folder)) if _PART_NAME.fullmatch(name)]


def is_part(path: str, folder: str) -> bool:
    parent, name = os.path.split(os.path.realpath(path) if os.path.islink(path) else path)
    return bool(_PART_NAME.fullmatch(name)) and os.path.realpath(parent) == os.path.realpath(folder)


@contextmanager
def open_ledger(folder: str, fingerprint: Fingerprint, *, resume: bool) -> Iterator["Ledger"]:
    """Make the folder if need be, and hold it against other jobs."""
    root = Path(folder)
    root.mkdir(exist_ok=True)
    is_ours = (root / LEDGER).exists() and (root / LEDGER).stat().st_size > 0
    if not is_ours and any(name.startswith("part-") for name in os.listdir(root)):
        raise FolderError(f"{folder}: it holds part files that are not a fastnp job's; name another folder")
    with open(root / LEDGER, "a+b") as file:
        if sys.platform != "win32":
            import fcntl

            try:
                fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                raise FolderError(f"{folder}: another job is writing here") from None
        yield Ledger(folder, file, fingerprint, resume)


class Ledger:
    """What an earlier job left in the folder stays untouched until this one has a part to add."""

    def __init__(self, folder: str, file: BinaryIO, fingerprint: Fingerprint, resume: bool) -> None:
        self.folder, self._file, self._fingerprint = Path(folder), file, fingerprint
        self._has_written = False
        self._forget()
        earlier = self._read()
        if self.count and resume:
            self._require_same(earlier, folder)
        elif self.count and not self.is_finished and not (self.folder / SUCCESS).exists():
            raise FolderError(
                f"{folder}: it holds an unfinished job; give --resume, or remove the folder to start anew"
            )
        else:
            self._forget()
        for name in self._stale_parts():
            require_replaceable(self.folder / name)
        for draft in self.folder.glob(f"{DRAFT_PREFIX}*.tmp"):
            draft.unlink()

    def _forget(self) -> None:
        self.names: list[str] = []  # of the complete parts
        self.position, self.is_finished = Position(), False
        self.skipped_records = self.skipped_files = 0
        self.foreign = Foreign()
        self._valid_bytes = 0  # of the ledger: up to the end of the last complete part's line

    @property
    def count(self) -> int:
        return len(self.names)

    def add(self, part: Part) -> None:
        """Call this when the part's draft is whole, just before it is renamed."""
        if not self._has_written:
            self._clear_the_way()
        self._append({**part._asdict(), "skipped": [report._asdict() for report in part.skipped]})
        self._advance(part)

    def finish(self) -> None:
        (self.folder / SUCCESS).write_bytes(b"")

    def _advance(self, part: Part) -> None:
        self.names.append(part.name)
        self.position, self.is_finished = part.end, part.is_last
        self.foreign = self.foreign.plus(part.foreign)
        for report in part.skipped:
            self.skipped_records += report.records
            self.skipped_files += report.files

    def _read(self) -> Fingerprint:
        """Take in the complete parts, up to the first that is missing or has another size."""
        self._file.seek(0)
        try:
            earlier = dict(json.loads(self._file.readline()))
        except (ValueError, TypeError):
            return {}
        for line in self._file:
            try:
                fields = json.loads(line)
                skipped = [Report(**each) for each in fields["skipped"]]
                end, foreign = Position(*fields["end"]), Foreign(*fields["foreign"])
                part = Part(**fields | {"end": end, "skipped": skipped, "foreign": foreign})
                if not line.endswith(b"\n") or (self.folder / part.name).stat().st_size != part.size:
                    break
            except (ValueError, TypeError, KeyError, FileNotFoundError):
                break
            self._advance(part)
            self._valid_bytes = self._file.tell()
        return earlier

    def _require_same(self, earlier: Fingerprint, folder: str) -> None:
        now = self._fingerprint
        if changed := [name for name in now | earlier if now.get(name) != earlier.get(name)]:
            raise FolderError(f"{folder}: cannot resume, since these have changed: {', '.join(changed)}")

    def _stale_parts(self) -> list[str]:
        return sorted(set(filter(_PART_NAME.fullmatch, os.listdir(self.folder))) - set(self.names))

    def _clear_the_way(self) -> None:
        (self.folder / SUCCESS).unlink(missing_ok=True)
        for name in self._stale_parts():
            (self.folder / name).unlink()
        self._file.seek(self._valid_bytes)
        self._file.truncate()
        if not self._valid_bytes:
            self._append(self._fingerprint)
            os.fsync(self._file.fileno())  # a later line that a power cut takes only costs its part's work
        self._has_written = True

    def _append(self, record: dict[str, Any]) -> None:
        self._file.write(json.dumps(record).encode() + b"\n")
        self._file.flush()
