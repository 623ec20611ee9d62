from typing_extensions import Self, disjoint_base

from fastnp.io.container import Container
from fastnp.text._dictionary import Dictionary

COLUMNS: tuple[str, ...]

@disjoint_base
class WordFinder:
    dictionary: Dictionary
    def __new__(cls, dictionary: Dictionary, container: Container) -> Self: ...
