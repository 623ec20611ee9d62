from typing_extensions import disjoint_base

from fastnp.chunk._scoring import Proposer
from fastnp.chunk.patterns._tag_automata import Table

@disjoint_base
class CyclicCore(Proposer):
    def __init__(self, table: Table, tag_count: int) -> None: ...
