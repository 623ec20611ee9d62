"""Turns a treebank's sentences back into text as a person would type it, which is what the models must read."""

import re
from collections.abc import Mapping, Sequence
from itertools import accumulate
from typing import NamedTuple

from fastnp.corpus.treebanks import Sentence

Words = Sequence[tuple[str, str]]
Phrases = Mapping[str, Sequence[tuple[int, int]]]

_TYPED = {"``": '"', "''": '"', "`": "'"}
_BRACKETS = {"-LRB-": "(", "-RRB-": ")", "-LSB-": "[", "-RSB-": "]", "-LCB-": "{", "-RCB-": "}", "\\/": "/", "\\*": "*"}
_ESCAPE = re.compile("|".join(map(re.escape, _BRACKETS)))
_CLOSES = re.compile(r"[,.;:!?%)\]}”]+|n['’]t|['’](s|re|ve|ll|d|m)", re.IGNORECASE)
_OPENS = re.compile(r"[(\[{“#£€]|[A-Z]{0,2}\$")


class Example(NamedTuple):
    """A text with its right analysis."""

    text: str
    bounds: Sequence[tuple[int, int]]  # of each word, in characters
    labels: Sequence[str]
    phrases: Phrases  # by kind, in words; a kind that is missing is not known
    weight: int = 1  # how many times an epoch shows it
    fold: int = 0  # examples that share their rare words, as those of one document do, must share a fold
    is_copy: bool = False  # a variant of another example, which must not count twice in the lexicon


def typed_example(sentence: Sentence, phrases: Phrases, spaced: bool) -> Example:
    """With the spaces that the sentence records; or else as English is typed or, unless `spaced`, as Chinese is."""
    spaces = getattr(sentence, "spaces", None)
    if spaced:
        return english_example(sentence.tokens, phrases, spaces)
    if spaces is None or all(spaces[:-1]):  # so says a file that does not record them
        return chinese_example(sentence.tokens, phrases)
    written = "".join(word + " " * space for (word, _), space in zip(sentence.tokens, spaces, strict=True))
    return chinese_example(sentence.tokens, phrases, written.rstrip())


def english_example(words: Words, phrases: Phrases, spaces: Sequence[bool] | None = None) -> Example:
    """`spaces` says whether one follows each word; without it, English custom decides."""
    text, bounds, glued = "", [], True
    for i, (word, tag) in enumerate(words):
        typed = _TYPED.get(word) or _ESCAPE.sub(lambda match: _BRACKETS[match[0]], word)
        if spaces is None:
            glued |= bool(_CLOSES.fullmatch(typed)) or tag in ("''", "POS", "HYPH")
        text += "" if glued else " "
        if not (typed == "." and text.endswith(".")):  # the stop of "U.S." ends the sentence too
            text += typed
            bounds.append((len(text) - len(typed), len(text)))
        else:
            bounds.append((len(text), len(text)))
        glued = not spaces[i] if spaces is not None else bool(_OPENS.fullmatch(typed)) or tag in ("``", "HYPH")
    return Example(text, bounds, _compound_tags(words), phrases)


def _compound_tags(words: Words) -> list[str]:
    """A hyphenated word is one token, and takes the tag of its last part. Make that the tag of the whole."""
    tags = [tag for _, tag in words]
    for i in range(2, len(words)):
        if tags[i - 1] == "HYPH" and words[i - 1][0] == "-" and not (tags[i] == tags[i - 2] == "CD"):
            modifies = i + 1 < len(tags) and tags[i + 1].startswith(("NN", "JJ"))
            if tags[i] in ("CD", "RP", "IN") and not modifies:
                tags[i] = "NNP" if tags[i - 2] == "NNP" else "NN"
            elif tags[i] in ("VBN", "VBG", "RP", "IN") or (tags[i] == "NN" and modifies):
                tags[i] = "JJ"
    return tags


def chinese_example(words: Words, phrases: Phrases, text: str | None = None) -> Example:
    """`text`, if given, is the words with white space among them. Otherwise only Latin words are spaced."""
    if text is None:
        text = ""
        for word, _ in words:
            text += " " * bool(re.fullmatch("[0-9A-Za-z]{2}", text[-1:] + word[:1])) + word
    places = [i for i, character in enumerate(text) if not character.isspace()] + [len(text)]
    ends = list(accumulate(len("".join(word.split())) for word, _ in words))
    bounds = [(places[a], places[b - 1] + 1 if b > a else places[a]) for a, b in zip([0, *ends], ends, strict=False)]
    return Example(text, bounds, [tag for _, tag in words], phrases)
