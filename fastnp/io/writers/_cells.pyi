import sys
from typing import Any, final

from typing_extensions import Self

@final
class Buffer:
    if sys.version_info >= (3, 12):
        def __buffer__(self, flags: int, /) -> memoryview: ...

@final
class Cells:
    def mend(self) -> Self: ...
    def buffers(self) -> tuple[bytes, Buffer | None]: ...

def document_cells(values: list[Any]) -> Cells: ...
