from typing_extensions import Self, disjoint_base

from fastnp._base.container import Container

COLUMNS: tuple[str, ...]
LABEL_LIMIT: int

@disjoint_base
class Lexicon:
    def __new__(cls, container: Container, labels: int) -> Self: ...

@disjoint_base
class Tagger:
    lexicon: Lexicon
    labels: int
    def __new__(cls, lexicon: Lexicon, container: Container, labels: int) -> Self: ...
