"""The reduction rules of Algorithm 2: counting them in trees, and reading them as text."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, TypeAlias

from fastnp._base.errors import FormatError
from fastnp.chunk._constituents import Constituent
from fastnp.chunk.glr.grammar import Rule, read_rules, rules_in
from fastnp.corpus.trees import Tree

if TYPE_CHECKING:
    from fastnp.corpus.treebanks import Sentence

Reduction: TypeAlias = tuple[str, tuple[str, ...]]  # a label, and the sequence that reduces to it

PHRASE, SENTENCE = "NP", "ROOT"
_PARTS = {"NP": "NOM", "QP": "NOM", "XP": "MOD"}


def label(category: str, tags: Collection[str]) -> str:
    """A category's name in the rules, where it must differ from every tag."""
    return label(category + "_", tags) if category in tags else category


def reductions(sentence: Sentence, nodes: Iterable[Constituent], tags: Collection[str]) -> Iterator[Reduction]:
    """Yield what each of a sentence's constituents is made of, and last the sentence itself.

    The outermost NPs must be the sentence's phrases, so an NP that is in none becomes an XP. A dependency tree has no
    categories to show what is part of a phrase, so there a nominal part is a NOM and any other a MOD.
    """
    has_categories = isinstance(getattr(sentence, "tree", None), Tree)
    phrases = {(start, end) for start, end in sentence.phrases}
    named, reach = [], 0
    for start, end, category in nodes:
        if (start, end) in phrases:
            category, reach = PHRASE, end
        elif end <= reach and not has_categories:
            category = _PARTS.get(category, category)
        elif (end > reach and category == PHRASE) or category == SENTENCE or not has_categories:
            category = "XP"
        named.append(Constituent(start, end, label(category, tags)))
    for left, right in rules_in(named, [tag for _, tag in sentence.tokens]):
        if right:
            yield left or label(SENTENCE, tags), tuple(right)


def ranked(counts: Counter[Reduction], min_count: int, tags: Collection[str]) -> list[Rule]:
    """Return the rules seen `min_count` times: the commonest label first, and in it the commonest rule."""
    kept = [rule for rule, count in counts.items() if count >= min_count]
    while True:  # a rule that uses a label whose own rules all went must go too
        known = {*tags, *(left for left, _ in kept)}
        usable = [rule for rule in kept if known.issuperset(rule[1])]
        if len(usable) == len(kept):
            break
        kept = usable
    totals: Counter[str] = Counter()
    for rule in kept:
        totals[rule[0]] += counts[rule]
    kept.sort(key=lambda rule: (-totals[rule[0]], rule[0], -counts[rule], rule[1]))
    return [Rule(*rule, float(f"{counts[rule] / totals[rule[0]]:.4g}"), counts[rule]) for rule in kept]


def read_reductions(text: str | Iterable[str], source: str, tags: Sequence[str]) -> list[Rule]:
    """Read rules in the notation of a GLR grammar, and check them against a chunker's tags."""
    rules = read_rules(text, source)
    labels = {rule.left for rule in rules}
    if clash := labels.intersection(tags):
        raise FormatError(f"{source}: {min(clash)} is a tag, so nothing can reduce to it")
    if label(PHRASE, tags) not in labels:
        raise FormatError(f"{source}: no rule reduces to {label(PHRASE, tags)}, so there would be no phrase")
    sentence = label(SENTENCE, tags)
    known = labels.union(tags) - {sentence}
    for rule in rules:
        if not known.issuperset(rule.right):
            fault = f"{min(set(rule.right) - known)} is neither one of the chunker's tags nor a constituent's label"
        elif len(rule.right) == 1 and rule.right[0] in labels and rule.left != sentence:
            fault = "a constituent cannot be the only part of another"
        else:
            continue
        raise FormatError(f"{source}: {rule.left} -> {' '.join(rule.right)}: {fault}")
    return rules
