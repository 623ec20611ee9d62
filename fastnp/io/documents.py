"""`Documents`: the stream of (id, text) that every command reads."""

import gzip
import json
import sys
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from fastnp.errors import FormatError


class Document(NamedTuple):
    id: Any  # as the file has it: usually a str or an int
    text: str  # empty for a null


class Batch(NamedTuple):
    ids: list[Any]
    texts: list[str]


class Documents:
    """The documents of files, in order. "-", or no path, is standard input."""

    def __init__(self, paths: Sequence[str]) -> None:
        self._paths = paths or ["-"]

    def __iter__(self) -> Iterator[Document]:
        for batch in self.batches():
            yield from map(Document, batch.ids, batch.texts)

    def texts(self) -> Iterator[str]:
        for batch in self.batches():
            yield from batch.texts

    def batches(self) -> Iterator[Batch]:
        for path in self._paths:
            with sys.stdin.buffer if path == "-" else (gzip.open if path.endswith(".gz") else open)(path, "rb") as file:
                try:
                    if ".jsonl" not in path:
                        yield Batch([path], [file.read().decode("utf-8-sig")])
                        continue
                    for number, record in enumerate(map(json.loads, file), 1):
                        yield Batch([record.get("id", number)], [record["text"] or ""])
                except (ValueError, KeyError) as error:
                    raise FormatError(f"{path}: {error}") from None
