from typing import final

from typing_extensions import Self

@final
class Column:
    def __new__(cls, source: object, name: str) -> Self: ...
