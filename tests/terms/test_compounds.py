"""The graph on raw text, where a run of nouns may stop inside a compound."""

import random

import numpy as np
import pytest

from fastnp import Extractor, extract_terms
from fastnp.terms.cooccurrence._compounds import complete
from fastnp.terms.cooccurrence._context import Context
from fastnp.terms.cooccurrence.graph import find_paths, link_words
from tests.reference import compounds as reference

# Sample-1 of the paper.
SAMPLE = (
    "In today, information system offers for enterprise communications and analysis capabilities, so that it can guide "
    "trade and management business worldwide. Global enterprise communication with distributors and suppliers, under "
    "the environment of different countries operate 24 hours a day, and provide services to a range of local and "
    "international demand, therefore, to control the global enterprise is a major business challenge, it needs a "
    "powerful information system response."
)
SOCIETY = "We fund civil society organisations. The law protects civil society organisations."


def counts(text, **options):
    return {term.text.lower(): term.count for term in extract_terms(text, method="graph", **options)}


def test_the_papers_sample():
    """Its tagger calls `global` a noun. A third phrase is repeated only because plurals are folded here."""
    its_two = {"information system": 2, "global enterprise": 2}
    assert counts(SAMPLE, modifiers=True) == its_two | {"enterprise communications": 2}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (SOCIETY, {"civil society organisations": 2}),
        ("We built a fast search engine. They built a new search engine.", {"search engine": 2}),
        ("We like the other search engine. They built the other search engine.", {"search engine": 2}),
        ("We like the “search engine”. They built a “search engine”.", {"search engine": 2}),
        ("They sell a vitamin C. We bought the vitamin C.", {"vitamin c": 2}),
        ("We pay the node k. They remove the node k.", {}),
        ("They bought a 65 percent stake. We sold a 33 percent stake.", {}),
        ("We read the New York Times. She writes for the New York Post.", {}),
        ("We raised the design angle of attack. They kept the design angle of attack.", {}),
        ("货物应当在海关规定的期限内运出。海关规定了期限。他们在海关规定的地点卸货。", {}),
        ("由国务院财政部门规定。会同国务院财政、卫生等部门制定。", {}),
        ("我们参观了京沪高速铁路。他们建设了京沪高速铁路。", {"京沪高速铁路": 2}),
        ("他获得了美国国家科学奖章。她参观了美国国家公园。", {}),
        ("人民法院审理案件。人民法院审理纠纷。", {"人民法院": 2}),
    ],
)
def test_a_path_is_completed_kept_or_left_out(text, expected):
    assert counts(text) == expected


def test_without_modifiers_a_term_is_all_nouns():
    assert counts(SOCIETY, modifiers=False) == {}


def test_a_term_may_head_a_maximal_phrase():
    text = "We like the search engine of the library. They built a search engine for children."
    assert counts(text, extractor=Extractor(kind="maximal")) == {"search engine": 2}


@pytest.mark.parametrize("seed", range(100))
def test_completing_equals_the_reference(seed):
    rng = random.Random(seed)

    def token():
        flags = (rng.random() < chance for chance in (0.7, 0.8, 0.9, 0.5, 0.9, 0.9, 0.3))
        return [rng.randrange(5), *flags, rng.choice([-1, -1, -1, 0, 1])]

    pieces = [[token() for _ in range(rng.randrange(1, 7))] for _ in range(4)]
    rows = [row for _ in range(rng.randrange(1, 25)) for row in rng.choice([*pieces, [token()]])]
    words, is_noun, *flags = (np.array(column) for column in zip(*rows, strict=True))
    context, min_count = Context(words.astype(np.int32), *flags), rng.randrange(1, 4)
    context.tied[-1] = False
    found = find_paths(link_words(context.words, is_noun.astype(np.uint8) * 2, [0]), min_count, rng.randrange(1, 3))

    def spans(lengths, counts, starts):
        groups = np.split(starts, np.cumsum(counts))[:-1]
        return [[(a, a + n - 1) for a in group.tolist()] for n, group in zip(lengths.tolist(), groups, strict=True)]

    assert spans(*complete(context, *found, min_count)) == reference.complete(context, spans(*found), min_count)
