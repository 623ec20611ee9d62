"""The entries of an index, for sentences of determiners, adjectives, nouns and "of", by listing every span."""

import re
from itertools import pairwise

LONGEST_PART, LONGEST_ENTRY, LONGEST_HEADING = 4, 12, 4


def entries(tags):
    """`tags` has a letter for each word: d, j, n, o for "of", or v. Return (first, stop) in the index's order."""
    found = set()
    phrases = list(re.finditer("d?([jn]*n)", tags))
    for phrase in phrases:
        first, stop = phrase.span(1)
        for start in range(first, stop):
            for end in range(start + 1, stop + 1):
                longest = LONGEST_ENTRY if end == stop else LONGEST_PART
                if tags[end - 1] == "n" and (end - start <= longest or (start, end) == (first, stop)):
                    found.add((start, end))
    for left, right in pairwise(phrases):
        is_tied = re.fullmatch("o[jn]*n|odn", tags[left.end() : right.end()])
        if is_tied and right.end() - left.start(1) <= LONGEST_ENTRY:
            found |= {(left.start(1), right.end()), (left.end() - 1, right.end())}
    if len(tags) <= LONGEST_HEADING and re.fullmatch("v[jn]*n|[jn]*nv", tags):
        found.add((0, len(tags)))
    return sorted(found, key=lambda span: (span[0], -span[1]))
