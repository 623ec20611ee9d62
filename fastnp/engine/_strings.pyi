from fastnp._base._texts import Texts
from fastnp.engine._rows import Rows

def cut_out(texts: Texts, rows: Rows, first: int, stop: int, name: str) -> tuple[bytes, bytes]: ...
