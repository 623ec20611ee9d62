"""MinimalDFA against DAWG2, ducer, marisa-trie and daachorse, on three word lists."""

import random
import sys
from functools import cache, partial
from pathlib import Path

import daachorse
import dawg
import ducer
import marisa_trie
import pyarrow as pa
import pytest

from bench.sample import generated
from bench.timing import peak_of_command
from fastnp import MinimalDFA
from fastnp.corpus.locations import MissingCorpusError, corpus_path, jieba_dictionary, raw_texts

PACKAGES = {"english": ("american-english-insane", "wamerican-insane"), "polish": ("polish", "wpolish")}
TEXTS = {"english": "en/raw/us_addresses.jsonl.gz", "chinese": "zh/raw/wiki.txt.gz"}
SAMPLES = {"english": ("en", 3), "chinese": ("zh", 1), "polish": ("en", 20)}  # the script, and the endings of a stem
QUERIES = 200_000


def word_file(name):
    if name == "chinese":
        return jieba_dictionary()
    path = Path("/usr/share/dict", PACKAGES[name][0])
    if not path.exists():
        raise MissingCorpusError(f"{path} is missing. It comes with Debian's {PACKAGES[name][1]}.")
    return path


def require_corpora():
    return [*map(word_file, SAMPLES), *map(corpus_path, TEXTS.values())]


def sorted_words(name, sample):
    if sample:
        return sorted(set(generated.word_list(*SAMPLES[name])))
    lines = word_file(name).read_text("utf-8").splitlines()
    return list(dict.fromkeys(sorted([line.split()[0] for line in lines] if name == "chinese" else lines)))


class Words:
    def __init__(self, name, sample):
        self.name, self.sorted = name, sorted_words(name, sample)
        self.shuffled = random.Random(0).sample(self.sorted, len(self.sorted))
        self.dfa = MinimalDFA(self.sorted)
        assert list(self.dfa) == self.sorted
        self.dawg = dawg.CompletionDAWG(self.sorted, input_is_sorted=True)
        # Keys in random order, every other one with its last character changed, which mostly makes it a miss.
        keys = self.shuffled[: QUERIES + 1]
        self.queries = [key[:-1] + keys[i + 1][0] if i % 2 else key for i, key in enumerate(keys[:-1])]
        self.answers = [query in self.dawg for query in self.queries]

    def build_rounds(self, order):
        return 5 if len(self.sorted) < 1_000_000 else 2 if order == "sorted" else 1


@pytest.fixture(scope="module", params=SAMPLES)
def words(request, sample):
    return Words(request.param, sample)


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


@pytest.mark.parametrize("library", ["ducer", "DAWG2", "marisa-trie", "MinimalDFA"])
@pytest.mark.parametrize("order", BUILDERS)
def test_build(measure, words, order, library):
    keys, is_peer = getattr(words, order), library in BUILDERS[order]
    built = measure(
        f"build, {words.name}, {order}",
        library,
        BUILDERS[order].get(library, MinimalDFA),
        keys,
        unit="keys",
        amount=len(keys),
        peer=is_peer,
        floor=1.5 if order == "sorted" else 1,
        rounds=words.build_rounds(order),
    )
    if is_peer:
        assert (keys[0].encode() if library == "ducer" else keys[0]) in built
    else:
        assert built.tobytes() == words.dfa.tobytes()


BUILD_FROM_FILE = """
import sys
from fastnp import MinimalDFA
assert len(MinimalDFA(line[:-1] for line in open(sys.argv[1], encoding="utf-8"))) == int(sys.argv[2])
"""


def peak_of_streaming(keys, path):
    path.write_text("".join(f"{key}\n" for key in keys), "utf-8")
    peak = peak_of_command([sys.executable, "-c", BUILD_FROM_FILE, path, str(len(keys))])
    path.unlink()
    return peak


@pytest.mark.parametrize("part", ["tenth", "whole"])
@pytest.mark.parametrize("order", BUILDERS)
def test_ten_times_the_keys(measure, row, words, order, part, tmp_path):
    """The tenth is the first tenth of the sorted list, so that its keys share as much as those of the whole.

    The peak is that of a process which streams the keys from a file, above that of one which is given none.
    """
    count = len(words.sorted) // (10 if part == "tenth" else 1)
    keys = [key for key in getattr(words, order) if key <= words.sorted[count - 1]]
    options = {"unit": "keys", "amount": count, "peer": part == "tenth", "rounds": words.build_rounds(order)}
    built = measure(f"growth, {words.name}, {order}", f"{count:,} keys", MinimalDFA, keys, **options)
    assert list(built) == words.sorted[:count]
    peak, idle = (peak_of_streaming(some, tmp_path / "keys") for some in (keys, []))
    row.peak_bytes = peak and max(0, peak - idle)


BUILD_PAIRS = """
import sys
from fastnp import MinimalDFA
words, memory = open(sys.argv[1], encoding="utf-8").read().split("\\n"), int(sys.argv[2]) or None
side, stride = len(words), 15_485_863  # a prime, so every pair comes once
places = (divmod(i % side**2, side) for i in range(0, stride * side**2, stride))
assert len(MinimalDFA((f"{words[i]} {words[j]}" for i, j in places), memory=memory)) == side**2
"""


@pytest.mark.parametrize("way", ["in memory", "memory="])
def test_build_within_a_limit(measure, row, sample, way, tmp_path):
    """20 million pairs of words, out of order, in 64 MiB. The time and the peak are those of a whole process."""
    side, limit = (300, 300_000) if sample else (4473, 64 << 20)
    path, limited = tmp_path / "words", way == "memory="
    path.write_text("\n".join(random.Random(0).sample(sorted_words("english", sample), side)), "utf-8")
    build = partial(peak_of_command, [sys.executable, "-c", BUILD_PAIRS, path, str(limit * limited)])
    options = {"unit": "keys", "amount": side**2, "peer": not limited, "floor": 0.25, "rounds": 1}
    row.peak_bytes = measure("build, pairs of words", way, build, **options)
    assert not limited or (row.peak_bytes or 0) < 250e6


@pytest.mark.parametrize("way", ["DAWG2", "in", "contains_many", "contains_many, Arrow"])
def test_look_up(measure, words, way):
    container = words.dawg if way == "DAWG2" else words.dfa
    in_bulk = way.startswith("contains_many")
    found = measure(
        f"look up, {words.name}",
        way,
        container.contains_many if in_bulk else lambda queries: [query in container for query in queries],
        pa.array(words.queries) if way.endswith("Arrow") else words.queries,
        unit="keys",
        amount=len(words.queries),
        peer=way == "DAWG2",
        floor=3 if in_bulk else 1.4,
    )
    assert list(found) == words.answers


def test_file_of_dawg(measure, words, tmp_path):
    path = str(tmp_path / "words.dawg")
    words.dawg.save(path)
    assert words.sorted[0] in measure(
        f"load, {words.name}", "DAWG2", lambda: dawg.CompletionDAWG().load(path), peer=True
    )


def test_file(measure, row, words, sample, tmp_path):
    path = tmp_path / "words.fnp"
    words.dfa.save(path)
    size, peer_size = path.stat().st_size, len(words.dawg.tobytes())
    loaded = measure(f"load, {words.name}", "MinimalDFA", partial(MinimalDFA.load, path))
    row.note = f"{size / 1e6:.2f} MB, {size / peer_size:.2f}x DAWG2's"
    assert loaded.contains_many(words.queries).tolist() == words.answers
    assert sample or size <= 1.25 * peer_size


@cache
def search_task(name, sample):
    """Up to a million characters, in documents of 2,000."""
    keys = sorted_words(name, sample)
    text = "\n".join(generated.paragraphs(SAMPLES[name][0]) if sample else raw_texts(TEXTS[name]))[:1_000_000]
    peer = daachorse.CharwiseDoubleArrayAhoCorasick(keys, daachorse.MATCH_KIND_LEFTMOST_LONGEST)
    return MinimalDFA(keys), peer, [text[i : i + 2000] for i in range(0, len(text), 2000)]


@pytest.mark.parametrize("way", ["daachorse", "find", "find_many"])
@pytest.mark.parametrize("name", TEXTS)
def test_find(measure, sample, name, way):
    dfa, peer, texts = search_task(name, sample)
    work = {
        "daachorse": lambda texts: sum(len(peer.find(text)) for text in texts),
        "find": lambda texts: sum(len(dfa.find(text)) for text in texts),
        "find_many": lambda texts: len(dfa.find_many(texts, threads=1).start),
    }[way]
    count = measure(f"find, {name}", way, work, texts, unit="chars", peer=way == "daachorse", floor=2)
    expected = [peer.find(text) for text in texts]
    assert count == sum(map(len, expected)) > 0
    assert list(dfa.find_many(texts) if way == "find_many" else map(dfa.find, texts)) == expected


@pytest.mark.parametrize("kind", [set, MinimalDFA], ids=["set", "MinimalDFA"])
def test_add(measure, sample, kind):
    """Each `add` is followed by an `in`. Every round adds keys of its own."""
    keys, size, rounds = sorted_words("english", sample), 1000 if sample else 5000, 5
    random.Random(0).shuffle(keys)
    kept, new = keys[rounds * size :], (keys[i * size : (i + 1) * size] for i in range(rounds))
    container = kind(kept)

    def add():
        for key in next(new):
            container.add(key)
            assert key in container

    measure("add, then in", kind.__name__, add, unit="keys", amount=size, rounds=rounds, peer=kind is set)
    assert kind is set or container.num_states == MinimalDFA(kept + keys[:size]).num_states
    assert sorted(container) == sorted(kept + keys[:size])
