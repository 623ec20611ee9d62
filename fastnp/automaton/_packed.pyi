from typing import Any, final

from fastnp._base.container import Container

@final
class Packed:
    def parts(self) -> tuple[dict[str, Any], dict[str, Any]]: ...

def restore(container: Container) -> Packed: ...
