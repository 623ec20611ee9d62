"""`extract_terms`: what a document or a collection is about, from its raw text."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import accumulate, islice
from typing import TYPE_CHECKING, Any
from weakref import WeakKeyDictionary

import numpy as np

from fastnp._base._normaliser import term_key
from fastnp._base._texts import Texts
from fastnp.engine.assembly import INDEX_KINDS
from fastnp.engine.markup._markup import Markup
from fastnp.engine.scan.user_words import entries_of
from fastnp.extractor import Extractor, _plain_extractor
from fastnp.terms._arguments import at_least, one_of
from fastnp.terms._cvalue import Found, c_values, length_weight
from fastnp.terms._tokens import AS_NOUN, AS_OTHER, Tokens
from fastnp.terms.cooccurrence._compounds import complete
from fastnp.terms.cooccurrence._context import context_of
from fastnp.terms.cooccurrence.graph import find_paths, link_words
from fastnp.twins import twin

if TYPE_CHECKING:
    from fastnp._base._texts import _Strings
    from fastnp._base.atomic import StrPath
    from fastnp.engine.scan.user_words import WordSource
    from fastnp.pipeline import Pipeline

METHODS = ("c-value", "graph")

_SPACE_BY_HAN = re.compile(" (?=[\u3400-\u9fff])|(?<=[\u3400-\u9fff]) ")
_markup_reader = cache(Markup)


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
    stop_words: WordSource | None = None,
    pipeline: Pipeline | StrPath | None = None,
    extractor: Extractor | None = None,
    threads: int | None = None,
) -> list[RankedTerm]:
    """Return the terms of one document (a str) or of many, best first, or only the `top` ones.

    `method` is "c-value", over the strings inside noun phrases, or "graph", the longest paths of the co-occurrence
    graph. A term has at least `min_length` words and occurs `min_count` times in all. `modifiers` lets adjectives,
    participles and verbs stand before its nouns; None means yes for C-value, and for the graph only where they complete
    a compound. Case, width and English plurals do not tell terms apart.

    `lang`, `user_words`, `dictionary`, `stop_words`, `pipeline` and `threads` are those of `Extractor`. For its other
    options, such as `markup`, or to load a dictionary only once, give an `extractor` instead.
    """
    find = _TermFinder(
        _chosen_extractor(extractor, lang, user_words=user_words, dictionary=dictionary, pipeline=pipeline),
        method=method,
        min_count=min_count,
        min_length=min_length,
        modifiers=modifiers,
        top=top,
        stop_words=stop_words,
        threads=threads,
    )
    return find([texts] if isinstance(texts, str) else texts)


def _chosen_extractor(extractor: Extractor | None, lang: str, **options: Any) -> Extractor:
    is_plain = isinstance(lang, str) and all(value is None for value in options.values())
    if extractor is None:
        return _plain_extractor(lang, "base") if is_plain else Extractor(lang, **options)
    if not isinstance(extractor, Extractor):
        raise TypeError(f"extractor must be an Extractor, not {type(extractor).__name__}")
    if not is_plain or lang not in ("auto", extractor.lang):
        raise ValueError("give lang, user_words, dictionary and pipeline to the extractor, not beside it")
    return extractor


class _Reading:
    """An extractor as the methods need it. Markup is taken off before it reads, and stop words are heeded after."""

    def __init__(self, extractor: Extractor) -> None:
        options = extractor.__getstate__()
        self.markup, self._user_words = options.markup, options.user_words
        self.stop_keys = frozenset(map(term_key, options.filters.stop_words or ()))
        kind = "base" if options.kind in INDEX_KINDS else options.kind
        self.extractor = twin(extractor, kind=kind, markup=None, filters=options.filters._replace(stop_words=None))

    def tokens(self, texts: _Strings, threads: int | None, *, modifiers: bool) -> Tokens:
        tagged = self.extractor._tagged(texts, threads, phrases=True)
        return Tokens(tagged, modifiers, None if self._user_words is None else self._cut)

    @cached_property
    def _without_user_words(self) -> Extractor:
        return twin(self.extractor, user_words=None)

    def _cut(self, spelling: str) -> list[tuple[int, int]]:
        if self._user_words is None or " ".join(spelling.split()) not in self._user_words.words:
            return []
        return [(token.start, token.end) for token in self._without_user_words.tokens(spelling)]


_readings: WeakKeyDictionary[Extractor, _Reading] = WeakKeyDictionary()


class _TermFinder:
    """The options of `extract_terms`, checked and loaded once for any number of collections."""

    def __init__(
        self,
        extractor: Extractor,
        *,
        method: str,
        min_count: int,
        min_length: int,
        modifiers: bool | None,
        top: int | None,
        threads: int | None,
        stop_words: WordSource | None = None,
    ) -> None:
        self._by_graph = one_of("method", method, METHODS) == "graph"
        self._min_count, self._min_length = at_least("min_count", min_count, 1), at_least("min_length", min_length, 1)
        self._modifiers = None if modifiers is None else bool(modifiers)
        self._top, self._threads = None if top is None else at_least("top", top, 0), threads
        self._reading = _readings.get(extractor) or _readings.setdefault(extractor, _Reading(extractor))
        self._stop_keys = self._reading.stop_keys
        if stop_words is not None:
            self._stop_keys |= {term_key(word) for word, _ in entries_of(stop_words, "stop_words")}

    def __call__(self, texts: _Strings) -> list[RankedTerm]:
        if self._reading.markup is None:
            return self._of_plain(texts)
        sources = Texts(texts, nulls=True)
        return self.of_marked_up([sources[i] for i in range(len(sources))], [self._reading.markup] * len(sources))

    def of_marked_up(self, sources: Sequence[str], markups: Sequence[str | None]) -> list[RankedTerm]:
        """Each text has a markup of its own, or None."""
        readers = [None if markup is None else _markup_reader(markup) for markup in markups]
        terms = self._of_plain(
            [text if by is None else by.text(text) for text, by in zip(sources, readers, strict=True)]
        )
        waiting = defaultdict[int, list[tuple[RankedTerm, int]]](list)
        for term in terms:
            for k, (document, _, _) in enumerate(term.positions):
                if readers[document] is not None:
                    waiting[document].append((term, k))
        for document, places in waiting.items():
            reader = _markup_reader(markups[document])
            spans = reader.source_spans(sources[document], [term.positions[k][1:] for term, k in places])
            for (term, k), (start, end) in zip(places, spans, strict=True):
                term.positions[k] = document, start, end
        return terms

    def _of_plain(self, texts: _Strings) -> list[RankedTerm]:
        modifiers = self._by_graph or self._modifiers is not False
        tokens = self._reading.tokens(texts, self._threads, modifiers=modifiers)
        if self._by_graph:
            found = _by_graph(tokens, self._min_count, self._min_length, self._modifiers)
        else:
            found = _by_c_value(tokens, self._min_count)
        return list(islice(_ranked(tokens, found, self._min_length, self._stop_keys), self._top))


def _by_graph(tokens: Tokens, min_count: int, min_length: int, modifiers: bool | None) -> Found:
    roles = tokens.roles if modifiers else tokens.roles * (tokens.roles == AS_NOUN)
    graph = link_words(tokens.words, roles, np.flatnonzero(tokens.tagged.begins_sentence))
    context = context_of(tokens, modifiers=modifiers is not False)
    lengths, counts, starts = complete(context, *find_paths(graph, min_count, min_length), min_count)
    found = Found(lengths, counts, starts, length_weight(lengths) * counts)
    return tokens.keeping_user_words(found, min_count) if tokens.inner.any() else found


def _by_c_value(tokens: Tokens, min_count: int) -> Found:
    # A term does not reach across a determiner, a number, a conjunction or a sign.
    usable = tokens.tagged.in_phrase & (tokens.roles != AS_OTHER)
    linked = usable & ~tokens.tagged.ends_phrase
    linked[:-1] &= usable[1:]
    may_start, may_end = usable & ~tokens.inner, usable & (tokens.roles == AS_NOUN) & ~tokens.bound
    return c_values(tokens.words, linked, may_start, may_end, min_count)


def _ranked(tokens: Tokens, found: Found, min_length: int, stop_keys: frozenset[str]) -> Iterator[RankedTerm]:
    bounds, lengths = [0, *accumulate(found.counts.tolist())], found.lengths.tolist()
    scores, earliest = found.scores.tolist(), found.starts[bounds[:-1]].tolist()
    # One Chinese string may be cut into words in two ways, and is one term all the same.
    rows_of: dict[str, list[int]] = {}
    for row, (start, length) in enumerate(zip(earliest, lengths, strict=True)):
        if length >= min_length:
            words = list(map(tokens.vocabulary.__getitem__, tokens.words[start : start + length].tolist()))
            if not (stop_keys and _is_stopped(words, stop_keys)):
                rows_of.setdefault(_SPACE_BY_HAN.sub("", " ".join(words)), []).append(row)
    if not rows_of:
        return

    tagged = tokens.tagged
    document = tagged.indptr.searchsorted(found.starts, "right") - 1
    ends = found.starts + (found.lengths - 1).repeat(found.counts)
    places = np.array([document, tagged.start[found.starts], tagged.end[ends]])
    for cost, _, rows in sorted((-sum(scores[r] for r in rows), earliest[rows[0]], rows) for rows in rows_of.values()):
        positions = sorted(
            place for row in rows for place in zip(*places[:, bounds[row] : bounds[row + 1]].tolist(), strict=True)
        )
        spellings = Counter([" ".join(tokens.texts[i][a:b].split()) for i, a, b in positions])
        documents = {place[0] for place in positions}
        yield RankedTerm(max(spellings, key=spellings.__getitem__), -cost, len(positions), len(documents), positions)


def _is_stopped(words: Sequence[str], stop_keys: frozenset[str]) -> bool:
    return term_key(" ".join(words)) in stop_keys or stop_keys.issuperset(map(term_key, words))
