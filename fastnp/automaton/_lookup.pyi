from typing_extensions import Buffer

from fastnp._texts import Texts
from fastnp.automaton._packed import Packed

def test_keys(packed: Packed, keys: Texts, answers: Buffer, first: int) -> None: ...
def rank_keys(packed: Packed, keys: Texts, answers: Buffer, first: int) -> None: ...
