from collections.abc import Sequence

from fastnp.io.writers._cells import Cells

def render(
    bounds: Cells,
    style: str,
    *,
    opening: Sequence[bytes | Cells] = ...,
    row: Sequence[bytes | Cells] = ...,
    separator: bytes = ...,
    closing: Sequence[bytes | Cells] = ...,
    no_rows: Sequence[bytes | Cells] = ...,
) -> memoryview: ...
