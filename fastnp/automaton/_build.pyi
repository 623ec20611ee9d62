from collections.abc import Iterable

from fastnp.automaton._table import Table

def build(keys: Iterable[object]) -> Table: ...
