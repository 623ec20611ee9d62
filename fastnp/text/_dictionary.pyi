from typing_extensions import Self, disjoint_base

from fastnp.automaton.dfa import MinimalDFA
from fastnp.io.container import Container

HAN_RANGE: range

@disjoint_base
class Dictionary:
    words: MinimalDFA
    def __new__(cls, container: Container) -> Self: ...
