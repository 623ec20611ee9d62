from collections.abc import Iterable, Sequence
from typing import final

from fastnp.chunk.maximal._growth_table import GrowthTable

@final
class Reducer:
    def __init__(self, table: GrowthTable, beam: float) -> None: ...
    def read(
        self, tags: Sequence[int], fits: Sequence[Sequence[float]], groups: Iterable[tuple[int, int]]
    ) -> list[tuple[int, int]]: ...
