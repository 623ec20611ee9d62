"""The normal forms, by Python's own Unicode database and regular expressions."""

import re
import unicodedata

from fastnp._base._characters import UNICODE_VERSION
from fastnp._base._normaliser import simplified_form, term_key

SAME_UNICODE = unicodedata.unidata_version == UNICODE_VERSION
_NARROW = {point: point - 0xFEE0 for point in range(0xFF01, 0xFF5F)}
_LOOKALIKES = dict.fromkeys("’‘‛′´ʼʻʽʹʾʿ՚ꞌꞋ᾽\u1ffd", "'") | dict.fromkeys("‐‑‒−⁃˗֊﹣", "-")
_DIRECTIONS = "\u200e\u200f\u202a\u202b\u202c\u202d\u202e\u2066\u2067\u2068\u2069"
_SIGNS = str.maketrans(_LOOKALIKES | dict.fromkeys('"“”「」™®©\xad\u200b\u2060\ufeff' + _DIRECTIONS))
HAN = "々〇\u3400-\u4dbf\u4e00-\u9fff\uf900-\ufaff\U00020000-\U0003fffd"
LETTER = rf"[^\W_{HAN}]"
_PLAIN_LETTERS = str.maketrans({"ø": "o", "Ø": "O", "æ": "ae", "Æ": "AE", "ł": "l", "ё": "е"})


def is_comparable(char):
    """Whether this Python surely knows `char` as the pinned Unicode does. Forms never change once assigned."""
    if "\u2e81" <= char <= "\u2ef3":  # radicals, whose ideographs unicodedata does not have
        return False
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


def unaccented(text):
    """Enough for the letters that the tests use."""
    plain = (
        unicodedata.normalize("NFD", c)[0] if unicodedata.name(c, "")[:5] in ("LATIN", "GREEK") else c for c in text
    )
    plain = "".join(c for c in plain if unicodedata.category(c) != "Cf").translate(_PLAIN_LETTERS)
    return re.sub("[\u0300-\u036f\ufe0f]", "", plain)


def singular(word):
    """The table of endings is tested by itself, word by word."""
    return term_key(word) if word.islower() else word


def _sign(match):
    before, sign, after = match.string[: match.start()], match[0], match.string[match.end() :]
    lone_before, lone_after = re.search(f"(?<!{LETTER})[a-z]$", before), re.match(f"[a-z](?!{LETTER})", after)
    if sign == "." and lone_after and re.search(f"(?<!{LETTER})[a-z]{{1,2}}$", before):
        return ""
    is_kept = {
        ".": re.match(LETTER, after) and not before.endswith("."),
        "#": lone_before,
        "*": lone_before,
        "@": re.match(LETTER, after) and re.match(LETTER, before[-1:]),
        "&": re.match(r" ?[\w+$%]", after) and re.search(r"[\w+$%] ?$", before),
    }.get(sign, re.fullmatch("[0-9]{2}", before[-1:] + after[:1]) or (sign == "/" and lone_before and lone_after))
    return sign if is_kept else " "


def _key_step(text):
    text = re.sub(r"[^\w.,:/&@#*+$%'\u0300-\u036f]|_", " ", simplified_form(term(text)))
    text = re.sub(f"(?<=[^ 0'])'+s(?!{LETTER})", "", unaccented(text)).replace("'", "")
    text = re.sub(" ?& ?", "&", re.sub("[.,:/&@#*]", _sign, re.sub(" +", " ", text)))
    text = re.sub(f"(?<!{LETTER})(?<![.]){LETTER}+(?!{LETTER}|[.])", lambda word: singular(word[0]), text)
    return re.sub(f" (?=[{HAN}])|(?<=[{HAN}]) ", "", " ".join(text.split()))


def key(text):
    return settled(_key_step, text)
