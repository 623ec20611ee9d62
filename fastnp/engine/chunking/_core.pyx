"""The interface of every chunker's core, and the passage from Python tokens to it and back."""

from cpython.bytes cimport PyBytes_FromStringAndSize
from cpython.list cimport PyList_CheckExact, PyList_GET_ITEM, PyList_GET_SIZE
from cpython.object cimport PyObject
from cpython.tuple cimport PyTuple_CheckExact, PyTuple_GET_ITEM, PyTuple_GET_SIZE
from libc.stdint cimport INT32_MAX, int64_t
from libc.string cimport memset

from fastnp._base._native cimport TextView
from fastnp._base._texts cimport view_of
from fastnp._base._characters cimport span_key

from fastnp._base.errors import LimitError

cdef enum:
    REMEMBERED = 512  # a power of two
    WORTH_REMEMBERING = 8  # sentences


cdef class ChunkerCore:
    def __cinit__(self, *_args, **_options):
        self.reads_words = True

    cdef int find(self, const Tagged* sentence, Scratch* scratch, vector[Span]* spans) except -1 nogil:
        with gil:
            raise NotImplementedError

    def find_one(self, Encoded sentences not None, Py_ssize_t index):
        """Return the phrases of one sentence."""
        cdef Scratch scratch
        cdef vector[Span] spans
        _check_range(self, sentences, index, index + 1)
        cdef Tagged sentence = sentences.sentence(index)
        with nogil:
            self.find(&sentence, &scratch, &spans)
        return [(span.start, span.end) for span in spans]

    def find_range(self, Encoded sentences not None, Py_ssize_t first, Py_ssize_t stop):
        """Return the bytes of the int32 (start, end) pairs of sentences first:stop, and of their int64 counts."""
        cdef Scratch scratch
        cdef vector[Span] spans
        cdef vector[int64_t] counts
        cdef Tagged sentence
        cdef Py_ssize_t i, before
        _check_range(self, sentences, first, stop)
        with nogil:
            for i in range(first, stop):
                sentence, before = sentences.sentence(i), spans.size()
                self.find(&sentence, &scratch, &spans)
                counts.push_back(spans.size() - before)
        return (
            PyBytes_FromStringAndSize(<char*>spans.data(), spans.size() * sizeof(Span)),
            PyBytes_FromStringAndSize(<char*>counts.data(), counts.size() * sizeof(int64_t)),
        )


cdef int _check_range(ChunkerCore core, Encoded sentences, Py_ssize_t first, Py_ssize_t stop) except -1:
    if not 0 <= first <= stop <= sentences.count:
        raise IndexError("sentence index out of range")
    if core.reads_words and not sentences.has_words:
        raise ValueError("this core needs sentences encoded with their words")
    return 0


cdef class _TagReader:
    """Finds a tag's index. Taggers and readers reuse a few str objects, so most are known by address alone."""

    cdef dict ids
    cdef list owners  # keeps each remembered object alive, so that no other can take its address
    cdef PyObject* objects[REMEMBERED]
    cdef uint16_t answers[REMEMBERED]

    def __cinit__(self, dict ids not None):
        self.ids = ids
        memset(self.objects, 0, sizeof(self.objects))

    cdef inline int index(self, PyObject* tag) except -1:
        cdef size_t slot = ((<size_t>tag >> 4) * 0x9E3779B1u >> 16) & (REMEMBERED - 1)
        if self.objects[slot] == tag:
            return self.answers[slot]
        return self.look_up(<object>tag, slot)

    cdef int look_up(self, object tag, size_t slot) except -1:
        if not isinstance(tag, str):
            raise TypeError(f"a tag must be a str, not {type(tag).__name__}")
        cdef uint16_t answer = self.ids.get(tag, len(self.ids))
        if self.owners is not None:
            self.owners[slot] = tag
            self.objects[slot], self.answers[slot] = <PyObject*>tag, answer
        return answer


cdef tuple _as_pair(object token):
    if isinstance(token, (tuple, list)) and len(token) == 2:
        return token[0], token[1]
    if hasattr(token, "text") and hasattr(token, "tag"):
        return token.text, token.tag
    raise TypeError(f"a token must be a (word, tag) pair, not {token!r:.60}")


cdef list _as_list(object sentence):
    sentence = getattr(sentence, "tokens", sentence)
    if isinstance(sentence, (str, bytes)):
        raise TypeError("a chunker takes (word, tag) pairs, not text; for text, use Extractor(chunker=...)")
    return list(sentence)


cdef class Encoded:
    """`sentences` are lists of (word, tag), or have one as `.tokens`. `phrases` has a list of spans for each."""

    def __init__(self, sentences, dict tag_ids not None, *, bint words=True, phrases=None):
        cdef _TagReader reader = _TagReader(tag_ids)
        cdef list tokens
        cdef tuple pair
        cdef PyObject* token
        cdef TextView text
        cdef Py_ssize_t i
        self.tag_count, self.has_words = len(tag_ids), words
        self.starts.push_back(0)
        for sentence in sentences:
            if self.count == WORTH_REMEMBERING:
                reader.owners = [None] * REMEMBERED
            tokens = sentence if PyList_CheckExact(sentence) else _as_list(sentence)
            if PyList_GET_SIZE(tokens) > INT32_MAX - 2:
                raise LimitError("a sentence may have at most 2**31 - 3 tokens")
            i = 0
            while i < PyList_GET_SIZE(tokens):
                token = PyList_GET_ITEM(tokens, i)
                if not PyTuple_CheckExact(<object>token) or PyTuple_GET_SIZE(<object>token) != 2:
                    pair = _as_pair(<object>token)
                    token = <PyObject*>pair
                if words:
                    word = <object>PyTuple_GET_ITEM(<object>token, 0)
                    if not isinstance(word, str):
                        raise TypeError(f"a word must be a str, not {type(word).__name__}")
                    text = view_of(word)
                    self.words.push_back(span_key(&text, 0, text.length))
                self.tags.push_back(reader.index(PyTuple_GET_ITEM(<object>token, 1)))
                i += 1
            self.starts.push_back(self.tags.size())
            self.count += 1
        if phrases is None:
            self.phrase_starts.resize(self.count + 1)
        else:
            _add_phrases(self, phrases)

    cdef Tagged sentence(self, Py_ssize_t i) noexcept nogil:
        cdef Tagged result
        result.words = self.words.data() + self.starts[i] if self.has_words else NULL
        result.tags = self.tags.data() + self.starts[i]
        result.count = self.starts[i + 1] - self.starts[i]
        return result

    @property
    def token_count(self):
        return self.tags.size()


cdef int _add_phrases(Encoded encoded, object phrases) except -1:
    cdef Py_ssize_t i, length, reached
    encoded.phrase_starts.push_back(0)
    for i, spans in zip(range(encoded.count), phrases, strict=True):
        length, reached = encoded.starts[i + 1] - encoded.starts[i], 0
        for start, end in spans:
            if not reached <= start < end <= length:
                raise ValueError(
                    f"sentence {i}: phrase ({start}, {end}) is empty, out of order, overlaps another "
                    f"or lies outside the {length} tokens"
                )
            encoded.phrases.push_back(Span(start, end))
            reached = end
        encoded.phrase_starts.push_back(encoded.phrases.size())
    return 0
