"""The rules for a phrase's head and for the start of its term, over a list of words."""

import re
from itertools import takewhile
from typing import NamedTuple

from fastnp.lang.roles import Role

NOMINAL = Role.NOUN | Role.LOAN | Role.LOCATOR


class Word(NamedTuple):
    spelling: str
    shape: str
    roles: Role
    kind: str
    is_quote: bool


def _only_links(word):
    return word.roles & Role.LINK and not word.roles & (NOMINAL | Role.PRONOUN | Role.DETERMINER)


def head(text, words, maximal):
    """Return its index."""
    nouns = [i for i, word in enumerate(words) if word.roles & NOMINAL]
    if text.profile.head == "last-noun":
        return len(words) - 1 if words[-1].roles & NOMINAL and not maximal else _last_noun(words, maximal)
    return nouns[0] if nouns and text.profile.head == "first-noun" else _last_word(text, words)


def _last_noun(words, maximal):
    def code(word):
        if word.roles & (NOMINAL | Role.NUMERAL | Role.PRONOUN):
            return "N"
        return "," if word.kind == "sign" and not word.roles & Role.POSSESSIVE else "x"

    def follows_head(i):
        word, after_noun = words[i], re.search("N,*$", "".join(map(code, words[:i])))
        if maximal and after_noun and word.roles & Role.LINK:
            return True
        if maximal and i and words[i - 1].roles & Role.DETERMINER and _only_links(word) and word.kind != "sign":
            return True
        before_noun = any(following.roles & NOMINAL for following in words[i + 1 : i + 2])
        return after_noun and word.roles & Role.TRAILING and not before_noun

    core = list(takewhile(lambda i: not follows_head(i), range(len(words))))
    marked = [i for i in core if words[i].roles & (NOMINAL | Role.POSSESSIVE)]
    if marked and words[marked[-1]].roles & NOMINAL:
        return marked[-1]
    return max((i for i in core if words[i].kind != "sign"), default=0)


def _last_word(text, words):
    for i in range(len(words) - 1, 0, -1):
        rest = [word.spelling for word in words[i:]]
        is_outside = rest.count("(") == rest.count(")")
        if is_outside and words[i].kind != "sign" and not text.lists(rest[0], "trailers"):
            return i
    return int(words[0].kind == "sign" and len(words) > 1)


def term(text, sentence, words, maximal):
    """Return the index of its first word; for a pronoun, the number of words."""
    if text.profile.term == "after-counters":
        return _after_counters(text, words)
    has_small_letters = any(word.kind == "word" and re.search("[a-z]", word.shape) for word in sentence)

    def acts_as(word, role):
        if re.fullmatch("[A-Z][^a-z0ж\u0301]*", word.shape):  # it may be an acronym
            initials = "letter_words" if len(word.shape) == 1 else "stressed_initials"
            if (len(word.shape) == 1 or has_small_letters) and not text.lists(word.spelling[0], initials):
                return False
        return word.roles & role

    def start_in(words):
        if len(words) == 1 and acts_as(words[0], Role.PRONOUN):
            return 1
        count = len(list(takewhile(lambda word: acts_as(word, Role.DETERMINER), words)))
        rest = words[count:]
        if len(rest) > 1 and rest[0].is_quote:
            return count + (not any(word.is_quote for word in rest[1:]))
        if maximal and count and rest and _only_links(rest[0]):  # all of the money
            return count + 1 + start_in(rest[1:]) if rest[1:] else 0
        return count

    return start_in(words)


def _after_counters(text, words):
    start = 0
    while start < len(words) and (count := _counter_length(text, words[start:], start == 0)):
        start += count
    return start


def _counter_length(text, words, is_first):
    """How many of these words, from the first on, only point or count."""
    word, rest = words[0], words[1:]
    has_classifier = bool(rest) and bool(rest[0].roles & Role.CLASSIFIER)
    if is_first and rest and text.everyday and text.lists(word.spelling, "trailers"):
        return 1
    if word.roles & Role.NUMERAL:
        if not has_classifier or len(words) == 2 or text.lists(word.spelling[0], "ordinal_prefixes"):
            return 0
        noun = words[4] if len(words) > 4 and words[2].roles & Role.NUMERAL else words[2]
        is_degree = text.lists(rest[0].spelling, "degree_units") and text.lists(noun.spelling, "graded_nouns")
        is_kept = is_degree or text.lists(word.spelling, "grade_numerals")
        return 0 if is_kept or text.lists(rest[0].spelling, "calendar_units", "grade_units") else 2
    if word.roles & Role.DETERMINER:
        is_all = len(words) == 1 + has_classifier
        return 0 if is_all and not text.lists(word.spelling[0], "demonstratives") else 1 + has_classifier
    if word.roles & Role.PRONOUN:
        modifies = NOMINAL | Role.ATTRIBUTIVE | Role.PRONOUN | Role.DETERMINER | Role.NUMERAL
        return int(not rest or bool(rest[0].roles & modifies))
    return int(bool(word.roles & Role.ATTRIBUTIVE) and not is_first)
