"""Learns a profile's closed lists of words from the treebank of a language with spaces."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Sequence

from fastnp.corpus.scripts import neighbours
from fastnp.corpus.treebanks import Sentence
from fastnp.lang.roles import Role, roles_of

_LONGEST_LIST = 100
_LONGEST_BARE_ABBREVIATION = 4  # letters; before a stop of its own, a longer word has only ended a clause
_ENCLITIC = re.compile(r"\w?['’]\w|['’]\w\w")
_PROCLITIC = re.compile(r"\w{1,7}['’]")
_FUNCTION_ROLES = Role.DETERMINER | Role.PREPOSITION | Role.CONJUNCTION


def word_lists(sentences: Sequence[Sentence]) -> dict[str, str]:
    """Return the lists that lang/profile.py describes."""
    tokens = [token for sentence in sentences for token in sentence.tokens]
    openers = [sentence.tokens[0] for sentence in sentences if sentence.tokens]
    pointers = _with_roles(tokens, Role.DETERMINER | Role.PRONOUN)
    return {
        "abbreviations": _abbreviations(sentences),
        "starters": _commonest(filter(_is_word, _with_roles(openers, _FUNCTION_ROLES | Role.PRONOUN))),
        "connectives": _commonest(filter(_is_word, _with_roles(tokens, _FUNCTION_ROLES))),
        "letter_words": _commonest(word for word in pointers if len(word) == 1 and word.isalpha()),
        # With all their initials, determiners in capitals, as "L'" is, are never taken for acronyms.
        "stressed_initials": _commonest(word[0] for word in pointers if word[:1].isalpha()),
        **clitics(sentences),
    }


def clitics(sentences: Sequence[Sentence]) -> dict[str, str]:
    """Return the words with an apostrophe that the treebank cuts off others."""
    touching = [(left.lower(), right.lower()) for left, right, space in neighbours(sentences) if not space]
    return {
        "enclitics": _commonest(right for _, right in touching if _ENCLITIC.fullmatch(right)),
        "proclitics": _commonest(left for left, _ in touching if _PROCLITIC.fullmatch(left)),
    }


def _abbreviations(sentences: Sequence[Sentence]) -> str:
    """Words that mostly have a full stop: as their own last character or, more than once, inside a sentence."""
    words = [word.lower() for sentence in sentences for word, _ in sentence.tokens]
    dotted = Counter(word[:-1] for word in words if word.endswith("."))
    certain = set(dotted)
    for sentence in sentences:
        for left, right, space in list(neighbours([sentence]))[:-2]:  # a quote may follow the last stop
            if right == "." and not space and len(left) <= _LONGEST_BARE_ABBREVIATION:
                dotted[left.lower()] += 1
    seen = Counter(word.removesuffix(".") for word in words)
    found = [
        word
        for word, count in dotted.most_common()
        if _is_word(word) and 2 * count > seen[word] and (count > 1 or word in certain)
    ]
    return " ".join(found[: 2 * _LONGEST_LIST])


def _with_roles(tokens: Sequence[tuple[str, str]], roles: Role) -> list[str]:
    tags = {tag for tag in {tag for _, tag in tokens} if roles_of(tag) & roles}
    return [word.lower() for word, tag in tokens if tag in tags]


def _is_word(word: str) -> bool:
    """Letters, and the marks that many scripts write vowels with."""
    return word.isalpha() or (bool(word) and all(unicodedata.category(character)[0] in "LM" for character in word))


def _commonest(words: Iterable[str]) -> str:
    return " ".join(word for word, count in Counter(words).most_common(_LONGEST_LIST) if count > 1)
