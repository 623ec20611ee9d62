"""The table behind characters.hpp. Saved models depend on every value of it."""

import unicodedata

from csrc.tables.source import array, blocks_of

# In the order of the enum in characters.hpp.
LOWER, UPPER, DIGIT, FOREIGN, MARK, HAN, PUNCTUATION, SYMBOL, EMOJI, CONTROL, SPACE, NEWLINE = range(12)

# Signs that differ in looks alone, beyond what NFKC knows.
LOOKALIKES = {"’": "'", "‘": "'", "ʼ": "'", "‐": "-", "‑": "-", "「": "“", "」": "”", "『": "“", "』": "”", "„": "“"}
LOOKALIKES |= {"«": "“", "»": "”", "・": "·", "‧": "·", "–": "—", "―": "—", "İ": "i"}
# Invisible, but unlike other format characters no part of a word: zero-width space, byte order and direction marks.
SEPARATORS = "\u200b\ufeff\u200e\u200f\u202a\u202b\u202c\u202d\u202e\u2066\u2067\u2068\u2069"


def classify(char: str) -> int:
    point, category = ord(char), unicodedata.category(char)
    if char.isspace():
        return NEWLINE if char in "\n\r\v\f\x1c\x1d\x1e\x85\u2028\u2029" else SPACE
    # By range, so that characters newer than this Unicode are still recognised.
    if 0x3400 <= point <= 0x4DBF or 0x4E00 <= point <= 0x9FFF or 0xF900 <= point <= 0xFAFF or char in "〇々":
        return HAN
    if 0x20000 <= point <= 0x3FFFD:
        return HAN
    if char in SEPARATORS:
        return CONTROL
    if category[0] == "M" or category == "Cf" or 0x1F3FB <= point <= 0x1F3FF:
        return MARK
    if 0x1F000 <= point <= 0x1FAFF or (0x2600 <= point <= 0x27BF and category == "So") or char in "⭐⭕⌚⌛⏰":
        return EMOJI
    if category[0] == "L" and char != "ʼ":
        if "LATIN" not in unicodedata.name(char, "") and char not in "µªº":
            return FOREIGN
        return UPPER if category in ("Lu", "Lt") else LOWER
    if category == "Nl":
        return UPPER
    if category == "Nd" or char in "²³¹⁰⁴⁵⁶⁷⁸⁹₀₁₂₃₄₅₆₇₈₉¼½¾":
        return DIGIT
    if category[0] == "P" or char == "ʼ":
        return PUNCTUATION
    return CONTROL if category[0] == "C" or char == "\ufffd" else SYMBOL


def fold(char: str, kind: int) -> str:
    """Fold case and width, one character to one, so that offsets never move. All digits fold to 0."""
    if kind == DIGIT:
        return "0"
    if kind in (SPACE, NEWLINE):
        return " "
    if kind == SYMBOL and char.isdigit():
        return "①"
    if char in LOOKALIKES:
        return LOOKALIKES[char]
    for step in (lambda c: unicodedata.normalize("NFKC", c), str.lower):
        if len(step(char)) == 1:
            char = step(char)
    return LOOKALIKES.get(char, char)


def entry(point: int) -> int:
    """The class in the top byte, and below it the fold as an XOR, so that most blocks are alike."""
    kind = classify(chr(point))
    return kind << 24 | (0 if kind == CONTROL else point ^ ord(fold(chr(point), kind)))


def source() -> str:
    rows, entries = blocks_of(entry)
    version = f'static const char TABLE_VERSION[] = "{unicodedata.unidata_version}";\n'
    return version + array("CHARACTER_BLOCKS", rows, bits=16) + array("CHARACTER_ENTRIES", entries, bits=32)
