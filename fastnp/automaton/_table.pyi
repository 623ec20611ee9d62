from typing import final

from typing_extensions import disjoint_base

@final
class Table:
    def __len__(self) -> int: ...
    def rows(self) -> list[tuple[bool, list[tuple[str, int]]]]: ...

@disjoint_base
class Source: ...
