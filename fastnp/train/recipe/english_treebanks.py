"""The English treebanks as examples: MASC and CRAFT for tags and phrases, and GUM for tags."""

import re
import zlib
from collections.abc import Iterator
from pathlib import Path

from fastnp.corpus.examples import Example, Phrases, english_example
from fastnp.corpus.locations import masc_files
from fastnp.corpus.treebanks import Sentence, read_corpus
from fastnp.corpus.trees import Tree
from fastnp.train.recipe.silver import TEACHER_FOLDER

MASC_PARSES = TEACHER_FOLDER / "english-parses.xz"

# Penn's IN is both a preposition and this, which the models had better tell apart. Users see IN.
SUBORDINATOR = "IN+clause"
_SUBORDINATORS = ("although", "because", "if", "once", "so", "that", "though", "unless", "whereas", "whether", "while")

_AFTER_PREPOSITIONS = ("NN", "DT", "PDT", "PRP", "CD", "JJ", "VBG", "$", "W")
_WORD_TAGS = frozenset(
    """ADD CC CD DT EX FW IN JJ JJR JJS LS MD NN NNP NNPS NNS PDT POS PRP PRP$ RB RBR RBS RP SYM TO UH VB VBD VBG VBN
    VBP VBZ WDT WP WP$ WRB $ HYPH""".split()  # noqa: SIM905
)
_RENAMED = {"PRO$": "PRP$", "BES": "VBZ", "HVS": "VBZ", "AFX": "JJ", "NFP": ":"}
_OPENERS, _CLOSERS = ("-LRB-", "-LSB-", "-LCB-", "(", "[", "{"), ("-RRB-", "-RSB-", "-RCB-", ")", "]", "}")
_QUOTE_TAGS = ('"', "'", "``", "''")
# Treebanks cut these in two, but people type them, and the scanner reads them, as one word.
_FUSED = {("can", "not"): "MD", ("gon", "na"): "VBG", ("wan", "na"): "VBP", ("got", "ta"): "VBP"}


def masc_examples() -> list[Example]:
    return [example for file in masc_files(held_out=False) for example in read(file)]


def read(file: Path) -> Iterator[Example]:
    if file.suffix == ".conllu":
        for sentence in read_corpus(file, None):
            if words := tidy(sentence.tokens):
                yield english_example(words, {}, sentence.spaces)
        return
    for base, maximal in zip(read_corpus(file, "base"), read_corpus(file, "maximal"), strict=True):
        words, phrases = _with_brackets(base, {"base": base.phrases, "maximal": maximal.phrases})
        if words := tidy(words):
            yield english_example(words, phrases)


def _with_brackets(sentence: Sentence, phrases: Phrases) -> tuple[list[tuple[str, str]], Phrases]:
    """Put back the round brackets that MASC files under CODE, with its markup."""
    assert isinstance(sentence.tree, Tree)
    words: list[tuple[str, str]] = []
    places: list[int] = []
    for leaf in sentence.tree.leaves():
        if leaf.is_token:
            places.append(len(words))
        if leaf.is_token or (leaf.label == "CODE" and leaf.word in ("-LRB-", "-RRB-")):
            words.append((leaf.word or "", leaf.label))

    def moved(start: int, end: int) -> tuple[int, int]:
        start, end = places[start], places[end - 1] + 1
        still_open = sum((word == "-LRB-") - (word == "-RRB-") for word, _ in words[start:end])
        return start, end + (still_open > 0 and words[end : end + 1] == [("-RRB-", "CODE")])

    return words, {kind: [moved(*span) for span in spans] for kind, spans in phrases.items()}


def tidy(tokens: list[tuple[str, str]]) -> list[tuple[str, str]]:
    """Bring the corpora's tags and spellings to one convention. Return no words for a sentence beyond repair."""
    words: list[tuple[str, str]] = []
    quoting = False
    for i, (word, tag) in enumerate(tokens):
        word, tag = word.replace("RSQUO", "’"), _RENAMED.get(tag, tag)
        if word == "?" and tag != ".":  # MASC has "?" for characters that were lost
            word = {"POS": "'", "HYPH": "-", ":": "--"}.get(tag, word)
        if word in _OPENERS or word in _CLOSERS:
            tag = "-LRB-" if word in _OPENERS else "-RRB-"
        elif tag in _QUOTE_TAGS:
            closes_only = i + 1 == len(tokens) or (i > 0 and tokens[i - 1][0] in (".", "?", "!"))
            quoting = tag == "``" if tag in ("``", "''") and word != '"' else not (quoting or closes_only)
            word, tag = '"' if word.startswith("?") else word, "``" if quoting else "''"
        elif tag in (",", ".", ":"):
            tag = "," if word == "," else "." if re.fullmatch(r"\.|[?!]+", word) else ":"
        elif tag not in _WORD_TAGS or "$$" in word:
            return []
        elif tag == "TO" and i + 1 < len(tokens) and tokens[i + 1][1].startswith(_AFTER_PREPOSITIONS):
            tag = "IN"  # as the teacher and most of MASC have it
        elif tag == "IN" and word.lower() in _SUBORDINATORS:
            tag = SUBORDINATOR
        fused = words and _FUSED.get((words[-1][0].lower(), word.lower()))
        if fused and zlib.crc32(repr(tokens).encode()) % 4:
            words[-1], word = (words[-1][0] + word, fused), ""
        words.append((word, tag))
    return words
