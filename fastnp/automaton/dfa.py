"""`MinimalDFA`: a set of strings, stored as its minimal automaton."""

from __future__ import annotations

from collections.abc import Iterable, MutableSet
from typing import TYPE_CHECKING

from fastnp._texts import iterate
from fastnp.automaton import _build, _packed
from fastnp.automaton._core import Core
from fastnp.io.container import Container, Stored, pack

if TYPE_CHECKING:
    from typing_extensions import Self


class MinimalDFA(Core, Stored, MutableSet[str]):
    """A set of strings, which iterates in code-point order. `keys` may repeat and come in any order."""

    _kind = "dfa"

    def __init__(self, keys: Iterable[str] = ()) -> None:
        self._assign(_build.build(iterate(keys, "keys")))

    @classmethod
    def _restore(cls, container: Container) -> Self:
        dfa = cls.__new__(cls)
        dfa._assign(_packed.restore(container))
        return dfa

    def tobytes(self) -> bytes:
        """Return what `save` would write. Equal sets give equal bytes."""
        return pack(self._kind, *self._snapshot().parts())
