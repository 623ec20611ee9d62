"""English."""

from fastnp.lang.en import words
from fastnp.lang.profile import LATIN, RULES, Profile
from fastnp.lang.roles import PENN, UNIVERSAL

TAG_SETS = (PENN, UNIVERSAL)

# That of files of format version 1, which hold none.
FIRST_PROFILE = Profile(
    code="en",
    scripts={LATIN: ()},
    spaced=True,
    cased=True,
    head="last-noun",
    term="after-determiners",
    words=words.FIRST_LISTS,
    roles={},
    rules=1,
)
PROFILE = FIRST_PROFILE._replace(words=words.LISTS, common_words=words.COMMON_WORDS, foreign="not-english", rules=RULES)
