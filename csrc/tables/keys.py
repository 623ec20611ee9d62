"""The tables of the normaliser's level KEY, in version 1. People store keys, so these never change."""

import re
import unicodedata

from csrc.tables import characters, plurals, scripts, terms
from csrc.tables.source import KIND_SHIFT, array, expansion, function, pair_array

# In the order of the enum in _base/_keys.pxi.
LETTER, IDEOGRAPH, DOUBTFUL, SYMBOL, GAP, SIGN, UNSETTLED, APOSTROPHE, DROPPED = range(9)

SIGNS = ".,:/&@#*"
KEPT_SIGNS = "+$%‰"
ACCENTS = re.compile(
    "[\u0300-\u036f\u1ab0-\u1aff\u1dc0-\u1dff\u20d0-\u20ff\ufe20-\ufe2f"
    "\ufe00-\ufe0f\U000e0100-\U000e01ef\U0001f3fb-\U0001f3ff]"  # also variation selectors and skin tones
)
PLAIN_LETTERS = {"æ": "ae", "œ": "oe", "þ": "th", "ð": "d", "ё": "е", "ѐ": "е", "ѝ": "и"}
PLAIN_LETTERS |= {char.upper(): plain.upper() for char, plain in PLAIN_LETTERS.items()} | {"ı": "i", "ȷ": "j"}


def unaccent(char: str) -> str:
    """Only Latin and Greek lose their marks: elsewhere a mark makes another letter."""
    name = unicodedata.name(char, "")
    if name.startswith(("LATIN", "GREEK")) and char.isalpha():
        char = unicodedata.normalize("NFD", char)[0]
        if stroked := re.fullmatch(r"LATIN (SMALL|CAPITAL) LETTER (\w) WITH (?!SMALL).*", unicodedata.name(char)):
            char = stroked[2].lower() if stroked[1] == "SMALL" else stroked[2]
    return PLAIN_LETTERS.get(char, char)


def kind_and_form(char: str) -> tuple[int, str]:
    """For a character of a term."""
    category = unicodedata.category(char)
    if char == "'":
        return APOSTROPHE, char
    if char in SIGNS or char == "⁄":
        return SIGN, char.replace("⁄", "/")
    if category == "Cf" or ACCENTS.match(char):
        return DROPPED, char
    if characters.classify(char) == characters.HAN:
        form = scripts.simplified().get(char, char)
        return DOUBTFUL if any(form == pair[0] for pair, _, _ in scripts.RESPELLED) else IDEOGRAPH, form
    if category[0] in "LMN":
        return (LETTER, unaccent(char)) if len(unaccent(char)) == 1 else (UNSETTLED, char)
    if char not in KEPT_SIGNS and (char.isascii() or category[0] in "PZ" or category in ("Cc", "Sk")):
        return GAP, " "
    return SYMBOL, char


def key_entry(char: str) -> int:
    """A kind, and below it as an XOR what to write for the character."""
    role, form = terms.role_and_form(char)
    kind, form = kind_and_form(form)
    if role not in (terms.SIMPLE, terms.LINE_BREAK) and kind < SIGN:
        kind, form = UNSETTLED, char
    return kind << KIND_SHIFT | ord(char) ^ ord(form)


def source() -> str:
    respellings = dict(sorted(scripts.respellings().items()))
    return (
        function("key_entry", key_entry, bits=32)
        + expansion("unaccent", unaccent)
        + pair_array("NEIGHBOURS", respellings)
        + array("RESPELLINGS", map(ord, respellings.values()), bits=32)
        + plurals.source()
    )
