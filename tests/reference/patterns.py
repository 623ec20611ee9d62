"""Pattern matching and refining exactly as the paper words them, with no thought for speed."""

from fractions import Fraction


def match(patterns, tags):
    spans, start = [], 0
    while start < len(tags):
        end = max((start + len(p) for p in patterns if tuple(tags[start : start + len(p)]) == p), default=start)
        if end > start:
            spans.append((start, end))
        start = max(end, start + 1)
    return spans


def f1(patterns, corpus):
    right = total = 0
    for tags, gold in corpus:
        found = match(patterns, tags)
        right += len(set(found) & set(gold))
        total += len(found) + len(gold)
    return Fraction(2 * right, total)


def refine(corpus, scans):
    """`corpus` is a list of (tags, gold spans)."""
    patterns = list(dict.fromkeys(tuple(tags[start:end]) for tags, gold in corpus for start, end in gold))
    for scan in range(scans):
        for pattern in patterns[::-1] if scan % 2 else patterns[:]:
            without = [other for other in patterns if other != pattern]
            if f1(without, corpus) > f1(patterns, corpus):
                patterns = without
    return patterns
