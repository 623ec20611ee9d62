"""The operators and named operations of `set`, done on automata."""

from __future__ import annotations

from collections.abc import Iterable, Set
from typing import TYPE_CHECKING, Any

from fastnp._base._texts import iterate
from fastnp.automaton._algebra import combine, equal
from fastnp.automaton._build import build
from fastnp.automaton._core import Core
from fastnp.automaton._table import Table

if TYPE_CHECKING:
    from typing_extensions import Self

    from fastnp._base._texts import _Strings

# Editing one key costs about as much as rebuilding this many.
_EDIT_COST = 16
_MOST_EDITS = 1 << 16  # in one change, which neither hears Ctrl-C nor lets other threads run


def table_of(keys: _Strings, memory: int | None = None) -> Table:
    if isinstance(keys, Core):
        return keys._table()
    unchecked: Iterable[object] = iterate(keys, "keys")
    return build(unchecked, memory)


def _table_of_strings(items: Iterable[object]) -> Table:
    """For operands that only take keys away: as with `set`, an item of another type just matches nothing."""
    if isinstance(items, Core):
        return items._table()
    return build(item for item in iterate(items, "keys") if isinstance(item, str))


class SetOperators(Core):
    """An operand is read in full before anything changes, so a bad one leaves the set as it was."""

    __slots__ = ()
    __hash__ = None  # type: ignore[assignment]

    @classmethod
    def _of(cls, form: Any) -> Self:
        dfa = cls.__new__(cls)
        dfa._assign(form)
        return dfa

    def copy(self) -> Self:
        """Return a set with the same keys. The two share their memory until one of them changes."""
        return self._of(self._snapshot())

    def __copy__(self) -> Self:
        return self.copy()

    def __deepcopy__(self, memo: object) -> Self:
        return self.copy()

    def _combined(self, operator: str, others: Iterable[Iterable[Any]]) -> Table:
        table = self._table()
        for other in others:
            table = combine(table, operator, table_of(other) if operator in "|^" else _table_of_strings(other))
        return table

    def union(self, *others: Iterable[str]) -> Self:
        return self._of(self._combined("|", others))

    def intersection(self, *others: Iterable[object]) -> Self:
        return self._of(self._combined("&", others))

    def difference(self, *others: Iterable[object]) -> Self:
        return self._of(self._combined("-", others))

    def symmetric_difference(self, other: Iterable[str]) -> Self:
        return self._of(self._combined("^", [other]))

    def _apply(self, operator: str, operands: list[Table]) -> None:
        """Edit key by key where the operand is small, and else rebuild."""
        for operand in operands:
            if operator != "&" and len(operand) <= min(len(self) // _EDIT_COST, _MOST_EDITS):
                self._edit(operand, add=operator != "-", remove=operator != "|")
            else:
                self._combine(operator, operand)

    def update(self, *others: Iterable[str]) -> None:
        self._apply("|", [table_of(other) for other in others])

    def intersection_update(self, *others: Iterable[object]) -> None:
        self._apply("&", [_table_of_strings(other) for other in others])

    def difference_update(self, *others: Iterable[object]) -> None:
        self._apply("-", [_table_of_strings(other) for other in others])

    def symmetric_difference_update(self, other: Iterable[str]) -> None:
        self._apply("^", [table_of(other)])

    def isdisjoint(self, other: Iterable[object]) -> bool:
        if isinstance(other, Core):
            return not self._combined("&", [other])
        return not any(isinstance(item, str) and item in self for item in iterate(other, "keys"))

    def issubset(self, other: Iterable[object]) -> bool:
        return len(self._combined("&", [other])) == len(self)

    def issuperset(self, other: Iterable[object]) -> bool:
        if isinstance(other, Core):
            return len(self._combined("&", [other])) == len(other)
        return all(isinstance(item, str) and item in self for item in iterate(other, "keys"))

    def __or__(self, other: Set[Any]) -> Self:
        return self.union(other) if isinstance(other, Set) else NotImplemented

    def __and__(self, other: Set[Any]) -> Self:
        return self.intersection(other) if isinstance(other, Set) else NotImplemented

    def __sub__(self, other: Set[Any]) -> Self:
        return self.difference(other) if isinstance(other, Set) else NotImplemented

    def __xor__(self, other: Set[Any]) -> Self:
        return self.symmetric_difference(other) if isinstance(other, Set) else NotImplemented

    def __ror__(self, other: Set[Any]) -> Self:
        return self.__or__(other)

    def __rand__(self, other: Set[Any]) -> Self:
        return self.__and__(other)

    def __rxor__(self, other: Any) -> Self:
        return self.__xor__(other)

    def __rsub__(self, other: Set[Any]) -> Self:
        return self._of(combine(table_of(other), "-", self._table())) if isinstance(other, Set) else NotImplemented

    def __ior__(self, other: Set[Any]) -> Self:
        self.update(other)
        return self

    def __iand__(self, other: Set[Any]) -> Self:
        self.intersection_update(other)
        return self

    def __isub__(self, other: Set[Any]) -> Self:
        self.difference_update(other)
        return self

    def __ixor__(self, other: Set[Any]) -> Self:
        self.symmetric_difference_update(other)
        return self

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Set):
            return NotImplemented
        if len(self) != len(other):
            return False
        return equal(self._table(), other._table()) if isinstance(other, Core) else self.issuperset(other)

    def __le__(self, other: Set[Any]) -> bool:
        if isinstance(other, Core):
            return len(self) <= len(other) and self.issubset(other)
        if not isinstance(other, Set):
            return NotImplemented
        return len(self) <= len(other) and all(key in other for key in self)

    def __lt__(self, other: Set[Any]) -> bool:
        return len(self) < len(other) and self <= other if isinstance(other, Set) else NotImplemented

    def __ge__(self, other: Set[Any]) -> bool:
        return len(self) >= len(other) and self.issuperset(other) if isinstance(other, Set) else NotImplemented

    def __gt__(self, other: Set[Any]) -> bool:
        return len(self) > len(other) and self.issuperset(other) if isinstance(other, Set) else NotImplemented
