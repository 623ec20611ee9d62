from typing import final

from typing_extensions import Self

NOUNS: tuple[str, ...]
FIELDS: tuple[str, ...]
TAGGING: list[tuple[str, str]]
PLACES: dict[str, int]

@final
class Rows:
    skipped_sentences: int
    skipped_characters: int
    def __new__(cls, noun: str, names: tuple[str, ...]) -> Self: ...
    @property
    def of(self) -> str: ...
    def __len__(self) -> int: ...
    def __setstate__(self, state: tuple[object, ...]) -> None: ...
    def column(self, name: str) -> memoryview: ...
