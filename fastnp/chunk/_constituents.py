"""One view of the structure in any training sentence, for the methods that learn from trees."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, NamedTuple

from fastnp.corpus import gold as _gold
from fastnp.corpus.trees import Dependencies, Tree

if TYPE_CHECKING:
    from fastnp.corpus.treebanks import Sentence

_QUANTIFIER_TAGS = frozenset(["CD", "NNB"])  # GSD's numerals and classifiers


class Constituent(NamedTuple):
    start: int
    end: int
    category: str


def constituents(sentence: Sentence) -> list[Constituent]:
    """Return the sentence's constituents, one for each span, parents before children and left to right.

    Every gold phrase is one, and none crosses a gold phrase or another. In a dependency tree a constituent is the
    unbroken projection of a word that has dependents. Without a tree there are only the phrases.
    """
    tree, tags = getattr(sentence, "tree", None), [tag for _, tag in sentence.tokens]
    categories: dict[tuple[int, int], str] = {}
    phrase_categories = dict.fromkeys(map(tuple, sentence.phrases), "NP")
    if isinstance(tree, Tree):
        _check_size(sum(leaf.is_token for leaf in tree.leaves()), len(tags))
        for start, end, category in _gold.constituents(tree):
            if categories.get((start, end)) != "NP":
                categories[start, end] = "NP" if category in _gold.NOUN_PHRASES else category or "S"
    elif isinstance(tree, Dependencies):
        _check_size(len(tree.heads), len(tags))
        for head, words in enumerate(tree.projections()):
            if 1 < len(words) == words[-1] + 1 - words[0]:
                categories[words[0], words[-1] + 1] = _category_of(tags[head])
        for start, end in sentence.phrases:
            heads = [tags[i] for i in range(start, end) if not start <= tree.heads[i] < end]
            phrase_categories[start, end] = "QP" if _QUANTIFIER_TAGS.issuperset(heads) else "NP"

    # A span crosses a phrase if one of its edges is inside the phrase and the other is outside.
    around = {place: (start, end) for start, end in sentence.phrases for place in range(start + 1, end)}
    kept = {
        (start, end): category
        for (start, end), category in categories.items()
        if end <= around.get(start, (0, end))[1] and start >= around.get(end, (start, 0))[0]
    }
    found = [Constituent(start, end, category) for (start, end), category in (kept | phrase_categories).items()]
    return sorted(found, key=lambda node: (node.start, -node.end))


def _category_of(head_tag: str) -> str:
    return "QP" if head_tag in _QUANTIFIER_TAGS else "NP" if _gold.heads_a_phrase(head_tag) else "XP"


def _check_size(in_tree: int, in_sentence: int) -> None:
    if in_tree != in_sentence:
        raise ValueError(f"a sentence of {in_sentence} tokens has a tree of {in_tree}; mend it, or set tree=None")


def word_roles(sentences: Sequence[Sentence]) -> list[bytes]:
    """Return a byte for each token: 1 if it is punctuation, plus 2 if it is a coordinator.

    A dependency tree names its coordinators. In constituency trees they are the tags that mostly stand between two
    siblings of one kind.
    """
    balance: Counter[str] = Counter()
    waiting = [tree for sentence in sentences if isinstance(tree := getattr(sentence, "tree", None), Tree)]
    while waiting:
        children = waiting.pop().children
        waiting += children
        for i, child in enumerate(children):
            if child.is_token:
                alike = 0 < i < len(children) - 1 and children[i - 1].label[:1] == children[i + 1].label[:1]
                balance[child.label] += 1 if alike else -1

    def roles(sentence: Sentence) -> Iterator[int]:
        tree = getattr(sentence, "tree", None)
        for i, (word, tag) in enumerate(sentence.tokens):
            coordinates = tree.relations[i] == "cc" if isinstance(tree, Dependencies) else balance[tag] > 0
            yield 2 * coordinates + (not any(map(str.isalnum, word)))

    return [bytes(roles(sentence)) for sentence in sentences]
