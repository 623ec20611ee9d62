"""Chinese, in Simplified or Traditional characters."""

from fastnp.lang.profile import HAN, RULES, Profile
from fastnp.lang.roles import GSD, UNIVERSAL
from fastnp.lang.zh import words

TAG_SETS = (GSD, UNIVERSAL)

# That of files of format version 1, which hold none.
FIRST_PROFILE = Profile(
    code="zh",
    scripts={HAN: ()},
    spaced=False,
    cased=False,
    head="last-word",
    term="after-counters",
    words=words.FIRST_LISTS,
    roles={},
    rules=1,
)
PROFILE = FIRST_PROFILE._replace(words=words.LISTS, common_words=words.COMMON_WORDS, rules=RULES)
