"""Tag expressions, alone and as an Extractor's pattern."""

import warnings
from contextlib import suppress

import fastnp
from fastnp.chunk.fitting import TagSetError
from fuzz import invariants
from fuzz.inputs import TEXTS, as_text

PIECES = (
    "<NN> <DT> <.*> <JJ.*> <[^V].*> <PRP$> (?: (?i) (?= (?P {2} {1,3} {2,} {,9} {99} NP: \\w \\1 \\N{ .* )* )+".split()
)
_TAGS = ["DT", "JJ", "JJR", "NN", "NNS", "PRP$", "VBD", "IN", "(", ",", "-LRB-"]


def seeds():
    yield b"<DT>?<JJ.*>*<NN.*>+"
    yield b"NP: {(<DT|PRP$><JJ>{0,2})?<NN>{2,}}  # a comment"
    yield b"(?:<[^V].*><IN>|<(>)+ <NN(S|P)?>{3}"


def check(data):
    expression = as_text(data)
    try:
        chunker = fastnp.ExpressionChunker(expression, _TAGS)
    except (fastnp.FormatError, fastnp.LimitError):
        return
    invariants.check_chunker(chunker)
    assert fastnp.ExpressionChunker.frombytes(chunker.tobytes()).expression == expression
    # Other tags make another automaton, and leave "<(>" a broken regular expression.
    with suppress(TagSetError, fastnp.FormatError, fastnp.LimitError), warnings.catch_warnings():
        warnings.simplefilter("ignore")
        invariants.check_extractor(fastnp.Extractor(pattern=expression), TEXTS[:2])
