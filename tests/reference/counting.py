"""What `TermCounter` counts, from the extractor's public results and plain dictionaries."""

from collections import Counter, defaultdict

from fastnp import Extractor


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
