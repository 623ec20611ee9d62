"""What a tag means. Every rule that asks whether a word is a noun, a determiner and so on reads these masks."""

import re
from collections.abc import Mapping, Sequence
from enum import IntFlag, auto
from functools import cache
from typing import TypeAlias


class Role(IntFlag):
    """Models store the names, so the values may change. engine/_language.pxd has the same names for the stages."""

    NOUN = auto()
    NAME = auto()  # a noun too
    PLURAL = auto()
    LOAN = auto()  # a word of another language, which stands where a noun would
    LOCATOR = auto()  # a web or mail address, likewise
    NUMERAL = auto()
    PRONOUN = auto()
    DETERMINER = auto()
    CLASSIFIER = auto()
    POSSESSIVE = auto()  # a marker such as 's, which belongs to no base phrase
    ATTRIBUTIVE = auto()  # a particle such as 的, which ties what stands before it to a noun
    MODIFIER = auto()  # it may stand before the nouns of a term
    ADJECTIVE = auto()
    ADVERB = auto()
    VERB = auto()
    PREPOSITION = auto()
    CONJUNCTION = auto()
    LINK = auto()  # after a noun, it begins what follows the head
    TRAILING = auto()  # after a noun, it does so unless another noun comes next
    FINITE = auto()  # a verb that makes a clause
    OPENER = auto()  # it opens a question or a relative clause


# For each role, its tags: regular expressions, parted by spaces.
TagSet: TypeAlias = Mapping[Role, str]

PENN: TagSet = {
    Role.NOUN: "NN NNS NNP NNPS",
    Role.NAME: "NNP NNPS",
    Role.PLURAL: "NNS NNPS",
    Role.LOAN: "FW",
    Role.LOCATOR: "ADD",
    Role.NUMERAL: "CD",
    Role.PRONOUN: "PRP WP EX",
    Role.DETERMINER: r"DT PDT PRP\$ WP\$ WDT",
    Role.POSSESSIVE: "POS",
    Role.MODIFIER: "JJ[RS]? VB[GN]",
    Role.ADJECTIVE: "JJ[RS]?",
    Role.ADVERB: "RB[RS]?",
    Role.VERB: "VB[DGNPZ]? MD",
    Role.PREPOSITION: "IN TO",
    Role.CONJUNCTION: "CC",
    Role.LINK: r"IN TO WDT WP WP\$ WRB PRP DT MD VB VBD VBP VBZ , : -LRB- \(",
    Role.TRAILING: "VBG VBN RB",
    Role.FINITE: "VBZ VBP VBD MD",
    Role.OPENER: r"WDT WP WRB IN\+clause",  # the last is the bundled model's label for "if", "that" and so on
}
GSD: TagSet = {  # the XPOS column of UD Chinese GSD
    Role.NOUN: "NN NNP SFN",
    Role.NAME: "NNP",
    Role.LOAN: "FW",
    Role.LOCATOR: "ADD",
    Role.NUMERAL: "CD",
    Role.PRONOUN: "PRP PRD WP",
    Role.DETERMINER: "DT",
    Role.CLASSIFIER: "NNB",
    Role.ATTRIBUTIVE: "DEC",
    Role.MODIFIER: "JJ VV",
    Role.ADJECTIVE: "JJ",
    Role.ADVERB: "RB",
    Role.VERB: "VV VC MD",
    Role.PREPOSITION: "IN",
    Role.CONJUNCTION: "CC EC",
}
UNIVERSAL: TagSet = {
    Role.NOUN: "NOUN PROPN",
    Role.NAME: "PROPN",
    Role.NUMERAL: "NUM",
    Role.PRONOUN: "PRON",
    Role.DETERMINER: "DET",
    Role.MODIFIER: "ADJ VERB",
    Role.ADJECTIVE: "ADJ",
    Role.ADVERB: "ADV",
    Role.VERB: "VERB AUX",
    Role.PREPOSITION: "ADP",
    Role.CONJUNCTION: "CCONJ",
    Role.LINK: "ADP AUX SCONJ",
}
# The Chinese Treebank, Sinica, and the Peking University tags that ICTCLAS and jieba use.
OTHERS: TagSet = {Role.NOUN: "N NR NT N[abcdv][a-z0-9]* n[a-z0-9]* vn an", Role.MODIFIER: "VA A VH[0-9]* [abv]"}

ALL_TAG_SETS = (PENN, GSD, UNIVERSAL, OTHERS)

# The bundled taggers' nearest to the tags that dictionaries have from jieba and the Peking University corpus.
NEAREST_TAGS = {
    "NNP": "nr nrfg nrt ns nt nz", "FW": "eng", "JJ": "a ag b z zg", "CC": "c", "RB": "ad d df dg vd", "UH": "e o y",
    "VV VB": "i v vg vi vq", "CD": "m mg mq", "IN": "p", "NNB": "q", "PRP": "r rg rr rz",
    "AS RP": "u ud ug uj ul uv uz",
}  # fmt: skip


@cache
def _pattern(tags: str) -> re.Pattern[str]:
    return re.compile(tags.replace(" ", "|"))


def roles_of(tag: str, tag_sets: Sequence[TagSet] = ALL_TAG_SETS) -> Role:
    """Return all the roles that any of the tag sets gives `tag`."""
    roles = Role(0)
    for tag_set in tag_sets:
        for role, tags in tag_set.items():
            if _pattern(tags).fullmatch(tag):
                roles |= role
    return roles
