from collections.abc import Collection

from typing_extensions import Self, disjoint_base

from fastnp.engine._language import CompiledProfile

@disjoint_base
class Sieve:
    def __new__(cls, words: Collection[str], profile: CompiledProfile) -> Self: ...
