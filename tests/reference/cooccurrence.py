"""The co-occurrence graph as its paper gives it: sets of triples, and paths grown one edge at a time.

Here a triple's end is the index of its last word, as in the paper. Results are converted to half-open spans.
"""


def build(sentences, nouns, modifiers=()):
    edges = {}
    for number, sentence in enumerate(sentences):
        tags = [tag for _, tag in sentence]
        for i in range(len(sentence) - 1):
            head = i + 1
            while tags[i] in modifiers and head + 1 < len(tags) and tags[head] in modifiers:
                head += 1
            if tags[head] in nouns and (tags[i] in nouns or tags[i] in modifiers):
                edges.setdefault((sentence[i][0], sentence[i + 1][0]), set()).add((number, i, i + 1))
    return edges


def intersect(left, right):
    ends = {(number, start): end for number, start, end in right}
    return {(number, start, ends[number, middle]) for number, start, middle in left if (number, middle) in ends}


def half_open(triples):
    return [(number, start, end + 1) for number, start, end in sorted(triples)]


def triples_along(edges, words):
    found = edges.get(tuple(words[:2]), set())
    for i in range(1, len(words) - 1):
        found = intersect(found, edges.get(tuple(words[i : i + 2]), set()))
    return half_open(found)


def apart(triples):
    kept = []
    for triple in sorted(triples):
        if not kept or triple[:2] > (kept[-1][0], kept[-1][2]):
            kept.append(triple)
    return kept


def phrases(sentences, nouns, modifiers=(), threshold=2, min_length=2):
    return search(build(sentences, nouns, modifiers), sentences, nouns, threshold, min_length)


def search(edges, sentences, nouns, threshold=2, min_length=2):
    """Return (words, count, positions) for each phrase, in the order found. This uses `edges` up."""
    found = []
    while True:
        edges = {pair: triples for pair, triples in edges.items() if len(triples) >= threshold}
        successors = {}
        for left, right in edges:
            successors.setdefault(left, []).append(right)
        candidates, growing = [], list(edges.items())
        while growing:
            path, triples = growing.pop()
            headed = {(number, start, end) for number, start, end in triples if sentences[number][end][1] in nouns}
            counted = apart(headed)
            if len(counted) >= threshold and len(path) >= min_length:
                candidates.append((-len(path), -len(counted), counted, path, headed))
            for word in successors.get(path[-1], ()):
                longer = intersect(triples, edges[path[-1], word])
                if len(longer) >= threshold:
                    growing.append(((*path, word), longer))
        if not candidates:
            return found
        *_, counted, path, headed = min(candidates)
        found.append((path, len(counted), half_open(counted)))
        for number, start, end in headed:
            for i in range(start, end):
                edges[path[i - start], path[i - start + 1]].discard((number, i, i + 1))
