"""Which files of a folder make a treebank, and their lines."""

import codecs
import gzip
import os
import re
import zlib
from collections.abc import Iterator
from pathlib import Path

from fastnp._base.atomic import StrPath
from fastnp._base.errors import FormatError
from fastnp.corpus.decoding import Decoder

_NOT_DATA = re.compile(r"(readme|licen[cs]e|copying|notice|changelog|contributing|citation)\b|stats\.xml$", re.I)


def treebank_files(path: StrPath) -> list[Path]:
    """The file itself, or the treebank's files under a folder, in order of name."""
    root = Path(path)
    return list(_files_under(root)) if root.is_dir() else [root]


def _files_under(folder: Path) -> Iterator[Path]:
    for entry in sorted(folder.iterdir()):
        if entry.name.startswith(".") or _NOT_DATA.match(entry.name):
            continue
        if not entry.is_dir():
            yield entry
        elif not folder.resolve().is_relative_to(entry.resolve()):  # a link upwards would never end
            yield from _files_under(entry)


def read_lines(file: StrPath) -> list[str]:
    """Return the lines of a text file, gzipped or not, in any encoding that is detected in documents."""
    data = Path(file).read_bytes()
    if data.startswith(b"\x1f\x8b"):
        try:
            data = gzip.decompress(data)
        except (OSError, EOFError, zlib.error) as error:
            raise FormatError(f"{file}: the gzip stream is damaged: {error}") from None
    encoding = "UTF-16" if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)) else "UTF-8"
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        try:  # older treebanks come in GB2312 or Big5
            text = b"".join(Decoder(os.fspath(file), None).to_utf8([data])).decode()
        except (FormatError, UnicodeDecodeError):
            number = data[: error.start].decode(encoding, "replace").count("\n") + 1
            raise FormatError(f"{file}:{number}: this is not {encoding}; save the file as UTF-8") from None
    # Files joined with `cat` have a byte order mark at the start of later lines too.
    return [line.removeprefix("\ufeff") for line in re.split("\r\n?|\n", text)]
