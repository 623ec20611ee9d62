"""Whether a full stop belongs to its word."""

import re

from tests.reference.scanner.outline import LETTER, WORD

SHORTENED = ("titles", "abbreviations")


def _word_from(text, start):
    return text.folded[start : start + len(text.word_from(start))]


def _word_up_to(text, end):
    return text.folded[end - len(text.word_up_to(end)) : end]


def opens_sentence(text, start):
    """A common word with a capital, and a small one after it."""
    word = _word_from(text, start)
    return text.has(start, "[A-Z][a-z]") and text.has(start + len(word), r",?\s[a-z]") and text.is_common(word)


def is_abbreviation(text, start, stop):
    word, outline = text.folded[start:stop], text.outline[start:stop]
    if len(word) > 12 or not text.has(stop - 1, LETTER) or text.has(stop, r"\.\.\."):
        return False
    if text.lists(word, *SHORTENED):
        return True
    if len(word) > 2 and re.search(rf"(^|-)({LETTER}{{0,2}}\.)+{LETTER}\Z", outline):  # U.S, Ph.D, anti-U.S
        return True
    if text.has(stop, r"\.,"):
        return len(word) <= 5
    if text.lists(word, "before_numbers"):
        return text.has(stop, r"\.\s0")
    return len(word) == 1 and text.has(stop, rf"\.\s{LETTER}") and _is_initial(text, start)


def _is_initial(text, letter):
    following = letter + 3
    end = text.at(following, WORD + "{1,10}")
    if text.has(end, r"\."):
        return True
    if text.everyday and text.has(following, "[A-Z]") and text.has(letter - 1, rf"(?<={WORD})\s"):
        if text.lists(_word_up_to(text, letter - 1), "lettered"):  # vitamin D
            return False
        may_be_a_surname = re.fullmatch(".{0,5}[^s]", _word_from(text, following))
        if not (text.word_up_to(letter - 1)[0].isupper() or may_be_a_surname) and opens_sentence(text, following):
            return False
    return not text.lists(text.folded[following:end], "starters")


def has_lost_its_space(text, stop):
    """As in "ended.The"."""
    if not text.everyday:
        return text.has(stop, r"(?<![A-Z])\.[A-Z][a-z]")
    before, after = _word_up_to(text, stop), _word_from(text, stop + 1)
    end = stop + 1 + len(after)
    if text.has(stop, r"\.0"):
        return not text.lists(before, *SHORTENED, "before_numbers") and footnote_end(text, stop) is not None
    if text.has(stop, r"\.[A-Z][a-z]"):
        if re.search("[A-Z]", text.word_from(stop + 1)[1:]):  # pandas.DataFrame, but Mr.McCoy
            return text.lists(before, "titles")
        if text.has(end, r"\(|\.[A-Z]"):  # code
            return False
        if text.lists(after, "starters"):
            return len(before) > 1 or not text.has(stop - 1, "[A-Z]")
        if re.fullmatch("[a-z](.*[a-z])?", text.word_up_to(stop)) and text.profile.common_words:  # pd.Series
            return len(before) > 2 and text.is_common(before)
        return not text.has(stop - 1, "[A-Z]")
    if len(before) < 3 or text.lists(before, *SHORTENED) or not text.lists(after, "sure_starters"):
        return False
    if not text.has(end, r"'|\s[a-z]"):
        return False
    if text.has(stop, r"\.[A-Z]"):
        return len(after) == 1
    may_be_a_domain = len(after) <= 2 and not text.lists(after, "letter_words")
    return text.is_common(before) if may_be_a_domain else not text.word_up_to(stop)[0].isupper()


def footnote_end(text, stop):
    """As in "cancer.4,5 Many"."""
    word, end = _word_up_to(text, stop), text.at(stop, r"(?<=[a-z])\.0{1,3}([-,—]0{1,3})*(?=\s)")
    if end is None or end - stop > 12 or len(word) < 3:
        return None
    ends_line = end == len(text.written) or text.has(end, "\n")
    return end if text.has(end, r"\s[A-Z]") or (ends_line and text.is_common(word)) else None
