"""Phrases and term counts for Spark DataFrames. fastnp and pyarrow must be installed on the executors too."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from fastnp._base.arguments import one_of
from fastnp._base.extras import require
from fastnp.counter import DEFAULT_MEMORY, TermCounter
from fastnp.engine.arrow import PHRASE_FIELDS, chosen_fields
from fastnp.extractor import Extractor
from fastnp.integrations._arguments import FORMS, extractor_or_default
from fastnp.integrations._spark_counting import count_on_executors
from fastnp.keyphrase_extractor import KeyphraseExtractor
from fastnp.terms.keyphrases.results import Keyphrase

if TYPE_CHECKING:
    from pyspark.sql import Column, DataFrame

__all__ = ["count_terms", "term_counter", "with_phrases"]

_NUMBER_TYPES = {"start": "LongType", "end": "LongType", "count": "LongType", "score": "DoubleType"}


def with_phrases(
    frame: DataFrame,
    column: str | Column = "text",
    *,
    extractor: Extractor | KeyphraseExtractor | None = None,
    output: str = "phrases",
    fields: Iterable[str] | None = None,
) -> DataFrame:
    """Return `frame` with one more column, `output`: an array of structs, as `Spans.to_arrow(fields)` gives them.

    `column` is a name or an expression. A null text gives a null. A KeyphraseExtractor gives keyphrases.
    """
    types, sql = require("pyspark.sql.types", "spark"), require("pyspark.sql.functions", "spark")
    finder = extractor if isinstance(extractor, KeyphraseExtractor) else extractor_or_default(extractor)
    chosen = chosen_fields(fields, PHRASE_FIELDS if isinstance(finder, Extractor) else Keyphrase._fields)
    _check_texts(column, _type_of(frame, column))
    if output.lower() in map(str.lower, frame.columns):
        raise ValueError(f"the frame has a column {output!r} already; drop it, or name another with `output`")

    struct = types.StructType()
    for name in chosen:
        struct.add(name, getattr(types, _NUMBER_TYPES.get(name, "StringType"))())

    def from_arrow(texts):  # type: ignore[no-untyped-def]  # Spark reads annotations, and would want pyarrow's
        return _phrases_of(texts, finder, chosen)

    def from_pandas(texts):  # type: ignore[no-untyped-def]
        return _phrases_of(texts, finder, chosen).to_pandas()

    # A function of one column leaves the others as they are, so `frame.id` still names one. Arrow's came in Spark 4.1.
    kind = types.ArrayType(struct)
    find = sql.arrow_udf(from_arrow, kind) if hasattr(sql, "arrow_udf") else sql.pandas_udf(from_pandas, kind)
    return frame.select("*", find(_expression(frame, column).cast("string")).alias(output))


def count_terms(
    frame: DataFrame, column: str | Column = "text", *, extractor: Extractor | None = None, by: str = "term"
) -> DataFrame:
    """Return a row for each term, in no order: `term`, its `count`, and the number of `documents` that hold it.

    `column` holds texts, or the phrases that `with_phrases` added. With `by="key"`, a row is for a `key` instead.
    """
    one_of("by", by, FORMS)
    sql, types = require("pyspark.sql.functions", "spark"), require("pyspark.sql.types", "spark")
    kind = _type_of(frame, column)
    if isinstance(kind, types.ArrayType) and isinstance(kind.elementType, types.StructType):
        if by not in kind.elementType.names:
            raise TypeError(f"the phrases in the column {column} have no {by}; add {by!r} to `with_phrases`'s fields")
        if extractor is not None:
            raise ValueError(f"the column {column} holds phrases already, so `extractor` would have no effect")
        phrases = _expression(frame, column)
    else:
        _check_texts(column, kind)
        texts = frame.select(_expression(frame, column).alias("text"))
        frame, phrases = with_phrases(texts, extractor=extractor_or_default(extractor), fields=[by]), sql.col("phrases")

    # A document gives all its terms and then each of them once more, so one shuffle makes both counts.
    terms = sql.col("terms")
    rows = frame.select(sql.array_remove(phrases.getField(by), "").alias("terms")).select(
        sql.size(terms).alias("size"),
        sql.posexplode(sql.concat(terms, sql.array_distinct(terms))).alias("place", by),
    )
    is_occurrence = sql.col("place") < sql.col("size")
    return rows.groupBy(by).agg(
        sql.count_if(is_occurrence).alias("count"), sql.count_if(~is_occurrence).alias("documents")
    )


def term_counter(
    frame: DataFrame, column: str | Column = "text", *, extractor: Extractor | None = None, memory: int = DEFAULT_MEMORY
) -> TermCounter:
    """Return the `TermCounter` that one process would have made of the column. `memory` is its limit, on the driver.

    Spark sums the counts of each spelling, and the driver reads the sums a partition at a time.
    """
    _check_texts(column, _type_of(frame, column))
    return count_on_executors(frame.select(_expression(frame, column).cast("string")), extractor, memory)


def _expression(frame: DataFrame, column: str | Column) -> Column:
    """A name that the frame has is taken literally, dots and all. Any other is Spark's to resolve."""
    if not isinstance(column, str):
        return column
    name = "`" + column.replace("`", "``") + "`" if column in frame.columns else column
    return require("pyspark.sql.functions", "spark").col(name)


def _type_of(frame: DataFrame, column: str | Column) -> Any:
    if not hasattr(frame, "mapInArrow"):
        raise TypeError(f"frame must be a Spark DataFrame, not {type(frame).__module__}.{type(frame).__name__}")
    return frame.select(_expression(frame, column)).schema.fields[0].dataType


def _check_texts(column: str | Column, kind: Any) -> None:
    if not kind.simpleString().startswith(("string", "char", "varchar", "void")):
        raise TypeError(f"the column {column} must hold strings, not {kind.simpleString()}")


def _phrases_of(texts: Any, extractor: Extractor | KeyphraseExtractor, fields: tuple[str, ...]) -> Any:
    """Runs on an executor. Spark fills the cores with tasks, so each takes only as many threads as it was given."""
    task = require("pyspark", "spark").TaskContext.get()
    threads = 1 if task is None else task.cpus()
    return extractor.batch(texts, threads=threads).to_arrow(fields, threads=threads)
