from collections.abc import Collection

from typing_extensions import Self, disjoint_base

@disjoint_base
class Sieve:
    def __new__(cls, words: Collection[str]) -> Self: ...
