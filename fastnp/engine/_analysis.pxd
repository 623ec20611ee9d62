# The analysis: a block of sentences laid end to end. Each stage takes a whole block and adds to it, so that its waits
# for memory overlap. Whatever users get is made from the finished block by a Reader.
from libc.stdint cimport int32_t, int64_t, uint32_t
from libcpp.vector cimport vector

from fastnp._base._native cimport TextView
from fastnp.engine._language cimport Text
from fastnp.engine._tokens cimport Token
from fastnp.engine.chunking._core cimport Scratch, Span
from fastnp.engine.markup._markup cimport PlainText, to_source
from fastnp.linear._weights cimport MAX_TOKENS, REACH, Sheet, SheetMemory, sheet_at


cdef extern from "growable.hpp" namespace "fastnp" nogil:
    cdef cppclass Growable[T]:
        T* items
        Py_ssize_t size
        T* room(Py_ssize_t more) except +
        T* add(Py_ssize_t count) except +
        void push(const T& item) except +
        void extend(const T* first, Py_ssize_t count) except +
        void trim() except +


cdef enum:
    # A block takes no further sentence once it has this many tokens or sentences. With one more of MAX_TOKENS, and
    # REACH empty cells after each, it fits a sheet. Each stage pushes the others' rows and pages out of the caches,
    # so a quarter of this size is a tenth slower; twice it gains no more.
    BLOCK_TOKENS = 1024
    BLOCK_SENTENCES = 64

cdef enum:  # how far a block is analysed
    PLACES_FOUND  # the segmenter has given each atom its place in a word, but has not joined them
    WORDS_MADE
    TAGGED
    PHRASES_FOUND

cdef enum:  # NounPhrase.origin
    WHOLE  # all of a chunker's phrase, or all of it that is worth indexing
    # The index has these too:
    PART
    SHARED  # a conjunct, with the modifier or the head that it shares
    COMPOUND  # two phrases, and the "of" or the possessive that ties them
    WORK_TITLE


# Its places count tokens from the start of the sentence.
cdef struct NounPhrase:
    int32_t start
    int32_t end
    int32_t head
    int32_t term  # where the form to index begins; `end` for a pronoun, which has none
    int32_t gap_start  # what its wording leaves out, as "public schools" does of "public and private schools"
    int32_t gap_end
    int32_t origin


cdef struct Sentence:
    Token* tokens
    int count
    int column  # where its tokens stand in the sheet; set by `lay_out`
    uint32_t kinds  # a bit for each kind among the tokens
    uint32_t flags  # of all the tokens together
    bint is_foreign  # it is not in the block's language, so it has tokens but no phrases
    # Its ranges in the block's `spans` and `phrases`.
    int first_span, stop_span
    int first_phrase, stop_phrase


cdef cppclass Analysis:
    Text text  # all its sentences are of one text, and are read as one language
    TextView source  # the text as it was given
    PlainText* plain  # where that is marked up, `text` is this; else NULL
    int route  # the number of that language in the engine
    int first_tag  # the engine numbers all its languages' labels in one row
    int count
    Sentence sentences[BLOCK_SENTENCES]
    Token tokens[BLOCK_TOKENS + MAX_TOKENS]
    SheetMemory memory  # the models' columns
    Growable[Span] spans  # as the chunker gives them: in order, disjoint, none empty
    Growable[NounPhrase] phrases  # by start, and then longest first
    Scratch scratch
    vector[uint32_t] normal_form  # scratch for the normaliser


# The fourth stage, which a pipeline's model or any chunker may fill.
cdef class Chunking:
    cdef int chunk(self, Analysis* block) except -1 nogil


# Makes a result from the blocks of text after text. It belongs to one thread.
cdef class Reader:
    cdef int depth  # how far the blocks must be analysed
    cdef bint takes_foreign  # whether it wants the tokens of foreign sentences
    cdef readonly int64_t skipped_sentences, skipped_characters  # of those that it was not shown

    cdef int read(self, Analysis* block) except -1 nogil
    cdef int end_text(self) except -1 nogil


cdef inline bint has_kind(const Sentence* sentence, int kind) noexcept nogil:
    return sentence.kinds >> kind & 1


cdef inline uint32_t roles_of(const Text* text, const Token* token) noexcept nogil:
    return text.language.roles[token.label]


cdef inline void lay_out(Analysis* block) noexcept nogil:
    """Give the sentences their columns, with room between them for the empty cells that templates read."""
    cdef int s, column = 0
    for s in range(block.count):
        block.sentences[s].column = column
        column += block.sentences[s].count + REACH


cdef inline Sheet sheet_of(Analysis* block, const Sentence* sentence) noexcept nogil:
    return sheet_at(&block.memory, sentence.column)


cdef inline void move_to_source(const Analysis* block, int64_t* start, int64_t* end) noexcept nogil:
    """Turn the offsets of tokens into those of the text as it was given."""
    if block.plain != NULL:
        to_source(block.plain, start, end)
