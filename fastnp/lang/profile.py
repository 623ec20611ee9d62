"""`Profile`: all that the engine knows of a language, beside its weights. It is stored in the model."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from fastnp._base._characters import UNICODE_VERSION
from fastnp._base.container import Container, pack
from fastnp.lang.roles import ALL_TAG_SETS, Role, TagSet, roles_of

# The version of the rules for sentences, tokens and phrases with which new models are trained. A model is always run
# with the rules that it learned from, so the stages keep every earlier version.
RULES = 2

# The scripts that every alphabet has. A profile lists the letters of any other.
LATIN, HAN = "Latin", "Han"

HEADS = ("last-noun", "first-noun", "last-word")
TERMS = ("after-determiners", "after-counters")
FOREIGN_TABLES = ("not-english",)

# The closed lists of words that the scanner reads. Case is ignored.
SCANNER_LISTS = (
    "titles",  # abbreviations, without their full stop, that never end a sentence
    "abbreviations",  # those that may
    "before_numbers",  # abbreviations only before a number: "No. 5", but "I said no."
    "starters",  # with a capital, these almost always begin a sentence
    "connectives",  # no heading or list item ends with one of these, and prose is full of them
    "lettered",  # nouns that a letter names, which is then no initial: "vitamin D"
    "sure_starters",  # starters that no file's ending or program's name could be: "pool.the", but "array.some"
    "measures",  # a number before one is a quantity, and no section's: "1.5 Million"
    "contractions",  # people also type these without their apostrophe
)
# Those of the later stages.
OTHER_LISTS = (
    "enclitics",  # cut off the end of a word; each has two or three characters, one an apostrophe
    "proclitics",  # cut off its start; each ends with an apostrophe
    "letter_words",  # a capital alone is an acronym unless it is one of these
    "stressed_initials",  # a determiner in capitals that begins with one of these is only stressed
    "calendar_units",  # they make a date or a time of the numeral before them, which then stays in a term
    "ordinal_prefixes",
    "demonstratives",  # the first characters of determiners that may stand alone, as pronouns
    "trailers",  # they may end a phrase, but are never its head
    "articles",  # never a phrase alone
    "grade_units",  # classifiers after which a numeral names a kind, and counts nothing: 三级医院
    "graded_nouns",  # nouns before which it also does so with one of the degree_units: 一次函数
    "degree_units",
    "grade_numerals",  # numerals that never count: 二
)


class Profile(NamedTuple):
    code: str
    scripts: Mapping[str, tuple[int, ...]]  # each one's letters, as the first and the stop of range after range
    spaced: bool  # whether spaces part its words, so that rules cut them; if not, a model joins them from characters
    cased: bool
    head: str  # one of HEADS
    term: str  # one of TERMS: where the form to index begins
    words: Mapping[str, str]  # the lists, by name, with spaces between their words
    roles: Mapping[str, Role]  # by tag
    common_words: bytes = b""  # the keys, as ascending uint32, of words that are seldom names
    foreign: str = ""  # the table in fastnp/models/ that tells other languages in its script from it, if any
    rules: int = RULES
    unicode: str = UNICODE_VERSION  # of the character table

    def with_roles(self, tags: Iterable[str], noun: str, tag_sets: Iterable[TagSet] = ALL_TAG_SETS) -> Profile:
        """Give roles to a tagger's tags. `noun` is a noun, whatever it is called."""
        tag_sets = tuple(tag_sets)
        return self._replace(roles={tag: roles_of(tag, tag_sets) | Role.NOUN * (tag == noun) for tag in tags})

    @property
    def scanning(self) -> tuple[object, ...]:
        """Profiles that agree in this cut any text into the same sentences and atoms."""
        own_letters = tuple(ranges for ranges in self.scripts.values() if ranges)
        lists = tuple(self.words.get(name, "") for name in SCANNER_LISTS)
        return self.rules, own_letters, bool(own_letters) and self.spaced, lists, self.common_words

    def tobytes(self) -> bytes:
        roles = {tag: " ".join(str(role.name) for role in Role if role & mask) for tag, mask in self.roles.items()}
        words = {name: " ".join(listed.split()) for name, listed in self.words.items()}
        meta = {**self._asdict(), "roles": roles, "words": words}
        return pack("profile", meta, {"common_words": meta.pop("common_words")})

    @classmethod
    def from_container(cls, container: Container) -> Profile:
        """Read and check a profile that was saved by `tobytes`."""
        rules, unicode = container.field("rules", int), container.field("unicode", str)
        container.require(
            1 <= rules <= RULES and unicode == UNICODE_VERSION,
            f"it was trained with version {rules} of the rules and Unicode {unicode:.20}; upgrade fastnp to open it",
        )
        head, term = container.field("head", str), container.field("term", str)
        container.require(head in HEADS and term in TERMS, "its rules for heads and terms are not known")
        scripts, words, roles = (container.field(name, dict) for name in ("scripts", "words", "roles"))
        container.require(all(map(_are_ranges, scripts.values())), "its scripts are malformed")
        container.require(
            all(type(listed) is str for listed in (*words.values(), *roles.values()))
            and words.keys() <= {*SCANNER_LISTS, *OTHER_LISTS}
            and set(" ".join(roles.values()).split()) <= Role.__members__.keys(),
            "its word lists or roles are not known",
        )
        foreign = container.field("foreign", str)
        container.require(foreign in ("", *FOREIGN_TABLES), "it names a table of languages that this version lacks")
        return cls(
            container.field("code", str),
            {name: tuple(ranges) for name, ranges in scripts.items()},
            container.field("spaced", bool),
            container.field("cased", bool),
            head,
            term,
            words,
            {tag: Role(sum({Role[name] for name in names.split()})) for tag, names in roles.items()},
            container.section("common_words", "I").tobytes(),
            foreign,
            rules,
        )


def _are_ranges(edges: object) -> bool:
    if type(edges) is not list or len(edges) % 2 or not all(type(edge) is int for edge in edges):
        return False
    return edges == sorted(edges) and all(0x80 <= edge <= 0x110000 for edge in edges)
