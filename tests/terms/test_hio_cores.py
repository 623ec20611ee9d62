from collections import Counter
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fastnp import MinimalDFA
from fastnp.terms.discovery import _katz
from fastnp.terms.discovery._clauses import Clauses
from fastnp.terms.discovery._cues import CueMatcher
from fastnp.terms.discovery._lexicon import Tables
from fastnp.terms.discovery._statistics import Kind, count_pairs, divide, tally
from fastnp.terms.discovery._viterbi import Reserved
from fastnp.terms.discovery._vocabulary import Vocabulary
from tests.reference import hio as reference

LETTERS = "甲乙丙"
COSTS = st.integers(-40, -1).map(lambda n: n / 4)  # exact in float32
TEXTS = st.text(LETTERS, min_size=1, max_size=8)
LEXICONS = st.builds(
    dict.__or__,
    st.fixed_dictionaries(dict.fromkeys(LETTERS, COSTS)),
    st.dictionaries(st.text(LETTERS, min_size=2, max_size=3), COSTS, max_size=10),
)


def compile_lexicon(log_p, log_backoff=None, pairs=None, splits=None):
    """Return the compiled form of the reference's dicts, and the words by id."""
    log_backoff, pairs, splits = log_backoff or {}, pairs or {}, splits or {}
    index = MinimalDFA([*log_p, *map("".join, pairs)])
    words = [""] * Reserved.FIRST_WORD + list(index)
    ids = words.index
    tables = Tables(
        index,
        np.arange(Reserved.FIRST_WORD, len(words), dtype=np.int32),
        np.array([log_p.get(word, -np.inf) if word else -99 for word in words], np.float32),
        np.array([log_backoff.get(word, 0) for word in words], np.float32),
        np.array([(ids(a), ids(b), ids(a + b)) for a, b in pairs], np.int32).reshape(-1, 3),
        np.array(list(pairs.values()), np.float32),
        np.array([(ids(w), len(a), ids(a), ids(b)) for w, (a, b) in splits.items()], np.int32).reshape(-1, 4),
    )
    return tables.compile(), words


def clauses_of(*texts):
    clauses = Clauses()
    for text in texts:
        clauses.add(text)
    return clauses


@given(TEXTS, LEXICONS, st.data())
def test_viterbi_finds_the_likeliest_reading(text, log_p, data):
    terms = st.sampled_from(sorted(log_p))
    log_backoff = data.draw(st.fixed_dictionaries(dict.fromkeys(log_p, COSTS)))
    pairs = data.draw(st.dictionaries(st.tuples(terms, terms), COSTS, max_size=8))
    divisible = [word for word in log_p if len(word) > 1 and word[1:] in log_p]
    splits = {word: (word[0], word[1:]) for word in divisible if data.draw(st.booleans())}
    lexicon, words = compile_lexicon(log_p, log_backoff, pairs, splits)
    readings = reference.viterbi_cs(text, log_p, log_backoff, pairs, splits)

    found = lexicon.cut([text])
    assert readings[tuple(found)] == max(readings.values())
    tokens = np.full(len(text), Reserved.INSIDE, np.int32)
    assert lexicon.segment(clauses_of(text), tokens, 0, 1) == len(found)
    assert [words[term] for term in tokens if term != Reserved.INSIDE] == found


def test_combining_and_splitting_change_the_answer():
    log_p = {"甲": -2, "乙": -2, "丙": -2, "乙丙": -1}
    assert compile_lexicon(log_p)[0].cut(["甲乙丙"]) == ["甲", "乙丙"]
    assert compile_lexicon(log_p, pairs={("甲", "乙丙"): -0.5})[0].cut(["甲乙丙"]) == ["甲乙丙"]
    assert compile_lexicon(log_p, splits={"乙丙": ("乙", "丙")})[0].cut(["甲乙丙"]) == ["甲", "乙", "丙"]


@given(st.lists(TEXTS, min_size=1, max_size=8), LEXICONS)
def test_matching_and_counting_equal_the_reference(texts, log_p):
    texts += texts[::2]
    lexicon, words = compile_lexicon(log_p)
    clauses = clauses_of(*texts)
    tokens = np.full(clauses.size, Reserved.INSIDE, np.int32)
    lexicon.match_forward(clauses, tokens, 0, len(clauses))
    sentences = [reference.forward_maximum_match(text, log_p) for text in texts]
    expected_counts, expected_votes = reference.em_cls(sentences, 0.8123, 1.1234)

    counts, votes = tally(clauses, tokens, len(words), 0.8123, 1.1234)
    assert {words[term]: n for term, n in enumerate(counts) if n} == expected_counts
    assert {(words[term], Kind(kind).name): n for (term, kind), n in np.ndenumerate(votes) if n} == expected_votes
    rows = count_pairs(clauses, tokens, np.array(list(map(bool, words)), np.uint8))
    expected_pairs = Counter(pair for sentence in sentences for pair in pairwise(sentence))
    assert {(words[a], words[b]): n for a, b, n, _ in rows} == expected_pairs


@given(st.text(LETTERS, min_size=2, max_size=7), LEXICONS)
def test_division_points_equal_the_reference(word, log_p):
    assert divide(compile_lexicon(log_p)[0], [word])[0][0] == reference.parts_log_p(word, log_p)


def test_katz_discounts_rare_pairs_and_keeps_a_distribution():
    all_counts = np.repeat([1, 2, 3, 4, 5, 6, 50], [1000, 300, 150, 90, 60, 40, 1])
    assert _katz.discounted(np.array([1, 6, 50]), all_counts) == pytest.approx([(0.6 - 0.24) / 0.76, 6, 50])
    assert _katz.discounted(np.array([5]), np.array([5])) == [5]
    p = np.array([0.5, 0.3, 0.2])
    alpha = _katz.backoff_weights(np.array([0]), np.array([1]), np.array([0.6]), p)
    assert 0.6 + alpha[0] * (p[0] + p[2]) == pytest.approx(1)
    assert list(alpha[1:]) == [1, 1]


def test_clauses_are_distinct_runs_of_han():
    clauses = clauses_of("数据，数据 TiDB 在 15 个工作日内", "数据", "建（构）筑物（一）𠮷野家")
    assert list(clauses) == ["数据", "在0", "0个工作日内", "建", "构", "0筑物", "一", "0𠮷野家"]


@given(st.lists(st.lists(st.text(LETTERS + "𠮷", min_size=1, max_size=3)), max_size=4))
def test_vocabulary_ids_survive_additions(batches):
    vocabulary = Vocabulary()
    added = [vocabulary.add(batch) for batch in batches]
    assert [vocabulary.strings(terms) for terms in added] == batches
    assert vocabulary.strings(vocabulary.term_of_key) == list(vocabulary.index)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("读《红楼梦》和“元宇宙”", ["红楼梦", "元宇宙"]),
        ("这被称为碳汇。所谓内卷的现象", ["碳汇", "内卷"]),
        ("协程是指轻量线程", ["协程"]),
        ("番茄又名西红柿", ["西红柿"]),
        ("《没有结尾，“A股”《一》《这个标题实在太长了》", []),
    ],
)
def test_cues(text, expected):
    assert [word for word, _ in CueMatcher(["又名..."], 6).find(text)] == expected
