"""Keyphrases beside yake, RAKE and jieba.analyse: F1 at 10, and speed on the same documents."""

import re
from functools import cache
from importlib import import_module

import pytest

from bench import floors, peers
from bench.keyphrase_task import TOP, documents, f1_at_top
from bench.raw_text import hands
from fastnp import Extractor, KeyphraseExtractor, TermCounter

# A set's language and files. keyphrase_weights.py says which the weights were fitted on.
SETS = {
    "Inspec dev": ("en", ["inspec-dev"]),
    "SemEval-2017": ("en", ["semeval2017-train", "semeval2017-dev", "semeval2017-test"]),
    "SemEval-2010": ("en", ["semeval2010-train"]),
    "KDD": ("en", ["kdd-test"]),
    "KPCrowd": ("en", ["kpcrowd-train"]),
    "CSL test": ("zh", ["csl-test"]),
}
TIMED = {"en": ("English", "inspec-train"), "zh": ("Chinese", "csl-dev")}


def require_corpora():
    for _, name in TIMED.values():
        documents(name)


def by_fastnp(texts, counts=None):
    found = KeyphraseExtractor(counts=counts).batch(texts, threads=1).to_arrow(["text"], threads=1)
    return [[keyphrase["text"] for keyphrase in own] for own in found.to_pylist()]


def by_fastnp_with_counts(texts):
    return by_fastnp(texts, TermCounter().update(texts, threads=1))


@cache
def yake():
    """It scores better with two words than with its default of three. F1 skips repeated stems, so it gives spares."""
    return peers.yake().KeywordExtractor(n=2, top=2 * TOP)


def by_yake(texts):
    return [[phrase for phrase, _ in yake().extract_keywords(text)] for text in texts]


def by_rake(texts):
    """NLTK's stop words and sentences need a download. Keeping hyphens and a limit of three words raise its score."""
    rake = peers.rake().Rake(
        yake().stopword_set,
        max_length=3,
        include_repeated_phrases=False,
        sentence_tokenizer=lambda text: [text],
        word_tokenizer=re.compile(r"\w+(?:-\w+)*|[^\w\s]").findall,
    )
    found = []
    for text in texts:
        rake.extract_keywords_from_text(text)
        found.append(rake.get_ranked_phrases())
    return found


def by_jieba(texts):
    peers.jieba()
    return [import_module("jieba.analyse").extract_tags(text, 2 * TOP) for text in texts]


OURS = {"fastnp": by_fastnp, "fastnp with counts": by_fastnp_with_counts}
PEERS = {"en": {"yake": by_yake, "RAKE": by_rake}, "zh": {"jieba.analyse": by_jieba}}


@pytest.mark.parametrize(("name", "method"), [(name, m) for name in SETS for m in OURS | PEERS[SETS[name][0]]])
def test_f1(score, name, method):
    lang, files = SETS[name]
    labelled = documents(*files)
    found = (OURS | PEERS[lang])[method]([text for text, _ in labelled])
    floor = floors.KEYPHRASES[name] if method in OURS else None
    score(f"F1 at 10 on {name}", method, f1_at_top(labelled, found, lang), floor)


def timed_texts(lang, sample):
    if sample:
        return hands(lang, sample)
    texts = [text for text, _ in documents(TIMED[lang][1])]
    return [texts[::2], texts[1::2]]


@pytest.mark.parametrize("kind", [Extractor, KeyphraseExtractor])
@pytest.mark.parametrize("lang", TIMED)
def test_batch(measure, sample, lang, kind):
    finder, inputs = kind(), timed_texts(lang, sample)
    options = {"unit": "chars", "peer": kind is Extractor, "floor": 0.4}
    group, name = f"{TIMED[lang][0]}, beside extraction", f"{kind.__name__}.batch"
    found = measure(group, name, lambda texts: finder.batch(texts, threads=1), *inputs, **options)
    assert found[0] == finder(inputs[0][0]) != []


@pytest.mark.parametrize(("lang", "method"), [(lang, m) for lang in TIMED for m in ["fastnp", *PEERS[lang]]])
def test_speed(measure, sample, lang, method):
    """Each gives lists of strings. The peers are slow, so they read a fifth of the texts."""
    work, is_peer = (OURS | PEERS[lang])[method], method not in OURS
    inputs = [texts[:: 5 if is_peer else 1] for texts in timed_texts(lang, sample)]
    work(inputs[0][:1])
    options = {"unit": "chars", "peer": is_peer, "floor": 2, "rounds": 3}
    found = measure(f"{TIMED[lang][0]}, beside other libraries", method, work, *inputs, **options)
    assert sum(map(len, found)) > len(found) == len(inputs[0])
