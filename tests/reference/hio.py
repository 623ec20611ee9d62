"""The cores of word discovery by their definitions, on strings and dicts."""

import math
from collections import Counter


def segmentations(text, words):
    """Yield every way to write `text` as a list of `words`."""
    if not text:
        yield []
    for end in range(1, len(text) + 1):
        if text[:end] in words:
            for rest in segmentations(text[end:], words):
                yield [text[:end], *rest]


def viterbi_cs(text, log_p, log_backoff, pairs, splits):
    """Return each segmentation that combining and splitting can reach, with its best log-likelihood.

    `pairs` maps (left, right) to log P(right | left), and `splits` a word to its two parts.
    """
    opens = {left for left, _ in pairs}

    def readings(words):
        if not words:
            yield (), 0.0
            return
        word = words[0]
        if word in splits:
            options = [(splits[word], sum(log_p[part] for part in splits[word]), 1)]
        else:
            options = [((word,), log_p[word] + (log_backoff[word] if word in opens and words[1:] else 0), 1)]
            if tuple(words[:2]) in pairs:
                options.append(((word + words[1],), log_p[word] + pairs[word, words[1]], 2))
        for head, score, used in options:
            for tail, rest in readings(words[used:]):
                yield head + tail, score + rest

    best = {}
    for words in segmentations(text, log_p):
        for reading, score in readings(words):
            best[reading] = max(score, best.get(reading, -math.inf))
    return best


def forward_maximum_match(text, words):
    found = []
    while text:
        found.append(max((word for word in words if text.startswith(word)), key=len))
        text = text[len(found[-1]) :]
    return found


def em_cls(sentences, low, high):
    """Return the terms' counts, and a count for each (term, type) of the sentences of that type that hold the term."""
    corpus_density = sum(map(len, sentences)) / sum(len("".join(sentence)) for sentence in sentences)
    votes = Counter()
    for sentence in sentences:
        density = len(sentence) / len("".join(sentence)) / corpus_density
        kind = "OVER_COMBINED" if density < low else "OVER_SEGMENTED" if density > high else "NORMAL"
        votes.update((term, kind) for term in set(sentence))
    return Counter(term for sentence in sentences for term in sentence), votes


def parts_log_p(word, log_p):
    """The denominator of mutual information, at the division points of the paper's section 2.2.1."""

    def estimate(part):
        if part in log_p:
            return log_p[part]
        return max(sum(map(log_p.get, pieces)) for pieces in segmentations(part, log_p))

    left = max(i for i in range(1, len(word)) if word[:i] in log_p)
    right = min(i for i in range(1, len(word)) if word[i:] in log_p)
    if left < right:
        return estimate(word[:left]) + estimate(word[left:right]) + estimate(word[right:])
    return max(estimate(word[:i]) + estimate(word[i:]) for i in (left, right))


def context_entropy(word, clauses):
    """The lower of the left and right entropies over distinct clauses. Every clause edge is a different neighbour."""
    sides = Counter(), Counter()
    for clause in set(clauses):
        for i in range(len(clause)):
            if clause.startswith(word, i):
                sides[0][clause[i - 1 : i] or object()] += 1
                sides[1][clause[i + len(word) : i + len(word) + 1] or object()] += 1
    return min(-sum(n / side.total() * math.log(n / side.total()) for n in side.values()) for side in sides)


def plain_context_entropy(word, clauses):
    """Eq. 14 as written: every occurrence counts, and the edge of a clause is one neighbour."""
    places = [(clause, i) for clause in clauses for i in range(len(clause)) if clause.startswith(word, i)]
    left = Counter(clause[:i][-1:] for clause, i in places)
    right = Counter(clause[i + len(word) :][:1] for clause, i in places)
    return min(-sum(n / len(places) * math.log(n / len(places)) for n in side.values()) for side in (left, right))
