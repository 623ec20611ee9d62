from collections.abc import Iterable
from typing import Any

from typing_extensions import disjoint_base

@disjoint_base
class Encoded:
    def __init__(
        self,
        sentences: Iterable[Any],
        tag_ids: dict[str, int],
        *,
        words: bool = True,
        phrases: Iterable[Iterable[tuple[int, int]]] | None = None,
    ) -> None: ...
    @property
    def count(self) -> int: ...
    @property
    def tag_count(self) -> int: ...
    @property
    def token_count(self) -> int: ...
    @property
    def has_words(self) -> bool: ...

@disjoint_base
class ChunkerCore:
    @property
    def reads_words(self) -> bool: ...
    def find_one(self, sentences: Encoded, index: int) -> list[tuple[int, int]]: ...
    def find_range(self, sentences: Encoded, first: int, stop: int) -> tuple[bytes, bytes]: ...
