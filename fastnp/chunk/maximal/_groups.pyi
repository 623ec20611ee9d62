from fastnp.chunk._features import Features
from fastnp.chunk._tally import Tally
from fastnp.chunk.maximal._treebank import Treebank

def learn_groups(treebank: Treebank, features: Features) -> Tally: ...
