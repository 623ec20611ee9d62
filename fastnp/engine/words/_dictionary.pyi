from typing_extensions import Self, disjoint_base

from fastnp._base.container import Container
from fastnp.automaton.dfa import MinimalDFA

HAN_RANGE: range
WORD_LIMIT: int

@disjoint_base
class Dictionary:
    words: MinimalDFA
    def __new__(cls, container: Container) -> Self: ...
