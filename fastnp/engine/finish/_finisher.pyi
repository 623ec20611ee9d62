from typing import final

from typing_extensions import Self

from fastnp.automaton._packed import Packed

@final
class Finisher:
    def __new__(
        cls,
        *,
        maximal: bool,
        verbatim: bool,
        min_length: int,
        max_length: int,
        pronouns: bool,
        stop_words: Packed | None,
        stops_by_key: bool,
    ) -> Self: ...
