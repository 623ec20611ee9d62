from collections.abc import Sequence

from fastnp.io.writers._cells import Cells
from fastnp.io.writers._findings import Field

def render(
    bounds: Cells,
    style: str,
    *,
    opening: Sequence[bytes | Cells | Field] = ...,
    row: Sequence[bytes | Cells | Field] = ...,
    separator: bytes = ...,
    closing: Sequence[bytes | Cells | Field] = ...,
    no_rows: Sequence[bytes | Cells | Field] = ...,
    stretch: tuple[int, int] | None = None,
) -> memoryview: ...
