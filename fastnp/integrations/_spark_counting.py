"""The steps of `spark.term_counter`: executors make records, Spark sums them, and the driver takes the sums."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice
from typing import TYPE_CHECKING, Any

from fastnp._base.extras import require
from fastnp.counter import TermCounter
from fastnp.extractor import Extractor
from fastnp.terms.counting._counting import TALLY_COUNT
from fastnp.terms.counting.counts import Record

if TYPE_CHECKING:
    from pyspark.sql import DataFrame

_TALLIES = [f"tally{i}" for i in range(TALLY_COUNT)]
_SCHEMA = ", ".join(["name binary", *(f"{name} long" for name in _TALLIES), "cost long", "example binary"])
_TOTALS = b""  # the name of the record whose first tallies are the numbers of texts and of words
_TASK_MEMORY = 128 << 20
_RECORDS_A_BATCH = 10_000


def count_on_executors(texts: DataFrame, extractor: Extractor | None, memory: int) -> TermCounter:
    """`texts` has one column."""
    sql, counter = require("pyspark.sql.functions", "spark"), TermCounter(extractor, memory)
    sums = (
        texts.mapInArrow(lambda batches: _records_of(batches, extractor), _SCHEMA)
        .groupBy("name")
        .agg(*(sql.sum(name) for name in _TALLIES), sql.min(sql.struct("cost", "example")))
    )
    totals = [0, 0]

    def records() -> Iterator[Record]:
        for name, *tallies, (cost, example) in sums.toLocalIterator():
            if name == _TOTALS:
                totals[:] = tallies[:2]
            else:
                yield bytes(name), tallies, cost, bytes(example)

    counter._counts.add_records(records())
    counter._counts.add_totals(*totals)
    return counter


def _records_of(batches: Iterator[Any], extractor: Extractor | None) -> Iterator[Any]:
    arrow, task = require("pyarrow", "spark"), require("pyspark", "spark").TaskContext.get()
    counter = TermCounter(extractor, _TASK_MEMORY)
    for batch in batches:
        counter.update(batch.column(0), threads=task.cpus())
    counts = counter._counts
    records = counts.records()
    part: list[Record] = [(_TOTALS, [counts.documents, counts.words, *[0] * (TALLY_COUNT - 2)], 0, b"")]
    while part:
        names, tallies, costs, examples = zip(*part, strict=True)
        numbers = [arrow.array(column, arrow.int64()) for column in (*zip(*tallies, strict=True), costs)]
        columns = [arrow.array(names, arrow.binary()), *numbers, arrow.array(examples, arrow.binary())]
        yield arrow.record_batch(columns, ["name", *_TALLIES, "cost", "example"])
        part = list(islice(records, _RECORDS_A_BATCH))
