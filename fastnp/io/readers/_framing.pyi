from typing import final

from typing_extensions import Self

def nests_deeper(data: bytes, limit: int) -> bool: ...

@final
class ValueSplitter:
    line: int
    depth: int
    in_array: bool
    saw_array: bool
    broken: bool
    scanned: int
    unfinished: bytearray
    first_line: int
    def __new__(cls, limit: int, line: int = 1) -> Self: ...
    def hold(self, chunk: bytes) -> None: ...
    def restart(self, dropped: int, in_array: bool) -> None: ...
    def feed(self, chunk: bytes, *, only_one: bool = False) -> tuple[list[bytes], list[int]]: ...
