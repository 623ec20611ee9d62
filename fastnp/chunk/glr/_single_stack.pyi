from fastnp.chunk._tally import Tally
from fastnp.chunk.glr._lr_table import LRTable
from fastnp.engine.chunking._core import Encoded

def learn_choices(table: LRTable, corpus: Encoded) -> Tally: ...
