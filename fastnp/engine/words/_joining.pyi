from typing_extensions import Self, disjoint_base

from fastnp._base.container import Container
from fastnp.engine.words._dictionary import Dictionary

COLUMNS: tuple[str, ...]

@disjoint_base
class WordFinder:
    dictionary: Dictionary
    def __new__(cls, dictionary: Dictionary, container: Container) -> Self: ...
