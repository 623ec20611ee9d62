"""The lists behind `kind="index"` and `kind="query"`. No model learns from them, so no profile holds them."""

from fastnp.lang.en import indexing as en
from fastnp.lang.zh import indexing as zh

# Text in one language holds words of another, so the lists are merged.
INDEX_STOP_WORDS = frozenset(f"{en.STOP_WORDS} {zh.STOP_WORDS}".split())
LINKS = tuple(en.LINKS.split())
ACTION_ENDINGS = tuple(en.ACTION_ENDINGS.split())
LIST_CLOSERS = tuple(f"{en.LIST_CLOSERS} {zh.LIST_CLOSERS}".split())
