"""Word discovery against one pass of jieba, and its Viterbi-C/S against rjieba and the reference."""

import math
import re
from collections import Counter
from functools import cache, partial
from itertools import pairwise

import pytest
import rjieba

from bench import peers
from bench.discovery_task import statutes
from bench.raw_text import HANDS
from bench.sample import generated
from fastnp import HIOModel, discover_words
from tests.reference import hio as reference
from tests.terms.test_hio_cores import compile_lexicon

require_corpora = statutes


def lines_of(sample):
    return generated.paragraphs("zh") if sample else statutes()


def count_words(cut):
    return lambda lines: sum(len(cut(line)) for line in lines)


def test_jieba_lcut(measure, sample):
    """Each round reads a fortieth of the text."""
    inputs = [lines_of(sample)[first::40] for first in range(3)]
    work, size = count_words(peers.jieba().lcut), sum(map(len, inputs[0]))
    assert (
        size / 3
        < measure("all rounds", "jieba.lcut, one pass", work, *inputs, unit="chars", peer=True, rounds=3)
        < size
    )


def test_discover_words(measure, row, sample):
    work, wanted = (
        partial(discover_words, threads=1),
        generated.coined_nouns("zh")[:3] if sample else ["行政机关", "河长", "再生水"],
    )
    concepts = measure("all rounds", "discover_words", work, lines_of(sample), unit="chars", floor=1, rounds=1)
    assert set(wanted) <= set([concept.word for concept in concepts if not concept.known][:200])
    assert (row.peak_bytes or 0) < 2e9


@cache
def cutting_task(sample):
    """A model, and hands of lines that it was not trained on."""
    lines = lines_of(sample)[:: 1 if sample else 4]
    return HIOModel.train(lines[::2]), [lines[1::2][hand::HANDS] for hand in range(HANDS)]


@pytest.mark.parametrize("way", ["rjieba.cut", "HIOModel.cut"])
def test_cut(measure, sample, way):
    model, inputs = cutting_task(sample)
    cut = model.cut if way == "HIOModel.cut" else rjieba.cut
    count = measure("segmenting by Viterbi-C/S", way, count_words(cut), *inputs, unit="chars", peer=cut is rjieba.cut)
    assert 1 / 4 < count / sum(map(len, inputs[0])) < 3 / 4
    assert all("".join("".join(cut(line)).split()) == "".join(line.split()) for line in inputs[0])


@cache
def viterbi_task(sample):
    """The reference lists every reading, so the clauses have eight characters. Costs are exact in float32."""
    model, inputs = cutting_task(sample)
    clauses = re.findall("[\u4e00-\u9fff]{8}", " ".join(inputs[0]))[:500]
    cuts = list(map(model.cut, clauses))
    counts = Counter(word for words in cuts for word in words) + Counter("".join(clauses))
    log_p = {word: round(4 * math.log(count / counts.total())) / 4 for word, count in counts.items()}
    pairs = {pair: -1.0 for pair, _ in Counter(pair for words in cuts for pair in pairwise(words)).most_common(100)}
    splits = {word: (word[0], word[1]) for word in list(log_p)[::10] if len(word) == 2}
    return clauses, (log_p, dict.fromkeys(log_p, -0.25), pairs, splits)


@pytest.mark.parametrize("way", ["reference", "compiled"])
def test_viterbi(measure, sample, way):
    clauses, tables = viterbi_task(sample)
    lexicon = compile_lexicon(*tables)[0]

    def by_reference(clause):
        readings = reference.viterbi_cs(clause, *tables)
        return max(readings, key=readings.get)

    cut = by_reference if way == "reference" else lambda clause: lexicon.cut([clause])
    found = measure(
        "Viterbi-C/S on short clauses",
        way,
        lambda texts: list(map(cut, texts)),
        clauses,
        unit="chars",
        peer=way == "reference",
    )
    for clause, words in zip(clauses, found, strict=True):
        readings = reference.viterbi_cs(clause, *tables)
        assert readings[tuple(words)] == max(readings.values())
