"""A temporary file for what would not fit in memory."""

import os
import tempfile
from contextlib import suppress


class Spool:
    """Blocks of bytes, numbered from 0. The system removes the file when it is closed, however the process ends."""

    def __init__(self) -> None:
        self._file = tempfile.TemporaryFile(prefix="fastnp-")  # noqa: SIM115
        self._bounds = [0]

    def __len__(self) -> int:
        return len(self._bounds) - 1

    def __getitem__(self, number: int) -> bytes:
        self._file.seek(self._bounds[number])
        return self._file.read(self._bounds[number + 1] - self._bounds[number])

    def append(self, block: bytes) -> None:
        try:
            self._file.seek(0, os.SEEK_END)
            self._file.write(block)
            self._file.flush()
        except OSError as error:
            cause = f"{error.strerror}, while keys were set aside; TMPDIR can name another folder"
            raise OSError(error.errno, cause, tempfile.gettempdir()) from None
        self._bounds.append(self._bounds[-1] + len(block))

    def close(self) -> None:
        with suppress(OSError):  # it would try a failed write again
            self._file.close()
