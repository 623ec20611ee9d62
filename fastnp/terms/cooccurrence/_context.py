"""What each token says about where a compound begins and ends, for `_compounds.py`."""

from collections.abc import Container
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from fastnp._base._normaliser import term_form
from fastnp.lang.roles import Role
from fastnp.terms._tokens import AS_MODIFIER, AS_NOUN, AS_OTHER, Tokens

_Flags: TypeAlias = NDArray[np.bool_]

_CONTENT = (Role.NOUN | Role.MODIFIER | Role.LOAN).value
_PARTING = (Role.PREPOSITION | Role.ATTRIBUTIVE | Role.POSSESSIVE | Role.DETERMINER | Role.OPENER).value
_SPECIFYING = (Role.PRONOUN | Role.CLASSIFIER).value  # no part of a compound that follows
_AFTER_VERB = (Role.ATTRIBUTIVE | Role.VERB).value
_NUMERAL, _NAME, _VERB, _POSSESSIVE = (Role[name].value for name in ("NUMERAL", "NAME", "VERB", "POSSESSIVE"))

_ENCLOSING = frozenset(map(term_form, "\"'“”‘’«»()[]{}「」『』《》〈〉【】"))  # as the vocabulary has them
# Taggers call all these nouns. English function words are loans in a Chinese sentence.
_FOREIGN_GRAMMAR = "and for from in of on the to with"
_UNITS = "percent cent hundred thousand million billion trillion"
_TIMES = "当初 當初 当时 當時 当前 當前 目前 现在 現在 今天 今年 去年 明年 同期 此时 此時"
_PLACES = "期间 期間 方面 前面 后面 後面 里面 裡面 上面 下面 附近 左右 以后 以後 前后 前後 时候 時候 旗下"
_BOUNDS = frozenset(["以上", "以下"])  # they bind the word before them to a later head: 县级以上政府
_NEVER_FIRST = frozenset(f"{_FOREIGN_GRAMMAR} {_UNITS} {_TIMES}".split())
_NEVER_LAST = frozenset(f"{_FOREIGN_GRAMMAR} {_TIMES} {_PLACES}".split())


class Context(NamedTuple):
    """Each array has a row for each token."""

    words: NDArray[Any]
    tied: _Flags  # it is in one compound with the next token; the last token never is
    usable: _Flags  # a path may grow over it
    loose: _Flags  # before a compound it may qualify the whole, and not just join the first word
    may_start: _Flags
    may_end: _Flags
    listed: _Flags  # an enumeration comma follows, so its head may come after a later item
    sequel: NDArray[Any]  # the word with which its compound may go on, though the phrase ends; or -1


def context_of(tokens: Tokens, *, modifiers: bool) -> Context:
    """`tokens` must have their phrases and their modifiers. Without `modifiers`, a path grows over nouns alone."""
    return Context(
        tokens.words,
        tied=_tied(tokens) | tokens.bound,
        usable=tokens.roles != AS_OTHER if modifiers else tokens.roles == AS_NOUN,
        loose=_loose(tokens),
        may_start=~_among(tokens, _NEVER_FIRST) | tokens.bound,
        may_end=_may_end(tokens) | tokens.inner,
        listed=_next(tokens, _among(tokens, {"、"})),
        sequel=_sequel(tokens),
    )


def _having(tokens: Tokens, roles: int) -> _Flags:
    found: _Flags = (tokens.tagged.roles & roles) > 0
    return found


def _among(tokens: Tokens, words: Container[str]) -> _Flags:
    found: _Flags = np.array(list(map(words.__contains__, tokens.vocabulary)), np.bool_)[tokens.words]
    return found


def _next(tokens: Tokens, flags: _Flags) -> _Flags:
    """Whether the next token of the sentence has the flag."""
    found = np.zeros_like(flags)
    found[:-1] = flags[1:] & ~tokens.tagged.begins_sentence[1:]
    return found


def _ever(tokens: Tokens, flags: _Flags) -> _Flags:
    """Whether the token's word has the flag anywhere in the texts."""
    found: _Flags = np.bincount(tokens.words, flags)[tokens.words] > 0
    return found


def _tied(tokens: Tokens) -> _Flags:
    tagged, is_other = tokens.tagged, tokens.roles == AS_OTHER
    # A token with a content word's tag and no part in terms is a word such as `other` or 等.
    parts = is_other & (_having(tokens, _PARTING | _CONTENT) | _among(tokens, _ENCLOSING))
    # In Chinese a classifier parts a number from the noun. One without it begins a compound: 多功能, 双酯型.
    specifies = is_other & (_having(tokens, _SPECIFYING) | (_having(tokens, _NUMERAL) & tagged.is_spaced))
    tied: _Flags = tagged.in_phrase & ~tagged.ends_phrase & ~parts & ~specifies & ~_next(tokens, parts)
    return tied


def _loose(tokens: Tokens) -> _Flags:
    """The words of a name hold together. In Chinese so do nouns (工业教育学系), and one character with the next."""
    tagged, is_name = tokens.tagged, _having(tokens, _NAME)
    is_long_modifier = (tokens.roles == AS_MODIFIER) & (tagged.end - tagged.start > 1)
    return np.where(tagged.is_spaced, ~(is_name & _next(tokens, is_name)), is_long_modifier)


def _may_end(tokens: Tokens) -> _Flags:
    """Chinese does not mark its verbs, so a word that is one elsewhere is doubted before 的 or a verb: 海关规定的."""
    tagged, is_noun = tokens.tagged, tokens.roles == AS_NOUN
    may_be_verb = _ever(tokens, _having(tokens, _VERB)) & _next(tokens, _having(tokens, _AFTER_VERB))
    goes_on = _next(tokens, (is_noun & ~_having(tokens, _NAME)) | _among(tokens, _BOUNDS))  # a name may follow a title
    barred = _among(tokens, _NEVER_LAST) | _variables(tokens, is_noun & (tagged.end - tagged.start == 1))
    found: _Flags = is_noun & ~barred & (tagged.is_spaced | ~(may_be_verb | goes_on))
    return found


def _sequel(tokens: Tokens) -> NDArray[Any]:
    """In Chinese a verb that is a noun elsewhere (客户尽职调查), and in English what follows `of` or `'s`."""
    words, is_noun = tokens.words, tokens.roles == AS_NOUN
    mistagged = (tokens.roles == AS_MODIFIER) & _ever(tokens, is_noun) & ~tokens.tagged.is_spaced
    links = (_among(tokens, {"of"}) | _having(tokens, _POSSESSIVE)) & _next(tokens, tokens.roles != AS_OTHER)
    return np.select([_next(tokens, mistagged), _next(tokens, links)], [np.roll(words, -1), np.roll(words, -2)], -1)


def _variables(tokens: Tokens, letters: _Flags) -> _Flags:
    """Which of the `letters` are in lower case, as in `node i`, and not in `vitamin C`."""
    places, found = np.flatnonzero(letters), np.zeros_like(letters)
    texts = tokens.tagged.indptr.searchsorted(places, "right") - 1
    starts = tokens.tagged.start[places]
    found[places] = [tokens.texts[i][start].islower() for i, start in zip(texts.tolist(), starts.tolist(), strict=True)]
    return found
