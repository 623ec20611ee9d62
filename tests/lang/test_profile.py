"""A profile in a saved pipeline."""

import pytest

from fastnp import FormatError
from fastnp._base.container import Container, pack
from fastnp.lang.known import LANGUAGES
from fastnp.lang.profile import RULES, Profile
from tests.train.treebanks import pipeline


def reopened(profile, **changes):
    meta = Container.frombytes(profile.tobytes()).meta | changes
    return Profile.from_container(Container.frombytes(pack("profile", meta, {"common_words": profile.common_words})))


def test_a_profile_is_read_back_as_it_was_saved():
    for profile in *(known.profile for known in LANGUAGES.values()), pipeline("ru")._profile:
        tidy = profile._replace(words={name: " ".join(words.split()) for name, words in profile.words.items()})
        assert reopened(profile) == tidy


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"rules": RULES + 1}, "upgrade fastnp"),
        ({"unicode": "99.0.0"}, "upgrade fastnp"),
        ({"foreign": "../secrets"}, "table of languages"),
        ({"head": "middle"}, "heads and terms"),
        ({"scripts": {"Cyrillic": [0x400]}}, "scripts are malformed"),
        ({"scripts": {"Cyrillic": [0x500, 0x400]}}, "scripts are malformed"),
        ({"scripts": {"Cyrillic": [0x20, 0x21]}}, "scripts are malformed"),
        ({"scripts": {"Cyrillic": [0x400, 0x110001]}}, "scripts are malformed"),
        ({"words": {"insults": "x"}}, "word lists or roles"),
        ({"roles": {"NOUN": "KING"}}, "word lists or roles"),
    ],
)
def test_a_profile_that_cannot_be_run_is_refused(changes, message):
    with pytest.raises(FormatError, match=message):
        reopened(pipeline("ru")._profile, **changes)
