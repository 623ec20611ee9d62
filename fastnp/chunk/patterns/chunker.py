"""`PatternChunker`: the tag sequences of a treebank's phrases, refined as by Goriouchkina and Adachi.

A saved file lists the patterns, and any word classes, as text in its metadata. A scored chunker also has the section
`weights`.
"""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

from fastnp._base.atomic import StrPath
from fastnp._base.container import Container
from fastnp._base.errors import FormatError, LimitError
from fastnp.automaton.dfa import MinimalDFA
from fastnp.chunk import _notation
from fastnp.chunk._scoring import ScoredCore, ScoreTrainer
from fastnp.chunk.base import (
    Chunker,
    Progress,
    TrainingSet,
    Weights,
    check_count,
    check_mode,
    no_progress,
    reading,
    stored_convention,
    stored_tags,
    tag_ids,
)
from fastnp.chunk.patterns._acyclic import AcyclicCore, Refiner, phrase_keys, repeating_tags
from fastnp.chunk.patterns._cyclic import CyclicCore
from fastnp.chunk.patterns._tag_automata import Nondeterministic
from fastnp.chunk.word_classes import WordClasses, read_classes, stored_classes
from fastnp.corpus.treebank_files import read_lines
from fastnp.engine.chunking._core import ChunkerCore

if TYPE_CHECKING:
    from typing_extensions import Self

    from fastnp.corpus.treebanks import Sentence

_MAX_STATES = 2_000_000
_MAX_WORK = 50_000_000
_LONGEST_MINIMISED = 50_000  # states; minimising takes a pass over them for each tag of the longest pattern


class _Step(NamedTuple):
    tag: str
    repeats: bool


_Pattern: TypeAlias = tuple[_Step, ...]


class PatternChunker(Chunker):
    """Finds phrases whose tags form a known pattern, taking the longest match at the leftmost place.

    `patterns` is a text with one pattern a line, or a list of such lines: `DT JJ+ NN`, where `+` means one or more.
    A line such as `NN.time := today tomorrow` gives those words a tag of their own.
    """

    _kind = "pattern-chunker"
    modes = ("scored", "paper", "cyclic")

    def __init__(self, patterns: str | Iterable[str], *, _source: str | None = None) -> None:
        parsed, classes = _parse(patterns, _source or "<patterns>")
        if _source is not None and not parsed:
            raise FormatError(f"{_source}: it holds no patterns")
        self._assemble(parsed, classes, (), {}, None)

    @classmethod
    def from_file(cls, path: StrPath) -> Self:
        """Read a text file of patterns, such as `to_text` gives."""
        return cls(read_lines(path), _source=os.fspath(path))

    @classmethod
    def train(
        cls,
        sentences: Iterable[Sentence],
        *,
        mode: str = "scored",
        scans: int = 2,
        epochs: int = 4,
        progress: Progress | None = None,
    ) -> Self:
        """Learn the patterns of the sentences' phrases.

        mode "paper" refines them in `scans` scans, forward and backward in turn. "cyclic" first lets the tags that
        repeat inside phrases repeat freely. "scored" keeps every cyclic pattern, and in `epochs` passes learns to
        choose among the matches by their words and context.
        """
        check_mode(mode, cls.modes)
        check_count("scans", scans, 0)
        check_count("epochs", epochs, 1)
        progress = progress or no_progress
        corpus = TrainingSet(sentences)
        repeats = bytes(len(corpus.tags) + 1) if mode == "paper" else repeating_tags(corpus.encoded)
        keys = phrase_keys(corpus.encoded, repeats)
        if mode != "scored":
            keys = _refine(corpus, keys, repeats, scans, progress)
        steps = [_Step(tag, bool(repeats[i])) for i, tag in enumerate(corpus.tags)]
        patterns = [tuple(steps[ord(character)] for character in key) for key in keys]
        if mode != "scored":
            return cls._assembled(patterns, WordClasses(), corpus.tags, corpus.convention, None)
        trainer = ScoreTrainer(corpus.encoded, corpus.tags)
        trainer.gather(_cyclic_core(patterns, corpus.tag_ids))
        return cls._assembled(patterns, WordClasses(), corpus.tags, corpus.convention, trainer.fit(epochs, progress))

    @property
    def mode(self) -> str:
        if self._weights is not None:
            return "scored"
        return "cyclic" if _has_loops(self._patterns) else "paper"

    @property
    def tags(self) -> tuple[str, ...]:
        """The part-of-speech tags that this chunker knows. It takes any other as one unknown tag."""
        return tuple(tag for tag in self._tags if tag not in self._classes.words)

    @property
    def patterns(self) -> list[str]:
        """The patterns as text; a trained chunker's are in order of first appearance."""
        return [" ".join(_notation.quote(tag) + "+" * repeats for tag, repeats in steps) for steps in self._patterns]

    def to_text(self) -> str:
        """Return the word classes and the patterns, one a line. `with_patterns` keeps the weights that this omits."""
        return "".join(f"{line}\n" for line in [*self._classes.lines(), *self.patterns])

    def with_patterns(self, patterns: str | Iterable[str]) -> Self:
        """Return a chunker with other patterns, and this one's learned weights and token convention.

        It keeps the word classes too, unless the new text defines some.
        """
        parsed, classes = _parse(patterns, "<patterns>")
        classes = classes if classes.words else self._classes
        return self._assembled(parsed, classes, self.tags, self._convention, self._weights)

    def __repr__(self) -> str:
        return f"<PatternChunker mode={self.mode!r}, {len(self._patterns):,} patterns>"

    def tobytes(self) -> bytes:
        sections = {} if self._weights is None else {"weights": self._weights}
        if self._classes.words:
            return self._pack({"patterns": self.patterns, "classes": self._classes.lines()}, sections, version=2)
        return self._pack({"patterns": self.patterns}, sections)

    @classmethod
    def _restore(cls, container: Container) -> Self:
        lines, tags, convention = container.strings("patterns"), stored_tags(container), stored_convention(container)
        weights = container.section("weights", "f") if "weights" in container else None
        with reading(container):
            return cls._assembled(_patterns(lines, "patterns"), stored_classes(container), tags, convention, weights)

    @classmethod
    def _assembled(
        cls,
        patterns: list[_Pattern],
        classes: WordClasses,
        tags: Sequence[str],
        convention: Mapping[str, Any],
        weights: Weights | None,
    ) -> Self:
        chunker = cls.__new__(cls)
        chunker._assemble(patterns, classes, tags, convention, weights)
        return chunker

    def _assemble(
        self,
        patterns: list[_Pattern],
        classes: WordClasses,
        tags: Sequence[str],
        convention: Mapping[str, Any],
        weights: Weights | None,
    ) -> None:
        tags = sorted({*tags, *classes.tags, *(step.tag for steps in patterns for step in steps)})
        ids = tag_ids(tags)
        core: ChunkerCore
        if weights is not None:
            core = ScoredCore(classes.before(_cyclic_core(patterns, ids), ids), tags, weights)
        elif _has_loops(patterns):
            core = classes.before(_cyclic_core(patterns, ids), ids)
        else:
            keys = MinimalDFA("".join(chr(ids[step.tag]) for step in steps) for steps in patterns)
            core = classes.before(AcyclicCore(keys, len(tags)), ids)
        super().__init__(core, tags, convention)
        self._patterns, self._classes, self._weights = patterns, classes, weights


def _has_loops(patterns: list[_Pattern]) -> bool:
    return any(step.repeats for steps in patterns for step in steps)


def _parse(text: str | Iterable[str], source: str) -> tuple[list[_Pattern], WordClasses]:
    classes, lines = read_classes(text, source)
    return _patterns(lines, source), classes


def _patterns(text: Iterable[str], source: str) -> list[_Pattern]:
    patterns = []
    for place, line in _notation.numbered_lines(text, source):
        items = _notation.items(line, place)
        for item in items:
            if not item.quoted and item.text == "+":
                raise FormatError(f"{place}: a + must follow its tag directly, as in NN+")
            if not item.quoted and item.text.startswith("<") and ">" in item.text:
                raise FormatError(f"{place}: write a pattern as DT NN+; {item.text} belongs in a tag expression")
        patterns.append(tuple(_Step(item.text, item.plus) for item in items))
    return list(dict.fromkeys(patterns))


def _refine(corpus: TrainingSet, keys: list[str], repeats: bytes, scans: int, progress: Progress) -> list[str]:
    dfa = MinimalDFA(keys)
    refiner = Refiner(corpus.encoded, dfa, repeats)
    kept = [dfa.key_id(key) for key in keys]
    for scan in range(scans):
        direction = -1 if scan % 2 else 1
        kept = refiner.scan(kept[::direction])[::direction]
        progress("refining", scan + 1, scans)
    return [dfa.restore_key(key_id) for key_id in kept]


def _cyclic_core(patterns: list[_Pattern], ids: Mapping[str, int]) -> CyclicCore:
    """Build the trie of the patterns, with a loop on each state that a repeating tag leads to."""
    automaton = Nondeterministic()
    children: dict[tuple[int, _Step], int] = {}
    for steps in patterns:
        state = 0
        for step in steps:
            if (state, step) not in children:
                child = children[state, step] = automaton.add_state()
                for source in (state, child) if step.repeats else (state,):
                    automaton.arcs[source].append(((ids[step.tag],), child))
            state = children[state, step]
        automaton.finals.add(state)
    try:
        minimal = len(children) <= _LONGEST_MINIMISED
        return CyclicCore(automaton.determinise(max_states=_MAX_STATES, max_work=_MAX_WORK, minimal=minimal), len(ids))
    except LimitError as error:
        raise LimitError(f"this set of {len(patterns):,} patterns is too large: {error}") from None
