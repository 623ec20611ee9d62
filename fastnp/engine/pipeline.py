"""`Pipeline`: the models of one language, from characters to phrases, in one file."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

from fastnp._base.container import Container, Stored
from fastnp.engine._tagger import Lexicon, Tagger
from fastnp.engine.chunking._phrase_model import COLUMNS, PhraseModel
from fastnp.engine.words._dictionary import Dictionary
from fastnp.engine.words._joining import WordFinder

if TYPE_CHECKING:
    from typing_extensions import Self

    from fastnp.chunk.base import Progress
    from fastnp.corpus.treebanks import Sentence

LANGUAGES = ("en", "zh")
KINDS = ("base", "maximal")
# Labels that rules give without asking the tagger: to a user's word without and with a capital, to a word in
# another script, and to an emoji or a bullet.
FIXED = ("noun", "name", "alien", "barrier")


class Pipeline(Stored):
    """A tagger and a chunker, and for Chinese a segmenter. `Extractor(pipeline=...)` runs it on raw text.

    Immutable, and safe to share between threads.
    """

    _kind = "pipeline"

    def __init__(self, container: Container) -> None:
        """Use `train` or `load`."""
        if not isinstance(container, Container):
            raise TypeError("make a Pipeline with Pipeline.train(sentences) or fastnp.load(path)")
        self._container = container
        self._lang = container.field("language", str)
        container.require(self._lang in LANGUAGES, f"its language, {self._lang!r:.20}, is not known")
        # The tagger's labels may say more than the tags that users see, as "NNP+SFN" does beside "NNP".
        self._labels, self._tags = tuple(container.strings("labels")), tuple(container.strings("tags"))
        container.require(len(self._labels) == len(self._tags), "its labels and tags differ in number")
        fixed = [container.field(name, str) for name in FIXED]
        container.require(set(fixed) <= set(self._labels), "it gives a label that it does not list")
        self._fixed = dict(zip(FIXED, map(self._labels.index, fixed), strict=True))

        count = len(self._labels)
        lexicon = Lexicon(container.child("lexicon", "lexicon"), count, self._lang == "en")
        self._tagger = Tagger(lexicon, container.child("tagger", "weights"), count)
        self._finder = None
        if self._lang == "zh":
            dictionary = Dictionary(container.child("dictionary", "dictionary"))
            self._finder = WordFinder(dictionary, container.child("segmenter", "weights"))
        self._chunkers = {
            kind: PhraseModel(container.child(kind, "weights"), count, COLUMNS) for kind in KINDS if kind in container
        }

    @property
    def lang(self) -> str:
        return self._lang

    @property
    def tags(self) -> tuple[str, ...]:
        """The part-of-speech tags that its tagger gives."""
        return tuple(sorted(set(self._tags)))

    @property
    def kinds(self) -> tuple[str, ...]:
        """The kinds of phrase that it finds."""
        return tuple(self._chunkers)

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

        `kind` names the sentences' phrases. English is cut into tokens by rule. Chinese words are learned, with the
        bundled dictionary as advice, which the model then carries with it.
        """
        from fastnp.train.from_corpus import train_from_corpus

        return cls.frombytes(train_from_corpus(sentences, kind, lang, epochs, progress))

    def __repr__(self) -> str:
        return f"<Pipeline {self.lang!r} of {len(self.tags)} tags, for {' and '.join(self.kinds)} phrases>"

    def tobytes(self) -> bytes:
        return bytes(self._container.data)

    @classmethod
    def _restore(cls, container: Container) -> Self:
        return cls(container)
