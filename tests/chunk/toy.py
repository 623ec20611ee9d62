"""A small invented treebank in Penn brackets. Its words decide some attachments that its tags leave open."""

import random
import tempfile
from functools import cache
from pathlib import Path

import fastnp

_WORDS = {
    "DT": ["the", "a"],
    "JJ": ["red", "old", "quiet"],
    "NN": ["cat", "mill", "river", "stone", "garden"],
    "PRP": ["she", "it"],
    "VBD": ["saw", "painted", "found"],
}


def _tree(rng):
    def leaf(tag):
        return f"({tag} {rng.choice(_WORDS[tag])})"

    def base():
        tags = ["DT"] + ["JJ"] * rng.randrange(3) + ["NN"] * rng.randrange(1, 3)
        return f"(NP {' '.join(map(leaf, tags))})"

    def phrase():
        return rng.choice(
            [
                base(),
                base(),
                f"(NP {leaf('PRP')})",
                f"(NP {base()} (PP (IN of) {base()}))",
                f"(NP {base()} (CC and) {base()})",
            ]
        )

    def clause():
        tail = rng.choice(["", f"(PP (IN near) {base()})", "(ADVP (NN today))", f"(PP (IN from) {base()} (RP on))"])
        return f"(S {phrase()} (VP {leaf('VBD')} {phrase()} {tail}))"

    return f"(S {clause()} {rng.choice(['', f'(, ,) {clause()}'])} (. .))"


def treebank(seed, size):
    rng = random.Random(seed)
    return "".join(f"{_tree(rng)}\n" for _ in range(size))


@cache
def corpus(kind, seed=0, size=300):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "toy.mrg")
        path.write_text(treebank(seed, size))
        return fastnp.read_corpus(path, kind)


def tagged(text):
    """Return the tokens of "word/TAG word/TAG", or of bare tags."""
    return [tuple(item.split("/")) if "/" in item else ("w", item) for item in text.split()]
