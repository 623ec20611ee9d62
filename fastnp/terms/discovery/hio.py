"""Chinese word discovery by hierarchical inner and outer iteration (HIO). docs/word-discovery.md explains it."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import astuple, fields
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from fastnp._base._texts import iterate
from fastnp._base.container import Container, Stored, pack
from fastnp.automaton.dfa import MinimalDFA
from fastnp.engine.scan.user_words import WordSource, entries_of
from fastnp.terms.discovery import _iteration
from fastnp.terms.discovery._concepts import Concept, concept_sections, restore_concepts
from fastnp.terms.discovery._cues import CueMatcher
from fastnp.terms.discovery._generation import Generator
from fastnp.terms.discovery._iteration import Round
from fastnp.terms.discovery._lexicon import Tables
from fastnp.terms.discovery._ranking import learned_scores, paper_scores
from fastnp.terms.discovery._settings import Settings
from fastnp.terms.discovery._validation import Evidence
from fastnp.terms.discovery._viterbi import Lexicon

if TYPE_CHECKING:
    from typing_extensions import Self

__all__ = ["Concept", "HIOModel", "Round", "discover_words"]

_EXAMPLE_MARGIN = 12  # characters on each side of the word


class HIOModel(Stored):
    """The words of a corpus (`concepts`, best first), how they were reached (`rounds`), and a segmenter with them."""

    _kind = "hio"

    concepts: list[Concept]
    rounds: list[Round]
    _tables: Tables
    _lexicon: Lexicon

    def __init__(self) -> None:
        raise TypeError("get an HIOModel from HIOModel.train or HIOModel.load")

    @classmethod
    def _assemble(cls, tables: Tables, concepts: list[Concept], rounds: list[Round]) -> Self:
        model = cls.__new__(cls)
        model.concepts, model.rounds, model._tables, model._lexicon = concepts, rounds, tables, tables.compile()
        return model

    @classmethod
    def train(
        cls,
        texts: Iterable[str],
        dictionary: WordSource | None = None,
        min_count: int = 5,
        inner: int = 10,
        outer: int = 5,
        *,
        mode: str = "improved",
        max_length: int = 12,
        cues: Iterable[str] = (),
        ranking: str = "learned",
        min_mi: float = 3.0,
        min_entropy: float = 0.5,
        density: tuple[float, float] = (0.5, 1.0),
        combine: bool = True,
        split: bool = True,
        validate: bool = True,
        threads: int | None = None,
        on_round: Callable[[Round], object] | None = None,
    ) -> Self:
        """Find the words of unsegmented `texts`, which are read once.

        `dictionary` is the known words, or the path of a file of them; None is the bundled dictionary. A word must
        occur `min_count` times, and a new one has at most `max_length` characters. `inner` and `outer` are the most
        rounds to run. `cues` adds frames such as "又名…". `ranking` is "learned" or "paper".

        `mode="paper"` runs the paper's procedure alone: no gate before Viterbi-C, no function words and no learned
        ranking, and the dictionary's words are validated like any others. The default, "improved", has all three,
        and splits only those of the dictionary's entries that are plainly two words.

        `min_mi` and `min_entropy` are the thresholds of validation, and `density` the range in which a sentence is
        normal. `combine`, `split` and `validate` switch Viterbi-C, Viterbi-S and validation. `on_round` is called
        after each round. The result does not depend on `threads`.
        """
        settings = Settings(
            mode=mode,
            min_count=min_count,
            inner=inner,
            outer=outer,
            max_length=max_length,
            min_mi=min_mi,
            min_entropy=min_entropy,
            density=density,
            ranking=ranking,
            combine=bool(combine),
            split=bool(split),
            validate=bool(validate),
            threads=threads,
        )
        if on_round is not None and not callable(on_round):
            raise TypeError(f"on_round must be a function, not {type(on_round).__name__}")
        texts, matcher = iterate(texts, "texts"), CueMatcher(cues, settings.max_length)
        known = _known_words(dictionary)
        generator, rounds = _iteration.start(texts, known, matcher, settings), []

        def report(finished: Round) -> None:
            rounds.append(finished)
            if on_round is not None:
                on_round(finished)

        evidence = _iteration.run(generator, report)
        learned = ranking == "learned" and not settings.as_written
        scores = learned_scores(generator, evidence) if learned else paper_scores(evidence)
        concepts = _concepts(generator, evidence, scores)
        tables = _iteration.final_tables(generator, evidence, scores)
        if rejected := generator.vocabulary.rejected_entries():
            known = known - MinimalDFA(rejected)
        return cls._assemble(tables.compact(known), concepts, rounds)

    def cut(self, text: str) -> list[str]:
        """Segment by Viterbi-C/S over the known words and new ones that score zero or more, without spaces."""
        if not isinstance(text, str):
            raise TypeError(f"text must be a str, not {type(text).__name__}")
        return self._lexicon.cut(text.split())

    def tobytes(self) -> bytes:
        """Return what `save` would write."""
        meta = {"rounds": [astuple(each) for each in self.rounds]}
        return pack(self._kind, meta, self._tables.sections() | concept_sections(self.concepts))

    @classmethod
    def _restore(cls, container: Container) -> Self:
        rounds = container.field("rounds", list)
        container.require(
            all(type(row) is list and len(row) == len(fields(Round)) for row in rounds)
            and all(value is None or type(value) is int for row in rounds for value in row),
            "its rounds are malformed",
        )
        return cls._assemble(Tables.restore(container), restore_concepts(container), [Round(*row) for row in rounds])

    def __repr__(self) -> str:
        new = sum(not concept.known for concept in self.concepts)
        return f"<HIOModel: {new:,} new and {len(self.concepts) - new:,} known words>"


def discover_words(
    texts: Iterable[str],
    dictionary: WordSource | None = None,
    min_count: int = 5,
    inner: int = 10,
    outer: int = 5,
    **options: Any,
) -> list[Concept]:
    """Return the words of unsegmented Chinese `texts`, new and known, best first. See `HIOModel.train`."""
    return HIOModel.train(texts, dictionary, min_count, inner, outer, **options).concepts


def _known_words(dictionary: WordSource | None) -> MinimalDFA:
    """Return an automaton of the model's own: a later change to the caller's must not reach it."""
    if dictionary is None:
        from fastnp.engine.bundled import chinese_words

        return chinese_words()
    if isinstance(dictionary, MinimalDFA):
        return dictionary.copy()
    return MinimalDFA(word for word, _ in entries_of(dictionary, "dictionary"))


def _concepts(generator: Generator, evidence: Evidence, scores: NDArray[Any]) -> list[Concept]:
    vocabulary, terms = generator.vocabulary, evidence.terms
    rows = np.flatnonzero(_iteration.accepted(vocabulary, as_written=generator.settings.as_written)[terms])
    rows = rows[np.argsort(-scores[rows], kind="stable")]
    columns = vocabulary["known"][terms], evidence.count, evidence.mi, evidence.entropy, scores, evidence.example
    return [
        Concept(word, known, count, mi, entropy, score, _example(generator.clauses[clause], word))
        for word, known, count, mi, entropy, score, clause in zip(
            vocabulary.strings(terms[rows]), *(column[rows].tolist() for column in columns), strict=True
        )
    ]


def _example(clause: str, word: str) -> str:
    start = clause.find(word)
    return clause[max(start - _EXAMPLE_MARGIN, 0) : start + len(word) + _EXAMPLE_MARGIN].strip("0")
