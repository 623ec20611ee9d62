"""Saved files of every kind, changed at any depth of nesting and given a good checksum. What loads is used."""

import json
import random
import struct
import warnings
import zlib
from contextlib import suppress
from itertools import islice
from unittest.mock import patch

import numpy as np

import fastnp
from fastnp._base.container import Container, pack
from fastnp.chunk.fitting import TagSetError
from fuzz import gazetteers, invariants
from fuzz.inputs import SAVED, TEXTS, as_bytes, as_file, as_text
from tests.chunk import toy

_INTEGERS = [0, 1, 2, 3, 5, 31, 32, 64, 255, 256, 4096, 0xFFFF, 0x10FFFF, 0x110000, 2**30, 2**31, 2**32, 2**63, 2**64]
_FLOATS = [float("nan"), float("inf"), -float("inf"), 3e38, -3e38, 1e-45, -0.0]
_VALUES = [None, True, False, "", "en", "zh", "word:0", "\0", "\ud800", [], {}, [[]], [""], 0.5, 10**400, *_FLOATS]
_section_in_place = Container.section


def seeds():
    """The saved samples, and the modes whose files have other sections."""
    yield from (path.read_bytes() for path in sorted(SAVED.glob("*.fnp")))
    corpus = toy.corpus("base", size=20)
    for mode in ("paper", "no-backtracking"):
        yield fastnp.GLRChunker.train(corpus, mode=mode).tobytes()
    for mode in ("paper", "cyclic"):
        yield fastnp.PatternChunker.train(corpus, mode=mode).tobytes()
    for values in ([True, False], [0.5, 2.0]):
        yield fastnp.DFAMap(zip("ab", values, strict=True)).tobytes()
    yield from gazetteers.seeds()
    yield from _large_automata()


def _large_automata():
    """A large automaton is searched before its audit, so walks must be safe on one with cycles and wrong ranks."""
    rng = random.Random(0)
    large = fastnp.MinimalDFA("".join(rng.choices(TEXTS[1][:14], k=rng.randint(1, 12))) for _ in range(40_000))
    yield large.tobytes()
    pipeline = Container.open(SAVED / "pipeline-zh.fnp")
    dictionary = _sections(pipeline.child("dictionary", "dictionary"))
    dictionary |= {"words": large.tobytes(), "entries": dictionary["entries"][:2] * len(large)}
    yield pack("pipeline", pipeline.meta, _sections(pipeline) | {"dictionary": pack("dictionary", {}, dictionary)})


def _sections(container):
    return {name: bytes(container.section(name)) for name in container._places}


def check(data):
    with as_file(_repaired(data)) as path, patch.object(Container, "section", _section_apart):
        try:
            loaded = fastnp.load(path, mmap=False)
        except fastnp.FormatError:
            return
    if isinstance(loaded, fastnp.MinimalDFA):
        assert all(key_id < len(loaded) for text in TEXTS for _, _, key_id in loaded.find(text, overlapping=True))
        assert loaded.key_ids(TEXTS[1][:end] for end in range(9)).max() < max(len(loaded), 1)
        try:
            repr(loaded)  # which audits a large one
        except fastnp.FormatError:
            return
        invariants.check_dfa(loaded)
    elif isinstance(loaded, fastnp.DFAMap):
        invariants.check_dfa(loaded.dfa)
        keys = list(islice(loaded, 200))
        assert repr(loaded.get_many(keys)) == repr([loaded[key] for key in keys])
    elif isinstance(loaded, fastnp.Gazetteer):
        gazetteers.check(loaded)
    elif isinstance(loaded, fastnp.TermCounter):
        assert all(term.text == term.variants[0] for term in loaded.top(1000))
        assert len(set(map(len, loaded._document_counts()))) == 1
        fastnp.TermCounter().update(TEXTS[:2]).merge(loaded).top()
    elif isinstance(loaded, fastnp.HIOModel):
        for text in [*TEXTS, "".join(concept.word for concept in loaded.concepts)]:
            invariants.check_covers(text, loaded.cut(text))
    elif isinstance(loaded, fastnp.Pipeline):
        for kind in loaded.kinds:
            invariants.check_extractor(fastnp.Extractor(loaded.lang, kind, pipeline=loaded), TEXTS)
        if loaded.lang == "zh":
            invariants.check_segmenter(fastnp.Segmenter(["老板买"], pipeline=loaded), TEXTS)
    else:
        invariants.check_chunker(loaded)
        with suppress(TagSetError), warnings.catch_warnings():
            warnings.simplefilter("ignore")
            invariants.check_extractor(fastnp.Extractor(chunker=loaded), TEXTS[:2])
    assert repr(type(loaded).frombytes(loaded.tobytes())) == repr(loaded)


def _section_apart(container, name, item="B"):
    """Give each section an allocation of its own: inside the file, a read past its end would pass unseen."""
    copy = np.frombuffer(_section_in_place(container, name, item), np.uint8).copy()
    vars(container).setdefault("copies", []).append(copy)  # whoever keeps a container keeps its sections
    return memoryview(copy).toreadonly().cast(item) if len(copy) else memoryview(b"").cast(item)


def _repaired(data):
    return data[:8] + struct.pack("<I", zlib.crc32(data[12:])) + data[12:]


def mutate(data, rng, mutate_bytes):
    """Change one field or one section, of this container or of one inside it; or now and then the bare bytes."""
    try:
        container = Container(memoryview(data), "", checksum=False)
    except fastnp.FormatError:
        container = None
    if container is None or rng.random() < 0.03:
        return _overwritten(data, 0, 256, mutate_bytes)
    meta, sections = container.meta, _sections(container)
    if not sections or (meta and rng.random() < 0.25):
        meta = _changed_value(meta, rng, mutate_bytes)
    else:
        name = rng.choice(sorted(sections))
        if rng.random() < 0.02:
            del sections[name]
        elif sections[name].startswith(data[:8]):
            sections[name] = mutate(sections[name], rng, mutate_bytes)
        else:
            sections[name] = _changed_section(sections[name], rng, mutate_bytes)
    return pack(container.kind, meta, sections)


def _overwritten(data, start, size, mutate_bytes):
    window = data[start : start + size]
    changed = mutate_bytes(window, len(window)) if window else b""
    return data[:start] + changed + data[start + len(changed) :]


def _changed_section(data, rng, mutate_bytes):
    width, way = rng.choice([1, 2, 4, 4, 4, 8]), rng.randrange(10)
    # Sections often begin with a header, or with what every text reaches.
    at = rng.randrange(1 + min(len(data), rng.choice([64, 1024, len(data), len(data)]))) // width * width
    if way == 0:
        return rng.choice([data[:at], data[:-width], data[: len(data) // 2], data + data[-width:], data * 2, b""])
    if way <= 2:
        return _overwritten(data, at, 32, mutate_bytes)
    old = int.from_bytes(data[at : at + width], "little")
    number = rng.choice([old + 1, old - 1, old ^ 1 << rng.randrange(8 * width), rng.choice(_INTEGERS) - way % 2])
    item = (number % 256**width).to_bytes(width, "little")
    if way == 3:
        item = struct.pack("<d" if width == 8 else "<f", rng.choice(_FLOATS))
    if rng.random() < 0.15:  # one weight among thousands is seldom read
        item *= rng.choice([2, 16, len(data)])
    return (data[:at] + item + data[at + len(item) :])[: len(data)]


def _changed_value(value, rng, mutate_bytes):
    """Return JSON data with one part changed, which is most often of the type that it was."""
    if isinstance(value, dict):
        value, key = dict(value), rng.choice([*value, "language"])
        if rng.random() < 0.05:
            value.pop(key, None)
        else:
            value[key] = (
                rng.choice(_VALUES) if rng.random() < 0.1 else _changed_value(value.get(key), rng, mutate_bytes)
            )
        return value
    if isinstance(value, list) and value:
        i = rng.randrange(len(value))
        changed = _changed_value(value[i], rng, mutate_bytes)
        middle = rng.choice([[changed], [changed], [changed], [value[i], changed], [], [value[i]] * rng.randrange(70)])
        return [*value[:i], *middle, *value[i + 1 :]]
    if isinstance(value, str):
        return as_text(mutate_bytes(as_bytes(value) or b" ", 4 * len(value) + 16))
    if type(value) in (int, float):
        return rng.choice([value + 1, value - 1, value * 2, -value, rng.choice(_INTEGERS) - rng.randrange(2)])
    return json.loads(json.dumps(rng.choice(_VALUES)))
