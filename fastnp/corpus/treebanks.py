"""`read_corpus`: annotated sentences from CoNLL-2000 columns, CoNLL-U, Penn brackets or the Sinica Treebank."""

import os
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

from fastnp._base.atomic import StrPath
from fastnp._base.errors import FormatError
from fastnp.corpus import gold as _gold
from fastnp.corpus import treebank_formats as formats
from fastnp.corpus.treebank_files import read_lines, treebank_files
from fastnp.corpus.trees import Dependencies, Span, Tree, outermost

_HAN = re.compile("[\u3400-\u9fff]")
_GSD_TAGS = frozenset(
    """'' ( ) , . ... / : `` ADD AS BB CC CD DEC DEV DT EC FW HYPH IN JJ LS MD NN NNB NNP PFA PFN PRD PRP RB SFA SFN
    SFV SLASH UH VC VERB VV WP XX""".split()  # noqa: SIM905
)


@dataclass(slots=True)
class Sentence:
    """An annotated sentence.

    `tokens` are (word, tag) pairs and `phrases` are ordered, disjoint, half-open spans over them. `tree` is the
    structure that they were read from, and `spaces` says whether a space follows each token; each is None where
    the format does not record it.
    """

    tokens: list[tuple[str, str]]
    phrases: list[Span]
    tree: Tree | Dependencies | None = field(default=None, repr=False, kw_only=True)
    spaces: list[bool] | None = field(default=None, repr=False, kw_only=True)


def read_corpus(path: StrPath, kind: str | None = "base") -> list[Sentence]:
    """Read a treebank file, or every file under a folder in order of name. The content decides the format.

    `kind` is "base", "maximal", or None for tokens and trees without phrases. Files may be gzipped. In a folder,
    hidden files, READMEs and licences are passed over. Raises FormatError for a malformed line, for a kind that
    the format cannot give, and for a corpus without a sentence.
    """
    if kind not in ("base", "maximal", None):
        raise ValueError(f"kind must be 'base', 'maximal' or None, not {kind!r}")
    sentences: list[Sentence] = []
    for file in treebank_files(path):
        lines = read_lines(file)
        try:
            name = formats.recognise(lines)
            if name is not None:
                sentences += _READERS[name](lines, kind)
        except formats.BadLine as error:
            raise FormatError(f"{file}:{error.number}: {error}") from None
    if not sentences:
        raise FormatError(f"{os.fspath(path)}: it holds no sentences")
    return sentences


def _from_columns(lines: list[str], kind: str | None) -> Iterator[Sentence]:
    for number, tokens, spans in formats.columns(lines):
        if kind is not None and spans is None:
            raise formats.BadLine(number, f"{kind} phrases need a third column, with labels such as B-NP")
        if kind == "maximal":
            raise formats.BadLine(number, "CoNLL-2000 columns give base phrases only, not maximal ones")
        yield Sentence(tokens, spans if kind and spans else [])


def _from_conllu(lines: list[str], kind: str | None) -> Iterator[Sentence]:
    parsed = list(formats.conllu(lines))
    is_gsd = _is_gsd([token for sentence in parsed for token in sentence.tokens])
    for sentence in parsed:
        tokens, tree, phrases = sentence.tokens, sentence.tree, []
        if kind == "maximal" and not is_gsd:
            cause = "CoNLL-U gives maximal phrases only for Chinese with the XPOS tags of UD GSD"
            raise formats.BadLine(sentence.line, f"{cause}; read this file for base phrases, or with kind=None")
        if kind is not None:
            if tree is None:
                raise formats.BadLine(sentence.line, f"{kind} phrases need a head for every word of this sentence")
            if not is_gsd:
                yield _as_written(sentence, tree)
                continue
            tags = [tag for _, tag in tokens]
            phrases = _gold.gsd_base(tree, tags) if kind == "base" else outermost(_gold.gsd_noun_phrases(tree, tags))
        yield Sentence(tokens, phrases, tree=tree, spaces=sentence.spaces)


def _as_written(sentence: formats.Conllu, tree: Dependencies) -> Sentence:
    """With universal tags and base phrases. A contraction is one word, annotated as its first part."""
    if "_" in sentence.universal_tags:
        cause = "base phrases need a universal tag (UPOS) for every word of this sentence"
        raise formats.BadLine(sentence.line, f"{cause}; read this file with kind=None for its tokens and tags")
    tokens: list[tuple[str, str]] = []
    spaces, firsts = [], []
    word_of: list[int] = []  # by token
    while (first := len(word_of)) < len(sentence.tokens):
        stop, written = sentence.contractions.get(first, (0, sentence.tokens[first][0]))
        stop = min(max(stop, first + 1), len(sentence.tokens))
        word_of += [len(tokens)] * (stop - first)
        tokens.append((written, sentence.universal_tags[first]))
        spaces.append(sentence.spaces[stop - 1])
        firsts.append(first)
    heads = [word_of[tree.heads[first]] if tree.heads[first] >= 0 else -1 for first in firsts]
    for word in range(len(heads) if sentence.contractions else 0):  # joining the parts may have closed a cycle
        above, steps = heads[word], 0
        while above not in (-1, word) and steps < len(heads):
            above, steps = heads[above], steps + 1
        if above == word:
            heads[word] = -1
    tree = Dependencies(tuple(heads), tuple(tree.relations[first] for first in firsts))
    return Sentence(tokens, _gold.ud_base(tree, [tag for _, tag in tokens]), tree=tree, spaces=spaces)


def _is_gsd(tokens: list[tuple[str, str]]) -> bool:
    chinese = sum(_HAN.search(word) is not None for word, _ in tokens)
    return chinese >= 0.2 * len(tokens) and sum(tag in _GSD_TAGS for _, tag in tokens) >= 0.8 * len(tokens)


def _tokens_of(tree: Tree) -> list[tuple[str, str]]:
    return [(leaf.word or "", leaf.label) for leaf in tree.leaves() if leaf.is_token]


def _from_penn(lines: list[str], kind: str | None) -> Iterator[Sentence]:
    # A tree of markup alone gives a sentence without tokens, so that sentences and trees correspond.
    for tree in formats.penn(lines):
        tokens = _tokens_of(tree)
        find = _gold.penn_base if kind == "base" else _gold.penn_maximal
        yield Sentence(tokens, find(tree, [tag for _, tag in tokens]) if kind else [], tree=tree)


def _from_sinica(lines: list[str], kind: str | None) -> Iterator[Sentence]:
    if kind == "base":
        raise formats.BadLine(1, "the Sinica Treebank gives maximal phrases only, so the kind must be 'maximal'")
    for tree in formats.sinica(lines):
        yield Sentence(_tokens_of(tree), _gold.sinica_maximal(tree) if kind else [], tree=tree)


_READERS: dict[str, Callable[[list[str], str | None], Iterator[Sentence]]] = {
    "columns": _from_columns,
    "conllu": _from_conllu,
    "penn": _from_penn,
    "sinica": _from_sinica,
}
