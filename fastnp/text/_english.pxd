from fastnp._native cimport TextView
from fastnp.text._tokens cimport Sentence


# Turn a sentence's atoms into English tokens. Each atom gives at most two.
cdef void make_english_words(const TextView* text, Sentence* sentence) noexcept nogil
