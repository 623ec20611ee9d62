"""`Pipeline`: the models of one language, from characters to phrases, in one file."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

from fastnp.engine.pipeline import PipelineModel

if TYPE_CHECKING:
    from typing_extensions import Self

    from fastnp.chunk.base import Progress
    from fastnp.corpus.treebanks import Sentence


class Pipeline(PipelineModel):
    """A tagger and a chunker, and for a language without spaces a segmenter. `Extractor(pipeline=...)` runs it.

    Immutable, and safe to share between threads.
    """

    @classmethod
    def train(
        cls,
        sentences: Iterable[Sentence],
        *,
        kind: str = "base",
        lang: str = "auto",
        epochs: int = 12,
        progress: Progress | None = None,
    ) -> Self:
        """Learn a corpus's words, tags and phrases, whatever its tag set. The same input gives the same model.

        `kind` names the sentences' phrases, and `lang` is the code of their language. "auto" tells English and Chinese,
        and calls any other "und". Words between spaces are cut by rule. Others are learned, with a dictionary as
        advice, which the model then carries: for Chinese the bundled one, and else the corpus's own words.
        """
        from fastnp.train.from_corpus import train_from_corpus

        return cls.frombytes(train_from_corpus(sentences, kind, lang, epochs, progress))
