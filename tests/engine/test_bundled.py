import pytest

from fastnp import noun_phrases
from fastnp.engine.bundled import bundled_pipeline
from fastnp.lang import en, zh


@pytest.mark.parametrize("profile", [en.PROFILE, zh.PROFILE], ids=["en", "zh"])
def test_a_bundled_model_holds_the_present_profile(profile):
    """A change to a language's word lists reaches users only through `make models`."""
    stored = bundled_pipeline(profile.code)._profile
    assert stored.tobytes() == profile._replace(roles=stored.roles).tobytes()


@pytest.mark.parametrize("title", ["Meeting notes", "Press releases", "Tax returns", "Support tickets", "Work permits"])
def test_a_title_of_nouns_is_not_read_as_a_clause(title):
    assert [phrase.text for phrase in noun_phrases(title)] == [title]
