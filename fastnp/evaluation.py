"""Scores a model against gold phrases, split as the papers split their results."""

from __future__ import annotations

from bisect import bisect_left
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any, NamedTuple

from fastnp.chunk.base import Chunker
from fastnp.corpus.examples import Example, typed_example
from fastnp.corpus.scripts import is_spaced
from fastnp.corpus.treebanks import Sentence
from fastnp.corpus.trees import Span
from fastnp.extractor import Extractor
from fastnp.pipeline import Pipeline

SHORT_SENTENCE = 15  # words, at most
COMPLEX_PHRASE = 5  # words, at least

# The parts of a report, with their titles.
PARTS = {
    "all": "all",
    "short_sentences": f"sentences up to {SHORT_SENTENCE} words",
    "long_sentences": "longer sentences",
    "simple_phrases": f"phrases under {COMPLEX_PHRASE} words",
    "complex_phrases": "longer phrases",
    "multiword_phrases": "without one-word phrases",
}
# The kinds of wrong phrase, after Zhou, Sun and Huang.
ERROR_TYPES = {
    "I": "ends too late",
    "II": "ends too early",
    "III": "starts too early",
    "IV": "starts too late",
    "V": "neither edge is right",
}


@dataclass
class Score:
    """Counts of phrases. A found phrase is right if both its edges are. The rates are percentages."""

    gold: int = 0
    found: int = 0
    right: int = 0

    @property
    def precision(self) -> float:
        return _percent(self.right, self.found)

    @property
    def recall(self) -> float:
        return _percent(self.right, self.gold)

    @property
    def f1(self) -> float:
        return _percent(2 * self.right, self.found + self.gold)


class Mistake(NamedTuple):
    """The phrases that were missed, or wrongly found, with one sequence of tags."""

    kind: str  # "missed" or "wrong"
    tags: str
    times: int
    example: str  # the first, in brackets, between its neighbours


@dataclass
class Report:
    """What `evaluate` returns. `scores` has the keys of PARTS, and `error_types` those of ERROR_TYPES."""

    sentences: int = 0
    right_sentences: int = 0
    scores: dict[str, Score] = field(default_factory=lambda: {part: Score() for part in PARTS})
    error_types: dict[str, int] = field(default_factory=lambda: dict.fromkeys(ERROR_TYPES, 0))
    mistakes: list[Mistake] = field(default_factory=list, repr=False)  # commonest first

    @property
    def precision(self) -> float:
        return self.scores["all"].precision

    @property
    def recall(self) -> float:
        return self.scores["all"].recall

    @property
    def f1(self) -> float:
        return self.scores["all"].f1

    @property
    def sentence_accuracy(self) -> float:
        """The percentage of sentences with every phrase right and none missed."""
        return _percent(self.right_sentences, self.sentences)

    def to_dict(self, *, mistakes: int = 10) -> dict[str, Any]:
        """Return the report as JSON data, with rates rounded to two places and the commonest mistakes."""

        def rates(score: Score) -> dict[str, float]:
            return {name: round(getattr(score, name), 2) for name in ("precision", "recall", "f1")}

        return {
            **rates(self.scores["all"]),
            "sentence_accuracy": round(self.sentence_accuracy, 2),
            "sentences": self.sentences,
            "scores": {part: {**rates(score), **vars(score)} for part, score in self.scores.items()},
            "error_types": dict(self.error_types),
            "mistakes": [mistake._asdict() for mistake in self.mistakes[:mistakes]],
        }


def evaluate(model: Chunker | Pipeline | Extractor, sentences: Iterable[Sentence]) -> Report:
    """Score a chunker on the sentences' own tokens and tags, or a pipeline or extractor on their raw text.

    Raw text is the words as a person would type them, so mistakes in cutting and tagging count too.
    """
    if isinstance(sentences, str) or hasattr(sentences, "__fspath__"):
        raise TypeError("evaluate takes sentences, not a path; read the file with fastnp.read_corpus")
    sentences = list(sentences)
    if isinstance(model, Chunker):
        return compare(sentences, model.batch(sentences))
    if isinstance(model, Pipeline):
        model = Extractor(model.lang, model.kinds[0], pipeline=model)
    if not isinstance(model, Extractor):
        raise TypeError(f"evaluate takes a chunker, a Pipeline or an Extractor, not {type(model).__name__}")
    spaced = is_spaced(sentences)
    aligned = []
    for sentence in sentences:
        typed = typed_example(sentence, {}, spaced)
        aligned.append(_aligned(sentence, typed, [(phrase.start, phrase.end) for phrase in model(typed.text)]))
    return compare([sentence for sentence, _ in aligned], [spans for _, spans in aligned])


def _aligned(sentence: Sentence, typed: Example, found: list[Span]) -> tuple[Sentence, list[Span]]:
    """Turn spans of characters into spans of tokens, splitting any gold token in which a found phrase has an edge."""
    edges = {edge for span in found for edge in span}
    tokens: list[tuple[str, str]] = []
    starts, firsts = [], []  # each new token's first character, and each gold token's first new token
    for (start, end), (_, tag) in zip(typed.bounds, sentence.tokens, strict=True):
        firsts.append(len(tokens))
        for left, right in pairwise(sorted({start, end, *edges.intersection(range(start, end))})):
            tokens.append((typed.text[left:right], tag))
            starts.append(left)
    firsts.append(len(tokens))
    # CoNLL-2000 opens a phrase with the possessive marker, which an extractor leaves out.
    spans = ((firsts[start + (sentence.tokens[start][1] == "POS")], firsts[end]) for start, end in sentence.phrases)
    gold = [(start, end) for start, end in spans if start < end]
    return Sentence(tokens, gold), [(bisect_left(starts, start), bisect_left(starts, end)) for start, end in found]


def compare(sentences: Iterable[Sentence], found: Iterable[Iterable[Span]]) -> Report:
    """Score phrases from any source: `found` has a list of spans for each sentence."""
    report = Report()
    counts: Counter[tuple[str, str]] = Counter()
    examples: dict[tuple[str, str], str] = {}
    for sentence, spans in zip(sentences, found, strict=True):
        gold, guessed = {(a, b) for a, b in sentence.phrases}, {(a, b) for a, b in spans}
        report.sentences += bool(sentence.tokens)
        report.right_sentences += bool(sentence.tokens) and gold == guessed
        for span in sorted(gold | guessed):
            for part in _parts_of(span, len(sentence.tokens)):
                score = report.scores[part]
                score.gold += span in gold
                score.found += span in guessed
                score.right += span in gold and span in guessed
            if span not in gold:
                report.error_types[_error_type(span, gold)] += 1
            if span not in gold or span not in guessed:
                key = "missed" if span in gold else "wrong", " ".join(t for _, t in sentence.tokens[slice(*span)])
                counts[key] += 1
                if key not in examples:
                    examples[key] = _in_context(sentence.tokens, span)
    if not report.sentences:
        raise ValueError("there is no sentence to evaluate on")
    report.mistakes = [Mistake(*key, times, examples[key]) for key, times in counts.most_common()]
    return report


def _percent(part: int, whole: int) -> float:
    return 100 * part / whole if whole else 0.0


def _parts_of(span: Span, sentence_length: int) -> list[str]:
    length = span[1] - span[0]
    return [
        "all",
        "short_sentences" if sentence_length <= SHORT_SENTENCE else "long_sentences",
        "simple_phrases" if length < COMPLEX_PHRASE else "complex_phrases",
        *(["multiword_phrases"] if length > 1 else []),
    ]


def _error_type(span: Span, gold: set[Span]) -> str:
    """A phrase that joins two gold ones has both a right start and a right end. It counts by its start."""
    for start, end in gold:
        if start == span[0]:
            return "I" if span[1] > end else "II"
    for start, end in gold:
        if end == span[1]:
            return "III" if span[0] < start else "IV"
    return "V"


def _in_context(tokens: Sequence[tuple[str, str]], span: Span) -> str:
    words = [word for word, _ in tokens]
    start, end = span
    return " ".join([*words[max(start - 2, 0) : start], f"[{' '.join(words[start:end])}]", *words[end : end + 2]])
