"""`Keyphrase`, and `KeyphraseLists` for those of many texts."""

from __future__ import annotations

import operator
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple, overload

from fastnp._base._texts import Texts
from fastnp.engine._packing import PackedRows
from fastnp.engine._results import Phrase
from fastnp.engine.spans import Spans

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray


class Keyphrase(NamedTuple):
    """`text` is `source[start:end]`: the first mention of the commonest spelling. `count` is of all its mentions.

    `score` is 1 for a text's best keyphrase, and falls towards 0.
    """

    text: str
    key: str
    score: float
    count: int  # type: ignore[assignment]  # it hides the tuple's method
    start: int
    end: int

    def __str__(self) -> str:
        return self.text


def keyphrases_of(phrases: Iterable[Phrase], scores: Iterable[float], counts: Iterable[int]) -> list[Keyphrase]:
    return [
        Keyphrase(phrase.text, phrase.key, score, count, phrase.start, phrase.end)
        for phrase, score, count in zip(phrases, scores, counts, strict=True)
    ]


class KeyphraseLists(Spans[Any]):
    """Item i is text i's keyphrases: rows `indptr[i]:indptr[i + 1]` of the arrays `start`, `end`, `score`, `count`."""

    __slots__ = ("count", "score")

    def __init__(self, texts: Texts, rows: PackedRows, score: NDArray[np.float64], count: NDArray[np.int64]) -> None:
        super().__init__(texts, rows)
        self.score, self.count = score, count

    @overload
    def __getitem__(self, index: int) -> list[Keyphrase]: ...
    @overload
    def __getitem__(self, index: slice) -> list[list[Keyphrase]]: ...
    def __getitem__(self, index: int | slice) -> Sequence[Any]:
        if isinstance(index, slice):
            return super().__getitem__(index)
        i = range(len(self))[operator.index(index)]
        rows = slice(self.indptr[i], self.indptr[i + 1])
        return keyphrases_of(super().__getitem__(i), self.score[rows].tolist(), self.count[rows].tolist())

    def to_arrow(self, fields: Iterable[str] | None = None, *, threads: int | None = None) -> Any:
        """As `Spans.to_arrow`. `fields` chooses among those of a Keyphrase, which are all given by default."""
        from fastnp.engine.arrow import chosen_fields, list_array

        chosen = chosen_fields(fields, Keyphrase._fields)
        return list_array(self._texts, self._rows, chosen, threads, score=self.score, count=self.count)

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self._texts, self._rows, self.score, self.count)

    def __repr__(self) -> str:
        return f"<KeyphraseLists: {len(self.start):,} keyphrases in {len(self):,} texts>"
