"""`extract_terms`: what a document or a collection is about, from its raw text."""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from fastnp.extractor import Extractor
from fastnp.lang.roles import Role as TagRole
from fastnp.terms._arguments import at_least, one_of
from fastnp.terms._cvalue import Found, c_values, length_weight
from fastnp.terms._function_words import NEVER_FIRST, NEVER_LAST
from fastnp.terms._spellings import number_spellings
from fastnp.terms._variants import merge_variants
from fastnp.terms.cooccurrence._graph import Role
from fastnp.terms.cooccurrence.graph import find_paths, link_words

if TYPE_CHECKING:
    from fastnp._base._texts import _Strings
    from fastnp.engine.scan.user_words import WordSource
    from fastnp.engine.tagged import Tagged

_Array: TypeAlias = NDArray[Any]

METHODS = ("c-value", "graph")

# Taggers call these adjectives or nouns, but no term starts or ends with one.
_EMPTY_WORDS = (NEVER_FIRST & NEVER_LAST) | frozenset(
    """
    certain few fewer following former latter least less many more most much other own same several such various
    al al. et etc etc.
    """.split()  # noqa: SIM905
)
# With a number such as 2A or S1 after it, one of these points to a part of the document.
_LABELS = frozenset({"appendix", "chapter", "eq.", "equation", "fig", "fig.", "figs.", "figure", "section", "table"})
_LABEL_NUMBER = re.compile(r"[a-z]?\d")
_LETTER = re.compile(r"[^\W\d_]")
_SPACE_BY_HAN = re.compile(" (?=[\u3400-\u9fff])|(?<=[\u3400-\u9fff]) ")


@dataclass(frozen=True, slots=True)
class RankedTerm:
    """A term under its commonest spelling. Each position is (document, start, end), in characters and in order."""

    text: str
    score: float
    count: int
    document_count: int
    positions: list[tuple[int, int, int]]

    def __hash__(self) -> int:
        return hash((self.text, self.count))


def extract_terms(
    texts: str | _Strings,
    *,
    method: str = "c-value",
    lang: str = "auto",
    min_count: int = 2,
    min_length: int = 2,
    modifiers: bool | None = None,
    top: int | None = None,
    user_words: WordSource | None = None,
    dictionary: WordSource | None = None,
    threads: int | None = None,
) -> list[RankedTerm]:
    """Return the terms of one document (a str) or of many, best first, or only the `top` ones.

    `method` is "c-value", over the strings inside noun phrases, or "graph", the longest paths of the co-occurrence
    graph. A term has at least `min_length` words and occurs `min_count` times in all. `modifiers` lets adjectives,
    participles and verbs stand before its nouns; None means yes for C-value and no for the graph. Case, width and
    English plurals do not tell terms apart. `lang`, `user_words`, `dictionary` and `threads` are `Extractor`'s.
    """
    find = _TermFinder(method, lang, min_count, min_length, modifiers, top, user_words, dictionary, threads)
    return find([texts] if isinstance(texts, str) else texts)


class _TermFinder:
    """The options of `extract_terms`, checked and loaded once for any number of collections."""

    def __init__(
        self,
        method: str,
        lang: str,
        min_count: int,
        min_length: int,
        modifiers: bool | None,
        top: int | None,
        user_words: WordSource | None,
        dictionary: WordSource | None,
        threads: int | None,
    ) -> None:
        self._method = one_of("method", method, METHODS)
        self._min_count, self._min_length = at_least("min_count", min_count, 1), at_least("min_length", min_length, 1)
        self._modifiers = method == "c-value" if modifiers is None else bool(modifiers)
        self._top = None if top is None else at_least("top", top, 0)
        self._extractor, self._threads = Extractor(lang, user_words=user_words, dictionary=dictionary), threads

    def __call__(self, texts: _Strings) -> list[RankedTerm]:
        tagged = self._extractor._tagged(texts, self._threads, phrases=self._method != "graph")
        tokens = _Tokens(tagged, self._modifiers)
        if self._method == "graph":
            found = _by_graph(tokens, self._min_count, self._min_length)
        else:
            found = _by_c_value(tokens, tagged, self._min_count)
        return _rank(tokens, found, self._min_length, self._top)


class _Tokens:
    """The tokens of all the texts in one row. `words` indexes `vocabulary`, where a word's variants are one entry."""

    def __init__(self, tagged: Tagged, modifiers: bool) -> None:
        self.texts = [tagged.texts[i] or "" for i in range(len(tagged.texts))]
        self.document = np.repeat(np.arange(len(self.texts)), np.diff(tagged.indptr))
        self.start, self.end = tagged.start, tagged.end
        self.sentence_starts = np.flatnonzero(tagged.begins_sentence)

        def having(role: TagRole) -> NDArray[np.bool_]:
            return (tagged.roles & role.value).astype(np.bool_)

        self.roles = np.full(len(self.start), Role.OTHER, np.uint8)
        self.roles[having(TagRole.MODIFIER) & modifiers] = Role.MODIFIER
        # Where there are no spaces, a word in Latin letters is a name such as TiDB; and one character after a number
        # belongs with it, whatever its tag: 一级 and 一方.
        self.roles[having(TagRole.NOUN) | (having(TagRole.LOAN) & ~tagged.is_spaced)] = Role.NOUN
        after_number = np.roll(having(TagRole.NUMERAL), 1) & ~tagged.begins_sentence
        self.roles[after_number & ~tagged.is_spaced & (self.end - self.start == 1)] = Role.OTHER
        spellings, numbers = number_spellings(self.texts, tagged.indptr, self.start, self.end)
        nouns, plurals = (
            np.bincount(numbers, among, len(spellings)) for among in (self.roles == Role.NOUN, having(TagRole.PLURAL))
        )
        self.vocabulary, word_of_spelling = merge_variants(spellings, nouns.tolist(), plurals.tolist())
        self.words = np.array(word_of_spelling, np.int32)[numbers]
        empty = np.array([word in _EMPTY_WORDS or not _LETTER.search(word) for word in self.vocabulary], np.bool_)
        self.roles[empty[self.words]] = Role.OTHER
        label, number = (
            np.array([bool(test(word)) for word in self.vocabulary], np.bool_)[self.words]
            for test in (_LABELS.__contains__, _LABEL_NUMBER.match)
        )
        self.roles[1:][label[:-1] & number[1:] & ~tagged.begins_sentence[1:]] = Role.OTHER


def _by_graph(tokens: _Tokens, min_count: int, min_length: int) -> Found:
    graph = link_words(tokens.words, tokens.roles, tokens.sentence_starts)
    lengths, counts, starts = find_paths(graph, min_count, min_length)
    return Found(lengths, counts, starts, length_weight(lengths) * counts)


def _by_c_value(tokens: _Tokens, tagged: Tagged, min_count: int) -> Found:
    # A term does not reach across a determiner, a number, a conjunction or a sign.
    usable = tagged.in_phrase & (tokens.roles != Role.OTHER)
    linked = usable & np.roll(usable, -1) & ~tagged.ends_phrase
    return c_values(tokens.words, linked, usable, usable & (tokens.roles == Role.NOUN), min_count)


def _rank(tokens: _Tokens, found: Found, min_length: int, top: int | None) -> list[RankedTerm]:
    firsts = np.cumsum(found.counts) - found.counts
    # One Chinese string may be cut into words in two ways, and is one term all the same.
    rows_of: dict[str, list[int]] = {}
    for row, (start, length) in enumerate(zip(found.starts[firsts].tolist(), found.lengths.tolist(), strict=True)):
        if length >= min_length:
            words = " ".join(map(tokens.vocabulary.__getitem__, tokens.words[start : start + length].tolist()))
            rows_of.setdefault(_SPACE_BY_HAN.sub("", words), []).append(row)
    scores, earliest = found.scores.tolist(), found.starts[firsts].tolist()
    ranked = sorted((-sum(scores[row] for row in rows), earliest[rows[0]], rows) for rows in rows_of.values())

    document, start = tokens.document[found.starts], tokens.start[found.starts]
    end = tokens.end[found.starts + np.repeat(found.lengths, found.counts) - 1]
    places, bounds = np.stack([document, start, end]), [*firsts.tolist(), len(found.starts)]
    terms = []
    for cost, _, rows in ranked[:top]:
        positions = sorted(
            place for row in rows for place in zip(*places[:, bounds[row] : bounds[row + 1]].tolist(), strict=True)
        )
        spellings = Counter(" ".join(tokens.texts[i][a:b].split()) for i, a, b in positions)
        text, documents = spellings.most_common(1)[0][0], {place[0] for place in positions}
        terms.append(RankedTerm(text, -cost, len(positions), len(documents), positions))
    return terms
