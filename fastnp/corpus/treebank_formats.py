"""The syntax of the four treebank formats. Each parser takes a file's lines and raises `BadLine`."""

import re
from collections.abc import Iterator
from itertools import groupby
from sys import intern  # of tags: a corpus takes less memory, and chunkers know a tag by its address
from typing import NamedTuple

from fastnp.corpus.trees import MAX_DEPTH, Dependencies, Span, Tree

Tokens = list[tuple[str, str]]

_CHUNK_LABEL = re.compile(r"O|([BIESLU])(?:-(\S+))?")
_SINICA_LINE = re.compile(r"\s*#\d+:\S*\s+(?=[^\s(]+\()")
_SINICA_PART = re.compile(r"([^()|]*)([()|])")
_PENN_PART = re.compile(r"[()]|[^ \t()]+")
_CONLLU_ID = re.compile(r"[0-9]{1,9}(?:[-.][0-9]{1,9})?")
_CONLLU_HEAD = re.compile(r"[0-9]{1,9}")


class BadLine(Exception):
    def __init__(self, number: int, cause: str) -> None:
        super().__init__(cause)
        self.number = number


def _fields(line: str) -> list[str]:
    """Split at tabs if they alone give a row, so that a word may hold a space; else at any blanks."""
    fields = [field.strip(" ") for field in line.split("\t") if field.strip(" ")]
    if len(fields) >= 3 or (len(fields) == 2 and " " not in fields[1] and not _CHUNK_LABEL.fullmatch(fields[1])):
        return fields
    return re.findall(r"[^ \t]+", line)


def _is_labelled(fields: list[str]) -> bool:
    return len(fields) >= 3 and _CHUNK_LABEL.fullmatch(fields[2]) is not None


def _is_comment(line: str) -> bool:
    """A row can start with "#" too: it is a word and a tag in the Penn Treebank."""
    return line.startswith("#") and not _is_labelled(fields := _fields(line)) and fields != ["#", "#"]


def recognise(lines: list[str]) -> str | None:
    """Return the format's name, judged by the first line that is no comment; None if there is no such line."""
    for number, line in enumerate(lines, 1):
        if _SINICA_LINE.match(line):
            return "sinica"
        if not line.strip() or _is_comment(line) or (line.startswith(("*x*", "<")) and not _is_labelled(_fields(line))):
            continue
        fields = _fields(line)
        if _CONLLU_ID.fullmatch(fields[0]) and len(fields) > 4:
            return "conllu"
        if _is_labelled(fields):
            return "columns"
        if line.lstrip().startswith("(") and fields not in (["(", "-LRB-"], ["(", "("]):
            return "penn"
        if len(fields) in (2, 3):
            return "columns"
        raise BadLine(number, "this is not CoNLL-2000 columns, CoNLL-U, Penn brackets or a Sinica tree")
    return None


def _blocks(lines: list[str]) -> Iterator[list[tuple[int, str]]]:
    """Yield the runs of lines between blank ones, with their numbers."""
    for filled, run in groupby(enumerate(lines, 1), key=lambda item: bool(item[1].strip())):
        if filled:
            yield list(run)


def columns(lines: list[str]) -> Iterator[tuple[int, Tokens, list[Span] | None]]:
    """Yield (first line, tokens, NP spans); the spans are None if the file has only words and tags."""
    width = 0
    for block in _blocks(lines):
        tokens: Tokens = []
        spans: list[Span] = []
        is_open = False
        for number, line in block:
            if (not tokens and _is_comment(line)) or line.startswith("-DOCSTART-"):
                continue
            fields = _fields(line)
            width = width or max(len(fields), 2)
            if len(fields) != width:
                raise BadLine(number, f"expected {width} columns, found {len(fields)}")
            position = len(tokens)
            tokens.append((fields[0], intern(fields[1])))
            if width == 2:
                continue
            label = _CHUNK_LABEL.fullmatch(fields[2])
            if label is None:
                raise BadLine(number, f"{fields[2]!r} is not a chunk label such as B-NP, I-NP or O")
            is_noun_phrase = label[1] is not None and label[2] in ("NP", None)
            if is_noun_phrase:
                start = spans.pop()[0] if is_open and label[1] in "IEL" else position
                spans.append((start, position + 1))
            is_open = is_noun_phrase and label[1] in "BI"
        if tokens:
            yield block[0][0], tokens, spans if width > 2 else None


class Conllu(NamedTuple):
    """One sentence."""

    line: int  # its first
    tokens: Tokens  # with the treebank's own tags, where it has them
    tree: Dependencies | None  # None if heads are missing
    spaces: list[bool]  # whether one follows each token
    universal_tags: list[str]
    contractions: dict[int, tuple[int, str]]  # by the first token: the token after the last, and what is written


def conllu(lines: list[str]) -> Iterator[Conllu]:
    for block in _blocks(lines):
        tokens: Tokens = []
        heads, relations, spaces, numbers, universal_tags, contractions = [], [], [], [], [], {}
        fused_end, space_after_fused = 0, True  # of the last multiword token, whose parts are written together
        for number, line in block:
            if line.startswith("#"):
                continue
            fields = line.strip(" \t").split("\t")
            if len(fields) == 1:
                fields = line.split()
            if len(fields) != 10:
                raise BadLine(number, f"expected 10 tab-separated columns, found {len(fields)}")
            index, word, _, universal, specific, _, head, relation, _, notes = fields
            if not _CONLLU_ID.fullmatch(index):
                raise BadLine(number, f"{index!r} is not a word index")
            space = "SpaceAfter=No" not in notes.split("|")
            if "-" in index:
                fused_end, space_after_fused = int(index.partition("-")[2]), space
                contractions[len(tokens)] = fused_end, word
            if not index.isdigit():
                continue
            if int(index) != len(tokens) + 1:
                raise BadLine(number, f"expected word index {len(tokens) + 1}, found {index}")
            if head != "_" and not _CONLLU_HEAD.fullmatch(head):
                raise BadLine(number, f"head {head!r} is not a word index")
            tokens.append((word, intern(universal if specific == "_" else specific)))
            heads.append(-2 if head == "_" else int(head) - 1)
            relations.append(relation)
            spaces.append(space if len(tokens) > fused_end else len(tokens) == fused_end and space_after_fused)
            numbers.append(number)
            universal_tags.append(intern(universal))
        if tokens:
            _check_heads(heads, numbers)
            tree = None if -2 in heads else Dependencies(tuple(heads), tuple(relations))
            yield Conllu(numbers[0], tokens, tree, spaces, universal_tags, contractions)


def _check_heads(heads: list[int], numbers: list[int]) -> None:
    for head, number in zip(heads, numbers, strict=True):
        if head >= len(heads):
            raise BadLine(number, f"head {head + 1} is past the sentence's {len(heads)} words")
    reached_from = [-1] * len(heads)
    for token in range(len(heads)):
        above = token
        while above >= 0 and reached_from[above] < 0:
            reached_from[above], above = token, heads[above]
        if above >= 0 and reached_from[above] == token:
            raise BadLine(numbers[above], f"word {above + 1} depends on itself through its heads")


def penn(lines: list[str]) -> Iterator[Tree]:
    """Yield each top-level bracket. An unlabelled one gets the label ""."""
    stack: list[tuple[int, list[str], list[Tree]]] = []  # for each open bracket: line, bare items, children
    for number, line in enumerate(lines, 1):
        if not stack and line.startswith(("#", "*x*", "<")):  # comments, and the LDC's banners and markup
            continue
        for part in _PENN_PART.findall(line):
            if part == "(":
                if len(stack) == MAX_DEPTH:
                    raise BadLine(stack[0][0], f"this tree is not closed, or is over {MAX_DEPTH} brackets deep")
                stack.append((number, [], []))
            elif not stack:
                if not part.isspace():
                    raise BadLine(number, f"{part!r} stands outside every tree")
            elif part == ")":
                node = _penn_node(*stack.pop())
                if stack:
                    stack[-1][2].append(node)
                else:
                    yield node
            elif stack[-1][2]:
                if not part.isspace():
                    raise BadLine(number, f"{part!r} has no tag")
            else:
                stack[-1][1].append(part)
    if stack:
        raise BadLine(stack[0][0], "the tree that starts here is never closed")


def _penn_node(number: int, items: list[str], children: list[Tree]) -> Tree:
    if len(items) == 2 and not children:
        return Tree(intern(items[0]), (), items[1].strip())
    if len(items) == 3 and items[1] == "-NONE-" and not children:  # a trace without its own brackets, as in MASC
        return Tree(items[0], (Tree(items[1], (), items[2]),))
    if len(items) > 1 or not children:
        raise BadLine(number, f"expected (TAG word) or (LABEL subtrees), found ({' '.join(items)}")
    return Tree("".join(items), tuple(children))


def sinica(lines: list[str]) -> Iterator[Tree]:
    """Yield each line's tree. Semantic roles are dropped, and so is the punctuation after the tree."""
    for number, line in enumerate(lines, 1):
        prefix = _SINICA_LINE.match(line)
        if prefix is not None:
            yield _sinica_tree(number, line[prefix.end() :])
        elif line.strip() and (not line.startswith("#") or line[1:2].isdigit()):
            raise BadLine(number, "expected a Sinica tree such as #1:1.[0] NP(Head:Nab:word)#")


def _sinica_tree(number: int, text: str) -> Tree:
    stack: list[tuple[str, list[Tree]]] = []
    for part in _SINICA_PART.finditer(text):
        item, mark = part.groups()
        names = item.split(":")
        if mark == "(":
            if len(stack) == MAX_DEPTH:
                raise BadLine(number, f"this tree is over {MAX_DEPTH} brackets deep")
            stack.append((names[-1], []))
            continue
        if not stack:
            raise BadLine(number, f"{mark!r} stands before the tree's first bracket")
        if len(names) > 1:
            stack[-1][1].append(Tree(intern(names[-2]), (), names[-1]))
        elif item.strip():
            raise BadLine(number, f"expected role:tag:word, found {item!r}")
        if mark == ")":
            label, children = stack.pop()
            if stack:
                stack[-1][1].append(Tree(label, tuple(children)))
                continue
            rest = text[part.end() :].strip()
            if rest and not rest.startswith("#"):
                raise BadLine(number, f"{rest[:20]!r} follows the end of the tree")
            return Tree(label, tuple(children))
    raise BadLine(number, "the tree is never closed")
