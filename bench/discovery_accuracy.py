"""Prints the accuracy tables of docs/word-discovery.md and docs/terms.md: `python -m bench.discovery_accuracy`."""

from collections import Counter
from itertools import accumulate, pairwise

import ahocorasick

from bench.discovery_task import is_han, peoples_daily, statutes
from fastnp import HIOModel, discover_words, extract_terms
from fastnp.corpus.locations import MissingCorpusError, corpus_path, raw_texts
from fastnp.engine.bundled import chinese_words
from fastnp.terminology import METHODS

VARIANTS = {
    "all of it": {},
    "without Viterbi-C": {"combine": False},
    "without Viterbi-S": {"split": False},
    "without validation": {"validate": False},
}
ROUNDS = [(1, 1), (2, 1), (3, 1), (10, 1), (10, 2), (10, 5)]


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

    def scores(**options):
        learned = discover_words(task.lines, task.dictionary, **options)
        paper = discover_words(task.lines, task.dictionary, ranking="paper", **options)
        return (
            *precision_recall(task.judged(new_words(learned)), task.hidden),
            *precision_recall(task.judged(concept.word for concept in learned), task.frequent),
            task.r_precision(new_words(paper)),
            task.r_precision(new_words(learned)),
        )

    columns = "new P", "new R", "all P", "all R", "R-precision, paper", "R-precision, learned"
    table("method", *columns)
    for name, options in VARIANTS.items():
        row(name, *scores(**options))
    table("inner", "outer", *columns)
    for inner, outer in ROUNDS:
        row(inner, outer, *scores(inner=inner, outer=outer))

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
    for part in (hidden_words, segmentation, domain_terms, term_methods):
        try:
            part()
        except MissingCorpusError as error:
            print(f"skipped: {error}")
