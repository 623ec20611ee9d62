"""`GLRChunker`: base noun phrases by probabilistic GLR parsing.

A saved file lists the rules as text in its metadata, and the LR table is built from them at load. A trained chunker
has the section `sequence`, its model of what follows what in a sentence, and if scored also `weights`. One that does
not backtrack has `choices` instead: rows of (context, hits, trials).
"""

from __future__ import annotations

import math
import os
from array import array
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import TYPE_CHECKING, Any

from fastnp._base.atomic import StrPath
from fastnp._base.container import Container
from fastnp._base.errors import FormatError, LimitError
from fastnp.chunk._scoring import ScoredCore, ScoreTrainer
from fastnp.chunk._tally import Tally
from fastnp.chunk.base import (
    MAX_TAGS,
    Chunker,
    Progress,
    Tokens,
    TrainingSet,
    Weights,
    check_count,
    check_mode,
    no_progress,
    reading,
    stored_convention,
    stored_tags,
)
from fastnp.chunk.glr import grammar as grammars
from fastnp.chunk.glr._glr import GLRCore
from fastnp.chunk.glr._lr_table import LRTable
from fastnp.chunk.glr._single_stack import learn_choices
from fastnp.chunk.glr.grammar import Rule
from fastnp.corpus.treebank_files import read_lines
from fastnp.corpus.trees import Span, Tree

if TYPE_CHECKING:
    from typing_extensions import Self

    from fastnp.corpus.treebanks import Sentence

_SECTIONS = {"sequence": "f", "weights": "f", "choices": "I"}  # with their types of item
_DEFAULT_PHRASES = ("NP", "QP")
# Without a corpus, a sentence is read as the fewest pieces. These costs dwarf any log probability.
_START_COST, _PHRASE_COST, _OUTSIDE_COST = 1.0e6, 1.1e6, 2.3e6
_SENTENCES_A_REPORT = 50
_PLENTY_OF_PHRASES = 10_000
_LEAST_LEARNED_REACH = 16  # tokens that a trained chunker's phrase may have, however short the corpus's were


@dataclass(frozen=True)
class Parse:
    """A sentence's best reading. If no one symbol covers the sentence, the tree's root has the label ""."""

    tree: Tree
    phrases: list[Span]
    log_probability: float

    @property
    def probability(self) -> float:
        """The product of the probabilities of the tree's rules."""
        return math.exp(self.log_probability)


@dataclass(frozen=True)
class _Model:
    rules: list[Rule]
    tags: list[str]
    start: str
    phrases: list[str]
    mode: str
    max_length: int
    sequence: Weights | None = None
    weights: Weights | None = None
    choices: memoryview | None = None

    @property
    def symbols(self) -> list[str | None]:
        """The names in the order of the LR table. None is the unknown tag."""
        return [*self.tags, None, *sorted({rule.left for rule in self.rules})]


class GLRChunker(Chunker):
    """Finds phrases by parsing tags with a probabilistic grammar.

    `grammar` is a text with one rule a line, or a list of such lines: `NP -> NR NN 0.5 507`. The phrases are the
    outermost constituents named in `phrases`, by default NP and QP. `start` is by default S if there is one, else the
    first rule's left side. No constituent is longer than `max_length` tokens, except in mode "no-backtracking".
    """

    _kind = "glr-chunker"
    modes = ("scored", "paper", "no-backtracking")

    def __init__(
        self,
        grammar: str | Iterable[str | Rule],
        *,
        mode: str = "paper",
        start: str | None = None,
        phrases: Iterable[str] | None = None,
        max_length: int = 256,
        _source: str = "<grammar>",
    ) -> None:
        check_mode(mode, ("paper", "no-backtracking"))
        check_count("max_length", max_length, 1)
        lines = grammar if isinstance(grammar, str) else [str(r) if isinstance(r, Rule) else r for r in grammar]
        rules = grammars.normalised(grammars.read_rules(lines, _source))
        lefts = {rule.left for rule in rules}
        if start is None:
            start = "S" if "S" in lefts else rules[0].left
        if phrases is None:
            phrases = [symbol for symbol in _DEFAULT_PHRASES if symbol in lefts] or [start]
        tags = sorted({symbol for rule in rules for symbol in rule.right} - lefts)
        wanted = [phrases] if isinstance(phrases, str) else list(phrases)
        self._assemble(_Model(rules, tags, start, wanted, mode, int(max_length)), {})

    @classmethod
    def from_file(cls, path: StrPath, **options: Any) -> Self:
        """Read a grammar file, such as `to_text` gives. The options are those of the constructor."""
        return cls(read_lines(path), _source=os.fspath(path), **options)

    @classmethod
    def train(
        cls,
        sentences: Iterable[Sentence],
        *,
        mode: str = "scored",
        min_count: int | None = None,
        epochs: int = 4,
        progress: Progress | None = None,
    ) -> Self:
        """Learn the rules that occur `min_count` times inside the sentences' phrases.

        mode "paper" takes the most probable sequence of phrases and outside tags. "no-backtracking" follows one stack,
        and learns which actions to pass over. "scored" learns, in `epochs` passes, to choose among all the parser's
        phrases by their words and context. For speed it drops the rules seen once, by default, if there are 10,000
        phrases or more; the other modes keep every rule.
        """
        check_mode(mode, cls.modes)
        check_count("epochs", epochs, 1)
        progress = progress or no_progress
        corpus = TrainingSet(sentences)
        if min_count is None:
            plenty = sum(len(sentence.phrases) for sentence in corpus.sentences) >= _PLENTY_OF_PHRASES
            min_count = 2 if plenty and mode == "scored" else 1
        check_count("min_count", min_count, 1)
        rules, phrases, pieces = grammars.learn(corpus.sentences, corpus.tag_ids, min_count)
        longest = max(end - start for sentence in corpus.sentences for start, end in sentence.phrases)
        model = _Model(rules, corpus.tags, phrases[0], phrases, mode, max(int(longest), _LEAST_LEARNED_REACH))
        model = replace(model, sequence=_learned_sequence(pieces, model.symbols))
        progress("counting rules", 1, 1)
        if mode == "scored":
            trainer = ScoreTrainer(corpus.encoded, corpus.tags)
            parser, count = _parser(model), len(corpus.sentences)
            for first in range(0, count, _SENTENCES_A_REPORT):
                stop = min(first + _SENTENCES_A_REPORT, count)
                trainer.gather(parser, range(first, stop))
                progress("parsing", stop, count)
            model = replace(model, weights=trainer.fit(epochs, progress))
        elif mode == "no-backtracking":
            counts = learn_choices(_parser(model).table, corpus.encoded)
            model = replace(model, sequence=None, choices=memoryview(counts.tobytes()).cast("I"))
        chunker = cls.__new__(cls)
        chunker._assemble(model, corpus.convention)
        return chunker

    @property
    def mode(self) -> str:
        return self._model.mode

    @property
    def rules(self) -> list[Rule]:
        """The grammar, with the probabilities of each left side summing to 1."""
        return list(self._model.rules)

    def to_text(self) -> str:
        """Return the rules, one a line. What training learns besides them is not included."""
        return "".join(f"{rule}\n" for rule in self._model.rules)

    def parse(self, tokens: Tokens) -> Parse:
        """Return what `chunk` finds, with its tree and that tree's probability."""
        pairs = [(t.text, t.tag) if hasattr(t, "tag") else t for t in _listed(tokens)]
        encoded = self._encode([pairs])
        phrases = self._core.find_one(encoded, 0)
        pieces, nodes = self._parser.derivations(encoded, phrases if self.mode == "scored" else None)
        trees: dict[int, Tree] = {}
        for number, (symbol, start, _, children) in sorted(nodes.items()):  # children come before their parent
            word, tag = pairs[start]
            label = self._symbols[symbol] or tag
            trees[number] = Tree(label, tuple(trees[child] for child in children), None if children else word)
        whole = len(pieces) == 1 and trees[pieces[0]].children
        tree = trees[pieces[0]] if whole else Tree("", tuple(trees[piece] for piece in pieces))
        return Parse(tree, phrases, math.fsum(nodes[piece][2] for piece in pieces))

    def __repr__(self) -> str:
        return f"<GLRChunker mode={self.mode!r}, {len(self._model.rules):,} rules>"

    def tobytes(self) -> bytes:
        model = self._model
        meta = {name: getattr(model, name) for name in ("start", "phrases", "mode", "max_length")}
        sections = {name: data for name in _SECTIONS if (data := getattr(model, name)) is not None}
        return self._pack({**meta, "rules": list(map(str, model.rules))}, sections)

    @classmethod
    def _restore(cls, container: Container) -> Self:
        chunker = cls.__new__(cls)
        with reading(container):
            mode = container.field("mode", str)
            model = _Model(
                grammars.read_rules(container.strings("rules"), "rules"),
                stored_tags(container),
                container.field("start", str),
                container.strings("phrases"),
                mode,
                container.field("max_length", int),
                **{name: container.section(name, item) for name, item in _SECTIONS.items() if name in container},
            )
            check_mode(mode, cls.modes)
            container.require((mode == "scored") == (model.weights is not None), "its mode and its weights disagree")
            check_count("max_length", model.max_length, 1)
            chunker._assemble(model, stored_convention(container))
        return chunker

    def _assemble(self, model: _Model, convention: Mapping[str, Any]) -> None:
        self._model, self._symbols, self._parser = model, model.symbols, _parser(model)
        core = self._parser if model.weights is None else ScoredCore(self._parser, model.tags, model.weights)
        super().__init__(core, model.tags, convention)


def _listed(tokens: Any) -> list[Any]:
    if isinstance(tokens, str):
        raise TypeError("parse takes (word, tag) pairs, not text")
    return list(getattr(tokens, "tokens", tokens))


def _parser(model: _Model) -> GLRCore:
    symbols, terminals = model.symbols, len(model.tags) + 1
    ids = {name: i for i, name in enumerate(symbols)}
    if len(symbols) > MAX_TAGS:
        raise LimitError(f"a grammar may have fewer than {MAX_TAGS:,} symbols, not {len(symbols):,}")
    for name in (model.start, *model.phrases):
        if ids.get(name, 0) < terminals:
            raise ValueError(f"no rule has {name!r} as its left side")
    if len(ids) != len(symbols) or not all(name in ids for rule in model.rules for name in rule.right):
        raise FormatError("the grammar's symbols do not agree with its tags")
    phrases, start = {ids[name] for name in model.phrases}, ids[model.start]
    preferred = sorted(model.rules, key=lambda rule: (-rule.probability, -rule.frequency))
    rules = [(ids[rule.left], [ids[name] for name in rule.right], rule.probability) for rule in preferred]
    table = LRTable(rules, terminals, len(symbols), sorted({start, *phrases}))
    sequence = model.sequence
    if sequence is None:
        costs = [_OUTSIDE_COST] * terminals + [_PHRASE_COST] * (len(symbols) - terminals) + [0]
        costs[start] = _START_COST
        sequence = array("f", [-cost for cost in costs]) * len(costs)
    choices = Tally(model.choices) if model.mode == "no-backtracking" else None
    return GLRCore(table, phrases, sequence, longest=model.max_length, choices=choices)


def _learned_sequence(sentences: Iterable[Sequence[str]], symbols: list[str | None]) -> Weights:
    """Return the log probability of each piece after each other, smoothed by Witten and Bell's method."""
    ids, edge = {name: i for i, name in enumerate(symbols)}, len(symbols)
    followers: list[Counter[int]] = [Counter() for _ in range(edge + 1)]
    alone = Counter(range(edge + 1))
    for pieces in sentences:
        for before, after in pairwise([edge, *(ids.get(piece, ids[None]) for piece in pieces), edge]):
            followers[before][after] += 1
            alone[after] += 1
    everything = alone.total()
    shares = [alone[symbol] / everything for symbol in range(edge + 1)]
    scores = array("f")
    for seen in followers:
        kinds = max(len(seen), 1)
        total = seen.total() + kinds
        scores.extend(math.log((seen[after] + kinds * share) / total) for after, share in enumerate(shares))
    return scores
