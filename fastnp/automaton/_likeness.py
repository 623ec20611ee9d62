"""Ranking a gazetteer's names for a prefix or a misspelt word."""

from collections.abc import Iterable
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from fastnp.automaton._gazetteer import Neighbourhood, key_range, least_places
from fastnp.automaton.dfa import MinimalDFA


class Spellings:
    """Folded spellings, and by key_id the place of each one's name. The heaviest name has place 0.

    The first query lists its states, which takes some tenths of a second for a million names.
    """

    def __init__(self, keys: MinimalDFA, places: NDArray[np.uint32]) -> None:
        self.keys, self.places = keys, places

    @cached_property
    def _tree(self) -> NDArray[np.uint32]:
        tree = np.concatenate([self.places, self.places])
        stop = len(self.places)
        while stop > 1:
            first = (stop + 1) // 2
            tree[first:stop] = np.minimum(tree[2 * first : 2 * stop : 2], tree[2 * first + 1 : 2 * stop : 2])
            stop = first
        return tree

    def completions(self, prefixes: Iterable[str], whole: str, top: int) -> list[int]:
        """Return the best places among the spellings that have one of the `prefixes`, or are `whole`."""
        ranges = [key_range(self.keys._snapshot(), prefix) for prefix in prefixes]
        if whole in self.keys:
            ranges.append((self.keys.key_id(whole), self.keys.key_id(whole) + 1))
        return least_places(self._tree, ranges, top)

    def neighbours(self, words: Iterable[str], distance: int, top: int) -> list[tuple[int, int]]:
        """Return the best places within `distance` of one of the `words`, each with its least distance."""
        limit, nearest = min(distance, 1), dict[int, int]()
        while True:  # a search costs many times that of a nearer one, which often finds enough
            found = b"".join(Neighbourhood(self.keys._snapshot(), word, limit).search() for word in words)
            key_ids, distances = np.frombuffer(found, np.int64).reshape(-1, 2).T
            places = self.places[key_ids]
            for i in np.lexsort((places, distances)):
                if len(nearest) == top:
                    break
                nearest.setdefault(int(places[i]), int(distances[i]))
            if len(nearest) == top or limit == distance or len(set(key_ids.tolist())) == len(self.places):
                return list(nearest.items())
            limit = min(2 * limit, distance)
