"""What `kind="index"` and `kind="query"` hold of documents' keyphrases, and what the index costs."""

import gzip
import json
from functools import cache

import pytest

from bench import floors
from bench.raw_text import hands, require_raw_text
from fastnp import Extractor, term_key
from fastnp.corpus.locations import corpus_path

LANGUAGES = {"en": "English", "zh": "Chinese"}
require_corpora = require_raw_text


@cache
def documents(name):
    """Each text, with those of its keyphrases that it contains."""
    with gzip.open(corpus_path(f"keyphrases/{name}.jsonl.gz"), "rt", encoding="utf-8") as lines:
        records = list(map(json.loads, lines))

    def plain(text):
        return " ".join(text.lower().split())

    return [(r["text"], [k for k in r["keyphrases"] if term_key(k) and plain(k) in plain(r["text"])]) for r in records]


@pytest.mark.parametrize("name", floors.INDEX_RECALL)
def test_keyphrases_held(score, name):
    texts = [text for text, _ in documents(name)]
    keys = [{phrase.key for phrase in phrases} for phrases in Extractor(kind="index").batch(texts)]
    terms = {phrase.term for phrases in Extractor().batch(texts) for phrase in phrases}
    ratio = len(set().union(*keys)) / len(terms)
    assert ratio <= 3
    held = [term_key(k) in own for (_, keyphrases), own in zip(documents(name), keys, strict=True) for k in keyphrases]
    label = f"{name}, with {ratio:.1f} keys for each base term"
    score("keyphrases among the index's keys", label, 100 * sum(held) / len(held), floors.INDEX_RECALL[name])


@pytest.mark.parametrize("name", floors.QUERY_RECALL)
def test_queries_give_their_key(score, name):
    queries = [keyphrase for _, keyphrases in documents(name) for keyphrase in keyphrases]
    found = zip(queries, Extractor(kind="query").batch(queries), strict=True)
    own = sum(term_key(query) in {phrase.key for phrase in phrases} for query, phrases in found)
    score("keyphrases that give their own key as a query", name, 100 * own / len(queries), floors.QUERY_RECALL[name])


@pytest.mark.parametrize(("kind", "field"), [("base", "term"), ("index", "key")])
@pytest.mark.parametrize("lang", LANGUAGES)
def test_speed(measure, sample, lang, kind, field):
    extractor, inputs = Extractor(lang, kind), hands(lang, sample)

    def work(texts):
        return extractor.batch(texts, threads=1).to_arrow([field], threads=1)

    options = {"unit": "chars", "peer": kind == "base", "floor": 0.7}
    column = measure(f"{LANGUAGES[lang]} for an index", f"{kind} phrases and their {field}s", work, *inputs, **options)
    assert column[0].as_py() == [{field: getattr(phrase, field)} for phrase in extractor(inputs[0][0])]
    assert len(column.values) > sum(map(len, inputs[0])) / 50
