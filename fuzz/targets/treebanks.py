"""Treebank files of the four formats, read for each kind of phrase. A chunker is trained on some of what is read."""

import gzip
import pickle
import zlib

import fastnp
from fuzz import invariants
from fuzz.inputs import as_file
from tests.chunk import toy
from tests.corpus.test_treebanks import COLUMNS, GSD, PENN, SINICA

PIECES = [
    *"(NP (S (PP (QP (NX (WHNP -NONE- CODE POS CC DEC B-NP I-NP E-NP -DOCSTART- *x* SpaceAfter=No 1-2 1.1".split(),
    *"nmod case conj det nummod clf acl appos flat compound punct #1:1.[0] NP( Head:Nab: 的 \ufeff".split(),
    *["\t_", "\n\n", "\r", "\u3000", "\x85", "²", "(NN a)", "(, ,)"],
]
_TRAINERS = [
    fastnp.BoundaryChunker.train,
    fastnp.StructureChunker.train,
    lambda sentences: fastnp.PerceptronChunker.train(sentences, epochs=1),
    *(lambda s, mode=mode: fastnp.PatternChunker.train(s, mode=mode, epochs=1) for mode in fastnp.PatternChunker.modes),
    *(lambda s, mode=mode: fastnp.GLRChunker.train(s, mode=mode, epochs=1) for mode in fastnp.GLRChunker.modes),
]
_TRAINED_SHARE = 8  # one input in so many, since training is far slower than reading


def seeds():
    yield from (text.encode() for text in (COLUMNS, PENN, GSD, SINICA, toy.treebank(0, 2), "a DT\ncat NN\n"))
    yield from (gzip.compress(COLUMNS.encode(), mtime=0), GSD.encode("utf-16"), SINICA.encode("big5", "ignore"))


def check(data):
    with as_file(data) as path:
        for kind in ("base", "maximal", None):
            try:
                sentences = fastnp.read_corpus(path, kind)
            except fastnp.FormatError as error:
                assert str(error).startswith(path), error
                continue
            assert pickle.loads(pickle.dumps(sentences)) == sentences != []
            for sentence in sentences:
                invariants.check_spans(sentence.phrases, len(sentence.tokens))
                assert sentence.spaces is None or len(sentence.spaces) == len(sentence.tokens)
            turn = zlib.crc32(data) % (_TRAINED_SHARE * len(_TRAINERS))
            if turn < len(_TRAINERS):
                _train(_TRAINERS[turn], sentences)


def _train(train, sentences):
    try:
        chunker = train(sentences)
    except ValueError as error:
        if isinstance(error, fastnp.LimitError) or "nothing to learn" in str(error):
            return
        raise
    assert invariants.check_chunker(type(chunker).frombytes(chunker.tobytes())) == invariants.check_chunker(chunker)
