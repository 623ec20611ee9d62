"""Grammar files and pattern files. What is accepted must chunk, and mean the same when written out and read again."""

from contextlib import suppress
from functools import partial

import fastnp
from fuzz import invariants
from fuzz.inputs import as_file

PIECES = [" -> ", "→", " | ", " + ", "+", "NP", "QP", "S", " NN", " 0.5", " [0.25]", "e-99", "e99", '"#"', "\\u", "\n#"]
PIECES += [" := ", "~", "NN.a"]
_READERS = [
    (fastnp.PatternChunker.from_file, fastnp.PatternChunker),
    *(
        (partial(fastnp.GLRChunker.from_file, mode=mode), partial(fastnp.GLRChunker, mode=mode))
        for mode in ("paper", "no-backtracking")
    ),
]


def seeds():
    yield b"S -> NP VP 1.0\nNP -> DT NN 0.5 507\nNP -> NP PP 0.25 | NN 0.25\nPP -> IN NP\nVP -> VBD NP | VP PP\n"
    yield "# A comment\nNP → NR + NN [0.5]\nNP->NP NP\nQP -> CD \"#\" 'M'\nNP -> QP\n".encode()
    yield b"NP -> A\nA -> B | NN\nB -> NP | A A\n"
    yield b'DT JJ+ NN+\nPRP\n# A comment\n"#" CD+\n"a b"+ NN\n'
    yield b'NN.a := cat "5th"\nNP~NN -> NN | NN.a NN\nNP -> NP IN NP\n'
    yield "DT NN\r\nDT JJ NN\r\n".encode("utf-16")


def check(data):
    with as_file(data) as path:
        for from_file, from_text in _READERS:
            chunker = None
            with suppress(fastnp.FormatError, fastnp.LimitError):
                chunker = from_file(path)
            if chunker is not None:
                found = invariants.check_chunker(chunker)
                assert from_text(chunker.to_text()).to_text() == chunker.to_text()
                restored = type(chunker).frombytes(chunker.tobytes())
                assert restored.batch(invariants.sentences_for(chunker), threads=1) == found
