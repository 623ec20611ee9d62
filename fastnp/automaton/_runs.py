"""The streams of keys that a build merges: those of a user's marisa tries, and the runs that it set aside."""

from collections.abc import Iterable, Iterator
from itertools import chain, pairwise
from typing import Any

import marisa_trie

from fastnp.automaton._spool import Spool

_TRIES_OF_STR = (marisa_trie.Trie, marisa_trie.BytesTrie, marisa_trie.StringTrie)  # a RecordTrie is a BytesTrie


def key_streams(tries: Iterable[Any]) -> list[Iterator[str]]:
    if isinstance(tries, (*_TRIES_OF_STR, marisa_trie.BinaryTrie)):
        raise TypeError(f"tries must be an iterable of tries, not one {type(tries).__name__}; put it in a list")
    streams = []
    for i, trie in enumerate(tries):
        if not isinstance(trie, _TRIES_OF_STR):
            raise TypeError(f"tries[{i}] must be a marisa trie whose keys are str, not {type(trie).__name__}")
        streams.append(trie.iterkeys())
    return streams


class Runs:
    """Sorted runs of keys in a temporary file. Each is a row of small tries, of which one at a time is in memory.

    The keys are UTF-8 in a BinaryTrie, since a Trie refuses lone surrogates.
    """

    def __init__(self) -> None:
        self._tries = Spool()
        self._firsts: list[int] = []  # the number of each run's first trie

    def begin(self) -> None:
        self._firsts.append(len(self._tries))

    def extend(self, keys: list[bytes]) -> None:
        """Add keys to the last run. None may sort before those that it has."""
        # Nested tries and a cache would speed up nothing here: each key is read once.
        trie = marisa_trie.BinaryTrie(
            keys, order=marisa_trie.LABEL_ORDER, num_tries=1, cache_size=marisa_trie.TINY_CACHE
        )
        self._tries.append(trie.tobytes())

    def streams(self) -> list[Iterator[bytes]]:
        runs = pairwise([*self._firsts, len(self._tries)])
        return [chain.from_iterable(map(self._keys_of, range(first, stop))) for first, stop in runs]

    def _keys_of(self, number: int) -> Iterator[bytes]:
        keys: Iterator[bytes] = marisa_trie.BinaryTrie().frombytes(self._tries[number]).iterkeys()
        return keys

    def close(self) -> None:
        self._tries.close()
