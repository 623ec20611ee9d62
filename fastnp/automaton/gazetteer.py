"""`Gazetteer`: names with values, found in text however they are written.

In its file, `keys` is the automaton of the folded names. By key_id, `names` and `values` are JSON arrays, and `places`
has each name's position when the heaviest is first. Where plurals are ignored, `spellings` is a second automaton, which
also has the names with their plurals kept, and `spelling_places` goes by its key_ids.
"""

from __future__ import annotations

import json
from collections.abc import Iterable, Mapping
from functools import cache
from itertools import pairwise
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from fastnp._base._texts import Texts
from fastnp._base.arguments import at_least
from fastnp._base.container import Container, pack
from fastnp.automaton._entries import distinct, from_json, read_entries, to_json
from fastnp.automaton._gazetteer import Finder, Folding, Match
from fastnp.automaton._likeness import Spellings
from fastnp.automaton._stored import StrictlyStored
from fastnp.automaton.dfa import MinimalDFA
from fastnp.automaton.match_lists import MatchLists, find_rows

if TYPE_CHECKING:
    from typing_extensions import Self

    from fastnp._base._texts import _Strings

IGNORABLE = ("case", "accents", "space", "script", "plural")


class Gazetteer(StrictlyStored):
    """Names to find in text. Each entry is a name, `(name, value)` or `(name, value, weight)`; a mapping gives pairs.

    `ignore` chooses among "case", "accents", "space", "script" (Traditional and Simplified) and "plural". Entries that
    then look alike are one name, spelled and weighted as the heaviest of them. The default weight is 0, and of equal
    weights the first prevails. With `whole_words`, no match starts or ends inside a word.
    """

    _kind = "gazetteer"

    def __init__(
        self,
        entries: Iterable[Any] | Mapping[str, Any],
        *,
        ignore: Iterable[str] = IGNORABLE[:3],
        whole_words: bool = True,
    ) -> None:
        self._choose(ignore, whole_words)
        given = read_entries(entries, self._fold)
        keys = MinimalDFA(given.keys)
        key_ids, weights = keys.key_ids(given.keys), np.array(given.weights)
        order = np.lexsort((-weights, key_ids))
        bounds = np.searchsorted(key_ids[order], np.arange(len(keys) + 1))
        heaviest = order[bounds[:-1]]
        places = np.argsort(np.argsort(-weights[heaviest], kind="stable")).astype(np.uint32)
        values = [given.values[i] for i in order.tolist()]
        self._names: list[str] = [given.names[i] for i in heaviest.tolist()]
        self._values = [distinct(values[first:stop]) for first, stop in pairwise(bounds.tolist())]
        self._open(keys, places)
        if "plural" in self._ignore:  # "citi" must complete to "Cities Service", whose key is "city service"
            forms = [*given.keys, *map(self._folding_but_plural.fold, given.names)]
            spellings = MinimalDFA(forms)
            self._spellings = Spellings(spellings, np.empty(len(spellings), np.uint32))
            self._spellings.places[spellings.key_ids(forms)] = np.tile(places[key_ids], 2)

    def _choose(self, ignore: Iterable[str], whole_words: bool) -> None:
        if not isinstance(ignore, Iterable):
            raise TypeError(f"ignore must be a collection of str, not {type(ignore).__name__}; () ignores nothing")
        chosen = [ignore] if isinstance(ignore, str) else list(ignore)
        if unknown := [choice for choice in chosen if choice not in IGNORABLE]:
            raise ValueError(f"ignore takes {', '.join(map(repr, IGNORABLE))}, not {unknown[0]!r}")
        self._ignore = tuple(choice for choice in IGNORABLE if choice in chosen)
        self._whole_words = bool(whole_words)
        self._fold = _folding(self._ignore).fold
        self._folding_but_plural = _folding(tuple(choice for choice in self._ignore if choice != "plural"))

    def _open(self, keys: MinimalDFA, places: NDArray[np.uint32]) -> None:
        self._keys = self._spellings = Spellings(keys, places)
        self._finder = Finder(keys._snapshot(), _folding(self._ignore), self._whole_words)
        self._key_id_at = np.empty_like(places)
        self._key_id_at[places] = np.arange(len(places))

    def __len__(self) -> int:
        return len(self._names)

    def __contains__(self, name: str) -> bool:
        return self._fold(name) in self._keys.keys

    def __repr__(self) -> str:
        return f"<Gazetteer: {len(self):,} names, ignore={self._ignore}, whole_words={self._whole_words}>"

    def find(self, text: str) -> list[Match]:
        """Return the leftmost-longest matches. The worst case is the text's length times the longest name's."""
        return self._finder.find(text, self._names, self._values)

    def batch(self, texts: _Strings, *, threads: int | None = None) -> MatchLists:
        """Do `find` on an iterable, a NumPy array or an Arrow column of texts. A null has no matches.

        `threads=None` uses every core.
        """
        held = Texts(texts, nulls=True)
        return MatchLists(held, *find_rows(self._finder, held, threads), self._names, self._values)

    def replace(self, text: str) -> str:
        """Return `text` with each match replaced by its heaviest value, as a str, or else by its name."""
        pieces, done = [], 0
        for match in self.find(text):
            pieces += [text[done : match.start], _as_text(match.values[0]) if match.values else match.name]
            done = match.end
        return "".join([*pieces, text[done:]])

    def complete(self, prefix: str, *, top: int | None = 10) -> list[str]:
        """Return the names that start with `prefix`, heaviest and then in alphabetical order. `top=None` gives all."""
        _check_text("prefix", prefix)
        prefixes = {self._fold(prefix, False), self._folding_but_plural.fold(prefix, False)}
        whole = "" if prefix[-1:].isspace() else self._fold(prefix)
        return list(map(self._name_at, self._spellings.completions(prefixes, whole, self._count(top))))

    def suggest(self, word: str, *, distance: int = 2, top: int | None = 10) -> list[tuple[str, int]]:
        """Return (name, distance) for the names near `word`, nearest and then heaviest first.

        Adding, dropping or changing a character counts one, and so does a swap of two neighbours.
        """
        _check_text("word", word)
        words = {self._fold(word), self._folding_but_plural.fold(word)}
        nearest = self._spellings.neighbours(words, at_least("distance", distance, 0), self._count(top))
        return [(self._name_at(place), edits) for place, edits in nearest]

    def _name_at(self, place: int) -> str:
        return self._names[int(self._key_id_at[place])]

    def _count(self, top: int | None) -> int:
        return len(self) if top is None else min(len(self), at_least("top", top, 0))

    def tobytes(self) -> bytes:
        """Return what `save` would write. Values must be made of str, numbers, None, lists, tuples and dicts."""
        encoded = []
        for name, values in zip(self._names, self._values, strict=True):
            try:
                encoded.append(list(map(to_json, values)))
            except TypeError as error:
                raise TypeError(f"the name {name!r}: {error}; pickle can") from None
        return self._pack(encoded)

    def _pack(self, values: list[list[Any]] | None) -> bytes:
        sections = {"keys": self._keys.keys.tobytes(), "places": self._keys.places.tobytes()}
        if self._spellings is not self._keys:
            sections |= {
                "spellings": self._spellings.keys.tobytes(),
                "spelling_places": self._spellings.places.tobytes(),
            }
        for name, column in ("names", self._names), ("values", values):
            sections[name] = json.dumps(column, ensure_ascii=False, separators=(",", ":")).encode(
                errors="surrogatepass"
            )
        return pack(self._kind, {"ignore": self._ignore, "whole_words": self._whole_words}, sections)

    def __reduce__(self) -> tuple[Any, ...]:
        """The values go beside the file, since a pickle can hold more kinds of them."""
        return type(self)._unpickle, (self._pack(None), self._values)

    @classmethod
    def _unpickle(cls, data: bytes, values: list[tuple[Any, ...]]) -> Self:
        return cls._restore(Container.frombytes(data), values)

    @classmethod
    def _restore(cls, container: Container, values: list[tuple[Any, ...]] | None = None) -> Self:
        self = cls.__new__(cls)
        ignore = container.strings("ignore")
        container.require(set(ignore) <= set(IGNORABLE), "it ignores what this version cannot; upgrade fastnp")
        self._choose(ignore, container.field("whole_words", bool))
        try:
            self._names = _json_array(container, "names", str)
            self._values = values or [tuple(map(from_json, own)) for own in _json_array(container, "values", list)]
        except (ValueError, LookupError, TypeError, RecursionError):
            raise container.error("its names or values are malformed") from None
        keys = _read_spellings(container, "keys", "places", len(self))
        container.require(
            len(self._values) == len(keys.places) == np.count_nonzero(np.bincount(keys.places)) == len(self),
            "it does not have a name, values and a place for each key",
        )
        self._open(keys.keys, keys.places)
        if "plural" in ignore:
            self._spellings = _read_spellings(container, "spellings", "spelling_places", len(self))
        return self


@cache
def _folding(ignore: tuple[str, ...]) -> Folding:
    return Folding(ignore)


def _check_text(name: str, text: object) -> None:
    if not isinstance(text, str):
        raise TypeError(f"{name} must be a str, not {type(text).__name__}")


def _as_text(value: object) -> str:
    return value if isinstance(value, str) else str(value)  # str() of a str enum gives its name


def _json_array(container: Container, name: str, item: type) -> list[Any]:
    array: list[Any] = json.loads(str(container.section(name), "utf-8", "surrogatepass")) or []
    if type(array) is not list or not set(map(type, array)) <= {item}:
        raise TypeError(name)
    return array


def _read_spellings(container: Container, automaton: str, section: str, names: int) -> Spellings:
    keys = MinimalDFA._restore(container.child(automaton, "dfa"))
    places = np.asarray(container.section(section, "I"))
    container.require(len(places) == len(keys) and (places < names).all(), f"section {section!r} does not fit its keys")
    return Spellings(keys, places)
