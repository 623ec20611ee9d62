"""`Segmenter`: Chinese text to words."""

from __future__ import annotations

import os
from typing import TYPE_CHECKING

from fastnp._base._texts import Texts
from fastnp.engine._results import Token
from fastnp.engine.assembly import assemble
from fastnp.engine.batches import run_batch
from fastnp.engine.bundled import bundled_pipeline
from fastnp.engine.evidence import glossary_from
from fastnp.engine.scan.user_words import UserWords, WordSource, user_words_from
from fastnp.engine.spans import Spans
from fastnp.lang.known import SEGMENTED
from fastnp.pipeline import Pipeline

if TYPE_CHECKING:
    from fastnp._base._texts import _Strings
    from fastnp._base.atomic import StrPath
    from fastnp.engine.evidence.glossary import Glossary


class Segmenter:
    """Cuts Chinese text into words. Immutable, and safe to share between threads.

    Latin words, numbers, addresses and emoji stay whole, and only white space is left out. `user_words` always come
    out whole: words, (word, tag) pairs, a MinimalDFA, or the path of a dictionary file. Those of `dictionary`, given
    in the same ways, are only evidence, which the context may overrule. `pipeline` replaces the bundled model.

    With `search=True`, each word of three or more characters is followed by the dictionary words inside it, so that
    a search engine finds either. Start offsets never go backwards.
    """

    def __init__(
        self,
        user_words: WordSource | None = None,
        *,
        dictionary: WordSource | None = None,
        pipeline: Pipeline | StrPath | None = None,
    ) -> None:
        if isinstance(pipeline, str | os.PathLike):
            pipeline = Pipeline.load(pipeline)
        if pipeline is not None and not isinstance(pipeline, Pipeline):
            raise TypeError(f"pipeline must be a Pipeline or its path, not {type(pipeline).__name__}")
        if pipeline is not None and pipeline._profile.spaced:
            raise ValueError(
                "a Segmenter needs a Chinese pipeline, or another for a language without spaces, "
                f"not one for {pipeline.lang!r}"
            )
        self.__setstate__((user_words_from(user_words), pipeline, glossary_from(dictionary)))

    def __getstate__(self) -> tuple[UserWords | None, Pipeline | None, Glossary | None]:
        return self._state

    def __setstate__(self, state: tuple[UserWords | None, Pipeline | None, Glossary | None]) -> None:
        user_words, pipeline, glossary = self._state = state
        model = pipeline or bundled_pipeline(SEGMENTED)
        self._engine = assemble({model.lang: model}, {}, user_words, glossary=glossary)

    def __repr__(self) -> str:
        return f"<Segmenter with {0 if self._state[0] is None else len(self._state[0].words):,} user words>"

    def cut(self, text: str, *, search: bool = False) -> list[str]:
        """Return the words of one text."""
        return self._engine.words(text, search)

    def tokens(self, text: str, *, search: bool = False) -> list[Token]:
        """Return the words of one text with their offsets and tags. A word inside another has that word's tag."""
        return self._engine.tokens(text, search)

    def batch(self, texts: _Strings, *, threads: int | None = None, search: bool = False) -> Spans[str]:
        """Return the words of many texts as arrays. This is the fastest way. `threads=None` uses every core."""
        held = Texts(texts, nulls=True)
        return Spans(held, run_batch(self._engine, held, "words", threads, search))
