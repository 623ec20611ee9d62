from typing import final

from typing_extensions import Self, disjoint_base

from fastnp._base.container import Container

COLUMNS: tuple[str, ...]
TRAITS: tuple[str, ...]
REVIEW_COLUMNS: tuple[str, ...]
PART_NAMES: tuple[str, ...]
LABEL_LIMIT: int

@disjoint_base
class Lexicon:
    columns: tuple[str, ...]
    def __new__(cls, container: Container, labels: int) -> Self: ...

@final
class Precedents:
    def __new__(cls, container: Container, labels: int, columns: tuple[str, ...]) -> Self: ...

@final
class Clauses:
    def __new__(cls, parts: bytes, lanes: int, doubt: int) -> Self: ...

@disjoint_base
class Tagger:
    lexicon: Lexicon
    labels: int
    def __new__(cls, lexicon: Lexicon, container: Container, labels: int) -> Self: ...
