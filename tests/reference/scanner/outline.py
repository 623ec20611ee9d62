"""A text as one profile reads it."""

import re
from array import array
from functools import cache

from csrc.tables import characters as table
from fastnp._base._characters import word_key
from fastnp._base._normaliser import term_form

# An outline has a character for each of the text's. Signs and Han are folded, a letter is an ASCII one of its case, a
# digit is 0, and white space is " " or "\n". These stand for the other classes.
FOREIGN, MARK, EMOJI, CONTROL = "ж", "\u0301", "😀", "\0"

LETTER = "[a-zA-Z]"
ALNUM = "[a-zA-Z0]"
BASE = f"[a-zA-Z0{FOREIGN}]"  # what a word may begin with
WORD = f"[a-zA-Z0{FOREIGN}{MARK}]"
HAN = "[々〇\u3400-\u9fff]"
INVISIBLE = f"[{table.SEPARATORS}]"
SPELLED_APOSTROPHE = "`|&(?:#39|#039|#x27|#8217|apos|rsquo);"

_STAND_INS = {table.FOREIGN: FOREIGN, table.MARK: MARK, table.EMOJI: EMOJI, table.CONTROL: CONTROL, table.NEWLINE: "\n"}


@cache
def _read(character, everyday):
    """Return a character's fold and its outline."""
    if everyday:
        if "\u2e80" <= character <= "\u2fd5" and re.fullmatch(HAN, term_form(character)):
            character = term_form(character)
        if character in "´⁰¹²³⁴⁵⁶⁷⁸⁹":
            return ("'", "'") if character == "´" else ("¹", "¹")
    kind = table.classify(character)
    folded = character if kind == table.CONTROL else table.fold(character, kind)
    if kind in (table.LOWER, table.UPPER):
        letter = folded if re.fullmatch("[a-z]", folded) else "q"
        return folded, letter.upper() if kind == table.UPPER else letter
    if kind == table.HAN and not re.fullmatch(HAN, folded):
        return folded, "字"
    if kind == table.SYMBOL and folded.isalpha():  # a radical, or a letter in a circle
        return folded, "¤"
    return folded, _STAND_INS.get(kind, folded)


@cache
def _common_keys(common_words):
    return set(array("I", common_words))


@cache
def _words(listed):
    return set(listed.split())


class Text:
    """Spaces stand beyond both ends."""

    def __init__(self, written, profile):
        self.written, self.profile, self.everyday = written, profile, profile.rules >= 2
        self.folded = "".join(_read(character, self.everyday)[0] for character in written)
        self.outline = "".join(_read(character, self.everyday)[1] for character in written)
        self._padded = f" {self.outline}{' ' * 8}"

    def at(self, position, pattern):
        """Return the end of a match in the outline, or None. A pattern may look one character behind."""
        match = re.compile(pattern, re.DOTALL).match(self._padded, position + 1)
        return match and match.end() - 1

    def has(self, position, pattern):
        return self.at(position, pattern) is not None

    def word_from(self, start):
        """The outline of the word there, as far as a listed one could go."""
        return self.outline[start : self.at(start, WORD + "{0,24}")]

    def word_up_to(self, end):
        return re.search(WORD + r"{0,24}\Z", self.outline[max(0, end - 24) : max(0, end)])[0]

    def spelling(self, start, end):
        """As the models see a word."""
        first, rest = self.folded[start], self.written[start + 1 : end]
        if self.everyday:
            rest = re.sub(INVISIBLE, "", re.sub(f"(?:{SPELLED_APOSTROPHE})(?=.)", "'", rest))
        return first + "".join(_read(character, self.everyday)[0] for character in rest)

    def lists(self, word, *names):
        """Whether a folded word is in any of these lists of the profile."""
        return any(word in _words(self.profile.words.get(name, "")) for name in names)

    def is_function_word(self, word):
        return self.lists(word, "starters", "connectives")

    def is_common(self, word):
        return word_key(word) in _common_keys(self.profile.common_words)
