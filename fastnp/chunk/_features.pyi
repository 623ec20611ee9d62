from collections.abc import Iterable

from typing_extensions import disjoint_base

@disjoint_base
class Features:
    def __init__(self, tags: Iterable[str]) -> None: ...
