"""The trees of a training corpus as integers, with the edge label of every word."""

cimport cython

from fastnp.engine.chunking._core cimport Span


@cython.final
cdef class Treebank:
    """For each sentence of `corpus`, `constituents` has what `_constituents.constituents` gives, and `roles` bytes."""

    def __init__(self, Encoded corpus not None, constituents, roles):
        cdef Py_ssize_t index, first, length, start, end, i
        cdef Span phrase
        self.corpus = corpus
        self.labels.assign(corpus.tags.size(), MIDDLE)
        self.phrases.assign(corpus.tags.size(), Node(-1, -1, False))
        self.node_starts.push_back(0)
        for index, nodes, sentence_roles in zip(range(corpus.count), constituents, roles, strict=True):
            first, length = corpus.starts[index], corpus.starts[index + 1] - corpus.starts[index]
            if len(sentence_roles) != length or not all([0 <= node[0] < node[1] <= length for node in nodes]):
                raise ValueError(f"sentence {index}: its tree does not fit its tokens")
            for role in sentence_roles:
                self.roles.push_back(role)
            for start, end, category in nodes:
                self.nodes.push_back(Node(start, end, category == "NP" or category == "QP"))
                self.labels[first + start] |= LEFT
                self.labels[first + end - 1] |= RIGHT
            self.node_starts.push_back(self.nodes.size())
            for i in range(corpus.phrase_starts[index], corpus.phrase_starts[index + 1]):
                phrase = corpus.phrases[i]
                for start in range(phrase.start, phrase.end):
                    self.phrases[first + start] = Node(phrase.start, phrase.end, True)

    cdef Gold gold(self, Py_ssize_t index) noexcept nogil:
        cdef Py_ssize_t first = self.corpus.starts[index]
        return Gold(
            self.nodes.data() + self.node_starts[index], self.node_starts[index + 1] - self.node_starts[index],
            self.labels.data() + first, self.roles.data() + first, self.phrases.data() + first,
        )

    def edge_labels(self, Py_ssize_t index):
        """Return the gold label of each word of one sentence."""
        return [self.labels[i] for i in range(self.corpus.starts.at(index), self.corpus.starts.at(index + 1))]


cdef const Node* node_at(const Gold* gold, Py_ssize_t start, Py_ssize_t end) noexcept nogil:
    cdef Py_ssize_t middle, low = 0, high = gold.node_count
    while low < high:
        middle = (low + high) // 2
        if gold.nodes[middle].start < start or (gold.nodes[middle].start == start and gold.nodes[middle].end > end):
            low = middle + 1
        else:
            high = middle
    if low < gold.node_count and gold.nodes[low].start == start and gold.nodes[low].end == end:
        return &gold.nodes[low]
    return NULL
