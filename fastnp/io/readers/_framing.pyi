from typing import final

from typing_extensions import Self

def nests_deeper(data: bytes, limit: int) -> bool: ...

@final
class ValueSplitter:
    line: int
    depth: int
    in_array: bool
    unfinished: bytearray
    first_line: int
    def __new__(cls, limit: int) -> Self: ...
    def feed(self, chunk: bytes) -> tuple[list[bytes], list[int]]: ...
