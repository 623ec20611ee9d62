"""C-value by its definition."""

import math


def c_values(phrases, may_start, may_end, min_count, most_words):
    """Return {string: (score, starts)} for phrases that are strings of one-letter words, laid end to end."""
    places, phrase_ends, offset = {}, set(), 0
    for phrase in phrases:
        for i in range(len(phrase)):
            for j in range(i + 1, min(i + most_words, len(phrase)) + 1):
                if phrase[i] in may_start and phrase[j - 1] in may_end:
                    places.setdefault(phrase[i:j], []).append(offset + i)
        offset += len(phrase)
        phrase_ends.add(offset)
    terms = {}
    for string in sorted(places, key=len, reverse=True):
        count, holders = len(places[string]), [len(places[term]) for term in terms if string in term]
        finals = sum(start + len(string) in phrase_ends for start in places[string])
        if min_count <= count <= 10 * finals and count <= 10 * (count - max(holders, default=0)):
            explained = sum(holders) / len(holders) if holders else 0
            terms[string] = math.log2(len(string) + 1) * (count - explained), places[string]
    return terms
