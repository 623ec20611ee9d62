import errno
import os
import pickle
import random
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import astuple

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import fastnp
from fastnp import Extractor, FormatError, TermCounter, term_key
from fastnp._base._normaliser import term_form
from fastnp._base.container import Container, pack
from fastnp.terms.counting import counts as counts_module
from fastnp.terms.counting import shelves
from fastnp.terms.counting.ranking import every_term
from tests.reference import counting as reference
from tests.released import SAVED

EVERY = sys.maxsize
FRAMES = [
    "The {} engine reads an inverted index of {} files.",
    "We sold {} pumps to the {} Company (XC) last year.",
    "Public and private {} schools value the ease of use of {} tools.",
    "研究人员用{}数据库分析了{}模型的结果。",
]


def made_up(count, seed=0):
    """Texts whose vocabulary grows."""
    rng = random.Random(seed)

    def word():
        number = int(rng.paretovariate(0.3)) % 10**6
        return "".join("bdklmnprst"[int(digit)] + "aeiou"[int(digit) % 5] for digit in f"{number:02}") + "n"

    return [" ".join(rng.choice(FRAMES).format(word(), word()) for _ in range(rng.randrange(6))) for _ in range(count)]


TEXTS = made_up(1200)


def everything(counter):
    return counter.document_count, counter.top(EVERY)


@pytest.fixture(scope="module")
def expected():
    return everything(TermCounter().update(TEXTS, threads=1))


@pytest.mark.parametrize("first", range(0, 100, 20))
def test_fragments_against_the_reference(first):
    counter = TermCounter().update(TEXTS[first : first + 20])
    every = every_term(counter._counts)
    wanted = reference.without_fragments(every)
    assert counter.top(EVERY) == wanted != every
    assert [counter.top(n) for n in (1, 7, 40)] == [wanted[:n] for n in (1, 7, 40)]


def check_against_the_reference(counter, texts, **options):
    wanted, by_key = reference.tallies(texts, **options), {}
    for term in every_term(counter._counts):
        assert term.text == term.variants[0]
        assert {term_key(spelling) for spelling in term.variants} == {term.key}
        by_key.setdefault(term.key, []).append(term)
    assert by_key.keys() == wanted.keys()
    for key, terms in by_key.items():  # two, if a name shares its key with a word
        count, documents, forms = wanted[key]
        assert sum(term.count for term in terms) == count
        assert max(term.document_count for term in terms) <= documents <= sum(term.document_count for term in terms)
        assert {term_form(spelling) for term in terms for spelling in term.variants} == forms
    assert counter.document_count == len(texts)
    assert sorted(counter._document_counts()[1]) == sorted(each[1] for each in wanted.values() if each[1] > 1)


def test_counts_are_those_of_the_index():
    check_against_the_reference(TermCounter().update(TEXTS), TEXTS)


PIECES = (
    "data |Data |files |the |of |and |AIDS |aid |Windows |window |11 |(DF) |数据|文件|。|. |\n|\xa0|\0|😀|\ud800|ｆ|é"
)


@settings(max_examples=80)
@given(st.lists(st.none() | st.lists(st.sampled_from(PIECES.split("|"))).map("".join)), st.sampled_from([1, 1 << 30]))
def test_odd_texts_are_counted_as_the_index_has_them(texts, memory):
    counter = TermCounter(Extractor(foreign="read"), memory).update(texts)
    check_against_the_reference(counter, texts, foreign="read")
    assert everything(pickle.loads(pickle.dumps(counter))) == everything(counter)


@pytest.mark.parametrize(("memory", "threads"), [(1, 1), (1, 3), (1 << 20, 2), (1 << 30, 3)])
def test_no_result_depends_on_memory_threads_or_order(expected, monkeypatch, memory, threads):
    monkeypatch.setattr(counts_module, "_MERGED_AT_ONCE", 3)
    texts = random.Random(memory).sample(TEXTS, len(TEXTS))
    counter = TermCounter(memory=memory).update(iter(texts[:500]), threads=threads)
    assert counter.top(5)
    assert everything(counter.update(np.array(texts[500:], object), threads=threads)) == expected
    assert counter._counts.examples.memory_used == 0 or memory > 1


def test_a_text_that_fills_many_tables_counts_once():
    texts = ["A short text.", " ".join(TEXTS), TEXTS[1]]
    counter = TermCounter(memory=1).update(texts)
    check_against_the_reference(counter, texts)
    assert everything(counter) == everything(TermCounter().update(texts))


def test_merged_counters_are_one(expected):
    parts = [TermCounter(memory=memory).update(TEXTS[i::3]) for i, memory in enumerate([1, 1 << 30, 1 << 20])]
    before = everything(parts[2])
    assert everything(parts[0].merge(parts[1]).merge(parts[2]).merge(TermCounter())) == expected
    assert everything(parts[2]) == before
    doubled = {term.text: 2 * term.count for term in every_term(parts[2]._counts)}
    assert {term.text: term.count for term in every_term(parts[2].merge(parts[2])._counts)} == doubled


def test_threads_may_share_a_counter(expected):
    counter = TermCounter(memory=1 << 18)
    with ThreadPoolExecutor(4) as pool:
        assert all(pool.map(lambda i: counter.update(TEXTS[i::8]).top(3), range(8)))
    assert everything(counter) == expected


def test_a_saved_counter_counts_on(expected, tmp_path):
    TermCounter(memory=1).update(TEXTS[:700]).save(tmp_path / "half.fnp")
    loaded = fastnp.load(tmp_path / "half.fnp")
    loaded.update(TEXTS[700:]).save(tmp_path / "half.fnp")
    assert everything(loaded) == everything(TermCounter.load(tmp_path / "half.fnp")) == expected


def test_a_pickle_keeps_the_extractor():
    counter = pickle.loads(pickle.dumps(TermCounter(Extractor(markup="html"))))
    (term,) = counter.update(["<p>We like the <b>tur</b>bine.</p>"]).top(EVERY)
    assert (term.text, term.example) == ("turbine", "We like the turbine.")
    assert pickle.loads(pickle.dumps(term)) == term


def test_a_counter_saved_earlier_opens():
    counter = fastnp.load(SAVED / "term-counter.fnp")
    assert counter.document_count == 3
    assert sorted((term.text, *astuple(term)[3:7]) for term in counter.top(EVERY, min_count=2)) == [
        ("AIDS", 2, 2, ("AIDS",), None),
        ("neural network", 3, 2, ("neural network", "Neural networks"), "NN"),
        ("数据库", 2, 1, ("数据库",), None),
    ]
    assert counter.top(1)[0].example == "A neural network (NN) can detect AIDS."


def test_a_damaged_file_is_refused_or_is_sound():
    container, rng, refused = Container.frombytes((SAVED / "term-counter.fnp").read_bytes()), random.Random(0), 0
    for _ in range(300):
        sections = {name: bytearray(container.section(name)) for name in ("records", "examples")}
        damaged = sections[rng.choice(list(sections))]
        at = rng.randrange(len(damaged))
        damaged[at : at + rng.choice([1, 1, 9])] = rng.randbytes(1)
        try:
            counter = TermCounter.frombytes(pack("term-counter", {"documents": 3, "words": 30}, sections))
        except FormatError:
            refused += 1
        else:
            assert all(term.count > 0 for term in counter.merge(counter).top(EVERY))
    assert 50 < refused < 300


@pytest.mark.parametrize("room", [0, 30_000, 200_000])
def test_a_full_disk_loses_nothing_and_leaves_nothing(expected, tmp_path, monkeypatch, room):
    write = shelves._write

    def write_while_there_is_room(file, place, data):
        nonlocal room
        room -= len(data)
        if room < 0:
            write(file, place, data[: len(data) // 2])
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
        write(file, place, data)

    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    monkeypatch.setattr(shelves, "_write", write_while_there_is_room)
    counter = TermCounter(memory=1)
    with pytest.raises(OSError, match="TMPDIR can name another folder") as caught:
        counter.update(TEXTS, threads=1)
    assert (caught.value.errno, caught.value.filename) == (errno.ENOSPC, str(tmp_path))
    assert os.name == "nt" or not os.listdir(tmp_path)  # Windows lists a file until it is closed
    room = EVERY
    assert everything(counter.update(TEXTS[counter.document_count :])) == expected


def test_the_texts_before_a_stream_fails_are_counted():
    counter = TermCounter()
    with pytest.raises(TypeError, match=r"texts\[2\] must be a str"):
        counter.update(iter(["A turbine.", None, 7, "A rotor."]))
    assert (counter.document_count, [term.text for term in counter.top(EVERY)]) == (2, ["turbine"])


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: TermCounter(memory=0), ValueError, "memory"),
        (lambda: TermCounter("en"), TypeError, "extractor must be an Extractor"),
        (lambda: TermCounter().update("one text"), TypeError, "texts"),
        (lambda: TermCounter().merge({}), TypeError, "other must be a TermCounter"),
        (lambda: TermCounter().top(-1), ValueError, "n must"),
        (lambda: TermCounter().top(min_count=0), ValueError, "min_count"),
    ],
)
def test_bad_arguments(call, error, message):
    with pytest.raises(error, match=message):
        call()
