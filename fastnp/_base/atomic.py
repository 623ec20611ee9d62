"""Writing a file so that its name never points at a part of it."""

import errno
import os
import signal
import stat
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import BinaryIO, TypeAlias

StrPath: TypeAlias = str | os.PathLike[str]

_ANYONE_WRITES = stat.S_IWUSR | stat.S_IWGRP | stat.S_IWOTH
_MOST_LINKS = 40


@contextmanager
def atomic_write(path: StrPath, *, draft_prefix: str = ".fastnp-") -> Iterator[BinaryIO]:
    """Yield a file that takes the place of `path` only if the block ends without an error.

    Readers that have mapped the old file keep it. A link is followed, the old file's mode and owner are kept, and a
    read-only file is refused. A device, a pipe, or a name for a descriptor such as /dev/stdout is only written to.
    """
    descriptor = descriptor_named(path)
    if descriptor is not None:  # opening it anew would truncate what the shell opened with >>
        with open(descriptor, "wb", closefd=False) as stream:
            yield stream
        return
    old = require_replaceable(path)
    if old is not None and not stat.S_ISREG(old.st_mode):
        with open(path, "wb") as stream:
            yield stream
        return

    target = os.path.realpath(path)
    draft = os.path.join(os.path.dirname(target), f"{draft_prefix}{os.urandom(6).hex()}.tmp")
    mode = 0o666 if old is None else 0o600  # the old file may be private
    with unwinding_on_termination():
        try:
            with open(draft, "xb", opener=lambda name, flags: os.open(name, flags, mode)) as file:
                yield file
                file.flush()
                os.fsync(file.fileno())
            if old is not None:
                _hand_on_permissions(old, draft)
            os.replace(draft, target)
        except BaseException as error:
            with suppress(OSError):
                os.unlink(draft)
            if isinstance(error, OSError) and error.filename == draft:
                error.filename, error.filename2 = os.fspath(path), None
            raise


def require_replaceable(path: StrPath) -> os.stat_result | None:
    """Return the status of what is at `path`, if anything. A rename would not heed the file's own permissions."""
    try:
        status = os.stat(os.fspath(path))
    except FileNotFoundError:
        return None
    if stat.S_ISREG(status.st_mode) and not (status.st_mode & _ANYONE_WRITES and os.access(path, os.W_OK)):
        raise PermissionError(errno.EACCES, "the file is read-only", os.fspath(path))
    return status


def descriptor_named(path: StrPath) -> int | None:
    """Return 1 for /dev/stdout, /dev/fd/1 or a link to one, and so on. None for an ordinary path."""
    descriptors, place = os.path.realpath("/dev/fd"), os.fsdecode(path)
    for _ in range(_MOST_LINKS):
        folder, name = os.path.split(place)
        if name.isdecimal() and os.path.realpath(folder) == descriptors:
            return int(name)
        if not os.path.islink(place):
            break
        place = os.path.join(folder, os.readlink(place))
    return None


def _hand_on_permissions(old: os.stat_result, draft: str) -> None:
    if sys.platform != "win32":
        with suppress(OSError):  # a member of the group may keep the group, and only root the owner
            os.chown(draft, -1, old.st_gid)
            os.chown(draft, old.st_uid, -1)
    os.chmod(draft, stat.S_IMODE(old.st_mode))


@contextmanager
def unwinding_on_termination() -> Iterator[None]:
    """Let `kill` and a closed terminal unwind the block, as Ctrl-C does. `nohup` and other handlers are respected."""
    numbers = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name)]
    if threading.current_thread() is not threading.main_thread():
        numbers = []
    numbers = [number for number in numbers if signal.getsignal(number) == signal.SIG_DFL]
    for number in numbers:
        signal.signal(number, lambda received, _: sys.exit(128 + received))
    try:
        yield
    finally:
        for number in numbers:
            signal.signal(number, signal.SIG_DFL)
