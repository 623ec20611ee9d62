"""`MinimalDFA`: a set of strings, stored as its minimal automaton."""

from __future__ import annotations

import operator
from collections.abc import Iterable, MutableSet
from typing import TYPE_CHECKING, Any

from fastnp._base.container import Container, pack
from fastnp.automaton import _build, _fuzzy, _packed, _search
from fastnp.automaton._core import Core
from fastnp.automaton._operators import SetOperators, table_of
from fastnp.automaton._stored import StrictlyStored

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray
    from typing_extensions import Self

    from fastnp._base._texts import _Strings
    from fastnp.automaton.batch import Matches


class MinimalDFA(SetOperators, StrictlyStored, MutableSet[str]):
    """A set of strings, which iterates in code-point order.

    `keys` may repeat and come in any order: an iterable of str, a NumPy or Arrow column, or a `marisa_trie.Trie`.
    Sorted keys are streamed, so that only the automaton is ever in memory. Unsorted ones are held until the end;
    past `memory` bytes they wait in a temporary file, as sorted runs of marisa tries.
    """

    _kind = "dfa"

    def __init__(self, keys: _Strings = (), *, memory: int | None = None) -> None:
        self._assign(keys._snapshot() if isinstance(keys, Core) else table_of(keys, memory))

    @classmethod
    def from_tries(cls, tries: Iterable[Any], *, memory: int | None = None) -> Self:
        """Return the union of marisa tries' keys.

        If all have `order=LABEL_ORDER`, their keys stream into the automaton. Otherwise they are sorted first, within
        `memory` as for the constructor.
        """
        from fastnp.automaton._runs import key_streams

        return cls._of(_build.merge(key_streams(tries), memory))

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {len(self)} keys, {self.num_states} states>"

    def contains_many(self, keys: _Strings) -> NDArray[np.bool_]:
        """Return whether each key is in the set. A null is not."""
        from fastnp.automaton import batch

        return batch.contains_many(self._snapshot(), keys)

    def key_ids(self, keys: _Strings) -> NDArray[np.int64]:
        """Return each key's `key_id`, and -1 for a null or a key that is not in the set."""
        from fastnp.automaton import batch

        return batch.key_ids(self._snapshot(), keys)

    def find(self, text: str, *, overlapping: bool = False, whole_words: bool = False) -> list[tuple[int, int, int]]:
        """Return (start, end, key_id) for the keys in `text`: the leftmost-longest ones, or all with `overlapping`.

        With `whole_words`, only matches that neither start nor end inside a word count; any Han character may
        start or end one. The empty key never matches. The worst case is the text's length times the longest key's.
        """
        return _search.find(self._snapshot(), text, overlapping, whole_words)

    def find_many(
        self, texts: _Strings, *, overlapping: bool = False, whole_words: bool = False, threads: int | None = None
    ) -> Matches:
        """Do `find` on each text, on every core unless `threads` says otherwise. A null has no matches."""
        from fastnp.automaton import batch

        return batch.find_many(self._snapshot(), texts, overlapping, whole_words, threads)

    def fuzzy(self, key: str, *, distance: int = 1) -> list[str]:
        """Return the keys within a Levenshtein `distance` of `key`, counted in code points, in code-point order."""
        return _fuzzy.fuzzy(self._table(), key, operator.index(distance))

    def to_marisa(self, **options: Any) -> Any:
        """Return a `marisa_trie.Trie` of the keys, built with these options. Its ids are not `key_id`s."""
        import marisa_trie

        try:
            return marisa_trie.Trie(iter(self), **options)
        except UnicodeEncodeError as error:
            raise ValueError(f"marisa-trie cannot hold {error.object[:80]!r}, which has a lone surrogate") from None

    def to_ahocorasick(self) -> Any:
        """Return an `ahocorasick.Automaton`, ready to search, whose values are (key_id, key). It has no empty key."""
        import ahocorasick

        automaton = ahocorasick.Automaton()
        for key_id, key in enumerate(self):
            automaton.add_word(key, (key_id, key))
        automaton.make_automaton()
        return automaton

    def to_dot(self) -> str:
        """Return the automaton in Graphviz's DOT language."""
        from fastnp.automaton import _drawing

        return _drawing.dot(self._table().rows())

    def _repr_svg_(self) -> str | None:
        """A notebook shows this picture, or the plain repr if the automaton is too large for one."""
        from fastnp.automaton import _drawing

        return _drawing.svg(self._table().rows()) if 0 < self.num_states <= _drawing.MOST_STATES else None

    @classmethod
    def _restore(cls, container: Container) -> Self:
        return cls._of(_packed.restore(container))

    def tobytes(self) -> bytes:
        """Return what `save` would write. Equal sets give equal bytes."""
        return pack(self._kind, *self._snapshot().parts())
