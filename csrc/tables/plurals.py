"""English plurals: the rules of plurals.txt, and the words of lemminflect's table that they get wrong."""

import gzip
import re
import string
from collections import defaultdict
from importlib.metadata import distribution
from pathlib import Path

from csrc.tables.source import array

SYMBOLS = f"{string.ascii_lowercase}0 "  # their labels start at 1, as in _base/_plurals.pxi
LABEL_BITS, BASE_BITS = 5, 16


def written_rules() -> tuple[dict[str, str], dict[str, str]]:
    """Return the singular of each ending of plurals.txt, and of each of its words."""

    def pair(item: str) -> tuple[str, str]:
        if "-" in item:
            return item.replace("-", ""), item.partition("-")[0]
        return item.partition(">")[0], item.rpartition(">")[2]

    text = re.sub("#.*", "", Path(__file__).with_suffix(".txt").read_text(encoding="ascii"))
    _, endings, words = re.split(r"\[\w+\]", text)
    return dict(map(pair, endings.split())), dict(pair(item.replace("_", " ")) for item in words.split())


def lexicon() -> list[dict[str, list[str]]]:
    """Return the possible singulars of each word in lemminflect's table, in layers of which the later prevail."""
    layers = [defaultdict[str, list[str]](list) for _ in range(6)]
    verbs, others, name_plurals, names, nouns, plurals = layers
    path = distribution("lemminflect").locate_file("lemminflect/resources/infl_lu.csv.gz")
    for line in gzip.decompress(path.read_bytes()).decode().splitlines():
        lemma, kind, *forms = line.split(",")
        if not re.fullmatch("[A-Za-z]+", lemma):
            continue
        is_name, lemma = not lemma.islower(), lemma.lower()
        (others if kind != "noun" else names if is_name else nouns)[lemma].append(lemma)
        for form in forms[-1].lower().split("/") if kind in ("noun", "verb") else ():
            if re.fullmatch("[a-z]+", form) and form != lemma and form[0] == lemma[0]:
                if kind == "noun":
                    (name_plurals if is_name else plurals)[form].append(lemma)
                elif form.endswith("s"):
                    verbs[form].append(lemma)
    return [dict(layer) for layer in layers]


def by_ending(rules: dict[str, str], word: str) -> str:
    tails = (word[i:] for i in range(len(word)))
    return next((word.removesuffix(tail) + rules[tail] for tail in tails if tail in rules), word)


def rules() -> dict[str, str]:
    """Return what each ending becomes. A whole word is an ending that starts with a space."""
    endings, words = written_rules()
    singulars = {}
    for layer in lexicon():
        for word, choices in layer.items():
            singulars[word] = by_ending(endings, word) if by_ending(endings, word) in choices else min(choices)
    singulars |= {f"{letter}s": f"{letter}s" for letter in ["", *string.ascii_lowercase]}
    singulars |= {singular: singular for singular in words.values() if singular not in singulars} | words
    return endings | {f" {word}": f" {to}" for word, to in singulars.items() if by_ending(endings, word) != to}


def edit(ending: str, singular: str) -> int:
    """In the lowest byte how many letters to take off, and in the others the letters to add."""
    kept = max(i for i in range(len(ending) + 1) if singular.startswith(ending[:i]))
    assert len(singular) - kept < 8
    assert len(singular) - len(ending) < 3
    return int.from_bytes(bytes([len(ending) - kept]) + singular[kept:].encode(), "little")


def source() -> str:
    """A double array of the endings, read backwards. A slot holds an edit's number, a base and a label."""
    edit_of = {ending: edit(ending, singular) for ending, singular in rules().items()}
    edits = sorted({0, *edit_of.values()})
    children = defaultdict(set)
    for ending in edit_of:
        for i in range(len(ending)):
            children[ending[i + 1 :]].add(SYMBOLS.index(ending[i]) + 1)

    bases, taken, first = {"": 0}, set(children[""]), 1
    used = {0, 1}  # 0 is the root's base, and 1 that of every node without children
    for node in sorted(children.keys() - {""}, key=lambda node: (len(node), node)):
        base = first
        while base in used or any(base + label in taken for label in children[node]):
            base += 1
        bases[node], first = base, max(first, base - 200)
        used.add(base)
        taken.update(base + label for label in children[node])

    slots = [0] * (max(used) + len(SYMBOLS) + 1)
    for node, labels in children.items():
        for label in labels:
            child = SYMBOLS[label - 1] + node
            longest = next((edit_of[child[i:]] for i in range(len(child)) if child[i:] in edit_of), 0)
            slots[bases[node] + label] = (edits.index(longest) << BASE_BITS | bases.get(child, 1)) << LABEL_BITS | label
    return array("ENDING_SLOTS", slots, bits=32) + array("ENDING_EDITS", edits, bits=64)
