"""`GLRChunker`: base noun phrases by probabilistic GLR parsing.

A saved file lists the rules, and any word classes, as text in its metadata. The LR table is built from them at load.
Modes "bigram" and "scored" add the section `sequence`, a model of what follows what in a sentence, and "scored" also
`weights`. The first release trained "paper" with a `sequence` too, and "no-backtracking" with `choices`: rows of
(context, hits, trials).
"""

from __future__ import annotations

import math
import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

from fastnp._base.atomic import StrPath
from fastnp._base.container import Container
from fastnp.chunk._scoring import ScoredCore, ScoreTrainer
from fastnp.chunk._word_classes import ClassingCore
from fastnp.chunk.base import (
    Chunker,
    Progress,
    Tokens,
    TrainingSet,
    check_count,
    check_mode,
    no_progress,
    reading,
    stored_convention,
    stored_tags,
    tag_ids,
)
from fastnp.chunk.glr import grammar as grammars
from fastnp.chunk.glr import left_branching
from fastnp.chunk.glr.grammar import PHRASE_CATEGORIES, Rule, category_of
from fastnp.chunk.glr.model import Model, implied_rules, learned_sequence, parser_of
from fastnp.chunk.word_classes import WordClasses, read_classes, stored_classes
from fastnp.corpus.treebank_files import read_lines
from fastnp.corpus.trees import Span, Tree

if TYPE_CHECKING:
    from typing_extensions import Self

    from fastnp.corpus.treebanks import Sentence

_SECTIONS = {"sequence": "f", "weights": "f", "choices": "I"}  # with their types of item
_LONGEST = 256
_SENTENCES_A_REPORT = 50
_PLENTY_OF_PHRASES = 10_000
_LEAST_LEARNED_REACH = 16  # tokens that a phrase of the trees' rules may have, however short the corpus's were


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


class GLRChunker(Chunker):
    """Finds phrases by parsing tags with a probabilistic grammar.

    `grammar` is a text with one rule a line, or a list of such lines: `NP -> NR NN 0.5 507`. The phrases are the
    outermost constituents named in `phrases`, by default NP and QP. `start` is by default S if there is one, else the
    first rule's left side. No constituent is longer than `max_length` tokens, except in mode "no-backtracking".

    A symbol such as NP~NNS is a kind of NP, and a plain NP on a right side stands for any kind. A line such as
    `NN.time := today tomorrow` gives those words a tag of their own.
    """

    _kind = "glr-chunker"
    modes = ("scored", "paper", "no-backtracking", "bigram")

    def __init__(
        self,
        grammar: str | Iterable[str | Rule],
        *,
        mode: str = "paper",
        start: str | None = None,
        phrases: Iterable[str] | None = None,
        max_length: int = _LONGEST,
        _source: str = "<grammar>",
    ) -> None:
        check_mode(mode, ("paper", "no-backtracking"))
        check_count("max_length", max_length, 1)
        lines = grammar if isinstance(grammar, str) else [str(r) if isinstance(r, Rule) else r for r in grammar]
        classes, lines = read_classes(lines, _source)
        rules = grammars.normalised(grammars.read_rules(lines, _source, classes.tags))
        self._assemble(_by_rules_alone(rules, classes, mode, start, phrases, int(max_length)), {})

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

        In modes "paper" and "no-backtracking" the rules are all that is learned. They branch to the left, and those
        that do not help that mode's parser are dropped. The other modes take the trees' own rules, which suit nested
        phrases better. "bigram" learns the most probable sequence of phrases and outside tags. "scored" learns too, in
        `epochs` passes, to choose among all the parser's phrases by their words and context. For speed it drops the
        rules seen once, by default, if there are 10,000 phrases or more.
        """
        check_mode(mode, cls.modes)
        check_count("epochs", epochs, 1)
        progress = progress or no_progress
        corpus = TrainingSet(sentences)
        if min_count is None:
            plenty = sum(len(sentence.phrases) for sentence in corpus.sentences) >= _PLENTY_OF_PHRASES
            min_count = 2 if plenty and mode == "scored" else 1
        check_count("min_count", min_count, 1)
        if mode == "scored":
            model = _scored(_with_bigrams(corpus, min_count, progress), corpus, epochs, progress)
        elif mode == "bigram":
            model = _with_bigrams(corpus, min_count, progress)
        else:
            rules = left_branching.learn(corpus, min_count, backtracks=mode == "paper")
            model = _by_rules_alone(rules, WordClasses(), mode, tags=corpus.tags)
            progress("counting rules", 1, 1)
        chunker = cls.__new__(cls)
        chunker._assemble(model, corpus.convention)
        return chunker

    @property
    def mode(self) -> str:
        return self._model.mode

    @property
    def tags(self) -> tuple[str, ...]:
        """The part-of-speech tags that this chunker knows. It takes any other as one unknown tag."""
        return tuple(tag for tag in self._tags if tag not in self._model.classes.words)

    @property
    def rules(self) -> list[Rule]:
        """The grammar, with the probabilities of each left side summing to 1."""
        return list(self._model.rules)

    def to_text(self) -> str:
        """Return the word classes and the rules, one a line. Learned bigrams and scores are not included."""
        return "".join(f"{line}\n" for line in [*self._model.classes.lines(), *self._model.rules])

    def parse(self, tokens: Tokens) -> Parse:
        """Return what `chunk` finds, with its tree and that tree's probability."""
        pairs = [(t.text, t.tag) if hasattr(t, "tag") else t for t in _listed(tokens)]
        encoded = self._encode([pairs])
        phrases = self._core.find_one(encoded, 0)
        if isinstance(self._core, ClassingCore):
            self._core.retag(encoded)
        pieces, nodes = self._parser.derivations(encoded, phrases if self.mode == "scored" else None)
        trees: dict[int, Tree] = {}
        for number, (symbol, start, _, children) in sorted(nodes.items()):  # children come before their parent
            word, tag = pairs[start]
            name, below = self._symbols[symbol] or "", [self._symbols[nodes[child][0]] or "" for child in children]
            if len(below) == 1 and below[0] != name == category_of(below[0]):  # a kind, standing for its category
                trees[number] = trees[children[0]]
            elif children:
                trees[number] = Tree(category_of(name), tuple(trees[child] for child in children))
            else:
                trees[number] = Tree(tag, (), word)
        whole = len(pieces) == 1 and trees[pieces[0]].children
        tree = trees[pieces[0]] if whole else Tree("", tuple(trees[piece] for piece in pieces))
        return Parse(tree, phrases, math.fsum(nodes[piece][2] for piece in pieces))

    def __repr__(self) -> str:
        return f"<GLRChunker mode={self.mode!r}, {len(self._model.rules):,} rules>"

    def tobytes(self) -> bytes:
        model = self._model
        meta = {name: getattr(model, name) for name in ("start", "phrases", "mode", "max_length")}
        sections = {name: data for name in _SECTIONS if (data := getattr(model, name)) is not None}
        meta |= {"rules": list(map(str, model.rules)), "favours_start": model.favours_start}
        if model.classes.words:
            meta["classes"] = model.classes.lines()
        has_new_rules = model.classes.words or model.all_rules != model.rules
        is_new = has_new_rules or not model.favours_start or model.mode == "bigram"
        return self._pack(meta, sections, version=2 if is_new else 1)

    @classmethod
    def _restore(cls, container: Container) -> Self:
        chunker = cls.__new__(cls)
        with reading(container):
            mode = container.field("mode", str)
            model = Model(
                grammars.read_rules(container.strings("rules"), "rules"),
                stored_tags(container),
                container.field("start", str),
                container.strings("phrases"),
                mode,
                container.field("max_length", int),
                stored_classes(container),
                container.field("favours_start", bool) if container.version > 1 else True,
                **{name: container.section(name, item) for name, item in _SECTIONS.items() if name in container},
            )
            check_mode(mode, cls.modes)
            container.require((mode == "scored") == (model.weights is not None), "its mode and its weights disagree")
            container.require(mode != "scored" or not model.classes.words, "a scored grammar has no word classes")
            check_count("max_length", model.max_length, 1)
            chunker._assemble(model, stored_convention(container))
        return chunker

    def _assemble(self, model: Model, convention: Mapping[str, Any]) -> None:
        self._model, self._symbols, self._parser = model, model.symbols, parser_of(model)
        parser = model.classes.before(self._parser, tag_ids(model.tags))
        core = parser if model.weights is None else ScoredCore(parser, model.tags, model.weights)
        super().__init__(core, model.tags, convention)


def _listed(tokens: Any) -> list[Any]:
    if isinstance(tokens, str):
        raise TypeError("parse takes (word, tag) pairs, not text")
    return list(getattr(tokens, "tokens", tokens))


def _by_rules_alone(
    rules: list[Rule],
    classes: WordClasses,
    mode: str,
    start: str | None = None,
    phrases: Iterable[str] | None = None,
    max_length: int = _LONGEST,
    tags: Sequence[str] = (),
) -> Model:
    lefts = sorted({rule.left for rule in [*rules, *implied_rules(rules, tags)]})
    is_start_meant = start is not None or "S" in lefts
    if start is None:
        start = "S" if "S" in lefts else rules[0].left
    named = PHRASE_CATEGORIES if phrases is None else [phrases] if isinstance(phrases, str) else list(phrases)
    wanted = [symbol for symbol in lefts if symbol in named or category_of(symbol) in named]
    if phrases is None:
        wanted = wanted or [start]
    else:  # a name that is no rule's is kept, to be refused with the others
        wanted += [name for name in named if name not in wanted and name not in map(category_of, wanted)]
    tags = sorted({*tags, *classes.tags, *(symbol for rule in rules for symbol in rule.right)}.difference(lefts))
    has_rivals = start in wanted and len(wanted) > 1
    return Model(rules, tags, start, wanted, mode, max_length, classes, is_start_meant or not has_rivals)


def _with_bigrams(corpus: TrainingSet, min_count: int, progress: Progress) -> Model:
    rules, phrases, pieces = grammars.learn(corpus.sentences, corpus.tag_ids, min_count)
    longest = max(end - start for sentence in corpus.sentences for start, end in sentence.phrases)
    model = Model(rules, corpus.tags, phrases[0], phrases, "bigram", max(int(longest), _LEAST_LEARNED_REACH))
    progress("counting rules", 1, 1)
    return replace(model, sequence=learned_sequence(pieces, model.symbols))


def _scored(model: Model, corpus: TrainingSet, epochs: int, progress: Progress) -> Model:
    trainer = ScoreTrainer(corpus.encoded, corpus.tags)
    parser, count = parser_of(model), len(corpus.sentences)
    for first in range(0, count, _SENTENCES_A_REPORT):
        stop = min(first + _SENTENCES_A_REPORT, count)
        trainer.gather(parser, range(first, stop))
        progress("parsing", stop, count)
    return replace(model, mode="scored", weights=trainer.fit(epochs, progress))
