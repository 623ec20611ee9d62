from typing import final

from fastnp.automaton._table import Source

@final
class Rows(Source): ...
