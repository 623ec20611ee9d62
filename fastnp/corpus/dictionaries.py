"""Reads users' dictionary files: jieba's `word[ count][ tag]`, Elasticsearch IK's word a line, and tab-separated."""

import codecs
import os
import re
from collections.abc import Iterator
from pathlib import Path

from fastnp._base.atomic import StrPath
from fastnp._base.errors import FormatError
from fastnp.corpus.decoding import likelier_chinese

_COUNT = re.compile(r"[0-9]+(\.[0-9]+)?([Ee][+-][0-9]+)?")
_TAG = re.compile(r"[A-Za-z][\w$+-]*", re.ASCII)
# Without a count before it, only one of these is taken for a tag: "learning" in "machine learning" is not.
_KNOWN_TAG = re.compile(
    r"n[grstz]?|nr(fg|t)|v[dginq]?|a[dgn]?|d[fg]?|m[gq]?|r[grz]?|u[dgjlvz]?|[tz]g?|eng|[bcefghijklopqsxy]"
)
_PENN_TAG = re.compile("NN[BPS]?|NNPS|VV|VB[DGNPZ]?|JJ|RB")
_COMMENT = re.compile(r"#+(\s|$)|//\s")
_HEADER = re.compile(r'"?((key)?word|term|(关键|单)?词[语条汇]?)s?"? *[\t,;]', re.IGNORECASE)
_REMARK = re.compile(r"\s#\s.*")
# As a spreadsheet saves it. "1,000" and "Paris,Texas" are words.
_COMMA_SEPARATED = re.compile(r"(.*[^0-9,;])[,;]([0-9]+)(?:[,;](\w*))?|(.*[^\0-\x7f])[,;]()([a-z]{1,4})")
_CONTROL = re.compile("[\x00-\x08\x0e-\x1f\ufffd]")


def read_dictionary(path: StrPath) -> Iterator[tuple[str, str]]:
    """Yield (word, tag or ""). Raises FormatError, with its number, for a line that cannot be read."""
    lines = [
        (number, line)
        for number, raw in enumerate(re.split("\r\n?|\n", _decoded(path)), 1)
        if (line := raw.removeprefix("\ufeff").rstrip().lstrip(" \u3000\xa0")) and not _is_comment(line)
    ]
    tabbed = any("\t" in line for _, line in lines)
    for i, (number, line) in enumerate(lines):
        try:
            if _CONTROL.search(line):
                raise ValueError("it holds a control or replacement character; is this a text file?")
            if not (i == 0 and _HEADER.match(line) and not _COUNT.search(line)):
                yield _entry(_REMARK.sub("", line), tabbed)
        except ValueError as error:
            raise FormatError(f"{os.fspath(path)}:{number}: {error}") from None


def _entry(line: str, tabbed: bool) -> tuple[str, str]:
    if "\t" in line:
        return _tab_separated(line)
    if not tabbed and (match := _COMMA_SEPARATED.fullmatch(line)):
        return _tab_separated("\t".join(filter(None, match.groups())))
    return _space_separated(line, tabbed)


def _is_comment(line: str) -> bool:
    """A "#" begins a comment, except in "#hashtag" and "#话题#", which are words."""
    if _COMMENT.match(line):
        return True
    return line.startswith("#") and not re.fullmatch(r"#([^\s#]+#|[A-Za-z]\w*)([ \t][0-9]+)?([ \t]\w{1,3})?", line)


def _decoded(path: StrPath) -> str:
    data = Path(path).read_bytes()
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encoding = "utf-16"
    elif data.startswith(codecs.BOM_UTF8) or _is_mostly_utf8(data):
        encoding = "utf-8"
    else:
        # An accent between Latin letters would pass for half a character of GB18030.
        high, lone = (
            len(re.findall(rb"[\x80-\xff]", data)),
            len(re.findall(rb"(?<![\x80-\xff])[\x80-\xff][\0-\x7f]", data)),
        )
        is_western = 2 * lone > high and re.search(rb"[a-z][\x80-\xff]", data)
        encoding = "cp1252" if is_western else likelier_chinese(data, "gb18030") or "gb18030"
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        number = data[: error.start].decode(encoding, "replace").count("\n") + 1
        raise FormatError(f"{os.fspath(path)}:{number}: it is neither UTF-8, UTF-16, GB18030 nor Big5") from None


def _is_mostly_utf8(data: bytes) -> bool:
    """Judge by whole lines, so that one damaged line is named and does not turn the rest into GB18030."""
    if re.fullmatch(rb"(?:[\xc2-\xd7][\xa1-\xbf]|[\s0-9])+", data) and not data.isascii():
        return False  # a few words of GB18030 can pass for a jumble of Cyrillic and accents
    lines = [line for line in data.splitlines() if not line.isascii()]
    return 2 * sum(line.decode("utf-8", "ignore").encode() == line for line in lines) > len(lines) or not lines


def _tab_separated(line: str) -> tuple[str, str]:
    word, *fields = (" ".join(_unquoted(field.strip()).split()) for field in line.split("\t"))
    if not word:
        raise ValueError("it has no word before its first tab")
    fields = [field for field in fields if field]
    tags = [field for field in fields if not _COUNT.fullmatch(field)]
    if len(fields) > 2 or len(tags) > 1 or not all(map(_TAG.fullmatch, tags)):
        raise ValueError(f"after the word may come a count and a tag, not {' and '.join(map(repr, fields)):.80}")
    return word, "".join(tags)


def _unquoted(field: str) -> str:
    """Undo a spreadsheet's quoting."""
    return field[1:-1].replace('""', '"') if len(field) > 1 and field[0] == field[-1] == '"' else field


def _space_separated(line: str, tabbed: bool) -> tuple[str, str]:
    """A number is a count if a tag follows it, or after a Chinese word: "iPhone 15" is a word, "云计算 15" is not."""
    fields, tag = line.split(), ""
    is_latin = not re.search("[\u2e80-\U0010ffff]", line)
    if len(fields) > 2 and _COUNT.fullmatch(fields[-2]):
        is_own_tag = not is_latin and _TAG.fullmatch(fields[-1]) and not fields[-1].istitle()  # not "小米 14 Pro"
        if is_own_tag or _is_tag(fields[-1]):
            return " ".join(fields[:-2]), fields[-1]
    if tabbed and is_latin:
        pass
    elif len(fields) > 1 and _is_tag(fields[-1]) and not (is_latin and len(fields[-1]) == 1 and fields[-1] != "n"):
        tag = fields.pop()  # but "vitamin c" is a word
    elif len(fields) > 1 and _COUNT.fullmatch(fields[-1]) and (not is_latin or _COUNT.fullmatch(fields[-2])):
        fields.pop()
    return " ".join(fields), tag


def _is_tag(field: str) -> bool:
    return bool(_KNOWN_TAG.fullmatch(field) or _PENN_TAG.fullmatch(field))
