"""Learns the profile of a language from its treebank, or says why the treebank cannot be learned as that language."""

import re
import unicodedata
from collections import Counter
from collections.abc import Sequence

from fastnp.corpus.scripts import WITHOUT_SPACES, count_scripts, is_spaced, letters_of, script_of
from fastnp.corpus.treebanks import Sentence
from fastnp.corpus.trees import Dependencies
from fastnp.lang.known import LANGUAGES
from fastnp.lang.profile import HAN, LATIN, Profile
from fastnp.lang.roles import Role, roles_of
from fastnp.train.word_lists import clitics, word_lists

UNDETERMINED = "und"  # ISO 639's code

_CODE = re.compile(r"[a-z]{2,3}([-_][A-Za-z0-9]{1,16}){0,3}")
_OWN_SCRIPT = 0.1  # the least share of the words in a script of the language itself, rather than of quoted names
_OWN_CHARACTERS = 0.001  # the same for a script without spaces, of which a single letter would cut a phrase apart
_FUNCTION_WORDS = 0.15  # the least share of a known language's starters and connectives in prose


def profile_for(sentences: Sequence[Sentence], lang: str) -> Profile:
    """Return the profile, as yet without roles, with which to train. `lang` is a language's code or "auto"."""
    if not isinstance(lang, str) or not (lang == "auto" or _CODE.fullmatch(lang)):
        raise ValueError(f"lang must be 'auto' or the code of a language, such as 'en', 'zh' or 'pt', not {lang!r}")
    words = [word for sentence in sentences for word, _ in sentence.tokens]
    if 2 * words.count("_") > len(words):
        raise ValueError("nothing to learn from: this treebank withholds its words, and has _ for them")
    counts, spaced = count_scripts(words), is_spaced(sentences)
    del counts[""]
    if not spaced and 2 * counts[LATIN] > counts.total() and WITHOUT_SPACES.isdisjoint(counts):
        raise ValueError("this corpus writes Latin words with no spaces between them, and only spaces can part those")
    scripts = _own_scripts(counts, spaced, _OWN_SCRIPT)
    profile = _known_profile(sentences, words, lang, scripts, spaced) or Profile(
        code=UNDETERMINED if lang == "auto" else lang,
        scripts={name: letters_of(name) for name in _own_scripts(counts, spaced, _OWN_CHARACTERS)},
        spaced=spaced,
        cased=spaced and 2 * sum(word.islower() or word.istitle() for word in words) > counts.total(),
        head=_head_rule(sentences, spaced),
        term="after-determiners" if spaced else "after-counters",
        words=word_lists(sentences) if spaced else {},
        roles={},
    )
    _require_legible(sentences, profile)
    return profile


def _own_scripts(counts: Counter[str], spaced: bool, least_without_spaces: float) -> list[str]:
    """A language with spaces has no script that lacks them, and one without cannot cut Latin."""
    return [
        name
        for name, count in sorted(counts.items())
        if count >= counts.total() * (least_without_spaces if name in WITHOUT_SPACES else _OWN_SCRIPT)
        and (name not in WITHOUT_SPACES if spaced else name != LATIN)
    ]


def _known_profile(
    sentences: Sequence[Sentence], words: Sequence[str], lang: str, scripts: Sequence[str], spaced: bool
) -> Profile | None:
    """Return the profile of the bundled language that `lang` names, or with "auto" that the corpus seems to be in."""
    is_universal = isinstance(getattr(sentences[0], "tree", None), Dependencies)
    for code, (profile, *_) in LANGUAGES.items():
        fits = spaced == profile.spaced and set(scripts) <= profile.scripts.keys()
        if lang == code and not fits:
            written = " and ".join(scripts)
            raise ValueError(f"lang is {lang!r}, but the corpus is written in {written}; give its language's own code")
        if not fits or lang not in (code, "auto"):
            continue
        if not spaced:
            return profile
        # Many languages share an alphabet. Only a dependency treebank is sure to hold enough prose to tell them apart.
        if lang == "auto" and is_universal and not _is_prose_of(profile, words):
            continue
        if is_universal:  # it may keep contractions whole, with or without their apostrophe
            lists = {**profile.words, **clitics(sentences)}
            profile = profile._replace(words=lists if lists["enclitics"] else {**lists, "contractions": ""})
        return profile._replace(foreign="")  # whatever the corpus is really in, its pipeline must read that
    return None


def _is_prose_of(profile: Profile, words: Sequence[str]) -> bool:
    function_words = {*profile.words["starters"].split(), *profile.words["connectives"].split()}
    return sum(word.lower() in function_words for word in words) >= _FUNCTION_WORDS * len(words)


def _require_legible(sentences: Sequence[Sentence], profile: Profile) -> None:
    """No phrase holds a picture, or a word in a script that the profile lacks, whatever the models learn."""
    initials = Counter(sentence.tokens[end - 1][0][:1] for sentence in sentences for _, end in sentence.phrases)
    lost = Counter[str]()
    for initial, count in initials.items():
        if initial and unicodedata.category(initial) in ("So", "Co"):
            lost["pictures or private characters"] += count
        elif script_of(initial) not in ("", LATIN, HAN, *profile.scripts):
            lost[script_of(initial)] += count
    if 2 * lost.total() > initials.total():
        raise ValueError(
            f"most phrases are written in {' and '.join(sorted(lost))}, which a pipeline for this corpus cannot read"
        )


def _head_rule(sentences: Sequence[Sentence], spaced: bool) -> str:
    """Whether, in phrases with several nouns, the one that the others depend on is more often the first or the last."""
    tags = {tag for sentence in sentences for _, tag in sentence.tokens}
    noun_tags = {tag for tag in tags if roles_of(tag) & Role.NOUN}
    firsts = lasts = 0
    for sentence in sentences:
        tree = getattr(sentence, "tree", None)
        if isinstance(tree, Dependencies):
            for start, end in sentence.phrases:
                nouns = [i for i in range(start, end) if sentence.tokens[i][1] in noun_tags]
                if len(nouns) > 1:
                    firsts += not start <= tree.heads[nouns[0]] < end
                    lasts += not start <= tree.heads[nouns[-1]] < end
    return "first-noun" if firsts > lasts else "last-noun" if spaced else "last-word"
