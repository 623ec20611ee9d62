"""From a sentence's forest to its phrases: the most probable sequence of roots and outside words."""

from libc.math cimport isfinite
from libc.stdint cimport int32_t, uint8_t, uint32_t
from libcpp.algorithm cimport reverse, sort
from libcpp.vector cimport vector

from fastnp._base._native cimport extend
from fastnp.engine.chunking._core cimport Encoded, Scratch, Span, Tagged
from fastnp.chunk.glr._lr_parsing cimport NONE, Constituent, Forest, parse_all
from fastnp.chunk.glr._lr_table cimport LRTable
from fastnp.chunk._scoring cimport Candidate, Proposer, candidate
from fastnp.chunk.glr._single_stack cimport parse_greedily
from fastnp.chunk._tally cimport Tally


# The best sequence of pieces that ends with a given one.
cdef struct Path:
    int32_t piece
    int32_t before  # the path that it extends
    int32_t symbol
    double score


cdef struct Reading:
    Forest forest
    vector[int32_t] pieces  # constituents, tokens among them, that tile the sentence
    vector[int32_t] waiting
    vector[Path] paths  # the best for each end and last symbol: those at path_starts[end]:path_starts[end + 1]
    vector[Py_ssize_t] path_starts
    vector[int32_t] path_of_symbol
    vector[int32_t] chosen_ends  # for each token, the end of the phrase that starts there
    vector[Constituent] phrases


cdef bint _span_then_score(const Constituent& a, const Constituent& b) noexcept nogil:
    if a.end != b.end or a.start != b.start:
        return a.end < b.end or (a.end == b.end and a.start < b.start)
    return a.score > b.score or (a.score == b.score and a.rule < b.rule)


cdef class GLRCore(Proposer):
    """`sequence[a * (symbols + 1) + b]` scores a piece b after a piece a; `symbols` stands for the sentence's edge."""

    cdef readonly LRTable table
    cdef vector[uint8_t] is_phrase  # for each symbol
    cdef const float[::1] sequence
    cdef Py_ssize_t longest
    cdef Tally choices  # None unless the parser follows a single stack

    def __init__(self, LRTable table not None, phrases, const float[::1] sequence not None, *, longest, choices):
        cdef Py_ssize_t i
        self.reads_words = False
        self.table, self.sequence, self.longest, self.choices = table, sequence, longest, choices
        if sequence.shape[0] != (table.symbols + 1) * (table.symbols + 1) or self.longest < 1:
            raise ValueError("the sequence model does not fit the grammar")
        for i in range(sequence.shape[0]):
            if not isfinite(sequence[i]):
                raise ValueError("a score of the sequence model is not a number")
        self.is_phrase = [i >= table.terminals and i in phrases for i in range(table.symbols)]

    cdef int find(self, const Tagged* sentence, Scratch* scratch, vector[Span]* spans) except -1 nogil:
        cdef Reading* reading = scratch.get[Reading]()
        self.read(sentence, scratch, reading)
        return self.outermost_phrases(reading, spans)

    cdef int read(self, const Tagged* sentence, Scratch* scratch, Reading* reading) except -1 nogil:
        if self.choices is not None:
            parse_greedily(self.table, self.choices, sentence, scratch, &reading.forest)
            return _tile(reading, &reading.forest.roots, sentence.count)
        parse_all(self.table, sentence, self.longest, scratch, &reading.forest)
        return self.choose(reading, sentence.count)

    cdef int choose(self, Reading* reading, Py_ssize_t length) except -1 nogil:
        """Set `pieces` by Viterbi's algorithm."""
        cdef const Forest* forest = &reading.forest
        cdef Py_ssize_t end, root = 0
        reading.paths.assign(1, Path(NONE, NONE, self.table.symbols, 0))
        reading.path_starts.assign(1, 0)
        reading.path_starts.push_back(1)
        reading.path_of_symbol.assign(self.table.symbols, NONE)
        for end in range(1, length + 1):
            self.end_with(reading, end - 1)
            while root < <Py_ssize_t>forest.roots.size() and forest.nodes[forest.roots[root]].end == end:
                if self.table.is_root[forest.nodes[forest.roots[root]].symbol]:
                    self.end_with(reading, forest.roots[root])
                root += 1
            reading.path_starts.push_back(reading.paths.size())
        cdef Path path = reading.paths[self.best_before(reading, length, self.table.symbols).before]
        reading.pieces.clear()
        while path.piece != NONE:
            reading.pieces.push_back(path.piece)
            path = reading.paths[path.before]
        reverse(reading.pieces.begin(), reading.pieces.end())
        return 0

    cdef Path best_before(self, const Reading* reading, Py_ssize_t start, int32_t symbol) noexcept nogil:
        cdef Path best = Path(NONE, NONE, symbol, 0)
        cdef Py_ssize_t i
        cdef double score
        for i in range(reading.path_starts[start], reading.path_starts[start + 1]):
            score = reading.paths[i].score + self.sequence[reading.paths[i].symbol * (self.table.symbols + 1) + symbol]
            if best.before == NONE or score > best.score:
                best.before, best.score = i, score
        return best

    cdef int end_with(self, Reading* reading, int32_t piece) except -1 nogil:
        cdef const Constituent* node = &reading.forest.nodes[piece]
        cdef Path path = self.best_before(reading, node.start, node.symbol)
        cdef int32_t rival = reading.path_of_symbol[node.symbol]
        path.piece = piece
        path.score += node.score
        if rival < reading.path_starts[node.end]:
            reading.path_of_symbol[node.symbol] = reading.paths.size()
            reading.paths.push_back(path)
        elif path.score > reading.paths[rival].score:
            reading.paths[rival] = path
        return 0

    cdef int outermost_phrases(self, Reading* reading, vector[Span]* spans) except -1 nogil:
        cdef const Constituent* node
        cdef Py_ssize_t i
        reading.waiting = reading.pieces
        reverse(reading.waiting.begin(), reading.waiting.end())
        while not reading.waiting.empty():
            node = &reading.forest.nodes[reading.waiting.back()]
            reading.waiting.pop_back()
            if self.is_phrase[node.symbol]:
                spans.push_back(Span(node.start, node.end))
            elif node.rule != NONE:
                for i in range(self.table.rules[node.rule].length - 1, -1, -1):
                    reading.waiting.push_back(reading.forest.children[node.children + i])
        return 0

    cdef int propose(self, const Tagged* sentence, Scratch* scratch, vector[Candidate]* found) except -1 nogil:
        """Offer every phrase of the forest, with what the grammar says of it."""
        cdef Reading* reading = scratch.get[Reading]()
        cdef const Constituent* node
        cdef Candidate offer
        cdef Py_ssize_t i
        cdef int32_t piece
        self.read(sentence, scratch, reading)
        reading.chosen_ends.assign(sentence.count, NONE)
        for piece in reading.pieces:
            if self.is_phrase[reading.forest.nodes[piece].symbol]:
                reading.chosen_ends[reading.forest.nodes[piece].start] = reading.forest.nodes[piece].end
        reading.phrases.clear()
        for piece in reading.forest.roots:
            if self.is_phrase[reading.forest.nodes[piece].symbol]:
                reading.phrases.push_back(reading.forest.nodes[piece])
        sort(reading.phrases.begin(), reading.phrases.end(), _span_then_score)
        for i in range(<Py_ssize_t>reading.phrases.size()):
            node = &reading.phrases[i]
            if i and node.start == reading.phrases[i - 1].start and node.end == reading.phrases[i - 1].end:
                continue
            offer = candidate(node.start, node.end)
            offer.clues[0] = reading.chosen_ends[node.start] == node.end
            offer.clues[1] = node.rule
            offer.clues[2] = extend(min(node.end - node.start, 8), <uint32_t>min(-node.score / 2, 30.0))
            found.push_back(offer)
        return 0

    def derivations(self, Encoded sentences not None, spans=None):
        """Return the pieces of the first sentence, and {constituent: (symbol, start, score, children)} for their trees.

        The pieces are the parser's own choice, or else the best phrases over `spans` and the tokens between them.
        """
        cdef Scratch scratch
        cdef Reading reading
        cdef Constituent node
        cdef vector[int32_t] wanted
        cdef Py_ssize_t length = self.read_first(sentences, &scratch, &reading)
        if spans is not None:
            best = dict.fromkeys(spans)
            for piece in reading.forest.roots:  # within a span, the more probable come first
                node = reading.forest.nodes[piece]
                if self.is_phrase[node.symbol] and best.get((node.start, node.end), piece) is None:
                    best[node.start, node.end] = piece
            wanted = best.values()
            _tile(&reading, &wanted, length)
        nodes, waiting = {}, list(reading.pieces)
        while waiting:
            piece = waiting.pop()
            node = reading.forest.nodes[piece]
            count = 0 if node.rule == NONE else self.table.rules[node.rule].length
            children = [reading.forest.children[node.children + i] for i in range(count)]
            nodes[piece] = node.symbol, node.start, node.score, children
            waiting += children
        return reading.pieces, nodes

    def effort(self, Encoded sentences not None):
        """Count what parsing the first sentence builds."""
        cdef Scratch scratch
        cdef Reading reading
        self.read_first(sentences, &scratch, &reading)
        return {
            "nodes": reading.forest.stack_nodes,
            "edges": reading.forest.stack_edges,
            "constituents": reading.forest.nodes.size(),
            "packed": reading.forest.packed,
        }

    cdef Py_ssize_t read_first(self, Encoded sentences, Scratch* scratch, Reading* reading) except -1:
        if sentences.count == 0 or sentences.tag_count + 1 != self.table.terminals:
            raise ValueError("expected a sentence encoded with the grammar's tags")
        cdef Tagged sentence = sentences.sentence(0)
        with nogil:
            self.read(&sentence, scratch, reading)
        return sentence.count


cdef int _tile(Reading* reading, vector[int32_t]* constituents, Py_ssize_t length) except -1 nogil:
    """Set `pieces` to the given ordered, disjoint constituents and the tokens between them."""
    cdef Py_ssize_t piece, i = 0, token = 0
    reading.pieces.clear()
    while token < length:
        piece = token
        if i < <Py_ssize_t>constituents.size() and reading.forest.nodes[constituents[0][i]].start == token:
            piece = constituents[0][i]
            i += 1
        reading.pieces.push_back(piece)
        token = reading.forest.nodes[piece].end
    return 0
