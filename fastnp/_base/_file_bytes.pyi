import sys
from typing import BinaryIO, final

@final
class FileBytes:
    @staticmethod
    def mapped(descriptor: int, size: int) -> FileBytes | None: ...
    @staticmethod
    def read(file: BinaryIO, size: int) -> FileBytes: ...
    if sys.version_info >= (3, 12):
        def __buffer__(self, flags: int, /) -> memoryview: ...
