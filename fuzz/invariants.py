"""Uses an object as a program would, and asserts what its documentation promises."""

import random
from itertools import islice, pairwise

import fastnp
from fuzz.inputs import TEXTS

_MOST_KEYS = 200  # a small automaton can hold a billion


def check_spans(spans, length):
    assert all(0 <= start < end <= length for start, end in spans), spans
    assert all(before[1] <= after[0] for before, after in pairwise(spans)), spans


def check_slices(text, items):
    check_spans([(item.start, item.end) for item in items], len(text))
    assert all(text[item.start : item.end] == item.text for item in items), items


def check_covers(text, words):
    assert "".join("".join(words).split()) == "".join(text.split()), words


def check_extractor(extractor, texts):
    """Return the phrases of each text."""
    found = [extractor(text) for text in texts]
    for text, phrases in zip(texts, found, strict=True):
        check_slices(text, phrases)
        assert all(phrase.head and phrase.head in phrase.text and phrase.term is not None for phrase in phrases)
        tokens = extractor.tokens(text)
        check_slices(text, tokens)
        check_covers(text, [token.text for token in tokens])
    assert extractor.batch(texts, threads=1) == found
    return found


def check_segmenter(segmenter, texts):
    for text in texts:
        tokens, inner = segmenter.tokens(text), segmenter.tokens(text, search=True)
        check_slices(text, tokens)
        check_covers(text, segmenter.cut(text))
        assert set(tokens) <= set(inner)
        assert all(text[token.start : token.end] == token.text != "" for token in inner)
        assert all(before.start <= after.start for before, after in pairwise(inner))
    for search in (False, True):
        assert segmenter.batch(texts, threads=1, search=search) == [segmenter.cut(t, search=search) for t in texts]


def sentences_for(chunker):
    """Sentences of the chunker's own tags and an unknown one. The same tags give the same sentences."""
    rng, tags = random.Random(0), [*chunker.tags, "unknown"]
    usual = ["DT", "JJ", "NN", "NN", "VBD", "DT", "NN", "IN", "DT", "NN", ",", "PRP", "."]
    rows = [[], usual, tags[:1] * 9, tags[:20], *(rng.choices(tags, k=length) for length in (1, 3, 8, 20))]
    return [[(rng.choice(["the", "cat", "的", ""]), tag) for tag in row] for row in rows]


def check_chunker(chunker):
    """Return its phrases in `sentences_for(chunker)`."""
    sentences = sentences_for(chunker)
    found = [chunker.chunk(tokens) for tokens in sentences]
    for tokens, spans in zip(sentences, found, strict=True):
        check_spans(spans, len(tokens))
        if isinstance(chunker, fastnp.GLRChunker):
            parse = chunker.parse(tokens)
            assert parse.phrases == spans
            assert [leaf.word for leaf in parse.tree.leaves()] == [word for word, _ in tokens]
    assert chunker.batch(sentences, threads=1) == found
    return found


def check_dfa(dfa):
    keys = list(islice(dfa, _MOST_KEYS))
    assert keys == sorted(set(keys))
    assert len(keys) == min(len(dfa), _MOST_KEYS)
    assert dfa.key_ids(keys).tolist() == list(range(len(keys)))
    assert dfa.contains_many(keys).all()
    for i, key in list(enumerate(keys))[:: 1 + len(keys) // 8]:
        assert (dfa.key_id(key), dfa.restore_key(i), dfa.longest_prefix(key)) == (i, key, key)
        assert dfa.prefixes(key)[-1] == next(dfa.iterkeys(key)) == key
        assert key in dfa.fuzzy(key)
    text = " ".join([*keys[:20], *TEXTS])
    for overlapping in (False, True):
        matches = dfa.find(text, overlapping=overlapping, whole_words=not overlapping)
        assert all(dfa.restore_key(key_id) == text[start:end] for start, end, key_id in matches)
    changed = dfa.copy()
    changed.add("a new key")
    changed -= set(keys[:2])
    assert len(changed) == len(dfa) + ("a new key" not in dfa) - len(keys[:2])
    assert fastnp.MinimalDFA.frombytes(changed.tobytes()) == changed
