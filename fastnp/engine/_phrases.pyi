from collections.abc import Sequence

from typing_extensions import Self, disjoint_base

from fastnp.automaton._packed import Packed

@disjoint_base
class Finisher:
    def __new__(
        cls,
        language: str,
        tags: Sequence[str],
        noun: str,
        *,
        maximal: bool,
        min_length: int,
        max_length: int,
        pronouns: bool,
        stop_words: Packed | None,
    ) -> Self: ...
