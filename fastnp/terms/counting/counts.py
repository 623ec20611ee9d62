"""`Counts`: the records of a collection within a limit of memory, as tables that are still open and sorted runs."""

from __future__ import annotations

import threading
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

from fastnp._base.container import Container, pack_in_pieces
from fastnp._base.threads import map_ranges
from fastnp.terms.counting._counting import CountingReader, Cursor, Merger, Sorter, Table, check_run
from fastnp.terms.counting.shelves import Pieces, Shelf, blocks_on, framed, pieces_of

if TYPE_CHECKING:
    from fastnp._base._texts import Texts
    from fastnp.engine._engine import Engine

# The name, the tallies, the example's cost and the example. _records.pxi explains them.
Record: TypeAlias = tuple[bytes, Sequence[int], int, bytes]

# Shares of the limit. Long texts take half as much again as the open tables.
_FOR_TABLES, _FOR_RUNS, _FOR_EXAMPLES = 1 / 2, 1 / 8, 1 / 16
_SMALLEST_TABLE, _LARGEST_TABLE = 1 << 16, 1 << 33  # bytes; a table numbers its cells of 8 in 32 bits
_RANGE_SIZE = 1 << 16  # characters that a thread takes at a time
_MOST_BYTES_A_CHARACTER = 256  # that a text of new terms adds to a table
_LONGEST_SHARING = 1 << 20  # characters; Ctrl-C can stop a longer text half way
_MERGED_AT_ONCE = 64
_MOST_COUNTED = 1 << 62


class Run(NamedTuple):
    shelf: Shelf
    level: int = 0  # how often its records have been merged


class Counts:
    """Not for several callers at once. After an error, each text has been counted whole or not at all."""

    def __init__(self, memory: int) -> None:
        self.memory = memory
        self.examples = Shelf(int(memory * _FOR_EXAMPLES))
        self.skipped_sentences = self.skipped_characters = 0
        self._tables: list[Table] = []  # but for those that threads hold
        self._runs: list[Run] = []
        self._documents = self._words = 0  # of the runs
        self._lock = threading.RLock()  # between the threads of one call

    @property
    def documents(self) -> int:
        return self._documents + sum(table.documents for table in self._tables)

    @property
    def words(self) -> int:
        return self._words + sum(table.words for table in self._tables)

    def count(self, engine: Engine, texts: Texts, threads: int) -> None:
        limit = self._table_limit(threads)
        if len(self._tables) > threads or any(table.size > limit for table in self._tables):
            self._close_tables()
        longest = max(_RANGE_SIZE, min(limit // _MOST_BYTES_A_CHARACTER, _LONGEST_SHARING))

        def count_range(first: int, stop: int) -> None:
            ends_long = len(texts[stop - 1]) > longest  # no other text of a range can be
            with self._lock:
                reader = CountingReader(self._tables.pop() if self._tables else Table(), limit, self._replace_table)
            try:
                self._read(engine, texts, first, stop - ends_long, reader)
            finally:
                self._tables.append(reader.table)
            if ends_long:
                self._count_alone(engine, texts, stop - 1, limit // 2)

        map_ranges(count_range, texts.ranges(_RANGE_SIZE), threads)

    def _table_limit(self, threads: int) -> int:
        return max(_SMALLEST_TABLE, min(int(self.memory * _FOR_TABLES) // threads, _LARGEST_TABLE))

    def _read(self, engine: Engine, texts: Texts, first: int, stop: int, reader: CountingReader) -> None:
        engine.read(texts, first, stop, reader)
        with self._lock:
            self.skipped_sentences += reader.skipped_sentences
            self.skipped_characters += reader.skipped_characters

    def _count_alone(self, engine: Engine, texts: Texts, i: int, limit: int) -> None:
        """A text that may fill several tables has runs of its own, which join the others once it has ended."""
        runs, words = list[Run](), 0

        def set_aside(reader: CountingReader) -> None:
            nonlocal words
            runs.append(self._run_of(reader.table, runs))
            words, reader.table = words + reader.table.words, Table()
            self._merge_levels(runs)

        reader = CountingReader(Table(), limit, set_aside, within_text=True)
        self._read(engine, texts, i, i + 1, reader)
        set_aside(reader)
        self._add_run(self._written(_merged(runs, one_text=True), self._runs), 1, words)
        self._tidy()

    def _replace_table(self, reader: CountingReader) -> None:
        table = reader.table
        self._add_run(self._run_of(table, self._runs), table.documents, table.words)
        reader.table = Table(like=table)
        self._tidy()

    def _close_tables(self) -> None:
        while self._tables:
            table = self._tables[-1]
            self._add_run(self._run_of(table, self._runs), table.documents, table.words)
            self._tables.pop()
            self._tidy()

    def _run_of(self, table: Table, beside: Sequence[Run]) -> Run:
        return self._written(Sorter(table, self.examples.append([table.examples()])), beside)

    def _written(self, blocks: Iterable[bytes], beside: Sequence[Run], level: int = 0) -> Run:
        """The run stays in memory if it fits there `beside` the others."""
        held = sum(run.shelf.memory_used for run in {*self._runs, *beside})
        shelf = Shelf(int(self.memory * _FOR_RUNS) - held)
        shelf.append(framed(blocks))
        return Run(shelf, level)

    def _add_run(self, run: Run, documents: int, words: int) -> None:
        with self._lock:
            self._runs.append(run)
            self.add_totals(documents, words)

    def add_totals(self, documents: int, words: int) -> None:
        self._documents, self._words = self._documents + documents, self._words + words

    def _tidy(self) -> None:
        with self._lock:
            self._merge_levels(self._runs)

    def _merge_levels(self, runs: list[Run]) -> None:
        """Keep few files open, and write each record again only a logarithmic number of times."""
        level = 0
        while len(alike := [run for run in runs if run.level == level]) >= _MERGED_AT_ONCE:
            level += 1
            runs[:] = [*(run for run in runs if run not in alike), self._written(_merged(alike), runs, level)]

    def blocks(self) -> Iterator[bytes]:
        """The one run of all that has been counted so far. Later counting does not change it."""
        self._close_tables()
        return _merged(self._runs)

    def unmerged_blocks(self) -> Iterator[bytes]:
        """Quicker than `blocks`, where the order does not matter and a name may repeat."""
        self._close_tables()
        return chain.from_iterable([blocks_on(run.shelf) for run in self._runs])

    def add(self, blocks: Iterable[bytes], examples: Pieces, documents: int, words: int) -> None:
        """Add the counts of another collection."""
        shift = self.examples.append(examples)
        self._add_run(self._written(Merger([Cursor(blocks, shift)]), self._runs), documents, words)
        self._tidy()

    def records(self) -> Iterator[Record]:
        for name, tallies, cost, place in Cursor(self.blocks()):
            yield name, tallies, cost, self.examples.line_at(place)

    def add_records(self, records: Iterable[Record]) -> None:
        """Add what `records` gave, in any order."""
        reader = CountingReader(Table(), limit := self._table_limit(1), None)
        for record in records:
            reader.table.add(*record)
            if reader.table.size > limit:
                self._replace_table(reader)
        self._add_run(self._run_of(reader.table, self._runs), 0, 0)

    def packed(self, kind: str) -> Iterator[bytes]:
        """Return the pieces of a container."""
        self._close_tables()
        if len(self._runs) != 1:
            self._runs = [self._written(self.blocks(), self._runs, 1)]
        sections = {"records": Pieces(self._runs[0].shelf), "examples": Pieces(self.examples)}
        return pack_in_pieces(kind, {"documents": self.documents, "words": self.words}, sections)

    @classmethod
    def unpacked(cls, container: Container, memory: int) -> Counts:
        counts, shelf = cls(memory), Shelf(int(memory * _FOR_RUNS))
        documents, words = container.field("documents", int), container.field("words", int)
        container.require(0 <= documents < _MOST_COUNTED and 0 <= words < _MOST_COUNTED, "its totals are out of range")
        shelf.append(pieces_of(container.section("records")))
        counts.examples.append(pieces_of(container.section("examples")))
        try:
            check_run(blocks_on(shelf), counts.examples.size)
        except ValueError as error:
            raise container.error(str(error)) from None
        counts._add_run(Run(shelf, 1), documents, words)
        return counts


def _merged(runs: Sequence[Run], one_text: bool = False) -> Iterator[bytes]:
    if len(runs) == 1 and not one_text:
        return blocks_on(runs[0].shelf)
    return Merger([Cursor(blocks_on(run.shelf)) for run in runs], one_text)
