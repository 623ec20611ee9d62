from typing_extensions import Self, disjoint_base

from fastnp.automaton.dfa import MinimalDFA
from fastnp.io.container import Container

COLUMNS: tuple[str, ...]
HAN_RANGE: range

@disjoint_base
class Dictionary:
    words: MinimalDFA
    def __new__(cls, container: Container) -> Self: ...

@disjoint_base
class WordFinder:
    dictionary: Dictionary
    def __new__(cls, dictionary: Dictionary, container: Container) -> Self: ...
