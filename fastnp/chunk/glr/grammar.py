"""Probabilistic grammars over tags: their rules, their text form, and learning them from a treebank."""

from __future__ import annotations

import math
import re
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, NamedTuple

from fastnp._base.errors import FormatError
from fastnp.chunk import _notation
from fastnp.chunk._constituents import Constituent, constituents

if TYPE_CHECKING:
    from fastnp.corpus.treebanks import Sentence

PHRASE_CATEGORIES = ("NP", "QP")
KIND_MARK = "~"  # NP~NNS is a kind of NP
_ARROWS = ("->", "→")
_NUMBER = re.compile(r"\[?([-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)\]?")
_TIGHT_ARROW = re.compile(r'^([^\s"]+?)\s*(?:->|→)')
_LONGEST_RULE = 3  # a longer run of words is split, where it can be, into a phrase and one more word
_HEAD_SHARE = 0.01  # a tag that ends this share of the phrases can end an inner one


class Rule(NamedTuple):
    """`left -> right`. A symbol that is no rule's left side is a tag."""

    left: str
    right: tuple[str, ...]
    probability: float
    frequency: int

    def __str__(self) -> str:
        right = " ".join(map(_notation.quote, self.right))
        return f"{_notation.quote(self.left)} -> {right} {self.probability!r} {self.frequency}"


def category_of(symbol: str) -> str:
    """Return NP or QP for a kind of either, and any other symbol as it is."""
    category = symbol.partition(KIND_MARK)[0]
    return category if category in PHRASE_CATEGORIES else symbol


def read_rules(text: str | Iterable[str], source: str, tags: Collection[str] = ()) -> list[Rule]:
    """Read lines of the form `NP -> NR NN 0.5 507`, whose probability and frequency may be left out."""
    rules: dict[tuple[str, tuple[str, ...]], Rule] = {}
    for place, line in _notation.numbered_lines(text, source):
        left, *rest = _notation.items(_TIGHT_ARROW.sub(r"\1 -> ", line), place)
        if not rest or rest[0].quoted or rest[0].text not in _ARROWS:
            raise FormatError(f"{place}: expected a rule such as NP -> JJ NN 0.25")
        if left.text in tags:
            raise FormatError(f"{place}: {left.text} is a tag or a word class, and so cannot be a rule's left side")
        alternatives: list[list[_notation.Item]] = [[]]
        for item in rest[1:]:
            if item.plus or (not item.quoted and item.text in _ARROWS):
                name = item.text + "+" * item.plus
                raise FormatError(f'{place}: unexpected {name}; repeat by recursion, or quote a tag as "{name}"')
            if item.text == "|" and not item.quoted:
                alternatives.append([])
            elif item.text != "+" or item.quoted:  # the paper joins symbols with +
                alternatives[-1].append(item)
        for items in alternatives:
            rule = _rule(left.text, items, place)
            if rules.setdefault(rule[:2], rule) is not rule:
                raise FormatError(f"{place}: {rule.left} -> {' '.join(rule.right)} is given twice")
    if not rules:
        raise FormatError(f"{source}: it holds no rules")
    return list(rules.values())


def _rule(left: str, items: list[_notation.Item], place: str) -> Rule:
    numbers: list[float] = []
    while items and not items[-1].quoted and (number := _NUMBER.fullmatch(items[-1].text)):
        numbers.insert(0, float(number[1]))
        items.pop()
    if not items:
        raise FormatError(f"{place}: a rule's right side may not be empty")
    for item in items:
        if not item.quoted and re.fullmatch(r"[0-9]*[.,][0-9]+%?|[0-9]+%", item.text):
            raise FormatError(f"{place}: unexpected {item.text}; end a rule with numbers such as 0.25 7, or quote it")
    if len(numbers) > 2:
        raise FormatError(f"{place}: expected a probability and a frequency, found {len(numbers)} numbers")
    probability, frequency = (*numbers, *[1.0, 0.0][len(numbers) :])
    if not 1e-100 <= probability <= 1e100:
        raise FormatError(f"{place}: a probability must be positive, not {probability}")
    if frequency < 0 or not frequency.is_integer():
        raise FormatError(f"{place}: a frequency must be a whole number, not {frequency}")
    # NLTK's grammars put terminals in single quotes. Penn's closing quotation mark, '', is not such a name.
    names = (item.text if item.quoted else re.sub(r"^'(.+)'$", r"\1", item.text) for item in items)
    return Rule(left, tuple(names), probability, int(frequency))


def normalised(rules: Sequence[Rule]) -> list[Rule]:
    """Scale the probabilities of each left side to sum to 1, unless they already do to within rounding."""
    shares: dict[str, list[float]] = {}
    for rule in rules:
        shares.setdefault(rule.left, []).append(rule.probability)
    totals = {left: total for left, values in shares.items() if abs((total := math.fsum(values)) - 1) > 1e-12}
    return [rule._replace(probability=min(rule.probability / totals.get(rule.left, 1), 1.0)) for rule in rules]


class Learned(NamedTuple):
    rules: list[Rule]
    phrase_symbols: list[str]
    pieces: list[list[str]]  # each sentence as a sequence of phrase symbols and outside tags


def learn(sentences: Sequence[Sentence], tags: Collection[str], min_count: int) -> Learned:
    """Count the rules inside the gold phrases, and keep those seen `min_count` times."""
    endings = Counter(sentence.tokens[end - 1][1] for sentence in sentences for _, end in sentence.phrases)
    heads = {tag for tag, count in endings.items() if count >= _HEAD_SHARE * endings.total()}
    counts: Counter[tuple[str, tuple[str, ...]]] = Counter()
    phrase_symbols, sequences = set(), []

    def name(category: str) -> str:
        return name(category + "_") if category in tags else category

    for sentence in sentences:
        phrases = {(start, end) for start, end in sentence.phrases}
        inside = {i for start, end in phrases for i in range(start, end)}
        nodes, reach = [], 0
        for start, end, category in constituents(sentence):
            if (start, end) in phrases:
                reach = end
                phrase_symbols.add(name(category))
            if start in inside and end <= reach:
                nodes.append(Constituent(start, end, name(category)))
        *productions, (_, pieces) = rules_in(nodes, [tag for _, tag in sentence.tokens])
        sequences.append(pieces)
        for left, right in productions:
            while len(right) > _LONGEST_RULE and right[-2] in heads:
                counts[left, (name("NP"), right.pop())] += 1
                left = name("NP")
            counts[left, tuple(right)] += 1

    kept = {rule: count for rule, count in counts.most_common() if count >= min_count}
    while True:  # a rule that uses a symbol whose own rules all went must go too
        known = {*tags, *(left for left, _ in kept)}
        usable = {rule: count for rule, count in kept.items() if known.issuperset(rule[1])}
        if len(usable) == len(kept):
            break
        kept = usable
    if phrase_symbols.isdisjoint(known):
        raise ValueError(f"nothing to learn from: no rule for a phrase occurs {min_count} times")
    rules = normalised([Rule(left, right, count, count) for (left, right), count in kept.items()])
    return Learned(rules, sorted(phrase_symbols & known), sequences)


def rules_in(nodes: list[Constituent], tags: list[str]) -> Iterator[tuple[str, list[str]]]:
    """Yield each node's category and its children's symbols, and last of all those of the sentence."""
    opened: list[tuple[int, str, list[str]]] = [(len(tags) + 1, "", [])]
    waiting = nodes[::-1]
    for i, tag in enumerate(tags):
        while waiting and waiting[-1].start == i:
            _, end, category = waiting.pop()
            opened[-1][2].append(category)
            opened.append((end, category, []))
        opened[-1][2].append(tag)
        while opened[-1][0] == i + 1:
            yield opened.pop()[1:]
    yield opened[0][1:]
