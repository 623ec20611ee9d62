"""Short stand-ins for files, by which a later run knows whether they have changed."""

import hashlib
import json
import os
import sys
from collections.abc import Iterable

_BLOCK_BYTES = 1 << 18


def content_digest(path: str) -> str:
    digest = hashlib.sha256()
    with open(path, "rb") as file:
        while block := file.read(_BLOCK_BYTES):
            digest.update(block)
    return digest.hexdigest()


def listing_digest(paths: Iterable[str]) -> str:
    """Of names, sizes and times of last change, for files that may be too large to read twice. "-" is stdin."""
    digest = hashlib.sha256()
    for path in paths:
        try:
            status = os.stat(sys.stdin.fileno() if path == "-" else path)
            entry = [path, status.st_size, status.st_mtime_ns]
        except OSError as error:  # which is reported when the file's turn comes
            entry = [path, error.errno]
        digest.update(json.dumps(entry).encode())
    return digest.hexdigest()
