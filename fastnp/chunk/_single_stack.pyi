from fastnp.chunk._core import Encoded
from fastnp.chunk._lr_table import LRTable
from fastnp.chunk._tally import Tally

def learn_choices(table: LRTable, corpus: Encoded) -> Tally: ...
