from collections.abc import Iterable, Sequence

from typing_extensions import disjoint_base

from fastnp.engine.chunking._core import Encoded

@disjoint_base
class RuleRefiner:
    def __init__(self, corpus: Encoded, rules: Iterable[tuple[int, Sequence[int]]], heads: Sequence[bool]) -> None: ...
    def scan(self, groups: Iterable[Iterable[int]], *, backtracks: bool) -> list[int]: ...
