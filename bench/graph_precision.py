"""The precision of the graph's terms on held-out documents: `python -m bench.graph_precision`.

graph_labels.tsv is model-labelled, from each term's first three occurrences and without knowing which method gave it.
A term is right if it is a well-formed noun phrase with a complete meaning there. It is wrong if it

- is cut short: it is no constituent, or all its occurrences are pieces of one and the same longer name or compound
  (a whole phrase inside a title, as in "Conference on Artificial Intelligence", is no piece);
- joins words that make no phrase, such as a verb and its object, or two cells of a table;
- is a scrap of a formula, code or markup.

A change to a tagger changes the sample a little. Terms without a label are printed in context, and count as wrong.
"""

import csv
from contextlib import nullcontext
from functools import partial
from pathlib import Path
from unittest import mock

from bench.discovery_accuracy import row, table
from bench.graph_task import KINDS, documents, sample
from fastnp import extract_terms

LABELS = Path(__file__).with_name("graph_labels.tsv")
MARGIN = {"en": 24, "zh": 8}  # characters on each side of a term
METHODS = {
    "as written": partial(mock.patch, "fastnp.terminology.complete", lambda context, *paths: paths[:3]),
    "compounds mended": nullcontext,
}


def read_labels():
    with LABELS.open(encoding="utf-8", newline="") as lines:
        rows = csv.reader(lines, delimiter="\t", quoting=csv.QUOTE_NONE)
        return {(lang, kind, int(number), term): label == "right" for lang, kind, number, term, label in rows}


def in_context(text, term, margin):
    places = (f"{text[max(a - margin, 0) : a]}_{text[b : b + margin]}" for _, a, b in term.positions[:3])
    return " | ".join(places).replace("\n", "¶")


def main():
    labels, unlabelled = read_labels(), {}
    table("language", "method", "terms found", "sampled", "unlabelled", "precision")
    for lang, kinds in KINDS.items():
        passages = {kind: documents(lang, kind) for kind in kinds}
        for method, setting in METHODS.items():
            total, verdicts = 0, []
            for kind, texts in passages.items():
                with setting():
                    found, sampled = sample(partial(extract_terms, method="graph", lang=lang), texts)
                total += found
                for number, term in sampled:
                    key = lang, kind, number, term.text
                    verdicts.append(labels.get(key))
                    if key not in labels:
                        unlabelled[key] = in_context(texts[number], term, MARGIN[lang])
            row(lang, method, total, len(verdicts), verdicts.count(None), 100 * verdicts.count(True) / len(verdicts))
    for key, contexts in sorted(unlabelled.items()):
        print(*key, contexts, sep="\t")


if __name__ == "__main__":
    main()
