from typing import Any, final

from fastnp.io.container import Container

@final
class Packed:
    @property
    def num_states(self) -> int: ...
    def parts(self) -> tuple[dict[str, Any], dict[str, Any]]: ...

def restore(container: Container) -> Packed: ...
