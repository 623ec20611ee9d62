"""`Documents`: the stream of (id, text) that every command reads. The readers themselves are in `readers/`."""

import os
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from typing import Any, NamedTuple

from fastnp._base.errors import FastnpError, FormatError, LimitError
from fastnp.engine.markup._markup import Markup
from fastnp.io.readers.detection import markup_of, read_source
from fastnp.io.readers.records import Batch, Collector, Settings
from fastnp.io.readers.sources import Source, find_sources

# In characters: enough to make Python's share of the work small, and little enough to stay in the cache.
_BATCH_SIZE = 200_000

markup_reader = cache(Markup)


class Document(NamedTuple):
    id: Any  # as the file has it: usually a str or an int
    text: str  # empty for a null


class Documents:
    """The documents of files and folders, in order. "-", or no path, is standard input.

    A bad record raises FormatError or LimitError, once the documents before it have been given out. With `on_skip`,
    that is called with the error instead, and reading goes on. `include` has patterns for the files of folders.
    """

    def __init__(
        self,
        paths: Sequence[str],
        settings: Settings | None = None,
        *,
        include: Sequence[str] = (),
        on_skip: Callable[[FastnpError], None] | None = None,
    ) -> None:
        self._paths = [os.fspath(path) for path in paths] or ["-"]
        self._sources = find_sources(self._paths, include)
        self._alone = len(self._paths) == 1 and self._sources[0].path == self._paths[0]
        self._on_skip = on_skip
        for source in self._sources if on_skip is None else ():
            if source.problem is not None and os.path.isdir(source.path):  # better now than hours into the job
                raise source.problem
        self.settings = settings or Settings()
        self.on_read: Callable[[int], object] = lambda count: None  # gets counts of bytes, which add up to `size`
        self.on_end: Callable[[], object] = lambda: None
        self.skipped_records = self.skipped_files = 0

    @property
    def size(self) -> int | None:
        """The bytes of all the files as they are stored, or None if one is a pipe."""
        sizes = [source.size for source in self._sources]
        return None if None in sizes else sum(filter(None, sizes))

    def leave_out(self, output: str) -> None:
        """Do not read the last run's `output` from a folder. Raises ValueError if it was named as an input."""
        if not os.path.isfile(output):
            return
        size = os.path.getsize(output)
        for source in [source for source in self._sources if source.size == size and source.path != "-"]:
            if os.path.exists(source.path) and os.path.samefile(source.path, output):
                if source.path in self._paths:
                    raise ValueError(f"the output would replace the input {source.path}")
                self._sources.remove(source)

    def __iter__(self) -> Iterator[Document]:
        for batch in self.batches():
            yield from map(Document, batch.ids, batch.texts)

    def texts(self) -> Iterator[str]:
        for batch in self.batches():
            yield from batch.texts

    def plain_texts(self) -> Iterator[str]:
        """The texts without their markup, for a job that gives no offsets."""
        for batch in self.batches():
            yield from batch.texts if batch.markup is None else map(markup_reader(batch.markup).text, batch.texts)

    def batches(self) -> Iterator[Batch]:
        out = Collector(self._bad_record)
        try:
            for source in self._sources:
                yield from self._read(source, out)
        except (FastnpError, OSError):
            if out.size:
                yield out.take()
            raise
        self.on_end()
        if out.size:
            yield out.take()

    def _read(self, source: Source, out: Collector) -> Iterator[Batch]:
        yield from out.change_markup(markup_of(source, self.settings))
        out.begin(source.name, alone=self._alone)
        try:
            for _ in read_source(source, self.settings, out, lambda count: self.on_read(count)):
                if out.size >= (1 if source.size is None else _BATCH_SIZE):
                    yield out.take()
        except (FormatError, LimitError, OSError) as error:
            if isinstance(error, OSError) and error.filename is None:
                error.filename = source.name
            if self._on_skip is None:
                if isinstance(error, FormatError) and source.path not in self._paths and out.count == 0:
                    raise FormatError(f"{error} (--include chooses among a folder's files)") from None
                raise
            self.skipped_files += 1
            cause = f"{source.name}: {error.strerror or error}" if isinstance(error, OSError) else error
            self._on_skip(FormatError(f"{cause} (skipped to the end of the file)"))

    def _bad_record(self, error: FastnpError, records: int) -> None:
        if self._on_skip is None:
            raise error
        self.skipped_records += records
        self._on_skip(error)
