"""What two packages know of English words: lemminflect's table of forms, and spaCy's Brown clusters."""

import gzip
import json
from collections.abc import Iterator
from functools import cache

from fastnp.corpus.locations import package_file

# The tags of a lemma and of the forms that follow it in the table.
_TAGS = {
    "noun": ("NN", "NNS"),
    "verb": ("VB", "VBD", "VBN", "VBG", "VBZ"),
    "adj": ("JJ", "JJR", "JJS"),
    "adv": ("RB", "RBR", "RBS"),
}


def forms() -> Iterator[tuple[str, str, str]]:
    """Yield (form, lemma, tag) for the words that are written in small letters. The usual spelling comes first."""
    with gzip.open(package_file("lemminflect", "resources/infl_lu.csv.gz"), "rt", encoding="utf-8") as lines:
        for lemma, category, *others in (line.strip().split(",") for line in lines if line[0].islower()):
            if category == "verb":
                others[1] = others[1] or others[0]
            for tag, spellings in zip(_TAGS[category], [lemma, *others], strict=True):
                yield from ((form, lemma, tag) for form in spellings.split("/") if form)


@cache
def conjugations() -> dict[tuple[str, str], dict[str, str]]:
    """Return for each (form, tag) of a verb all its forms, by tag."""
    verbs: dict[str, dict[str, str]] = {}
    found = {}
    for form, lemma, tag in forms():
        if tag.startswith("VB"):
            verb = found[form, tag] = found[lemma, "VBP"] = verbs.setdefault(lemma, {"VBP": lemma})
            verb.setdefault(tag, form)
    return {key: verb for key, verb in found.items() if len(verb) == len(_TAGS["verb"]) + 1}


def clusters() -> dict[str, int]:
    """Return the path to each lower-cased word's cluster, its first step lowest. The commonest spelling decides."""
    with gzip.open(package_file("spacy_lookups_data", "data/en_lexeme_cluster.json.gz")) as file:
        return {word.lower(): path for word, path in reversed(json.load(file).items()) if path}
