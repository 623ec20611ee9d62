"""Refining a left-branching grammar, by rescoring every sentence from a plain set of rules.

A rule is (the last tag of the phrase that it extends, or -1; the tags that it adds).
"""

from fractions import Fraction


def phrases(rules, heads, tags, backtracks):
    found, first = [], 0
    while first < len(tags):
        after, reduced, end, read = -1, first, first, first
        while read < len(tags):
            part = tuple(tags[reduced : read + 1])
            if not any(last == after and added[: len(part)] == part for last, added in rules):
                break
            read += 1
            if (after, part) in rules:
                end = read
                if heads[part[-1]]:
                    after, reduced = part[-1], read
        if not backtracks and end < read:
            end = reduced
        found += [(first, end)] * (end > first)
        first = max(end if backtracks else read, first + 1)
    return found


def scan(rules, heads, sentences, groups, backtracks):
    def f1(live):
        kept = {rules[number] for number in live}
        answers = [(set(phrases(kept, heads, tags, backtracks)), set(gold)) for tags, gold in sentences]
        return Fraction(sum(len(a & b) for a, b in answers), sum(len(a) + len(b) for a, b in answers))

    live = set(range(len(rules)))
    for group in groups:
        if f1(live - set(group)) >= f1(live):
            live -= set(group)
    return sorted(live)
