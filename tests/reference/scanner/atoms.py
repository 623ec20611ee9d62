"""The pieces that no model may cut."""

import re
import unicodedata
from dataclasses import dataclass

from tests.reference.scanner import stops
from tests.reference.scanner.outline import (
    ALNUM,
    BASE,
    CONTROL,
    EMOJI,
    FOREIGN,
    HAN,
    INVISIBLE,
    LETTER,
    MARK,
    SPELLED_APOSTROPHE,
    WORD,
)

OPENERS, CLOSERS = "([{〈《【〔〖〘〚", ")]}〉》】〕〗〙〛"
_ENTITY = f"&(#{ALNUM}{{1,7}}|[a-z]{{2,8}});"
_TAG_NAME = f"</?{LETTER}{ALNUM}{{0,11}}"
_TAG = rf"{_TAG_NAME}(( ?/)?>| (?={LETTER})(?=[^<>\n]*[a-z]=)[^<>\n]*>)"
_GROUP = rf"\((?=[-+,0]*{LETTER})[-+,0a-zA-Z]{{1,23}}\)"
_RAISED = "¹([-,—−˒]?¹)*"
_JOINT = "|".join(
    [
        "[-_@]",
        f"(?!{_ENTITY})&",
        "'(?!0)",
        r"\+(?=.[-._a-zA-Z0]{0,29}@)",
        "(?<=0)[:/](?=0)",
    ]
)
_EVERYDAY_BARRIER = "|".join(
    [
        r"\[(?=0)[-0,— ]{1,23}(?<=0)\]",  # a citation
        _RAISED,
        r"(?P<tilde>[~〜])((?P=tilde){2,}|(?P=tilde)?(?!(?P=tilde)|[0/$一二两三四五六七八九十]))",  # for tone
    ]
)


@dataclass
class Atom:
    start: int
    end: int
    kind: str  # word, number, address, han, sign, alien or barrier
    shape: str  # its outline, or that of what the models take it for
    spelling: str = ""
    spaced: bool = False
    is_abbreviation: bool = False
    is_divisible: bool = False
    is_quote: bool = False
    is_terminal: bool = False

    @property
    def sign(self):
        """The sign that it is or repeats; else None."""
        return self.shape[0] if self.spelling and not re.match(f"{WORD}|{HAN}", self.shape[-1]) else None


def read_atom(text, start):
    if text.has(start, BASE):
        return _word(text, start, start)
    if end := text.at(start, f"{HAN}{MARK}*"):
        return Atom(start, end, "han", text.outline[start], text.folded[start])
    if end := _picture_end(text, start):
        return _barrier(start, end)
    if text.everyday and (letters := _name_start(text, start)):
        name = _word(text, start, letters)
        if name.kind != "address":
            name.kind, name.shape = "word", "AA"
        return name
    if text.everyday and (end := text.at(start, _EVERYDAY_BARRIER)):
        return _barrier(start, end)
    if text.has(start, f"(?<!{WORD})[#@]{LETTER}") or (start and text.has(start, "(?<=[ ($=])[-.−]0")):
        return _word(text, start, start + 1)
    if end := text.at(start, rf"(?<=\S)'[sS](?!{WORD})"):
        return plain_word(text, start, end)
    if end := text.at(start, f"{_TAG}|{_ENTITY}"):
        return Atom(start, end, "sign", "&", "&") if text.has(start, "&(?i:am)") else _barrier(start, end)
    return _sign(text, start)


def _barrier(start, end):
    return Atom(start, end, "barrier", "\n")


def _picture_end(text, start):
    """An emoji, a control character or a stray mark."""

    def is_symbol(i):
        category = unicodedata.category(text.written[i : i + 1] or " ")
        return text.has(i, f"[{EMOJI}¹①]") or (category[0] == "S" and not text.has(i, "'"))

    if text.written[start] == "\x1b":
        return text.at(start, rf".(\[[0;:?]{{0,30}}{LETTER})?")
    if not text.has(start, EMOJI) and not (is_symbol(start) and text.written.startswith("\ufe0f", start + 1)):
        return text.at(start, f"{CONTROL}|{MARK}")
    end = start + 1 + bool(re.match("[🇦-🇿]{2}", text.written[start:]))
    while text.has(end, MARK) or (text.written[end - 1] == "\u200d" and is_symbol(end)):
        end += 1
    return end


def _sign(text, start):
    end = text.at(start, r"([-.*=_~#!?—…`/+<>'─])\1*|.")
    shape = text.outline[start:end]
    if text.everyday and shape == ".":
        end = stops.footnote_end(text, start) or end
    end = text.at(end, f"{MARK}*")
    parts_a_name = text.has(start, f"(?<={HAN})•{MARK}*{HAN}")
    if not parts_a_name and re.match("##|[①|•‣⁃\u2190-\u21ff\u2501-\u25ff]", shape):
        return _barrier(start, end)
    is_terminal = shape[0] in ".!?。…" + "।॥؟۔։።" * text.everyday
    return Atom(start, end, "sign", shape, shape, is_quote=shape[0] in "\"'“”`*_", is_terminal=is_terminal)


def _name_start(text, start):
    """Where the letters begin in ".NET", "--force", "(S)-form" or "¹³C"."""
    if text.has(start, "[-.]"):
        first = text.at(start, rf"(?<=[\s(\"`“])(--?|\.)(?={LETTER})") or text.at(start, rf"(?<!{WORD})\.(?=[A-Z])")
        if first is None or text.has(first, "[A-Z][a-z]") or text.written[start] not in ".-":
            return None
        word = text.folded[first : first + len(text.word_from(first))]
        if text.outline[start:first] == "-":
            is_short_option = len(word) == 2 and text.has(first, "[a-z]") and not text.is_function_word(word)
            return first if len(word) == 1 or is_short_option else None
        if text.has(start, r"\.[a-z]") and len(word) > 3 and text.is_common(word):
            return None
        return None if text.is_function_word(word) else first
    if text.written[start] == "(" and (end := text.at(start, f"(?<!{WORD}){_GROUP}")):
        kinds = rf"\([A-Z][^)]*\)0|\([^)]*\)-{ALNUM}|\([a-z][^)]{{1,4}}\)[a-z]"
        return end if text.has(start, kinds) else None
    if (end := text.at(start, f"(?<!{WORD})(?<!{HAN}){_RAISED}")) and text.has(end, f"[A-Z]{WORD}?(?!{WORD})"):
        return end
    return None


def plain_word(text, start, end):
    outline = text.outline[start:end]
    if text.everyday:  # an entity has letters and digits that are not the word's
        outline = "".join(
            text.outline[start + match.start()] if len(match[0]) == 1 else "'"
            for match in re.finditer(f"(?:{SPELLED_APOSTROPHE})(?=.)|.", text.written[start:end])
        )
    is_greek = "\u0370" <= text.folded[start] < "\u0400" and (end - start == 1 or "0" in outline)
    if re.search(LETTER, outline) or (FOREIGN in outline and is_greek):
        kind = "word"
    else:
        kind = "alien" if FOREIGN in outline else "number" if "0" in outline else "sign"
    return Atom(start, end, kind, outline, text.spelling(start, end))


def _word(text, start, letters):
    end, joints = text.at(letters, f"{WORD}*"), ""
    plain_end, is_www = end, text.has(start, r"(?i:www)\.")
    while True:
        if _path_begins(text, start, end, "." in joints, is_www):
            return Atom(start, _address_end(text, end), "address", "a")
        if text.everyday and (odd_end := _odd_joint_end(text, end)):
            end = text.at(odd_end, f"{WORD}*")
        elif _joins(text, end, "." in joints):
            joints += text.outline[end]
            end = text.at(end + 1, f"{WORD}*")
        else:
            break
    if "." in joints and ("@" in joints or is_www):
        return Atom(start, end, "address", "a")
    if text.written.startswith(".", end) and stops.is_abbreviation(text, start, end):
        word = plain_word(text, start, end + 1)
        word.is_abbreviation = True
        return word
    suffixes = ["(?<=0)[%‰]", rf"(?<={LETTER})\+\+"]
    suffixes += [f"(?<={LETTER})#(?!{WORD})"] * (end - start == 1) + [rf"(?<={LETTER})\$(?=0)"] * (end - start <= 2)
    word = plain_word(text, start, text.at(end, "|".join(suffixes)) or end)
    word.is_divisible = word.end > plain_end and ("'" in word.spelling[1:] or word.spelling.endswith("%"))
    return word


def _joins(text, position, dotted):
    if not text.has(position, f".{BASE}"):
        return False
    if text.has(position, r"\."):
        is_plain = text.written[position] == "." or text.has(position, r"(?<=0)\.0")
        return is_plain and (dotted or not stops.has_lost_its_space(text, position))
    return text.has(position, "(?<=0),000(?!0)" if text.written[position] == "," else _JOINT)


def _odd_joint_end(text, position):
    """A bracket, a power, an odd apostrophe or an invisible character inside a word."""
    before = text.word_up_to(position)
    if text.written.startswith("(", position) and (end := text.at(position, _GROUP)):
        inside = text.outline[position + 1 : end - 1]
        if len(inside) == 1 or len(before) <= 2 or text.has(end, "0") or re.fullmatch("(?i)[ivx]*", inside):
            return end
        is_rare = not text.is_common(text.folded[position - len(before) : position])
        return end if re.match("[a-z]", before) and ("-" in inside or (re.match("[a-z]", inside) and is_rare)) else None
    if text.has(position, "¹"):
        return text.at(position, _RAISED) if len(before) <= 2 or before.endswith("0") else None
    if text.has(position, "`"):
        is_code = text.has(position - len(before) - 1, "`")
        return None if is_code else text.at(position, f"`(?={LETTER}{WORD}?(?!{WORD}))")
    if match := re.compile(SPELLED_APOSTROPHE).match(text.written, position):
        return match.end() if text.has(match.end(), LETTER) else None
    return position + 1 if re.match(INVISIBLE, text.written[position:]) and text.has(position + 1, BASE) else None


def _path_begins(text, start, position, dotted, is_www):
    if text.written.startswith(":/", position):
        return text.has(position, r"://\S")
    if not (dotted and re.match("/.", text.written[position:], re.DOTALL) and text.has(position - 1, "[a-z]")):
        return False
    return is_www or (not text.has(start, "[A-Z]") and text.has(position + 1, ALNUM))


def _address_end(text, position):
    """The longest stretch whose brackets balance, and that does not end with punctuation."""
    end, depth = position, 0
    for i in range(position, len(text.written)):
        character = text.written[i]
        depth += (character in "([{") - (character in ")]}")
        if not (text.has(i, WORD) or "!" <= character <= "~") or character in '<>"`|' or depth < 0 or i - end >= 100:
            break
        if depth == 0 and character not in ".,;:!?'*":
            end = i + 1
    return end
