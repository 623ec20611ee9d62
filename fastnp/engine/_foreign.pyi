from collections.abc import Iterable, Sequence
from typing import final

BUCKETS: int
LETTER_SLOTS: int
STEPS: int

@final
class ForeignDetector:
    def __new__(cls, table: bytes) -> ForeignDetector: ...
    def judge(self, sentences: Iterable[Sequence[str]]) -> list[bool]: ...

def letter_slots(word: str) -> list[int]: ...
def word_entry(key: int, weight: int) -> tuple[int, int]: ...
