"""`PerceptronChunker`: the bundled models' chunker, trained on a user's own words and tags."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from fastnp._base.container import Container, pack
from fastnp.chunk.base import Chunker, Progress, TrainingSet, check_count, no_progress, stored_convention, stored_tags
from fastnp.engine.chunking._phrase_model import BARE_COLUMNS, Context, PerceptronCore, write_lessons

if TYPE_CHECKING:
    from typing_extensions import Self

    from fastnp.corpus.treebanks import Sentence

# Each feature also scores the tokens on either side of its own, so these see three tokens each way.
_TEMPLATES = (
    "word:0", "word:-1", "word:1", "tag:0", "word:0 tag:0", "word:0 word:1",
    "tag:0 tag:1", "tag:-1 tag:1", "tag:-1 tag:0 tag:1", "tag:-2 tag:-1 tag:0", "tag:0 tag:1 tag:2",
    "tag:-1 tag:0 tag:1 tag:2", "word:0 tag:1", "tag:-1 word:0", "tag:-1 word:0 tag:1", "word:0 tag:1 tag:2",
    "tag:0 ahead:0", "tag:0 far_ahead:0", "tag:0 behind:0", "word:0 ahead:0", "word:0 behind:0",
    "tag:0 later:0", "tag:0 earlier:0", "tag:0 next_word:0", "tag:0 last_word:0", "tag:0 ahead:0 behind:0",
)  # fmt: skip


class PerceptronChunker(Chunker):
    """An averaged perceptron over words and tags, searched by Viterbi. It is the most accurate chunker here."""

    _kind = "perceptron-chunker"

    def __init__(self, container: Container) -> None:
        """Use `train` or `load`."""
        if not isinstance(container, Container):
            raise TypeError("make a PerceptronChunker with PerceptronChunker.train(sentences) or fastnp.load(path)")
        tags = stored_tags(container)
        super().__init__(PerceptronCore(container, len(tags)), tags, stored_convention(container))
        self._container = container

    @classmethod
    def train(cls, sentences: Iterable[Sentence], *, epochs: int = 20, progress: Progress | None = None) -> Self:
        """Learn from sentences of (word, tag) pairs with their phrases. The same input gives the same model."""
        import numpy as np

        from fastnp.linear._weights import Templates
        from fastnp.linear.training import Settings, train_spans

        check_count("epochs", epochs, 1)
        data = TrainingSet(sentences)
        settings = Settings(_TEMPLATES, rows=400_000, epochs=epochs, min_count=1)
        groups = tag_groups(data.tags, ((sentence.tokens, sentence.phrases) for sentence in data.sentences))
        size = data.encoded.token_count
        keys, places = np.empty((size, len(_TEMPLATES)), np.uint32), np.empty(size, np.uint8)
        pieces = write_lessons(data.encoded, Context(groups), Templates(_TEMPLATES, BARE_COLUMNS), keys, places)
        sections = train_spans(
            keys,
            places,
            np.full(size, 31, np.uint8),
            np.array([*pieces, size]),
            np.arange(len(pieces)),
            settings,
            lambda done, total: (progress or no_progress)("perceptron", done, total),
        )
        meta = {"templates": _TEMPLATES, "tags": data.tags, "convention": data.convention}
        return cls.frombytes(pack(cls._kind, meta, {**sections, "groups": groups}))

    def __repr__(self) -> str:
        return f"<PerceptronChunker of {len(self.tags)} tags>"

    def tobytes(self) -> bytes:
        return bytes(self._container.data)

    @classmethod
    def _restore(cls, container: Container) -> Self:
        return cls(container)


def tag_groups(
    tags: Sequence[str], sentences: Iterable[tuple[Sequence[tuple[str, str]], Sequence[tuple[int, int]]]]
) -> bytes:
    """Sort any tag set into the groups that `Context` needs, by how a corpus uses each tag."""
    total, signs, inside = Counter[str](), Counter[str](), Counter[str]()
    for tokens, phrases in sentences:
        total.update(tag for _, tag in tokens)
        signs.update(tag for word, tag in tokens if word in ",.;:!?，。；：！？")
        inside.update(tag for start, end in phrases for _, tag in tokens[start:end])
    groups = {tag: 0 for tag in total if 2 * signs[tag] > total[tag]}
    groups |= {tag: 1 for tag in total if tag not in groups and inside[tag] >= 0.7 * total[tag]}
    others = sorted(total.keys() - groups.keys(), key=lambda tag: (-total[tag], tag))
    groups |= {tag: min(2 + rank, 31) for rank, tag in enumerate(others)}
    return bytes(groups.get(tag, 31) for tag in tags)
