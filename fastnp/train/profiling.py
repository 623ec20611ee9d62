"""Learns the profile of a language from its treebank, or says why the treebank does not fit the language named."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import cache
from itertools import pairwise

from fastnp.corpus.scripts import count_scripts, has_spaces, is_spaced, letters_of
from fastnp.corpus.treebanks import Sentence
from fastnp.corpus.trees import Dependencies
from fastnp.lang.known import LANGUAGES
from fastnp.lang.profile import Profile
from fastnp.lang.roles import Role, roles_of

UNDETERMINED = "und"  # ISO 639's code

_CODE = re.compile(r"[a-z]{2,3}([-_][A-Za-z0-9]{1,16}){0,3}")
_OWN_SCRIPT = 0.1  # the least share of the words in a script of the language itself, rather than of quoted names
_FUNCTION_WORDS = 0.15  # the least share of a known language's starters and connectives in prose
_LONGEST_LIST = 100
_FUNCTION_ROLES = Role.DETERMINER | Role.PREPOSITION | Role.CONJUNCTION

_roles_of = cache(roles_of)


def profile_for(sentences: Sequence[Sentence], lang: str) -> Profile:
    """Return the profile, as yet without roles, with which to train. `lang` is a language's code or "auto"."""
    if not isinstance(lang, str) or not (lang == "auto" or _CODE.fullmatch(lang)):
        raise ValueError(f"lang must be 'auto' or the code of a language, such as 'en', 'zh' or 'pt', not {lang!r}")
    words = [word for sentence in sentences for word, _ in sentence.tokens]
    counts = count_scripts(words)
    lettered, spaced = len(words) - counts[""], is_spaced(counts)
    if 2 * words.count("_") > len(words):
        raise ValueError("nothing to learn from: this treebank withholds its words, and has _ for them")
    scripts = [
        name
        for name in sorted(counts)
        if name and counts[name] >= _OWN_SCRIPT * lettered and has_spaces(name) == spaced
    ]
    for code, known in LANGUAGES.items():
        fits = spaced == known.profile.spaced and set(scripts) <= known.profile.scripts.keys()
        if lang == code and not fits:
            raise ValueError(
                f"lang is {lang!r}, but the corpus is written in {' and '.join(scripts)}; give its language's own code"
            )
        if lang == code or (lang == "auto" and fits and _may_be(known.profile, sentences, words)):
            return known.profile
    if not spaced:  # a few loan words in kana must not cut a sentence apart
        scripts = [name for name in sorted(counts) if not has_spaces(name) and counts[name] >= lettered / 1000]
    return Profile(
        code=UNDETERMINED if lang == "auto" else lang,
        scripts={name: letters_of(name) for name in scripts},
        spaced=spaced,
        cased=spaced and sum(word.islower() or word.istitle() for word in words) > lettered / 2,
        head=_head_rule(sentences, spaced),
        term="after-determiners" if spaced else "after-counters",
        words=_word_lists(sentences) if spaced else {},
        roles={},
    )


def _may_be(profile: Profile, sentences: Sequence[Sentence], words: Sequence[str]) -> bool:
    """Many languages share an alphabet. Only a dependency treebank is sure to hold enough prose to tell them apart."""
    if not profile.spaced or not isinstance(getattr(sentences[0], "tree", None), Dependencies):
        return True
    function_words = {*profile.words["starters"].split(), *profile.words["connectives"].split()}
    return sum(word.lower() in function_words for word in words) >= _FUNCTION_WORDS * len(words)


def _head_rule(sentences: Sequence[Sentence], spaced: bool) -> str:
    """Whether, in phrases with several nouns, the one that the others depend on is more often the first or the last."""
    firsts = lasts = 0
    for sentence in sentences:
        tree = getattr(sentence, "tree", None)
        if isinstance(tree, Dependencies):
            for start, end in sentence.phrases:
                nouns = [i for i in range(start, end) if _roles_of(sentence.tokens[i][1]) & Role.NOUN]
                if len(nouns) > 1:
                    firsts += not start <= tree.heads[nouns[0]] < end
                    lasts += not start <= tree.heads[nouns[-1]] < end
    return "first-noun" if firsts > lasts else "last-noun" if spaced else "last-word"


def _word_lists(sentences: Sequence[Sentence]) -> dict[str, str]:
    counts = Counter((word.lower(), tag) for sentence in sentences for word, tag in sentence.tokens)
    # Pairs that are written together, but for the last two tokens of a sentence, where a stop proves nothing.
    close = [
        (left.lower(), right.lower())
        for sentence in sentences
        for i, ((left, _), (right, _)) in enumerate(pairwise(sentence.tokens))
        if (spaces := getattr(sentence, "spaces", None)) and not spaces[i] and i + 2 < len(spaces)
    ]
    dotted = Counter(left for left, right in close if right == ".")
    dotted.update(word[:-1].lower() for s in sentences for word, _ in s.tokens if word.endswith("."))
    seen = Counter(word.lower().removesuffix(".") for sentence in sentences for word, _ in sentence.tokens)

    def with_roles(roles: Role) -> Iterable[str]:
        return (word for word, tag in counts.elements() if _roles_of(tag) & roles and word.isalpha())

    def commonest(words: Iterable[str]) -> str:
        return " ".join(word for word, count in Counter(words).most_common(_LONGEST_LIST) if count > 1)

    openers = (sentence.tokens[0] for sentence in sentences if sentence.tokens)
    return {
        "abbreviations": commonest(w for w in dotted.elements() if w.isalpha() and 2 * dotted[w] > seen[w]),
        "starters": commonest(w.lower() for w, tag in openers if _roles_of(tag) & (_FUNCTION_ROLES | Role.PRONOUN)),
        "connectives": commonest(with_roles(_FUNCTION_ROLES)),
        "enclitics": commonest(right for _, right in close if re.fullmatch(r"\w?['’]\w{1,2}", right)),
        "proclitics": commonest(left for left, _ in close if re.fullmatch(r"\w{1,7}['’]", left)),
        "letter_words": commonest(word for word in with_roles(Role.DETERMINER | Role.PRONOUN) if len(word) == 1),
    }
