"""What people type beside sentences, made out of labelled ones: lone nouns, titles, lists and unfinished clauses."""

import random
import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

from fastnp.corpus.examples import Example, chinese_example

_NOUN_LABELS = frozenset(["NN", "NN+SFN", "VV+SFN", "JJ+SFN", "PFA+NN"])
_NAME_LABELS = frozenset(["NNP", "NNP+SFN"])
_NOMINAL = _NOUN_LABELS | _NAME_LABELS
_PREDICATES = frozenset(["VV", "VC", "VV+VC"])
_STOPS = (",", ".")
_SHORT = 14  # words
_DECIMAL = re.compile(r"(?<![0-9.])[0-9]\.[0-9]+(?![0-9.%A-Za-z])")
_HAN_DIGITS = str.maketrans("0123456789.", "零一二三四五六七八九点")


def fragments(examples: Sequence[Example], nouns: Sequence[str]) -> list[Example]:
    """Return copies for the model to learn from. `nouns` are a dictionary's, believed unless the examples disagree."""
    lots = random.Random(0)
    seen: defaultdict[str, Counter[str]] = defaultdict(Counter)
    for (word, label), count in Counter(word for example in examples for word in _words(example)).items():
        seen[word][label] = count
    nouns = [noun for noun in nouns if noun not in seen or 2 * _nominal(seen[noun]).total() > seen[noun].total()]
    made = [*_lone_words(seen, nouns)]
    for example in examples:
        lot = lots.random()
        made += _spelled_out(example)
        if lot > 0.6:
            made += _titles(example, "base" if lot > 0.7 else "maximal", lots)
        elif lot < 0.35 and len(example.labels) <= _SHORT:
            made += _unfinished(example) if lot < 0.12 else _with_other_noun(example, lots.choice(nouns), lots)
    made += _other_predicates(examples, seen, lots)
    for _ in range(len(examples) // 200):
        made.append(_list(lots.sample(nouns, lots.randint(2, 5)), lots.choice("、、，；")))
    return [example._replace(weight=1, is_copy=True) for example in made]


def _words(example: Example) -> list[tuple[str, str]]:
    return [(example.text[a:b], label) for (a, b), label in zip(example.bounds, example.labels, strict=True)]


def _part(example: Example, first: int, stop: int) -> Example:
    """The words first:stop as a text of their own, with the phrases that lie within."""
    phrases = {
        kind: [(a - first, b - first) for a, b in spans if first <= a and b <= stop]
        for kind, spans in example.phrases.items()
    }
    origin = example.bounds[first][0]
    return example._replace(
        text=example.text[origin : example.bounds[stop - 1][1]],
        bounds=[(a - origin, b - origin) for a, b in example.bounds[first:stop]],
        labels=example.labels[first:stop],
        phrases=phrases,
    )


def _list(nouns: Sequence[str], sign: str) -> Example:
    words = [word for noun in nouns for word in ((noun, "NN"), (sign, "EC" if sign == "、" else ","))][:-1]
    items = [(i, i + 1) for i in range(0, len(words), 2)]
    return chinese_example(words, {"base": items, "maximal": [(0, len(words))] if sign == "、" else items})


def _nominal(labels: Counter[str]) -> Counter[str]:
    return Counter({label: count for label, count in labels.items() if label in _NOMINAL})


def _lone_words(seen: Mapping[str, Counter[str]], nouns: Sequence[str]) -> Iterator[Example]:
    """A word alone is a phrase if it is often a noun, as 设计 is. The others show that not every lone word is one."""
    for i, (word, labels) in enumerate(seen.items()):
        nominal = _nominal(labels)
        label = (nominal if 4 * nominal.total() >= labels.total() else labels).most_common(1)[0][0]
        if labels.total() >= 10 and word.isalpha() and (label in _NOMINAL or label in ("VV", "JJ", "RB", "UH")):
            spans = [(0, 1)] * (label in _NOMINAL)
            yield chinese_example([(word, label)], {"base": spans, "maximal": spans})._replace(fold=i % 4)
    yield from (_list([noun], "")._replace(fold=i % 4) for i, noun in enumerate(nouns[::4]))


def _titles(example: Example, kind: str, lots: random.Random) -> Iterator[Example]:
    """One of the sentence's phrases of several words that end in a noun."""
    spans = [(a, b) for a, b in example.phrases[kind] if example.labels[b - 1] in _NOMINAL and 1 < b - a <= _SHORT]
    if spans:
        yield _part(example, *lots.choice(spans))


def _unfinished(example: Example) -> Iterator[Example]:
    """The sentence without its full stop, as in a headline or a chat."""
    if len(example.labels) > 2 and example.labels[-1] == ".":
        yield _part(example, 0, len(example.labels) - 1)


def _other_predicates(
    examples: Sequence[Example], seen: Mapping[str, Counter[str]], lots: random.Random
) -> Iterator[Example]:
    """Clauses whose only predicate follows a noun, as in 他在学校工作, with other predicates in its place.

    These can be nouns too, so it is the lack of any other predicate that must keep them out of the phrase.
    """
    pools: defaultdict[tuple[str, bool], list[str]] = defaultdict(list)  # by label, and whether they end a clause
    uses = Counter(
        (example.text[slice(*example.bounds[i])], label, after in _STOPS)
        for example in examples
        for i, (label, after) in enumerate(pairwise(example.labels))
        if label in ("VV", "JJ") and (after in _STOPS or after in _NOMINAL)
    )
    for (word, label, is_last), count in uses.items():
        if len(word) == 2 and count >= 3 and _nominal(seen[word]).total() >= 2:
            pools[label, is_last].append(word)
    for example in examples:
        for first, predicate, stop in _clauses(example):
            clause = _part(example, first, stop)
            words, label = _words(clause), example.labels[predicate]
            is_last = predicate + 1 == stop
            for _ in range(1 + is_last):
                words[predicate - first] = lots.choice(pools[label, is_last]), label
                ending = lots.choice([("。", "."), ("。", "."), ("，", ",")])
                yield chinese_example([*words, ending], clause.phrases)._replace(fold=example.fold)


def _clauses(example: Example) -> Iterator[tuple[int, int, int]]:
    """Yield (first word, predicate, stop) for each short clause whose only predicate follows a phrase."""
    labels = example.labels
    for before, stop in pairwise([-1, *(i for i, label in enumerate(labels) if label in _STOPS)]):
        predicates = [i for i in range(before + 1, stop) if labels[i] in _PREDICATES]
        if not predicates and labels[stop - 1] == "JJ":
            predicates = [stop - 1]
        if len(predicates) != 1 or stop - before > _SHORT or "DEC" in labels[predicates[0] : stop]:
            continue
        [at] = predicates
        follows = at - 1 > before and any(end == at for _, end in example.phrases["base"])
        is_outside = not any(a <= at < b for spans in example.phrases.values() for a, b in spans)
        if follows and is_outside and labels[at] in ("VV", "JJ") and (at + 1 == stop or labels[at + 1] in _NOMINAL):
            yield before + 1, at, stop


def _spelled_out(example: Example) -> Iterator[Example]:
    """The sentence with its decimals in Han numerals, as speech is transcribed."""
    if _DECIMAL.search(example.text):
        words = [(word.translate(_HAN_DIGITS) if _DECIMAL.match(word) else word, tag) for word, tag in _words(example)]
        yield chinese_example(words, example.phrases)._replace(fold=example.fold)


def _with_other_noun(example: Example, noun: str, lots: random.Random) -> Iterator[Example]:
    """The sentence with `noun` for one of its heads, so that the dictionary must tell what an unseen word is."""
    heads = [b - 1 for _, b in example.phrases["base"] if example.labels[b - 1] in _NOUN_LABELS]
    if heads:
        words = _words(example)
        words[lots.choice(heads)] = (noun, "NN")
        yield chinese_example(words, example.phrases)._replace(fold=example.fold)
