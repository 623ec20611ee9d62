"""Prints the accuracy of word discovery and of the term methods: `python -m bench.discovery_accuracy`."""

from collections import Counter
from itertools import accumulate, pairwise

import ahocorasick

from bench.discovery_task import is_han, peoples_daily, statutes
from fastnp import HIOModel, discover_words, extract_terms
from fastnp.corpus.locations import MissingCorpusError, corpus_path, raw_texts
from fastnp.engine.bundled import chinese_words
from fastnp.terminology import METHODS
from fastnp.terms._function_words import FUNCTION_WORDS

PAPER = {"mode": "paper", "density": (0.5, 1.1)}  # the paper gives no thresholds; these were tuned on the task
VARIANTS = {
    "paper": PAPER,
    "paper, one round": PAPER | {"inner": 1, "outer": 1},
    "paper, without validation": PAPER | {"validate": False},
    "paper, default density": {"mode": "paper"},
    "improved": {},
    "improved, one round": {"inner": 1, "outer": 1},
    "improved, without Viterbi-C": {"combine": False},
    "improved, without validation": {"validate": False},
    "improved, the paper's ranking": {"ranking": "paper"},
}


def table(*columns):
    print()
    row(*columns)
    row(*["---"] * len(columns))


def row(*cells):
    print("|", " | ".join(f"{cell:.1f}" if isinstance(cell, float) else str(cell) for cell in cells), "|", flush=True)


def precision_recall(found, gold):
    right = 100 * len(gold.intersection(found))
    return right / max(len(found), 1), right / len(gold)


def new_words(concepts):
    return [concept.word for concept in concepts if not concept.known]


def hidden_words():
    task = peoples_daily()

    table("method", "new P", "new R", "all P", "all R", "R-precision")
    for name, options in VARIANTS.items():
        concepts = discover_words(task.lines, task.dictionary, **options)
        row(
            name,
            *precision_recall(task.judged(new_words(concepts)), task.hidden),
            *precision_recall(task.judged(concept.word for concept in concepts), task.frequent),
            task.r_precision(new_words(concepts)),
        )

    concepts = discover_words(task.lines, task.dictionary)
    new = task.judged(new_words(concepts))
    sure = task.judged(new_words(concept for concept in concepts if concept.score >= 0))
    lists = [(new, task.hidden), (sure, task.hidden)]
    lists.append((task.judged(concept.word for concept in concepts), task.frequent))
    table("length", "hidden", "new P", "new R", "sure P", "sure R", "all P", "all R")
    for length in range(2, 7):
        cells = []
        for pair in lists:
            cells += precision_recall(*({word for word in words if min(len(word), 6) == length} for words in pair))
        row(length if length < 6 else "6+", sum(min(len(word), 6) == length for word in task.hidden), *cells)
    row("any", len(task.hidden), *(figure for pair in lists for figure in precision_recall(*pair)))


def planted_entries():
    """How many over-combined entries `cut` parts into their two words, and how many true entries it splits."""
    task = peoples_daily()
    planted, true = task.over_combined(), task.frequent - task.hidden
    grammatical = {entry for entry, pair in planted.items() if not FUNCTION_WORDS.isdisjoint(pair)}
    groups = {"planted": planted.keys(), "those with a function word": grammatical}
    table("method", *(f"{name}, of {len(entries)}" for name, entries in groups.items()), f"true, of {len(true)}")
    for name, options in [("paper", PAPER), ("improved", {}), ("improved, without Viterbi-S", {"split": False})]:
        cut = HIOModel.train(task.lines, task.dictionary | planted.keys(), **options).cut
        parted = {entry for entry, pair in planted.items() if tuple(cut(entry)) == pair}
        row(name, *(len(parted & entries) for entries in groups.values()), sum(len(cut(word)) > 1 for word in true))


def segmentation():
    task = peoples_daily()

    def spans(lines):
        return {(i, *span) for i, words in enumerate(lines) for span in pairwise([0, *accumulate(map(len, words))])}

    gold = spans(task.segmented)
    table("new words used by `cut`", "word F1")
    # No string occurs a billion times, which leaves the dictionary alone.
    for name, options in [("none", {"min_count": 10**9}), ("all", {"ranking": "paper"}), ("score >= 0", {})]:
        found = spans(map(HIOModel.train(task.lines, task.dictionary, **options).cut, task.lines))
        row(name, 200 * len(found & gold) / (len(found) + len(gold)))


def domain_corpora():
    return [("statutes", statutes(), "law"), ("manual", raw_texts("zh/raw/database-manual.txt.gz"), "IT")]


def thuocl(field):
    lines = corpus_path(f"zh/thuocl/THUOCL_{field}.txt").read_text(encoding="utf-8-sig").splitlines()
    return {line.partition("\t")[0].strip() for line in lines} - {""}


def missing_terms(lines, field):
    """The THUOCL terms that stand in `lines` five times or more, and that the bundled dictionary lacks."""
    automaton, known = ahocorasick.Automaton(), chinese_words()
    for term in thuocl(field):
        if term not in known:
            automaton.add_word(term, term)
    automaton.make_automaton()
    return {term for term, n in Counter(term for line in lines for _, term in automaton.iter(line)).items() if n >= 5}


def domain_terms():
    table("corpus", "THUOCL terms", "new words", "recall", "recall in the top 5,000")
    tops = []
    for name, lines, field in domain_corpora():
        gold, found = missing_terms(lines, field), new_words(discover_words(lines))
        row(name, len(gold), len(found), precision_recall(found, gold)[1], precision_recall(found[:5000], gold)[1])
        tops.append(f"\n{name}, top 100: {' '.join(found[:100])}")
    print(*tops, sep="\n")


def term_methods():
    """The share of each method's best 1,000 all-Han terms that THUOCL lists."""
    table("corpus", *METHODS)
    for name, lines, field in domain_corpora():
        listed = thuocl(field)
        found = ([term.text for term in extract_terms(lines, method=method, top=5000)] for method in METHODS)
        row(name, *(precision_recall(list(filter(is_han, terms))[:1000], listed)[0] for terms in found))


if __name__ == "__main__":
    for part in (hidden_words, planted_entries, segmentation, domain_terms, term_methods):
        try:
            part()
        except MissingCorpusError as error:
            print(f"skipped: {error}")
