"""What `TermCounter` counts, from the extractor's public results and plain dictionaries."""

from collections import Counter, defaultdict

from fastnp import Extractor
from tests.reference.keyphrases import units_of


def tallies(texts, **options):
    """Return, by key: its occurrences, the number of texts that have it, and the normal forms of its spellings."""
    counts, holders, terms = Counter(), defaultdict(set), defaultdict(set)
    for i, phrases in enumerate(Extractor(kind="index", **options).pipe(texts)):
        for phrase in phrases:
            if phrase.key:
                counts[phrase.key] += 1
                holders[phrase.key].add(i)
                terms[phrase.key].add(phrase.term)
    return {key: (counts[key], len(holders[key]), terms[key]) for key in counts}


def without_fragments(terms):
    """`terms` are all the counter's, best first. Each is compared with every other."""

    def times(term, text):
        units, said = units_of(term.key), units_of(text)
        return sum(said[i : i + len(units)] == units for i in range(len(said)))

    def holds(whole, part):
        if whole.count != part.count or whole.key == part.key or not times(part, whole.key):
            return False
        return times(part, part.example) == times(whole, part.example) > 0

    return [
        part
        for rank, part in enumerate(terms)
        if not any(holds(whole, part) for i, whole in enumerate(terms) if i < rank or whole.score > 0)
    ]
