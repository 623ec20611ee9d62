"""What each token says about where a compound begins and ends, for `_compounds.py`."""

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
_NUMERAL, _NAME = Role.NUMERAL.value, Role.NAME.value

_ENCLOSING = frozenset(map(term_form, "\"'“”‘’«»()[]{}「」『』《》〈〉【】"))  # as the vocabulary has them
# Taggers call all these nouns. English function words are loans in a Chinese sentence.
_FOREIGN_GRAMMAR = "and for from in of on the to with"
_UNITS = "percent cent hundred thousand million billion trillion"
_TIMES = "当初 當初 当时 當時 当前 當前 目前 现在 現在 今天 今年 去年 明年 同期 此时 此時"
_PLACES = "期间 期間 方面 前面 后面 後面 里面 裡面 上面 下面 附近 左右 以后 以後 前后 前後 时候 時候"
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
    may_continue: _Flags  # its tag ends the compound before it, but the text has it as a noun too


def context_of(tokens: Tokens, *, modifiers: bool) -> Context:
    """`tokens` must have their phrases and their modifiers. Without `modifiers`, a path grows over nouns alone."""
    tagged, words = tokens.tagged, tokens.words
    is_noun, is_content = tokens.roles == AS_NOUN, tokens.roles != AS_OTHER
    is_long = tagged.end - tagged.start > 1

    def having(roles: int) -> _Flags:
        found: _Flags = (tagged.roles & roles) > 0
        return found

    def among(listed: frozenset[str]) -> _Flags:
        found: _Flags = np.array(list(map(listed.__contains__, tokens.vocabulary)), np.bool_)[words]
        return found

    # A token with a content word's tag and no part in terms is a word such as `other` or 等.
    parts = ~is_content & (having(_PARTING | _CONTENT) | among(_ENCLOSING))
    # In Chinese a classifier parts a number from the noun. One without it begins a compound: 多功能, 双酯型.
    specifies = ~is_content & (having(_SPECIFYING) | (having(_NUMERAL) & tagged.is_spaced))
    tied = tagged.in_phrase & ~tagged.ends_phrase & ~parts & ~specifies
    tied[:-1] &= ~parts[1:]

    loose, is_name = tagged.is_spaced | (is_content & is_long), having(_NAME) & tagged.is_spaced
    loose[:-1] &= ~(is_name[:-1] & is_name[1:])
    ever_noun = np.bincount(words, is_noun, len(tokens.vocabulary))[words] > 0
    return Context(
        words,
        tied=tied | tokens.bound,
        usable=is_content if modifiers else is_noun,
        loose=loose,
        may_start=~among(_NEVER_FIRST) | tokens.bound,
        may_end=(is_noun & ~among(_NEVER_LAST) & ~_variables(tokens, is_noun & ~is_long)) | tokens.inner,
        may_continue=(tokens.roles == AS_MODIFIER) & ever_noun & ~tagged.is_spaced & ~tagged.begins_sentence,
    )


def _variables(tokens: Tokens, letters: _Flags) -> _Flags:
    """Which of the `letters` are in lower case, as in `node i`, and not in `vitamin C`."""
    places, found = np.flatnonzero(letters), np.zeros_like(letters)
    texts = tokens.tagged.indptr.searchsorted(places, "right") - 1
    starts = tokens.tagged.start[places]
    found[places] = [tokens.texts[i][start].islower() for i, start in zip(texts.tolist(), starts.tolist(), strict=True)]
    return found
