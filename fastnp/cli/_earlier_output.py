"""Tells an earlier run's output, which a job may replace, from the user's own files in the same folder.

Most outputs are known by their first bytes. One that is not, such as plain text, gets a hidden note of its digest.
"""

import os
import re
from contextlib import closing, suppress
from typing import TYPE_CHECKING

from fastnp._base.errors import FormatError

if TYPE_CHECKING:
    from pathlib import Path

_STRING = rb'"(?:[^"\\\n]|\\.)*"'
_FINDINGS = rb'"(?:phrases|words|matches)": \[(?:\]\}\n|\{"text": %b, "start": \d+, "end": \d+)' % _STRING
_OPENINGS = (
    rb"\Z",
    rb"\x89FASTNP\n",
    rb'\{"id": (?:%b|[^,\n]*), %b' % (_STRING, _FINDINGS),
    rb'\{"id": (?:%b|[^,\n]*), "keyphrases": \[\{"text": %b, "key": %b, "score": ' % (_STRING, _STRING, _STRING),
    rb'\{"index": \{[^\n]*\}\}\n\{"text": %b, %b' % (_STRING, _FINDINGS),
    rb'\{(?:"id": [^\n]*?, )?"text": %b, "score": [^,]+, "count": \d+, "document_count": ' % _STRING,
    rb'\{"word": %b, (?:"known": \w+, )?"score": [^,]+, "count": \d+, "mi": ' % _STRING,
    rb"(?:\xef\xbb\xbf)?(?:id,text,start,end,(?:term|tag|name,values)\b|(?:id,)?text,score,count,document_count\b)",
    rb"(?:\xef\xbb\xbf)?id,text,key,score,count,start,end\n",
    rb"(?:\xef\xbb\xbf)?word,(?:known,)?score,count,mi,entropy,example\n",
    rb"(?s:<!DOCTYPE html>.{,400}<title>Noun phrases</title>)",
)
_LOOKED_AT = 1 << 16


def is_earlier_output(path: str) -> bool:
    from fastnp.io.fingerprints import content_digest

    if _looks_like_output(path):
        return True
    note = _note_of(path)
    return note.is_file() and note.read_bytes() == content_digest(path).encode()


def mark_as_output(path: str) -> None:
    from fastnp.io.fingerprints import content_digest

    if not _looks_like_output(path):
        _note_of(path).write_bytes(content_digest(path).encode())


def _note_of(path: str) -> "Path":
    from pathlib import Path  # slow to import, and most runs need no note

    file = Path(os.path.realpath(path))
    return file.with_name(f".{file.name}.fastnp")


def _looks_like_output(path: str) -> bool:
    from fastnp.io.readers.sources import read_chunks, source_at

    start = b""
    try:
        with closing(read_chunks(source_at(path), lambda count: None)) as chunks:  # type: ignore[type-var]
            while len(start) < _LOOKED_AT and (chunk := next(chunks, b"")):
                start += chunk
    except FormatError:
        return False
    if start.startswith(b"PAR1"):
        with suppress(ImportError, OSError, ValueError):
            from pyarrow.parquet import read_schema

            return read_schema(path).names in (["id", "phrases"], ["id", "words"], ["id", "matches"])
    return any(re.match(opening, start) for opening in _OPENINGS)
