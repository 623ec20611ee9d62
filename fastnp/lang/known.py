"""The languages that have a folder here, and a bundled model. Any other's profile is learned from its treebank."""

from collections.abc import Mapping
from typing import NamedTuple

from fastnp.lang import en, zh
from fastnp.lang.en import templates as en_templates
from fastnp.lang.profile import Profile
from fastnp.lang.roles import TagSet
from fastnp.lang.zh import templates as zh_templates


class KnownLanguage(NamedTuple):
    profile: Profile
    first_profile: Profile  # for files of format version 1
    tag_sets: tuple[TagSet, ...]
    templates: Mapping[str, tuple[str, ...]]  # by stage


LANGUAGES = {
    "en": KnownLanguage(en.PROFILE, en.FIRST_PROFILE, en.TAG_SETS, en_templates.STAGES),
    "zh": KnownLanguage(zh.PROFILE, zh.FIRST_PROFILE, zh.TAG_SETS, zh_templates.STAGES),
}
SEGMENTED = "zh"  # the language of `Segmenter`, and of the dictionary that word discovery starts from
