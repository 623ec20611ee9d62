"""What one line of a dictionary says. Where the line alone cannot tell, the file's `Habits` do."""

import re
import unicodedata
from typing import NamedTuple

HAN = re.compile("[\u2e80-\u2fdf\u3040-\u9fff\uf900-\ufaff\U00020000-\U0003ffff]")
COUNT = re.compile(r"[0-9]+(\.[0-9]+)?([Ee][+-]?[0-9]+)?")
TAG = re.compile(r"[A-Za-z][\w$+-]*", re.ASCII)

# Without a count before it, only one of these is surely a tag: "learning" in "machine learning" is not.
_KNOWN_TAG = re.compile(
    r"n[grstzx]?|nr(fg|[tjf12])|nsf|v[dginq]?|a[dgn]?|d[fg]?|m[gq]?|r[grz]?|u[dgjlvz]?|ude[123]|[tz]g?|eng"
    r"|[bcefghijklopqsxy]|NN[BPS]?|NNPS|VV|VB[DGNPZ]?|JJ|RB"
)
_KNOWN_LABEL = re.compile("PER|PERSON|LOC|ORG|GPE|MISC|PRODUCT|PROPN|NOUN|VERB|ADJ|ADV")
_KNOWN_CHINESE_TAG = re.compile("n[a-z]{1,2}[0-9]?|N[RT]|VA|AD|TIME|[专名动形容副]{1,3}词|[人地]名|机构名")
_DAMAGED_COUNT = re.compile(r"[-+(]?[0-9]\S*|\?+|-|NaN|N/?A|null")
_SYLLABLE = re.compile("(?:[zcs]h|[b-df-hj-np-tw-z])?[aeiouv]{1,3}(?:ng|n|r)?[0-5]?")
_GLOSS = re.compile(r"(?<=[\u3400-\u9fff]) ?[(（\[【]([^()（）\[\]【】]{1,200})[)）\]】]")
_CEDICT = re.compile(r"(\S+) (\S+) \[[^\]]*\] /.*")


class Entry(NamedTuple):
    word: str
    tag: str = ""
    frequency: str = ""  # its count, as it is written


class Habits(NamedTuple):
    """What most of a file's lines do."""

    tabbed: bool = False  # any line has a tab
    counted: bool = False  # a Chinese word has a count after it
    labelled: bool = False  # a Chinese word has some Latin label after it
    counted_and_labelled: bool = False  # any word has a count and then a label
    columns: bool = False  # two or more numbers end the line


def is_known_tag(field: str, word: str = "") -> bool:
    """Whether `field` is a tag even without a count before it. After a Chinese `word`, more are."""
    if _KNOWN_TAG.fullmatch(field):
        return True
    if HAN.search(word):
        return bool(_KNOWN_LABEL.fullmatch(field) or _KNOWN_CHINESE_TAG.fullmatch(field))
    return bool(_KNOWN_LABEL.fullmatch(field)) and word != word.upper()


def is_pinyin(text: str, word: str) -> bool:
    """Whether `text` has a syllable for each character of `word`, with marks or breaks that no other word has."""
    letters = unicodedata.normalize("NFD", text[:400].lower())
    plain = re.sub("[\u0300-\u030c:]", "", letters)
    if not re.search(r"[\u0300-\u030c']|[a-z][0-5]? [a-z]|[a-z][1-5][a-z]", letters):
        return False
    rest, syllables = _SYLLABLE.subn("", plain)
    return not rest.strip(" '") and 0 < len(HAN.findall(word)) - syllables + 1 <= 1 + len(word) // 3


def from_cells(cells: list[str]) -> Entry:
    """The word comes first. Of the rest, only a count and a tag matter."""
    word, *rest = cells
    if not word:
        raise ValueError("it has no word in its first column")
    if rest and is_pinyin(word, rest[0]):
        word, rest[0] = rest[0], word
    labels = [cell for cell in rest if TAG.fullmatch(cell) and not is_pinyin(cell, word)]
    tag = next((label for label in labels if is_known_tag(label, word)), labels[0] if labels else "")
    is_for_typing = any(is_pinyin(cell, word) for cell in rest)  # an input method's weight, which may be 0
    return Entry(word, tag, "" if is_for_typing else next(filter(COUNT.fullmatch, rest), ""))


def from_spaces(line: str, habits: Habits) -> list[Entry]:
    """jieba's `word[ count][ tag]`, whose word may hold spaces. Two entries come of a line that may mean either."""
    if " " not in line and not _GLOSS.search(line):
        return [Entry(line)]
    if cedict := _CEDICT.fullmatch(line):
        return [Entry(word) for word in dict.fromkeys(cedict.groups())]
    line = _GLOSS.sub(lambda found: "" if is_pinyin(found[1], line[: found.start()]) else found[0], line, count=1)
    fields = line.split()
    if len(fields) == 1:
        return [Entry(line)]
    return _chinese(fields, habits) if HAN.search(line) else _latin(fields, habits)


def _latin(fields: list[str], habits: Habits) -> list[Entry]:
    """A number is a count if a tag or another number follows it: "iPhone 15" is a word."""
    *before, last = fields
    word, whole = " ".join(before), Entry(" ".join(fields))
    has_count = len(before) > 1 and COUNT.fullmatch(before[-1])
    if has_count and (is_known_tag(last, word) or (habits.counted_and_labelled and _is_label(last))):
        return [Entry(" ".join(before[:-1]), last, before[-1])]
    for i in range(1, len(fields) - 2):
        if COUNT.fullmatch(fields[i]) and len(tag := fields[i + 1]) > (tag != "n") and _KNOWN_TAG.fullmatch(tag):
            return [Entry(" ".join(fields[:i]), tag, fields[i])]
    if habits.tabbed:
        return [whole]
    if is_known_tag(last, word) and (len(last) > 1 or last == "n"):  # but "vitamin c" is a word
        return [Entry(word, last)]
    if COUNT.fullmatch(last) and has_count:
        return [Entry(word, "", last)]
    if COUNT.fullmatch(last) and habits.counted:
        return [Entry(word, "", last), whole._replace(frequency=last)]
    return [whole]


def _chinese(fields: list[str], habits: Habits) -> list[Entry]:
    if (spelt := _without_pinyin(fields)) is not None:
        return [spelt]
    for i in range(1, len(fields) - 1):  # whatever follows a count and a tag is a further column
        first, second = fields[i : i + 2]
        if COUNT.fullmatch(first) and (_is_label(second) or is_known_tag(second, fields[0])):
            if not (i + 2 < len(fields) and not is_known_tag(second, fields[0]) and COUNT.fullmatch(fields[i + 2])):
                return [Entry(" ".join(fields[:i]), second if TAG.fullmatch(second) else "", first)]
        elif is_known_tag(first, fields[0]) and COUNT.fullmatch(second) and (len(first) > 1 or first in "nva"):
            return [Entry(" ".join(fields[:i]), first if TAG.fullmatch(first) else "", second)]
    *before, last = fields
    word, whole = " ".join(before), Entry(" ".join(fields))
    if len(before) > 1 and COUNT.fullmatch(before[1]) and (habits.columns or "." in last) and COUNT.fullmatch(last):
        return [Entry(fields[0], "", fields[1])]
    if COUNT.fullmatch(last):
        return [Entry(word, "", last)]
    tag = last if TAG.fullmatch(last) else ""
    # "小米 5s" and "小米 14 Pro" are names, unless every other line has a count just there.
    has_odd_count = _DAMAGED_COUNT.fullmatch(fields[1]) and len(HAN.findall(fields[0])) > 0
    if is_known_tag(last, word):
        may_be_name = not has_odd_count or len(before) != 2
        return [Entry(word, tag)] if may_be_name else [Entry(fields[0], tag), Entry(word, tag)]
    if has_odd_count and (habits.counted or not fields[1].isalnum()):
        return [Entry(fields[0]), whole]
    if not HAN.match(word[-1]):
        return [whole]
    if len(fields) > 2 and all(map(HAN.match, fields)):
        return [*map(Entry, fields), whole]
    if tag and len(tag) > 1 and (habits.labelled or _is_label(tag)):
        return [Entry(word, tag), whole]  # "苹果 iphone" may be a name too
    return [whole]


def _is_label(field: str) -> bool:
    """As tags are written, and not as the "Pro" and "P40" of a product are."""
    return bool(TAG.fullmatch(field)) and (field[0].islower() or (field.isupper() and not field[-1].isdigit()))


def _without_pinyin(fields: list[str]) -> Entry | None:
    """The entry of a line that has its word's pinyin before or after it."""
    if is_pinyin(fields[0], fields[1]):
        return Entry(fields[1])
    for start in 1, 2:  # a count may come between
        for end in range(len(fields), max(start, len(fields) - 3), -1):
            if (start == 1 or COUNT.fullmatch(fields[1])) and is_pinyin(" ".join(fields[start:end]), fields[0]):
                return Entry(fields[0], next((field for field in fields[end:] if _KNOWN_TAG.fullmatch(field)), ""))
    return None
