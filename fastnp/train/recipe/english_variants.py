"""Makes what the corpora lack out of what they have: short statements, headlines, orders, questions and bare phrases.

Clauses and phrases are cut out of the teacher's trees and put together anew, so their tags and brackets are known.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate, count
from math import isqrt
from random import Random
from typing import NamedTuple, TypeVar

from fastnp.train.recipe.english_forms import conjugations
from fastnp.train.recipe.english_parses import Word

Words = list[Word]
T = TypeVar("T")

_LONGEST_PHRASE = 7
_ARTICLES = ("a", "an", "the")
_SMALL_IN_TITLES = (*_ARTICLES, "and", "as", "at", "by", "for", "in", "of", "on", "or", "to", "'s", "’s")
_PHRASE_TAGS = ("NN", "JJ", "DT", "PDT", "PRP", "CD", "POS", "HYPH", "VBN", "VBG", "RB", "IN", "CC")
_CLAUSE_RELATIONS = ("ROOT", "advcl", "ccomp", "conj", "pcomp", "relcl", "xcomp")


class Clause(NamedTuple):
    subject: Words  # empty unless it is a noun's phrase
    verb: dict[str, str]  # its forms by tag
    rest: list[Words]  # objects, particles, adverbs and prepositional phrases

    @property
    def objects(self) -> int:
        """Noun phrases of time count too."""
        return sum(part[0].base > 0 for part in self.rest)


class _Tree:
    def __init__(self, words: Sequence[Word], serials: Iterator[int]) -> None:
        self.words, self.serials = words, serials
        self.children: list[list[int]] = [[] for _ in words]
        for i, word in enumerate(words):
            if word.head:
                self.children[i + word.head].append(i)

    def child(self, head: int, *relations: str) -> int | None:
        return next((i for i in self.children[head] if self.words[i].relation in relations), None)

    def below(self, head: int) -> list[int]:
        return [head, *(i for child in self.children[head] for i in self.below(child))]

    def phrase(self, head: int, prepositions: Sequence[str] = ("of",)) -> Words:
        """Return a nominal with all before it, and with only such prepositions after it; or nothing, if that is odd."""
        if not self.words[head].base or not self.words[head].tag.startswith(("NN", "PRP")):
            return []
        kept = [c for c in self.children[head] if c < head or self.words[c].text in prepositions]
        members = sorted([head, *(i for child in kept for i in self.below(child))])
        if len(members) > _LONGEST_PHRASE or members[-1] - members[0] >= len(members):
            return []
        words = [self.words[i] for i in members]
        if not words[0].base or not all(
            word.tag.startswith(_PHRASE_TAGS) and word.text[0] not in "_*" for word in words
        ):
            return []
        serial, top = next(self.serials), self.words[head]
        words = [_moved(word)._replace(head=word is top, maximal=serial) for word in words]
        return [*words[:-1], words[-1]._replace(spaced=True)]

    def complement(self, i: int) -> Words:
        word = self.words[i]
        plain = Word(word.text.lower(), word.tag, True)
        if word.relation in ("dobj", "dative", "npadvmod") and word.tag != "IN":
            return self.phrase(i)
        if (
            word.relation in ("prep", "dative")
            and (target := self.child(i, "pobj"))
            and (phrase := self.phrase(target))
        ):
            return [plain, *phrase]
        is_alone = not self.children[i] and word.text.isalpha() and not word.base
        return [plain] if word.relation in ("prt", "advmod", "acomp", "oprd") and is_alone else []

    def clause(self, i: int) -> Clause | None:
        word = self.words[i]
        verb = conjugations().get((word.text.lower(), word.tag))
        if not verb or word.relation not in _CLAUSE_RELATIONS or self.child(i, "ccomp", "xcomp", "attr") is not None:
            return None
        after = [child for child in self.children[i] if child > i]
        rest = [part for part in map(self.complement, after) if part][:3]
        subject, target = self.child(i, "nsubj"), self.child(i, "dobj")
        if (patient := self.child(i, "nsubjpass")) is not None:
            phrase = self.phrase(patient) if self.words[patient].tag != "PRP" and target is None else []
            return Clause([], verb, [phrase, *rest]) if phrase else None
        lost_object = (
            word.relation == "relcl" or word.tag == "VBN" if target is None else target < i or not self.phrase(target)
        )
        if lost_object:
            return None
        return Clause(
            self.phrase(subject) if subject is not None and self.words[subject].tag[:2] == "NN" else [], verb, rest
        )


def _moved(word: Word) -> Word:
    """A word loses a capital that it may owe to its place."""
    is_common = word.text.istitle() and not word.tag.startswith("NNP") and word.text != "I"
    return word._replace(text=word.text.lower()) if is_common else word


def _head(phrase: Words) -> Word:
    return next(word for word in phrase if word.head)


def _is_plural(phrase: Words) -> bool:
    return _head(phrase).tag.endswith("S")


def _bare(words: Words) -> Words:
    return [word for word in words if word.text.lower() not in _ARTICLES or word.tag != "DT"]


def _opens_like_verb(phrase: Words) -> bool:
    """Whether it begins with a name such as Mark, or with a word in -ing."""
    first, is_name = phrase[0].text.lower(), phrase[0].tag == "NNP"
    return (first, "VB" if is_name else "VBG") in conjugations() and (is_name or len(phrase) > 1)


def _reads_as_clause(phrase: Words) -> bool:
    """Whether it is two or three nouns, of which the last could be their verb or the first an order."""
    if not 2 <= len(phrase) <= 3 or not all(word.tag in ("NN", "NNS") for word in phrase):
        return False
    return (phrase[-1].text, "VBZ") in conjugations() or (phrase[0].text, "VB") in conjugations()


def _said(tagged: str) -> Words:
    return [Word(text, tag, True) for text, tag in (item.rsplit("/", 1) for item in tagged.split())]


def _capital(word: Word) -> Word:
    return word._replace(text=word.text[0].upper() + word.text[1:])


class Writer:
    """Collects clauses and phrases from parsed texts, and writes new sentences of them.

    The rarer a verb or a noun is, the more often each of its uses is drawn: common words teach little.
    """

    def __init__(self, texts: Iterable[Sequence[Word]]) -> None:
        self._random, serials = Random(0), count(1)
        clauses: list[Clause] = []
        phrases: list[Words] = []
        self._adjectives: Words = []
        for words in texts:
            tree = _Tree(words, serials)
            for i, word in enumerate(words):
                if word.tag.startswith("VB") and (clause := tree.clause(i)):
                    clauses.append(clause)
                elif word.relation == "acomp" and word.tag == "JJ":
                    self._adjectives += tree.complement(i)
                elif word.relation in ("nsubj", "dobj", "pobj") and word.tag.startswith("NN"):
                    phrases += filter(None, [tree.phrase(i, ("of", "for", "in", "with", "on"))])
        self._clauses = self._drawn(clauses, [clause.verb["VB"] for clause in clauses])
        self._phrases = self._drawn(phrases, [_head(phrase).text for phrase in phrases])
        # These are rare, and are the ones that go wrong: two phrases that meet, and a phrase that opens like a verb.
        doubled = [clause for clause in clauses if clause.objects > 1]
        self._doubled = self._drawn(doubled, [clause.verb["VB"] for clause in doubled])
        deceptive = [phrase for phrase in map(_bare, phrases) if _opens_like_verb(phrase)]
        # A name that is also a modal verb is rarer still, and opens what looks like a question.
        full_names = [phrase for phrase in phrases if [word.tag for word in phrase] == ["NNP", "NNP"]]
        deceptive += ([first._replace(text=name), last] for first, last in full_names[::10] for name in ("Will", "May"))
        self._deceptive = self._drawn(deceptive, [phrase[0].text for phrase in deceptive])
        titles = [phrase for phrase in map(_bare, phrases) if _reads_as_clause(phrase)]
        self._titles = self._drawn(titles, [phrase[-1].text for phrase in titles])

    def _drawn(self, items: Sequence[T], words: Sequence[str]) -> Iterator[T]:
        counts = Counter(words)
        weights = list(accumulate(1_000_000 // isqrt(100 * (counts[word] + 10)) for word in words))
        while True:
            yield from self._random.choices(items, cum_weights=weights, k=10_000)

    def _chance(self, share: float) -> bool:
        return self._random.random() < share

    def _one_of(self, choices: str) -> Words:
        return _said(self._random.choice(choices.split("|")))

    def _noun_phrase(self) -> Words:
        while len(phrase := next(self._phrases)) > 4 and self._chance(0.8):
            pass
        return phrase

    def _subject(self, clause: Clause) -> Words:
        if self._chance(0.07):
            return next(self._deceptive)
        return clause.subject if clause.subject and self._chance(0.8) else self._noun_phrase()

    def _predicate(self, clause: Clause, tag: str) -> Words:
        words = [Word(clause.verb[tag], tag, True)]
        for number, part in enumerate(clause.rest):
            if part[0].tag == "PRP" and self._chance(0.6):
                words += self._noun_phrase()
            elif part[0].tag != "IN" or self._chance(0.5 if number else 0.8):
                words += part
        return words

    def _statement(self) -> Words:
        clause = next(self._doubled if self._chance(0.05) else self._clauses)
        subject = self._subject(clause)
        tag = "VBD" if self._chance(0.12) else "VBP" if _is_plural(subject) else "VBZ"
        words = [*subject, *self._predicate(clause, tag)]
        return [*words, *_said("and/CC"), *self._predicate(next(self._clauses), tag)] if self._chance(0.08) else words

    def statement(self) -> Words:
        words = self._statement()
        if self._chance(0.08):
            words = [*self._one_of("when/WRB|if/IN|once/IN|while/IN"), *self._statement(), *_said(",/,"), *words]
        elif self._chance(0.1):
            words += [*self._one_of("when/WRB|if/IN|because/IN|as/IN|until/IN|but/CC|,/, and/CC"), *self._statement()]
        elif self._chance(0.1):
            setting = next(part for clause in self._clauses for part in clause.rest if part[0].tag == "IN" and part[1:])
            words = [*setting, *_said(",/,") * self._chance(0.3), *words]
        elif self._chance(0.04):
            words = self._predicate(next(self._clauses), self._random.choice(("VBZ", "VBD")))
        return self._typed(_bare(words) if self._chance(0.15) else words, ".", 0.9)

    def headline(self) -> Words:
        clause = next(self._clauses)
        if self._chance(0.06):
            words = [*self._subject(clause), *_said("to/TO"), *self._predicate(clause, "VB")]
        elif self._chance(0.15) and clause.objects == 1 and clause.rest[0][0].base:
            words = [*clause.rest[0], *self._predicate(clause._replace(rest=clause.rest[1:]), "VBN")]
        else:
            while (words := self._statement())[-1].tag == "VBZ":  # without a stop, "Release notes" is a title
                pass
        return self._typed(_bare(words), ".", 0, titled=0.35)

    def order(self) -> Words:
        while not (clause := next(self._clauses)).rest:
            pass
        words = self._predicate(clause, "VB")
        if self._chance(0.2):
            words += [*self._one_of("and/CC|,/, then/RB|,/, and/CC"), *self._predicate(next(self._clauses), "VB")]
        if self._chance(0.08):
            words = [*self._one_of("please/UH|then/RB|never/RB|do/VB not/RB|always/RB|how/WRB to/TO"), *words]
        return self._typed(_bare(words) if self._chance(0.6) else words, ".", 0.75, titled=0.04)

    def question(self) -> Words:
        clause = next(self._clauses)
        subject = self._subject(clause)
        be, do = ("are/VBP|were/VBD", "do/VBP") if _is_plural(subject) else ("is/VBZ|was/VBD", "does/VBZ")
        words = self._one_of("why/WRB|how/WRB|when/WRB|where/WRB") if self._chance(0.45) else []
        if self._chance(0.75):
            helper = self._one_of(f"{do}|{do}|{do}|did/VBD|did/VBD|can/MD|will/MD|should/MD")
            words += [*helper, *subject, *self._predicate(clause, "VB")]
        elif self._chance(0.5):
            words += [*self._one_of(be), *subject, *self._predicate(clause, "VBG")]
        else:
            words += [*self._one_of(be), *subject, self._random.choice(self._adjectives)]
        return self._typed(words, "?", 0.85)

    def fragment(self) -> Words:
        """A title, a query, a caption or a lone noun."""
        if self._chance(0.12):
            return self._typed(next(self._titles), ".", 0, titled=0.1, small=0.25)
        words = next(self._deceptive if self._chance(0.04) else self._phrases)
        if self._chance(0.1):
            words = [_head(words)]
        elif self._chance(0.08):
            words = [*words, *_said(",/,"), *self._noun_phrase()]
        return self._typed(_bare(words) if self._chance(0.75) else words, ".", 0.12, titled=0.15, small=0.4)

    def _typed(self, words: Words, stop: str, stopped: float, titled: float = 0, small: float = 0.12) -> Words:
        """Give the sentence its capitals and its end. The numbers are chances."""
        if self._chance(small):
            words, stopped = [word._replace(text=word.text.lower()) for word in words], stopped / 3
        elif self._chance(titled):
            words = [word if i and word.text in _SMALL_IN_TITLES else _capital(word) for i, word in enumerate(words)]
        else:
            words = [_capital(words[0]), *words[1:]]
        words += _said(f"{stop}/.") * self._chance(stopped)
        return [
            word._replace(spaced=False) if after.tag in (",", ".") else word
            for word, after in zip(words, [*words[1:], words[0]], strict=True)
        ]
