from fastnp._base._native cimport TextView
from fastnp.engine._tokens cimport Sentence


# Turn a sentence's atoms into English tokens. Each atom gives at most two.
cdef void make_english_words(const TextView* text, Sentence* sentence) noexcept nogil
