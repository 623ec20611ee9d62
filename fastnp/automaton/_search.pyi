from fastnp._base._texts import Texts
from fastnp.automaton._packed import Packed

def find(packed: Packed, text: str, overlapping: bool, whole_words: bool) -> list[tuple[int, int, int]]: ...
def find_range(
    packed: Packed, texts: Texts, overlapping: bool, whole_words: bool, first: int, stop: int
) -> tuple[bytearray, bytearray]: ...
