from array import array
from collections.abc import Iterable
from typing import final

from fastnp.chunk._features import Features
from fastnp.chunk._tally import Tally
from fastnp.chunk.base import Weights
from fastnp.chunk.maximal._treebank import Treebank
from fastnp.engine.chunking._core import Encoded

@final
class Preprocessor:
    def __init__(self, features: Features, group_counts: Tally, weights: Weights) -> None: ...
    def predict(self, sentences: Encoded) -> tuple[list[int], list[tuple[int, int, int]]]: ...

def learn_edges(
    treebank: Treebank, features: Features, group_counts: Tally, indices: Iterable[int], epochs: int
) -> array[float]: ...
