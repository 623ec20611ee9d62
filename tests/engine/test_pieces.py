"""A long text that is read in pieces gives exactly what one reading gives, wherever the pieces end."""

import random

import pyarrow as pa
import pytest

from fastnp import Extractor, Segmenter
from fastnp._base._texts import Texts
from fastnp.engine import batches
from fastnp.engine._packing import PackedRows
from tests.engine import nasty
from tests.train.treebanks import pipeline

PROSE = [
    "The old mill sold its flour to the firm's new owners. ",
    "They left the public and private schools in May.\n",
    "Der alte Mann hat das Haus nicht verkauft. ",
    "Nous avons vu les enfants dans le jardin de la ville.\n\n",
    "Hotel am See. ",  # whether it is foreign depends on the sentences before it
    "Die Welt in Zahlen\n",
    "图书馆在2019年买了三本《自然语言处理》的新书。",
    "Этот старый кот видел мой тихий сад. ",
    "<p>An <b>old\nmill</b> &amp; a *red* [cart](x) stood there.</p>",
    "and the mill " * 110,  # cut by its length alone
    " " * 300,
    "x" * 300,
]
MODELS = {
    "base": (Extractor, "phrases"),
    "index": (lambda: Extractor(kind="index", dictionary=["red cart"]), "phrases"),
    "user words": (lambda: Extractor(kind="maximal", user_words=["old mill", "May. They", "自然语言"]), "phrases"),
    "html": (lambda: Extractor(markup="html"), "phrases"),
    "markdown": (lambda: Extractor(markup="markdown"), "tokens and phrases"),
    "pdf": (lambda: Extractor("en", markup="pdf"), "phrases"),
    "other scanners": (lambda: Extractor(pipeline=pipeline("ru")), "tokens and phrases"),
    "words": (Segmenter, "words"),
}


def long_texts():
    rng = random.Random(0)
    yield from ("", " \n" * 100, "<b></b>" * 50, "a" * 500, "mill " * 1000)
    for seed in range(12):
        parts = [*nasty.texts(seed * 4, seed), *rng.choices(PROSE, [9, 9, 9, 9, 9, 9, 9, 3, 9, 1, 1, 1], k=50)]
        rng.shuffle(parts)
        text = "".join(parts)
        yield text if seed % 4 else text.encode("ascii", "ignore").decode()


def content(rows):
    """Every column, the wordings and the counts of what was skipped."""
    return rows.__reduce__()


@pytest.mark.parametrize("size", [1, 70, 900])
@pytest.mark.parametrize("model", MODELS)
def test_pieces_that_all_guess_where_to_begin(model, size):
    make, wanted = MODELS[model]
    engine = make()._engine
    for text in long_texts():
        texts = Texts([text[: 1000 * size]])
        pieces = engine.pieces(texts, 0, size, wanted, False)
        guesses = [piece.rows() for piece in pieces]
        whole = PackedRows(engine.rows(texts, 0, 0, wanted))
        for piece, rows in zip(pieces, guesses, strict=True):
            whole.extend(piece.settle(rows), continues=not piece.is_first)
        assert content(whole.whole()) == content(engine.rows(texts, 0, 1, wanted))


@pytest.mark.parametrize("gap", [" ", "\n", "\r\n\r\n", "\u2029", " " * 9 + "😀"])
def test_guesses_in_prose_are_right(gap):
    text = gap.join([PROSE[0] * 7, PROSE[6] * 3, PROSE[0] * 40] * 100)
    pieces = Extractor()._engine.pieces(Texts([text]), 0, 30_000, "phrases", False)
    guesses = [piece.rows() for piece in pieces]
    assert len(pieces) > 5
    assert all(piece.settle(rows) is rows for piece, rows in zip(pieces, guesses, strict=True))


def test_a_mood_is_handed_on_through_pieces_that_do_not_depend_on_it():
    text = PROSE[2] * 3 + "\n\n" + PROSE[6] * 2000 + "\n\n" + PROSE[5]
    extractor = Extractor()
    assert extractor(PROSE[5])
    assert extractor(text)[-1].lang == "zh"
    pieces = extractor._engine.pieces(Texts([text]), 0, 10_000, "phrases", False)
    guesses = [piece.rows() for piece in pieces]
    are_kept = [piece.settle(rows) is rows for piece, rows in zip(pieces, guesses, strict=True)]
    assert are_kept == [True] * 5 + [False]


@pytest.mark.parametrize("threads", [1, 2, 5])
@pytest.mark.parametrize("hold", [list, pa.array])
def test_a_batch_of_long_and_short_texts(monkeypatch, hold, threads):
    monkeypatch.setattr(batches, "_RANGE_SIZE", 100)
    monkeypatch.setattr(batches, "_PIECE_SIZE", 200)
    long = "".join(long_texts())
    texts = ["A cat.", long, None, "", long[::-1][:9000], long[5000:15000], "新书"]
    for extractor in Extractor(), Extractor(markup="html"):
        assert extractor.batch(hold(texts), threads=threads) == list(extractor.pipe(texts))
        assert extractor.batch(hold([long]), threads=threads) == [extractor(long)]
    words = Segmenter().batch(hold(texts), threads=threads, search=True)
    assert words == [Segmenter().cut(text or "", search=True) for text in texts]
