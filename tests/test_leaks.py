"""Over a million calls, those that fail among them, leave no memory and no references behind."""

import ctypes
import gc
import sys
from contextlib import suppress

import numpy as np
import pytest

from fastnp import DFAMap, ExpressionChunker, Extractor, FormatError, MinimalDFA, Segmenter

TEXT, CHINESE, KEY = "The old mill’s cat. 图书馆", "图书馆买了新书", "tapé"
TEXTS, TOKENS = [TEXT, None, CHINESE], [("the", "DT"), ("cat", "NN")]
EXTRACTOR, SEGMENTER = Extractor(user_words=["old mill"], stop_words=["cat"]), Segmenter(["新书"])
PATTERN, CHUNKER = Extractor(pattern="<JJ>*<NN.*>+"), ExpressionChunker("<DT><NN>", ["DT", "NN"])
DFA, MAPPING = MinimalDFA(["mill", "tap", KEY, "图书"]), DFAMap({KEY: "value"})
SAVED = DFA.tobytes()
SHARED = [TEXT, CHINESE, KEY, TEXTS, TOKENS, SAVED, DFA, EXTRACTOR._engine, SEGMENTER._engine, *EXTRACTOR._engine.tags]

# name: (how many calls, the call)
CALLS = {
    "call": (200_000, lambda: EXTRACTOR(TEXT)),
    "fields": (50_000, lambda: [(phrase.text, phrase.head, phrase.term) for phrase in EXTRACTOR(TEXT)]),
    "pattern": (50_000, lambda: PATTERN(TEXT)),
    "tokens": (100_000, lambda: EXTRACTOR.tokens(TEXT)),
    "cut": (100_000, lambda: SEGMENTER.cut(CHINESE)),
    "cut for search": (50_000, lambda: SEGMENTER.cut(CHINESE, search=True)),
    "batch": (10_000, lambda: EXTRACTOR.batch(TEXTS, threads=1)[0]),
    "batch of words": (10_000, lambda: SEGMENTER.batch(TEXTS, threads=1)[2]),
    "chunk": (50_000, lambda: CHUNKER.chunk(TOKENS)),
    "look up": (100_000, lambda: (KEY in DFA, DFA.restore_key(DFA.key_id(KEY)), MAPPING[KEY])),
    "prefixes": (50_000, lambda: (DFA.prefixes(KEY), DFA.longest_prefix(KEY), DFA.keys("t"), next(iter(DFA)))),
    "search": (50_000, lambda: (DFA.find(TEXT), DFA.fuzzy(KEY))),
    "many keys": (10_000, lambda: (DFA.contains_many(TEXTS), DFA.find_many(TEXTS, threads=1))),
    "edit": (10_000, lambda: DFA.copy().add(TEXT)),
    "load": (10_000, lambda: MinimalDFA.frombytes(SAVED)),
}
# name: (how many calls, the call, what it raises)
FAILURES = {
    "call on a list": (50_000, lambda: EXTRACTOR(TEXTS), TypeError),
    "cut on bytes": (50_000, lambda: SEGMENTER.cut(SAVED), TypeError),
    "batch with a bad last text": (20_000, lambda: EXTRACTOR.batch([TEXT, CHINESE, SAVED]), TypeError),
    "chunk with a bad last token": (20_000, lambda: CHUNKER.chunk([*TOKENS, SAVED]), TypeError),
    "build with a bad last key": (10_000, lambda: MinimalDFA([KEY, TEXT, SAVED]), TypeError),
    "missing key": (50_000, lambda: DFA.key_id(TEXT), KeyError),
    "missing id": (50_000, lambda: DFA.restore_key(1000), IndexError),
    "truncated file": (10_000, lambda: MinimalDFA.frombytes(SAVED[:-1]), FormatError),
}

_LIBC = None if sys.platform == "win32" else ctypes.CDLL(None)
_COUNTS_HEAP = hasattr(_LIBC, "mallinfo2")  # glibc does. Elsewhere only Python's objects are counted.


class _HeapCounts(ctypes.Structure):
    _fields_ = tuple((name, ctypes.c_size_t) for name in "a b c d mapped e f in_use g h".split())  # noqa: SIM905


def holdings():
    """Return Python's blocks, malloc's pieces at their least size, and the references to each shared object."""
    gc.collect()
    heap = 0
    if _COUNTS_HEAP:
        _LIBC.mallinfo2.restype = _HeapCounts
        counts = _LIBC.mallinfo2()
        heap = (counts.in_use + counts.mapped) // 32
    return np.array([sys.getallocatedblocks(), heap, *map(sys.getrefcount, SHARED)])


def leaks(call, count):
    """Whether as much as one block, piece or reference is left by every tenth call. Caches fill beforehand."""
    for _ in range(1000):
        call()
    before = holdings()
    for _ in range(count):
        call()
    return (holdings() - before).max() >= count / 10


@pytest.mark.parametrize("name", CALLS)
def test_a_call_leaves_nothing(name):
    count, call = CALLS[name]
    assert not leaks(call, count)


@pytest.mark.parametrize("name", FAILURES)
def test_a_failed_call_leaves_nothing(name):
    count, call, error = FAILURES[name]

    def attempt():
        with suppress(error):
            call()
            pytest.fail(f"it did not raise {error.__name__}")

    assert not leaks(attempt, count)


def test_each_kind_of_leak_would_be_seen():
    kept = []
    assert leaks(lambda: kept.append(object()), 1000)
    assert leaks(lambda: kept.append(TEXT), 1000)
    if _COUNTS_HEAP:
        assert leaks(lambda: _LIBC.malloc(1), 10_000)
