"""MinimalDFA against DAWG2, ducer, marisa-trie and daachorse, on three word lists."""

import random
import subprocess
import sys
import timeit
from functools import cache, partial
from itertools import islice
from pathlib import Path

import daachorse
import dawg
import ducer
import marisa_trie
import pyarrow as pa
import pytest

from fastnp import MinimalDFA
from fastnp.models.corpora import MissingCorpusError, jieba_dictionary, raw_texts

PACKAGES = {"english": ("american-english-insane", "wamerican-insane"), "polish": ("polish", "wpolish")}
TEXTS = {"english": "en/raw/us_addresses.jsonl.gz", "chinese": "zh/raw/wiki.txt.gz"}
QUERIES = 200_000


def fresh(keys):
    """Copy strings, so that they lie in memory in this order, as if just read, and cache no encoding or hash."""
    return "\n".join(keys).split("\n")


def read_words(name):
    if name == "chinese":
        return [line.split()[0] for line in jieba_dictionary().read_text("utf-8").splitlines()]
    path = Path("/usr/share/dict", PACKAGES[name][0])
    if not path.exists():
        raise MissingCorpusError(f"{path} is missing. It comes with Debian's {PACKAGES[name][1]}.")
    return path.read_text("utf-8").splitlines()


class Words:
    def __init__(self, name):
        self.name = name
        self.sorted = fresh(dict.fromkeys(sorted(read_words(name))))
        rng = random.Random(0)
        self.shuffled = fresh(rng.sample(self.sorted, len(self.sorted)))
        self.dfa = MinimalDFA(self.sorted)
        assert list(self.dfa) == self.sorted
        self.dawg = dawg.CompletionDAWG(self.sorted, input_is_sorted=True)
        # Keys in random order, every other one with its last character changed, which mostly makes it a miss.
        keys = self.shuffled[: QUERIES + 1]
        self.queries = fresh(key[:-1] + keys[i + 1][0] if i % 2 else key for i, key in enumerate(keys[:-1]))
        self.answers = [query in self.dawg for query in self.queries]
        self.fastest = {}  # group -> the time and the extra_info of its fastest peer so far


@pytest.fixture(scope="module", params=["english", "chinese", "polish"])
def words(request):
    return Words(request.param)


def measure(benchmark, group, work, amount, unit="keys", rounds=7, **info):
    benchmark.group = f"dfa {group}"
    benchmark.extra_info.update(amount=amount, unit=unit, **info)
    return benchmark.pedantic(work, rounds=rounds)


def ducer_set(keys):
    return ducer.Set(ducer.Set.build(":memory:", map(str.encode, keys)))


BUILDERS = {
    "sorted": {
        "ducer": ducer_set,
        "DAWG2": lambda keys: dawg.DAWG(keys, input_is_sorted=True),
        "marisa-trie": marisa_trie.Trie,
    },
    "shuffled": {"ducer": lambda keys: ducer_set(sorted(keys)), "DAWG2": dawg.DAWG, "marisa-trie": marisa_trie.Trie},
}


@pytest.mark.parametrize("library", ["ducer", "DAWG2", "marisa-trie", "fastnp"])
@pytest.mark.parametrize(("order", "floor"), [("sorted", 1.5), ("shuffled", 1)])
def test_build(benchmark, words, order, floor, library):
    keys, build = getattr(words, order), BUILDERS[order].get(library, MinimalDFA)
    rounds = 5 if words.name != "polish" else 3 if order == "sorted" else 1
    built = measure(benchmark, f"build {order} {words.name}", lambda: build(keys), len(keys), rounds=rounds)
    if library == "fastnp":
        benchmark.extra_info["floor"] = floor
        assert built.tobytes() == words.dfa.tobytes()
        return
    assert (keys[0].encode() if library == "ducer" else keys[0]) in built
    best, info = words.fastest.get(order, (float("inf"), {}))
    if benchmark.stats and benchmark.stats.stats.min < best:
        info["peer"], benchmark.extra_info["peer"] = False, True
        words.fastest[order] = benchmark.stats.stats.min, benchmark.extra_info


@pytest.mark.parametrize("way", ["DAWG2", "in", "contains_many", "contains_many-arrow"])
def test_look_up(benchmark, words, way):
    dfa, peer, queries, column = words.dfa, words.dawg, words.queries, pa.array(words.queries)
    work, info = {
        "DAWG2": (lambda: [query in peer for query in queries], {"peer": True}),
        "in": (lambda: [query in dfa for query in queries], {"floor": 1}),
        "contains_many": (lambda: dfa.contains_many(queries), {"floor": 3}),
        "contains_many-arrow": (lambda: dfa.contains_many(column), {"floor": 3}),
    }[way]
    assert list(measure(benchmark, f"look up {words.name}", work, QUERIES, rounds=25, **info)) == words.answers


def test_file(benchmark, words, tmp_path, capsys):
    path = tmp_path / "words.fnp"
    words.dfa.save(path)
    size, peer_size = path.stat().st_size, len(words.dawg.tobytes())
    with capsys.disabled():
        print(f"\n{words.name}: {size:,} bytes, {size / peer_size:.2f} times CompletionDAWG's {peer_size:,}")
    loaded = measure(benchmark, f"load {words.name}", lambda: MinimalDFA.load(path), size, "bytes")
    assert loaded.contains_many(words.queries).tolist() == words.answers
    assert size <= 1.25 * peer_size


@cache
def search_task(name):
    """A million characters, in documents of 2,000."""
    keys, text = sorted(set(read_words(name))), "\n".join(raw_texts(TEXTS[name]))[:1_000_000]
    peer = daachorse.CharwiseDoubleArrayAhoCorasick(keys, daachorse.MATCH_KIND_LEFTMOST_LONGEST)
    return MinimalDFA(keys), peer, [text[i : i + 2000] for i in range(0, len(text), 2000)]


@pytest.mark.parametrize("way", ["daachorse", "find", "find_many"])
@pytest.mark.parametrize("name", TEXTS)
def test_find(benchmark, name, way):
    dfa, peer, texts = search_task(name)
    work, info = {
        "daachorse": (lambda: sum(len(peer.find(text)) for text in texts), {"peer": True}),
        "find": (lambda: sum(len(dfa.find(text)) for text in texts), {"floor": 1}),
        "find_many": (lambda: len(dfa.find_many(texts, threads=1).start), {"floor": 1}),
    }[way]
    count = measure(benchmark, f"find {name}", work, sum(map(len, texts)), "characters", rounds=15, **info)
    expected = [peer.find(text) for text in texts]
    assert count == sum(map(len, expected))
    assert list(dfa.find_many(texts) if way == "find_many" else map(dfa.find, texts)) == expected


def test_add(benchmark):
    """Each `add` is followed by an `in`. Every round adds keys of its own, after an `add` that thaws the set."""
    keys = sorted(set(read_words("english")))
    random.Random(0).shuffle(keys)
    dfa, new = MinimalDFA(keys[25_001:]), iter(fresh(keys[:25_001]))
    dfa.add(next(new))

    def add():
        for key in islice(new, 5000):
            dfa.add(key)
            assert key in dfa

    measure(benchmark, "add english", add, 5000, rounds=5)
    dfa.update(new)
    assert dfa.num_states == MinimalDFA(keys).num_states
    assert list(dfa) == sorted(keys)


PEAK_MEMORY = """
import sys
from fastnp import MinimalDFA

def peak():
    return next(int(line.split()[1]) for line in open("/proc/self/status") if line.startswith("VmHWM"))

before = peak()
dfa = MinimalDFA(line[:-1] for line in open(sys.argv[1], encoding="utf-8"))
print(len(dfa), peak() - before)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="reads the peak memory from /proc")
@pytest.mark.parametrize("order", ["sorted", "shuffled"])
def test_ten_times_the_keys(benchmark, words, order, tmp_path, capsys):
    """The tenth is the first tenth of the sorted list, so that its keys share as much as those of the whole."""
    if words.name == "chinese":
        pytest.skip("a tenth is too small to measure")
    whole, last = getattr(words, order), words.sorted[len(words.sorted) // 10]
    tenth, kilobytes = fresh(key for key in whole if key < last), []
    for keys in tenth, whole:
        (tmp_path / "keys").write_text("\n".join(keys) + "\n", "utf-8")
        report = subprocess.check_output([sys.executable, "-c", PEAK_MEMORY, tmp_path / "keys"]).split()
        assert int(report[0]) == len(keys)
        kilobytes.append(int(report[1]))
    seconds = [min(timeit.repeat(partial(MinimalDFA, keys), number=1, repeat=3)) for keys in (tenth, whole)]
    with capsys.disabled():
        print(
            f"\n{words.name}, {order}: ten times the keys take {seconds[1] / seconds[0]:.1f} times the time and "
            f"{kilobytes[1] / kilobytes[0]:.1f} times the memory, {kilobytes[1]:,} kB at its peak"
        )
    built = measure(benchmark, f"build {order} {words.name} /10", partial(MinimalDFA, tenth), len(tenth))
    assert list(built) == words.sorted[: len(tenth)]
