import pytest

from fastnp.engine.bundled import bundled_pipeline
from fastnp.lang import en, zh


@pytest.mark.parametrize("profile", [en.PROFILE, zh.PROFILE], ids=["en", "zh"])
def test_a_bundled_model_holds_the_present_profile(profile):
    """A change to a language's word lists reaches users only through `make models`."""
    stored = bundled_pipeline(profile.code)._profile
    assert stored.tobytes() == profile._replace(roles=stored.roles).tobytes()
