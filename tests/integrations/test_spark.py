import datetime
import decimal
import os
import re
import shutil
import sys
from collections import Counter

import pytest

import fastnp
from fastnp.integrations.spark import count_terms, term_counter, with_phrases
from tests.integrations.texts import documents, records

TEXTS = documents(500)


@pytest.fixture(scope="module")
def spark():
    """A real Spark, set up by tests/local_spark.py."""
    sql = pytest.importorskip("pyspark.sql")
    if not shutil.which("java") and "JAVA_HOME" not in os.environ:
        pytest.skip("Spark needs Java")
    with sql.SparkSession.builder.getOrCreate() as session:
        assert (session.sparkContext.master, session.sparkContext.uiWebUrl) == ("local[2]", None)
        yield session


@pytest.fixture(scope="module")
def frame(spark):
    return spark.createDataFrame(list(enumerate(TEXTS)), "id long, text string")


def rows(frame):
    return [row.asDict(recursive=True) for row in frame.collect()]


def test_two_workers_give_the_single_process_result(frame):
    from pyspark.sql.functions import spark_partition_id

    sentence = fastnp.Sentence([("the", "DT"), ("engine", "NN"), ("reads", "VBZ")], [(1, 2)])
    own = fastnp.Extractor(chunker=fastnp.PatternChunker.train([sentence] * 5), user_words=["使用倒排"])
    result = with_phrases(with_phrases(frame), extractor=own, output="own", fields=["term", "end"])
    found = rows(result.withColumn("task", spark_partition_id()))
    assert {row.pop("task") for row in found} == {0, 1}
    wanted = zip(TEXTS, records(fastnp.Extractor(), TEXTS), records(own, TEXTS, ["term", "end"]), strict=True)
    assert found == [{"id": i, "text": text, "phrases": a, "own": b} for i, (text, a, b) in enumerate(wanted)]


def test_term_counts(frame):
    terms = [[phrase.term for phrase in phrases if phrase.term] for phrases in fastnp.Extractor().pipe(TEXTS)]
    counts, holders = Counter(t for row in terms for t in row), Counter(t for row in terms for t in set(row))
    assert counts != holders
    wanted = sorted((term, counts[term], holders[term]) for term in counts)
    for result in count_terms(frame), count_terms(with_phrases(frame), "phrases"):
        assert result.columns == ["term", "count", "documents"]
        assert sorted(result.collect()) == wanted


def test_a_term_counter_is_that_of_one_process(spark):
    texts = [*TEXTS, "A neural network (NN) runs on Windows.", None, "We like neural networks and a window."]
    frame, own = spark.createDataFrame([(text,) for text in texts], "body string"), fastnp.Extractor(stop_words=["NN"])
    counter, wanted = term_counter(frame, "body", extractor=own, memory=1), fastnp.TermCounter(own).update(texts)
    assert counter.document_count == len(texts)
    assert counter.top(sys.maxsize) == wanted.top(sys.maxsize) != []
    assert term_counter(frame.limit(0), "body").top(5) == []


def test_key_counts_of_an_index(spark):
    frame = spark.createDataFrame(
        [("<p>We like <b>jet</b> engines and the engine.",), (None,)], "text string"
    ).coalesce(1)
    extractor = fastnp.Extractor(kind="index", markup="html")
    keys = Counter(phrase.key for phrase in extractor(frame.first().text))
    assert keys["engine"] == 2
    added = with_phrases(frame, extractor=extractor, fields=["key", "lang"])
    assert added.first().phrases[0].asDict() == {"key": "jet engine", "lang": "en"}
    for result in count_terms(frame, extractor=extractor, by="key"), count_terms(added, "phrases", by="key"):
        assert result.columns == ["key", "count", "documents"]
        assert sorted(result.collect()) == sorted((key, count, 1) for key, count in keys.items())
    with pytest.raises(TypeError, match="have no term; add 'term' to"):
        count_terms(added, "phrases")


def test_offsets_suit_sparks_substring(frame):
    phrases = with_phrases(frame).selectExpr("text AS source", "inline(phrases)")
    agreed = phrases.selectExpr("substring(source, start + 1, end - start) = text").distinct()
    assert agreed.collect() == [(True,)]


def test_other_columns_pass_through_and_any_column_can_be_the_text(spark):
    from pyspark.sql.functions import lit

    schema = "`a.b` string, Meta struct<body: string>, at timestamp, price decimal(9, 2), tags map<string, binary>"
    row = (
        "The engine is new.",
        ("A dog is here.",),
        datetime.datetime(2020, 1, 2, 3),
        decimal.Decimal("1.50"),
        {"k": b"v"},
    )
    frame = spark.createDataFrame([row], schema)
    (before,) = rows(frame)
    for column, wanted in ("a.b", [{"term": "engine"}]), ("meta.body", [{"term": "dog"}]), (lit(None), None):
        assert rows(with_phrases(frame, column, fields=["term"])) == [{**before, "phrases": wanted}]


def test_a_name_that_stands_twice_after_a_join(spark, frame):
    joined = frame.where("id = 1").crossJoin(spark.range(7, 8))
    assert with_phrases(joined).columns == ["id", "text", "id", "phrases"]
    assert with_phrases(joined).first()[:3] == (1, TEXTS[1], 7)


@pytest.mark.parametrize("has_arrow_udf", [True, False])
def test_the_frames_own_columns_still_name_those_of_the_result(spark, monkeypatch, has_arrow_udf):
    if not has_arrow_udf:
        monkeypatch.delattr("pyspark.sql.functions.arrow_udf", raising=False)
    frame = spark.createDataFrame([(1, "The dog barked."), (2, None), (3, "")], "id long, text string").coalesce(1)
    result = with_phrases(frame, frame.text, fields=["term", "end"]).where(frame.id > 0).select(frame.id, "phrases")
    assert rows(result) == [
        {"id": 1, "phrases": [{"term": "dog", "end": 7}]},
        {"id": 2, "phrases": None},
        {"id": 3, "phrases": []},
    ]


def test_an_empty_frame(frame):
    assert with_phrases(frame.where("id < 0")).collect() == []


def test_wrong_calls_fail_before_any_job(frame):
    with pytest.raises(TypeError, match="the column id must hold strings, not bigint"):
        count_terms(frame.select("id"), "id")
    with pytest.raises(ValueError, match="has a column 'ID' already"):
        with_phrases(frame, output="ID")
    with pytest.raises(ValueError, match="holds phrases already"):
        count_terms(with_phrases(frame), "phrases", extractor=fastnp.Extractor())
    with pytest.raises(TypeError, match="must be a Spark DataFrame"):
        with_phrases(TEXTS)


def test_a_missing_library_names_its_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "pyspark.sql.types", None)
    with pytest.raises(ImportError, match=re.escape('pip install ".[spark]"')):
        with_phrases(None)


def test_keyphrases_are_those_of_one_process(frame):
    ranker = fastnp.KeyphraseExtractor(top=3, counts=fastnp.TermCounter().update(TEXTS))
    found = rows(with_phrases(frame, extractor=ranker, output="best"))
    assert [row["best"] for row in found] == ranker.batch(TEXTS).to_arrow().to_pylist()
    assert any(row["best"] for row in found)
