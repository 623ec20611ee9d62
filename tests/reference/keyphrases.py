"""Keyphrases by searching a list of units, and by comparing every candidate with every chosen one.

It is for texts whose sentences end in full stops, with no sign inside a phrase. The index does not show which of its
entries are whole phrases, so the features that say so are taken as given.
"""

import math
import re
from dataclasses import dataclass, field

from fastnp import Extractor, term_key
from fastnp.lang.en import keyphrases as en
from fastnp.lang.zh import keyphrases as zh
from fastnp.terms.prior import rarity

GIVEN = ("wholes", "ever_whole", "first_in_phrase")
SHORT_TEXT, MOST_SYLLABLES = 40, 6
NAMES = ("NNP", "NNPS", "PROPN")
GENERIC, LINKS = f"{en.GENERIC_WORDS} {zh.GENERIC_WORDS}".split(), [en.LINKS, zh.LINKS]
HAN = "\u4e00-\u9fff"


def units_of(word):
    return re.findall(f"[{HAN}]|[^ {HAN}]+", term_key(word))


@dataclass(eq=False)
class Candidate:
    units: list
    mentions: list = field(default_factory=list)  # (first, stop), in tokens


class Document:
    def __init__(self, text):
        index = Extractor(kind="index")
        self.text, self.tokens, self.stream, self.places = text, index.tokens(text), [None], []
        for token in self.tokens:
            self.places.append(len(self.stream))
            self.stream += units_of(token.text) or [None] * (2 if token.text in ".。" else 1)
        self.stream.append(None)
        self.length = math.log(min(max(len(self.tokens), 150), 8000) / 150)
        starts, ends = [token.start for token in self.tokens], [token.end for token in self.tokens]
        entries = {
            (starts.index(phrase.start), ends.index(phrase.end) + 1): phrase
            for phrase in index(text)
            if phrase.key == term_key(phrase.text)  # else it has a gap
        }
        self.linked_names, within, found = [], set(), {}
        for first, stop in entries:
            if all(first >= end for _, end in self.linked_names) and self.is_linked_name(first, stop):
                self.linked_names.append((first, stop))
                within.update(range(first + 1, stop))
        for (first, stop), phrase in entries.items():
            if within.isdisjoint((first, stop)) and self.tokens[stop - 1].text not in zh.ADVERBIALS.split():
                found.setdefault(phrase.key, Candidate(units_of(phrase.text))).mentions.append((first, stop))
        self.candidates = list(found.values())

    def is_linked_name(self, first, stop):
        """Every sentence is taken to have a verb."""
        words, tags = zip(*[(token.text, token.tag) for token in self.tokens[first:stop]], strict=True)
        if "of" not in words or not all(word[0].isupper() or word in ("of", "the") for word in words):
            return False
        link, before = words.index("of"), self.tokens[first - 1].tag if first else None
        return tags[link - 1] in NAMES and tags[-1] in NAMES and (before == "DT" or (link == 1 and before not in NAMES))

    def is_fragment(self, part, features):
        return not features[part]["ever_whole"] and any(
            features[whole]["ever_whole"]
            and not features[whole]["extra_syllables"]
            and any(whole.units[i : i + len(part.units)] == part.units for i in range(len(whole.units)))
            and len(self.occurrences(whole.units)) == len(self.occurrences(part.units)) > 1
            for whole in self.candidates
        )

    def occurrences(self, units):
        return [i for i in range(len(self.stream)) if self.stream[i : i + len(units)] == units]

    def varies(self, places):
        neighbours = [self.stream[i] for i in places]
        return len(places) > 1 and (len(set(neighbours)) > 1 or None in neighbours)

    def features(self, candidate):
        units, places = candidate.units, self.occurrences(candidate.units)
        tokens = self.tokens[slice(*candidate.mentions[0])]
        words = [token.text.lower() for token in tokens]
        nexts = [self.tokens[stop].text.lower() for _, stop in candidate.mentions]
        rarities = [max(map(rarity, word.split("-"))) for word in words]
        if candidate.mentions[0] in self.linked_names:
            least = min(own for own, token in zip(rarities, tokens, strict=True) if token.text[0].isupper())
        else:
            least = min(rarities)
        han = len(re.findall(f"[{HAN}]", "".join(units)))
        syllables, lateness = 2 * len(units) - han, math.log(1 + places[0] / 10)
        title_end = next(self.places[i] for i, token in enumerate(self.tokens) if token.text in ".。")
        return {
            "repeated": len(places) > 1,
            "unit_frequency": sum(math.log(self.stream.count(unit)) for unit in units) / len(units),
            "independent": self.varies([i - 1 for i in places]) and self.varies([i + len(units) for i in places]),
            "after_preposition": any(
                i and self.tokens[i - 1].tag in ("IN", "TO", "ADP") for i, _ in candidate.mentions
            ),
            "before_bracket": "(" in nexts,
            "before_link": sum(word in LINKS for word in nexts) / len(nexts),
            "before_content": sum(map(_has_content, nexts)) / len(nexts),
            "lateness": lateness,
            "lateness_if_long": lateness * self.length,
            "in_title": places[0] < title_end,
            "least_rarity": least / 4,
            "most_rarity": max(rarities) / 4,
            "generic": (words[0] in GENERIC) + (words[-1] in GENERIC),
            "listing": any(token.tag in ("CC", "CCONJ") for token in tokens),
            "letters": math.log(min(3 * han + sum(len(unit) + 1 for unit in units if unit.isascii()), 40)),
            "one_word": len(words) == 1,
            "two_words": len(words) == 2,
            "few_syllables": syllables <= 2,
            "some_syllables": syllables in (3, 4),
            "extra_syllables": max(syllables - MOST_SYLLABLES, 0),
            "ends_in_character": bool(re.fullmatch(f"[{HAN}]", words[-1])),
            "attested": 0,
            "widespread": 0,
        }

    def is_name(self, candidate):
        return self.tokens[candidate.mentions[0][1] - 1].tag in NAMES

    def nesting_loss(self, whole, part, features, weights):
        size = len(part.units)
        if all(whole.units[i : i + size] != part.units for i in range(len(whole.units))):
            return 0
        together, in_all = len(self.occurrences(whole.units)), len(self.occurrences(part.units))
        end_alike = whole.units[-size:] == part.units and whole.mentions[0] not in self.linked_names
        loss = weights["repetition"] * together / in_all
        if together == in_all or (end_alike and self.is_name(whole) and self.is_name(part)):
            return math.inf
        is_variant = end_alike and (together < 2 or features[part]["one_word"] or not features[part]["ever_whole"])
        return max(loss, weights["variant"]) if is_variant else loss

    def loss(self, candidate, chosen, features, weights):
        def spans(each):
            return [(self.places[first], self.places[first] + len(each.units)) for first, _ in each.mentions]

        within = {i for other in chosen for start, end in spans(other) for i in range(start + 1, end)}
        losses = [weights["repetition"] * sum(bool(within & set(span)) for span in spans(candidate))]
        losses[0] /= len(candidate.mentions)
        if set(candidate.units) <= {unit for other in chosen for unit in other.units}:
            losses.append(weights["echo"] * self.length)
        for other in chosen:
            losses.append(self.nesting_loss(candidate, other, features, weights))
            losses.append(self.nesting_loss(other, candidate, features, weights))
            if "".join(other.units) == "".join(candidate.units) or _words(other) == _words(candidate):
                return math.inf
        return math.inf if max(losses) and len(self.tokens) < SHORT_TEXT else max(losses)

    def best(self, features, weights, top):
        """`features` has those of each candidate. Return (text, score, count, start, end) for each keyphrase."""
        chosen, scores = [], []
        candidates = [each for each in self.candidates if not self.is_fragment(each, features)]
        while len(chosen) < top:
            bids = {
                each: sum(weights.get(name, 0) * value for name, value in features[each].items())
                - self.loss(each, chosen, features, weights)
                for each in candidates
                if each not in chosen
            }
            if max(bids.values(), default=-math.inf) == -math.inf:
                break
            chosen.append(max(bids, key=lambda each: round(bids[each], 9)))
            scores.append(bids[chosen[-1]])
        return [
            self.shown(each, math.exp((score - scores[0]) / 10)) for each, score in zip(chosen, scores, strict=True)
        ]

    def shown(self, candidate, score):
        spans = [(self.tokens[first].start, self.tokens[stop - 1].end) for first, stop in candidate.mentions]
        spellings = [self.text[start:end] for start, end in spans]
        spelling = max(spellings, key=spellings.count)
        return spelling, score, len(spans), *spans[spellings.index(spelling)]


def _has_content(word):
    return word.replace("-", "").isalnum() and max(map(rarity, word.split("-"))) > 7.5 and word not in GENERIC


def _words(candidate):
    words = [unit for unit in candidate.units if unit not in LINKS]
    return sorted(words) if "".join(words).isascii() else words
