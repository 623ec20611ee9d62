"""Plain sentences and known kinds of fault, all model-labelled. They are for measuring only.

A line of a .tsv file is a language, a kind of text, and a sentence with its base phrases in square brackets.
everyday.tsv and faults.jsonl lie beside the corpora's folder; the project's own sentences are in sample/.
"""

import json
from collections import defaultdict
from pathlib import Path

from bench.sample import labelled
from fastnp import Extractor
from fastnp.corpus.locations import MissingCorpusError, corpora_folder


def _lines(path):
    if not path.exists():
        raise MissingCorpusError(f"{path} is missing")
    return path.read_text(encoding="utf-8").splitlines()


def _by_kind(lang, lines):
    extractor, results = Extractor(lang), defaultdict(list)
    for code, kind, line in (line.split("\t") for line in lines):
        if code == lang:
            text, spans = labelled.case(line)
            results[kind].append([(phrase.start, phrase.end) for phrase in extractor(text)] == spans)
    return results


def sentences(lang):
    """For each kind of text in everyday.tsv, whether each sentence has exactly the right phrases."""
    return _by_kind(lang, _lines(corpora_folder().parent / "everyday.tsv"))


def own_sentences(lang):
    return _by_kind(lang, _lines(Path(labelled.__file__).with_name(f"everyday-{lang}.tsv")))


def unseen_sentences(lang):
    """These were written and bracketed after the models were trained."""
    return _by_kind(lang, _lines(Path(labelled.__file__).with_name("unseen.tsv")))


def faults():
    """For each kind of fault, whether each input has and lacks the phrases that it should."""
    extractor, results = Extractor(), defaultdict(list)
    for case in map(json.loads, _lines(corpora_folder().parent / "faults.jsonl")):
        found = {phrase.text for phrase in extractor(case["text"])}
        results[case["kind"]].append(found.issuperset(case["has"]) and found.isdisjoint(case["lacks"]))
    return results


def share(results):
    return 100 * sum(map(sum, results.values())) / sum(map(len, results.values()))
