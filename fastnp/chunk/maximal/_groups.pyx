"""Constituent groups: stretches whose words combine with each other before they combine with anything else.

They are runs between punctuation, fixed collocations such as 当…时候 or a pair of brackets, and coordinations.
"""

from libc.stdint cimport uint32_t

from fastnp.engine.chunking._core cimport Tagged
from fastnp.chunk._features cimport Features, key2, key3, key4
from fastnp.chunk.maximal._treebank cimport COORDINATOR, PUNCTUATION, Gold, Node, Treebank, node_at

# What is counted. Saved models depend on these numbers.
cdef enum:
    TAG_SEPARATES, WORD_SEPARATES, OPENS_PAIR, PAIR, COORDINATES, COARSE_EXTENT, FINE_EXTENT

cdef enum:
    PAIR_REACH = 24  # tokens
    CONJUNCT_REACH = 8
    LEAST_PAIRS = 3

cdef double RELIABLE = 0.8


cdef inline bint _separates(Tally counts, const Keys* token) noexcept nogil:
    cdef double by_tag = counts.rate(key2(TAG_SEPARATES, token.tag, 0), 0, 1)
    return by_tag > 0.2 and counts.rate(key2(WORD_SEPARATES, token.word, 0), by_tag, 2) > RELIABLE


cdef inline (uint32_t, uint32_t) _extent_keys(const Keys* coordinator, Py_ssize_t offset) noexcept nogil:
    """The contexts of a coordination's outermost word being at `offset`. Conjuncts tend to start and end alike."""
    cdef int side = 1 if offset > 0 else -1
    cdef const Keys* edge = coordinator + offset
    cdef uint32_t alike = side + 4 * (edge.family == (coordinator - side).family)
    return (
        key3(COARSE_EXTENT, alike, (edge + side).family, 0),
        key4(FINE_EXTENT, alike, (edge + side).tag, edge.family, (coordinator - side).family),
    )


cdef (Py_ssize_t, double) _extent(Tally counts, const Keys* coordinator, int side, Py_ssize_t room) noexcept nogil:
    """Return the likeliest number of words on one side of a coordinator, and its probability."""
    cdef Py_ssize_t words, best = 0
    cdef double stops, going = 1, best_chance = 0
    cdef uint32_t coarse, fine
    for words in range(1, min(room, CONJUNCT_REACH) + 1):
        coarse, fine = _extent_keys(coordinator, side * words)
        stops = counts.rate(fine, counts.rate(coarse, 0.3, 1), 3)
        if going * stops > best_chance:
            best, best_chance = words, going * stops
        going *= 1 - stops
    return best, best_chance


cdef int _find_inside(Tally counts, const Keys* tokens, Py_ssize_t start, Py_ssize_t end, Groups* into) except -1 nogil:
    cdef Py_ssize_t i, j, before, after
    cdef double chance_before, chance_after
    for i in range(start, end):
        if counts.get(key2(OPENS_PAIR, tokens[i].word, 0)).trials:
            for j in range(i + 2, min(i + PAIR_REACH, end)):
                if counts.rate(key2(PAIR, tokens[i].word, tokens[j].word), 0, 0.5) > RELIABLE:
                    into.found.push_back(Group(i, j + 1, COLLOCATION))
                    break
        if counts.rate(key2(COORDINATES, tokens[i].tag, 0), 0, 1) > 0.5:
            before, chance_before = _extent(counts, tokens + i, -1, i - start)
            after, chance_after = _extent(counts, tokens + i, 1, end - i - 1)
            if chance_before * chance_after > 0.5:
                into.found.push_back(Group(i - before, i + after + 1, COORDINATION))
    return 0


cdef int find_groups(Tally counts, const Keys* tokens, Py_ssize_t length, Groups* groups) except -1 nogil:
    cdef Py_ssize_t end, start = 0
    groups.found.clear()
    for end in range(length + 1):
        if end == length or _separates(counts, tokens + end):
            if 0 < end - start < length:
                groups.found.push_back(Group(start, end, SEPARATED))
            _find_inside(counts, tokens, start, end, groups)
            start = end + 1
    return index_groups(groups, length)


# A token's marks are two bits for each kind of group. Saved models depend on their places.
cdef inline uint8_t _opening_mark(int32_t kind) noexcept nogil:
    return 1 << 2 * kind


cdef inline uint8_t _closing_mark(int32_t kind) noexcept nogil:
    return 2 << 2 * kind


cdef int index_groups(Groups* groups, Py_ssize_t length) except -1 nogil:
    cdef Group group
    cdef Py_ssize_t place
    groups.floors.assign(length + 1, 0)
    groups.ceilings.assign(length + 1, length)
    groups.marks.assign(length, 0)
    for group in groups.found:
        groups.marks[group.start] |= _opening_mark(group.kind)
        groups.marks[group.end - 1] |= _closing_mark(group.kind)
        for place in range(group.start + 1, group.end):
            groups.floors[place] = max(groups.floors[place], group.start)
            groups.ceilings[place] = min(groups.ceilings[place], group.end)
    return 0


def learn_groups(Treebank treebank not None, Features features not None):
    """Return the counts that `find_groups` needs."""
    cdef Tally counts = Tally(), seen = Tally()  # `seen` serves only this function
    cdef vector[Keys] keys
    cdef const Keys* tokens
    cdef Tagged sentence
    cdef Gold gold
    cdef Node node
    cdef Py_ssize_t index, i
    cdef uint32_t pair
    for index in range(treebank.corpus.count):
        sentence, gold = treebank.corpus.sentence(index), treebank.gold(index)
        tokens = features.read(&sentence, &keys)
        for i in range(sentence.count):
            seen.count(key2(COORDINATES, tokens[i].tag, 0), gold.roles[i] == COORDINATOR)
        for i in range(gold.node_count):
            node = gold.nodes[i]
            if 3 <= node.end - node.start <= PAIR_REACH:
                pair = key2(PAIR, tokens[node.start].word, tokens[node.end - 1].word)
                seen.count(pair, True)
                if seen.get(pair).trials == LEAST_PAIRS:
                    counts.count(key2(OPENS_PAIR, tokens[node.start].word, 0), True)
    for index in range(treebank.corpus.count):
        sentence, gold = treebank.corpus.sentence(index), treebank.gold(index)
        tokens = features.read(&sentence, &keys)
        for i in range(sentence.count):
            _count_token(counts, seen, tokens, sentence.count, &gold, i)
    return counts


cdef int _count_token(
    Tally counts, Tally seen, const Keys* tokens, Py_ssize_t length, const Gold* gold, Py_ssize_t i
) except -1:
    # A sign that is tagged like the conjunctions, as 、 may be, is inside its coordination.
    cdef bint conjoins = seen.rate(key2(COORDINATES, tokens[i].tag, 0), 0, 0) > 0.2
    cdef bint separates = gold.roles[i] & PUNCTUATION and gold.phrases[i].start < 0 and not conjoins
    cdef Py_ssize_t j
    cdef uint32_t pair, coarse, fine
    counts.count(key2(TAG_SEPARATES, tokens[i].tag, 0), separates)
    if gold.roles[i] & PUNCTUATION:
        counts.count(key2(WORD_SEPARATES, tokens[i].word, 0), separates)

    if counts.get(key2(OPENS_PAIR, tokens[i].word, 0)).trials:
        for j in range(i + 2, min(i + PAIR_REACH, length)):
            pair = key2(PAIR, tokens[i].word, tokens[j].word)
            if seen.get(pair).trials >= LEAST_PAIRS:
                counts.count(pair, node_at(gold, i, j + 1) != NULL)
                if node_at(gold, i, j + 1) != NULL:
                    break

    counts.count(key2(COORDINATES, tokens[i].tag, 0), gold.roles[i] & COORDINATOR)
    if not gold.roles[i] & COORDINATOR:
        return 0
    cdef Node around = Node(i, i + 1, False)  # the smallest constituent with words on both sides
    for j in range(gold.node_count):
        if gold.nodes[j].start < i < gold.nodes[j].end - 1:
            around = gold.nodes[j]
    for j in range(max(around.start, i - CONJUNCT_REACH), min(around.end, i + CONJUNCT_REACH + 1)):
        if j != i:
            coarse, fine = _extent_keys(tokens + i, j - i)
            counts.count(coarse, j == around.start or j == around.end - 1)
            counts.count(fine, j == around.start or j == around.end - 1)
    return 0
