"""The bundled models' accuracy on raw text. `python -m bench.accuracy` prints the figures of docs/models.md.

No model was trained or tuned on these sets. Scores are exact-span F1 over character offsets, in percent.
"""

import re
from collections.abc import Callable
from functools import cache
from importlib.util import find_spec
from itertools import accumulate, groupby, pairwise
from typing import NamedTuple

from bench import everyday, floors, peers
from bench.discovery_task import peoples_daily
from fastnp import Extractor, Segmenter, read_corpus
from fastnp.corpus.examples import english_example
from fastnp.corpus.locations import corpus_path, masc_files

# MASC's folders are gone, so its held-out files are sorted by name where that shows the genre.
MASC_GENRES = {
    "news": "NYT|wsj",
    "journals and essays": r"1468-|journal\.|Article|anth_essay",
    "travel guides": "History|Where|Intro",
    "fiction": "Nathans|cable_spool|captured|hotel-cal",
    "film scripts": "Jurassic|pirates",
    "letters": r"1\d\dC[A-Z]L|NWF|guidedogs|wildlifewatch|appalachian",
    "e-mail and spam": r"ENRON|lists-|ucb\d",
}

# Nouns, and each other tag that raised the F1 of their runs on GSD train.
JIEBA_NOMINALS = ("n", "vn", "m", "q", "r", "eng", "j", "b", "t", "s", "an", "l", "k", "h")


def f1(gold, found):
    """`gold` and `found` have a list of spans for each text."""
    right = sum(len(set(wanted) & set(given)) for wanted, given in zip(gold, found, strict=True))
    return 200 * right / max(1, sum(map(len, gold)) + sum(map(len, found)))


def offsets(spans):
    pairs = list(zip(spans.start.tolist(), spans.end.tolist(), strict=True))
    return [pairs[first:stop] for first, stop in pairwise(spans.indptr.tolist())]


def score(model, cases):
    texts, gold = zip(*cases, strict=True)
    return f1(gold, offsets(model.batch(texts)))


def typed(sentences):
    """Return (text as a person would type it, spans) for English sentences. Possessive markers stay outside."""
    cases = []
    for sentence in sentences:
        example = english_example(sentence.tokens, {})
        spans = [(start + (sentence.tokens[start][1] == "POS"), end) for start, end in sentence.phrases]
        cases.append((example.text, [(example.bounds[a][0], example.bounds[b - 1][1]) for a, b in spans if a < b]))
    return cases


def joined(words, spans=None):
    """Return (text, spans) for Chinese words. Without `spans`, each word is one."""
    edges = [0, *accumulate(map(len, words))]
    return "".join(words), list(pairwise(edges)) if spans is None else [(edges[a], edges[b]) for a, b in spans]


@cache
def conll():
    return typed(read_corpus(corpus_path("en/conll2000/test.txt")))


def masc(kind, files=None):
    return typed(sentence for file in files or masc_files(held_out=True)[::2] for sentence in read_corpus(file, kind))


def gsd(name, kind):
    sentences = read_corpus(corpus_path(f"zh/gsd/{name}.conllu"), kind)
    return [joined([word for word, _ in sentence.tokens], sentence.phrases) for sentence in sentences]


def gcdt(pattern="*.txt"):
    files = sorted(corpus_path("zh/gcdt").glob(pattern))
    lines = (line.split() for file in files for line in file.read_text(encoding="utf-8").splitlines())
    return [joined(words) for words in lines if words]


def news():
    return [joined(words) for words in peoples_daily().segmented]


def recased(change):
    return [(change(text), spans) for text, spans in conll()]


class Measure(NamedTuple):
    name: str
    run: Callable[[], float]

    @property
    def floor(self):
        return floors.BUNDLED[self.name]


MEASURES = [
    Measure("English base, CoNLL-2000 test", lambda: score(Extractor("en"), conll())),
    Measure("the same in lower case", lambda: score(Extractor("en"), recased(str.lower))),
    Measure("the same in upper case", lambda: score(Extractor("en"), recased(str.upper))),
    Measure("English base, MASC", lambda: score(Extractor("en"), masc("base"))),
    Measure("English maximal, MASC", lambda: score(Extractor("en", "maximal"), masc("maximal"))),
    Measure("Chinese base, GSD dev", lambda: score(Extractor("zh"), gsd("dev", "base"))),
    Measure("the same in Traditional", lambda: score(Extractor("zh"), gsd("dev-traditional", "base"))),
    Measure("Chinese maximal, GSD dev", lambda: score(Extractor("zh", "maximal"), gsd("dev", "maximal"))),
    Measure(
        "the same in Traditional, maximal",
        lambda: score(Extractor("zh", "maximal"), gsd("dev-traditional", "maximal")),
    ),
    Measure("Chinese words, GCDT", lambda: score(Segmenter(), gcdt())),
    Measure("Chinese words, People's Daily", lambda: score(Segmenter(), news())),
]
# The share of inputs that are wholly right, with what came of each kind of input.
PLAIN = {
    "English, everyday.tsv": lambda: everyday.sentences("en"),
    "Chinese, everyday.tsv": lambda: everyday.sentences("zh"),
    "English, the project's sentences": lambda: everyday.own_sentences("en"),
    "Chinese, the project's sentences": lambda: everyday.own_sentences("zh"),
    "English, unseen sentences": lambda: everyday.unseen_sentences("en"),
    "Chinese, unseen sentences": lambda: everyday.unseen_sentences("zh"),
    "faults.jsonl": everyday.faults,
}


def jieba_words(cases):
    import jieba

    return f1([gold for _, gold in cases], [[(a, b) for _, a, b in jieba.tokenize(text)] for text, _ in cases])


def noun_runs(tag, cases):
    """The longest runs of words that a jieba tagger calls nouns or parts of a noun phrase."""
    found = []
    for text, _ in cases:
        found.append([])
        end = 0
        for is_nominal, run in groupby(map(tuple, tag(text)), lambda pair: pair[1].startswith(JIEBA_NOMINALS)):
            start, end = end, end + sum(len(word) for word, _ in run)
            found[-1] += [(start, end)] * is_nominal
    return f1([gold for _, gold in cases], found)


def spacy_phrases(nlp, cases):
    """spaCy's chunks, split at possessive markers as the gold phrases are."""
    found = []
    for doc in nlp.pipe(text for text, _ in cases):
        found.append([])
        for chunk in doc.noun_chunks:
            cuts = [chunk.start - 1, *(token.i for token in chunk if token.tag_ == "POS"), chunk.end]
            found[-1] += [(doc[a + 1 : b].start_char, doc[a + 1 : b].end_char) for a, b in pairwise(cuts) if a + 1 < b]
    return f1([gold for _, gold in cases], found)


def tag_accuracy(tokens_of):
    """Return the share of EWT's words that are cut and tagged right, and the share tagged right of those cut right."""
    total = cut = right = 0
    for sentence in read_corpus(corpus_path("en/ewt/dev.conllu"), None):
        example = english_example(sentence.tokens, {}, sentence.spaces)
        given = tokens_of(example.text)
        total += len(example.bounds)
        cut += sum(bounds in given for bounds in example.bounds)
        right += sum(given.get(bounds) == tag for bounds, (_, tag) in zip(example.bounds, sentence.tokens, strict=True))
    return f"{100 * right / total:.1f} of all words, {100 * right / cut:.1f} of those cut alike"


def print_genres():
    files = masc_files(held_out=True)
    for genre, pattern in MASC_GENRES.items():
        chosen = [file for file in files if re.match(pattern, file.stem)]
        base, maximal = (score(Extractor("en", kind), masc(kind, chosen)) for kind in ("base", "maximal"))
        print(f"MASC {genre}, {len(chosen)} files: base {base:.1f}, maximal {maximal:.1f}")
    for file in sorted(corpus_path("zh/gcdt").glob("*.txt")):
        genre, cases = file.stem.split("_")[1], gcdt(file.name)
        print(f"GCDT {genre}: words {score(Segmenter(), cases):.1f}, jieba {jieba_words(cases):.1f}")


def print_spacy():
    nlp = peers.spacy_pipeline()
    print("spaCy's tags:", tag_accuracy(lambda text: {(t.idx, t.idx + len(t)): t.tag_ for t in nlp(text)}))
    for name, cases in ("CoNLL-2000", conll()), ("lower case", recased(str.lower)), ("MASC", masc("base")):
        print(f"spaCy's chunks, {name}: {spacy_phrases(nlp, cases):.1f}")


def main():
    for measure in MEASURES:
        print(f"{measure.name:36} {measure.run():.1f} (floor {measure.floor})")
    for name, run in PLAIN.items():
        results = run()
        print(f"{name:36} {everyday.share(results):.1f} (floor {floors.PLAIN[name]})")
        print(*(f"    {kind}: {sum(right)} of {len(right)}" for kind, right in results.items()), sep="\n")
    print(f"jieba's words: GCDT {jieba_words(gcdt()):.1f}, People's Daily {jieba_words(news()):.1f}")
    tokens = Extractor("en").tokens
    print("English tags, EWT dev:", tag_accuracy(lambda text: {(t.start, t.end): t.tag for t in tokens(text)}))
    print_genres()
    if find_spec("en_core_web_sm"):
        print_spacy()


if __name__ == "__main__":
    main()
