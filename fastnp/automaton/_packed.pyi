from typing import Any, final

from fastnp.io.container import Container

@final
class Packed:
    def parts(self) -> tuple[dict[str, Any], dict[str, Any]]: ...

def restore(container: Container) -> Packed: ...
