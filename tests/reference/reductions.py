"""Algorithm 2's parser, slowly: every way to cut every span into parts, scored straight from the rules' counts.

It takes rules with frequencies, over tags that are too common to be pooled.
"""

import math
from collections import Counter, defaultdict
from functools import cache

END, STOP = "<end>", "<stop>"
STRAY_WORD = -20


class Steps:
    """The chance of what a constituent takes next on its left."""

    def __init__(self, rules, tags):
        self.seen = defaultdict(Counter)
        for rule in rules:
            taken = (END, *reversed(rule.right), STOP)
            for i in range(1, len(taken)):
                for context in {(), taken[i - 1 : i], taken[max(i - 2, 0) : i]}:
                    self.seen[rule.left, context][taken[i]] += rule.frequency
        self.labels = {rule.left for rule in rules} | {"ROOT"}
        self.choices = len(tags) + len(self.labels) + 2  # with the unknown tag, and stopping

    def chance(self, label, context, symbol):
        seen = self.seen[label, context]
        if not context:
            floor = 0.01 * (label == "ROOT")
            return (seen[symbol] + floor) / (seen.total() + floor * self.choices)
        if context == (END,) and label != "ROOT":
            return seen[symbol] / seen.total()
        shorter = self.chance(label, context[1:], symbol)
        if len(context) == 2 and seen.total() < 5:
            return shorter
        weight = 6 * max(len(seen), 1)
        return (seen[symbol] + weight * shorter) / (seen.total() + weight)

    def score(self, label, symbols):
        taken = (END, *reversed(symbols), STOP)
        chances = [self.chance(label, taken[max(i - 2, 0) : i], taken[i]) for i in range(1, len(taken))]
        return sum(map(math.log, chances)) if all(chances) else -math.inf


def readings(steps, tags, fits, groups):
    """Return the best score of each list of phrases that a reading can have. `fits[i][place]` scores word i's edges."""

    def rows(start, end, whole):
        """Yield each way to fill a span with words and constituents. `whole` is a span that may not be a part."""
        if start == end:
            yield ()
        for stop in range(start + 1, end + 1):
            parts = [(start, tags[start], {(): 0.0})] * (stop == start + 1)
            if (start, stop) != whole:
                parts += [(None, name, found) for name in steps.labels - {"ROOT"} if (found := best(name, start, stop))]
            yield from ((part, *rest) for part in parts for rest in rows(stop, end, whole))

    def fit(label, word, place, count):
        if word is None:
            return 0
        if label == "ROOT":
            return max(fits[word][0], STRAY_WORD)
        return fits[word][(place == 0) + 2 * (place == count - 1)]

    @cache
    def best(label, start, end):
        if any(a < start < b < end or start < a < end < b for a, b in groups):
            return {}
        result = {}
        for row in rows(start, end, None if label == "ROOT" else (start, end)):
            own = steps.score(label, [symbol for _, symbol, _ in row])
            totals = {(): own + sum(fit(label, word, i, len(row)) for i, (word, _, _) in enumerate(row))}
            for _, _, found in row:
                totals = {a + b: x + y for a, x in totals.items() for b, y in found.items()}
            for phrases, score in totals.items():
                key = ((start, end),) if label == "NP" else phrases
                if score > result.get(key, -math.inf):
                    result[key] = score
        return result

    return best("ROOT", 0, len(tags))
