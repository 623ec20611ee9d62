"""The normal forms, by Python's own Unicode database and regular expressions."""

import re
import unicodedata

from fastnp._base._characters import UNICODE_VERSION

SAME_UNICODE = unicodedata.unidata_version == UNICODE_VERSION
_NARROW = {point: point - 0xFEE0 for point in range(0xFF01, 0xFF5F)}
_LOOKALIKES = dict.fromkeys("’‘‛′´ʼʻʽʹʾʿ՚ꞌꞋ᾽\u1ffd", "'") | dict.fromkeys("‐‑‒−⁃˗֊﹣", "-")
_SIGNS = str.maketrans(_LOOKALIKES | dict.fromkeys('"“”「」™®©\xad\u200b\u2060\ufeff'))
HAN = "々〇\u3400-\u4dbf\u4e00-\u9fff\uf900-\ufaff\U00020000-\U0003fffd"


def is_comparable(char):
    """Whether this Python surely knows `char` as the pinned Unicode does. Forms never change once assigned."""
    return SAME_UNICODE or unicodedata.ucd_3_2_0.category(char) == unicodedata.category(char) != "Cn"


def settled(step, text):
    for _ in range(8):
        text, before = step(text), text
        if text == before:
            return text
    raise AssertionError(f"{text!r} does not settle")


def _is_latin(char):
    return char.isalpha() and "LATIN" in unicodedata.name(char, "")


def _backtick(match):
    around = f" {match.string} "[match.start() : match.end() + 2 : 2]
    return "'" if all(_is_latin(char) for char in around) else "\xad"


def _gap(match):
    before, after = match.string[match.start() - 1], match.string[match.end()]
    is_wrap = len(f"a{match[0]}a".splitlines()) > 1
    return "" if is_wrap and (before == "-" or re.fullmatch(f"[{HAN}]+", before + after)) else " "


def _term_step(text):
    text = re.sub("[`｀]", _backtick, text)
    text = re.sub(r"[*＊]+", lambda stars: "*" * _lone_stars(stars[0]), text)
    text = re.sub(r"\s+", _gap, text.translate(_NARROW).translate(_SIGNS).strip())
    return unicodedata.normalize("NFKC", text).casefold()


def _lone_stars(run):
    return sum("*" not in run[max(i - 1, 0) : i] + run[i + 1 : i + 2] for i in range(len(run)))


def term(text):
    return settled(_term_step, text)
