"""A saved pipeline, opened and checked: a profile and the models of its stages."""

from __future__ import annotations

from typing import TYPE_CHECKING

from fastnp._base.container import Container, Stored
from fastnp._base.errors import LimitError
from fastnp.engine._language import CompiledProfile
from fastnp.engine._tagger import Lexicon, Tagger
from fastnp.engine.chunking._phrase_model import CONTEXT_COLUMNS, PhraseModel
from fastnp.engine.words._dictionary import Dictionary
from fastnp.engine.words._joining import WordFinder
from fastnp.lang.known import LANGUAGES
from fastnp.lang.profile import Profile

if TYPE_CHECKING:
    from typing_extensions import Self

FORMAT_VERSION = 2  # the first in which a pipeline holds its profile
KINDS = ("base", "maximal")
# Labels that rules give without asking the tagger: to a user's word without and with a capital, to a word in
# another script, and to an emoji or a bullet.
FIXED = ("noun", "name", "alien", "barrier")


class PipelineModel(Stored):
    """All of `fastnp.Pipeline` but training, which lies above the engine."""

    _kind = "pipeline"

    def __init__(self, container: Container) -> None:
        """Use `train` or `load`."""
        if not isinstance(container, Container):
            raise TypeError("make a Pipeline with Pipeline.train(sentences) or fastnp.load(path)")
        self._container = container
        # The tagger's labels may say more than the tags that users see, as "NNP+SFN" does beside "NNP".
        self._labels, self._tags = tuple(container.strings("labels")), tuple(container.strings("tags"))
        container.require(len(self._labels) == len(self._tags), "its labels and tags differ in number")
        fixed = [container.field(name, str) for name in FIXED]
        container.require(set(fixed) <= set(self._labels), "it gives a label that it does not list")
        self._fixed = dict(zip(FIXED, map(self._labels.index, fixed), strict=True))

        self._profile = self._read_profile()
        try:
            self._compiled = CompiledProfile(self._profile, self._tags)
        except LimitError as error:
            raise container.error(str(error)) from None
        count = len(self._labels)
        lexicon = Lexicon(container.child("lexicon", "lexicon"), count)
        self._tagger = Tagger(lexicon, container.child("tagger", "weights"), count)
        self._finder = None
        if not self._profile.spaced:
            dictionary = Dictionary(container.child("dictionary", "dictionary"))
            self._finder = WordFinder(dictionary, container.child("segmenter", "weights"))
        columns = lexicon.columns + CONTEXT_COLUMNS
        self._chunkers = {
            kind: PhraseModel(container.child(kind, "weights"), count, columns) for kind in KINDS if kind in container
        }

    def _read_profile(self) -> Profile:
        if self._container.version >= FORMAT_VERSION:
            return Profile.from_container(self._container.child("profile", "profile"))
        code = self._container.field("language", str)
        self._container.require(code in LANGUAGES, f"its language, {code!r:.20}, is not known")
        known = LANGUAGES[code]
        return known.first_profile.with_roles(self._tags, self._tags[self._fixed["noun"]], known.tag_sets)

    @property
    def lang(self) -> str:
        return self._profile.code

    @property
    def tags(self) -> tuple[str, ...]:
        """The part-of-speech tags that its tagger gives."""
        return tuple(sorted(set(self._tags)))

    @property
    def kinds(self) -> tuple[str, ...]:
        """The kinds of phrase that it finds."""
        return tuple(self._chunkers)

    def __repr__(self) -> str:
        return f"<Pipeline {self.lang!r} of {len(self.tags)} tags, for {' and '.join(self.kinds)} phrases>"

    def tobytes(self) -> bytes:
        return bytes(self._container.data)

    @classmethod
    def _restore(cls, container: Container) -> Self:
        return cls(container)
