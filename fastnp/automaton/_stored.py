"""`Stored`, for classes whose users come from marisa-trie or DAWG, where `load` fills the object it is called on."""

from typing import TYPE_CHECKING, Any, NoReturn

from fastnp._base.container import Stored


class _ClassOnly(classmethod):  # type: ignore[type-arg]
    """A class method that refuses an instance, whose caller would most likely drop the result."""

    def __get__(self, instance: object, owner: type | None = None) -> Any:
        if instance is None:
            return super().__get__(None, owner)

        def refuse(*args: object, **options: object) -> NoReturn:
            name = self.__func__.__name__
            raise TypeError(
                f"{name} makes a new object and leaves this one alone: use x = {type(instance).__name__}.{name}(...)"
            )

        return refuse


class StrictlyStored(Stored):
    __slots__ = ()

    if not TYPE_CHECKING:
        load = _ClassOnly(Stored.load.__func__)
        frombytes = _ClassOnly(Stored.frombytes.__func__)
