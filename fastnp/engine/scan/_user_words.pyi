from array import array

from typing_extensions import Self, disjoint_base

from fastnp.automaton._packed import Packed
from fastnp.engine.scan._sieve import Sieve

def straightened(word: str) -> str: ...

@disjoint_base
class WordMatcher:
    tag_count: int
    def __new__(cls, words: Packed, sieve: Sieve, tags: array[int], tag_count: int) -> Self: ...
