from collections.abc import Iterable

from typing_extensions import disjoint_base

from fastnp.automaton.dfa import MinimalDFA
from fastnp.engine.chunking._core import ChunkerCore, Encoded

@disjoint_base
class AcyclicCore(ChunkerCore):
    def __init__(self, dfa: MinimalDFA, tag_count: int) -> None: ...

@disjoint_base
class Refiner:
    def __init__(self, corpus: Encoded, dfa: MinimalDFA, repeats: bytes) -> None: ...
    def scan(self, order: Iterable[int], *, everywhere: bool = False) -> list[int]: ...

def phrase_keys(corpus: Encoded, repeats: bytes) -> list[str]: ...
def repeating_tags(corpus: Encoded) -> bytes: ...
