from collections.abc import Iterable
from typing import final

from typing_extensions import Self

from fastnp.engine.finish._finisher import Finisher

@final
class Indexer:
    def __new__(
        cls,
        *,
        for_queries: bool,
        filters: Finisher,
        stop_words: Iterable[str],
        links: Iterable[str],
        endings: Iterable[str],
        closers: Iterable[str],
    ) -> Self: ...
