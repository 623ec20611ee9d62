# One hash table for the names of vocabulary.py. A name is known by a 64-bit hash alone.

cdef enum:  # where a key begins, which keeps the kinds of name apart
    ELEMENT_KEY = 1
    ENTITY_KEY, NUMBER_KEY, WORD_KEY, BASE_KEY

cdef enum:  # an element's roles, in the order of vocabulary.ROLES
    PARTS = 1 << 0
    CONTAINS = 1 << 1
    HIDES = 1 << 2
    RAW = 1 << 3
    CODE = 1 << 4
    DRAWING = 1 << 5
    ISLAND = 1 << 6
    TABLE = 1 << 7
    CELL = 1 << 8
    ANNOTATION = 1 << 9
    TITLE = 1 << 10
    SCRIPT = 1 << 11
    IN_LINE = 1 << 12
    LINK = 1 << 13
    RAISED = 1 << 14

cdef enum:  # a word's lists, in the order of vocabulary.word_lists
    HALF = 1
    COMMON = 2
    SOLID = 4
    STARTER = 8


cdef inline uint64_t key_with(uint64_t key, uint32_t point) noexcept nogil:
    key = (key * 0x100000001B3ULL + point) * 0x9E3779B97F4A7C15ULL
    return key ^ key >> 29


cdef inline size_t _slot(const vector[Name]* names, uint64_t key) noexcept nogil:
    cdef size_t last = names.size() - 1, slot = key & last
    while names[0][slot].key and names[0][slot].key != key:
        slot = (slot + 1) & last
    return slot


cdef inline Name look_up(const Reader* r, uint64_t key) noexcept nogil:
    """All zeros for an unknown name."""
    return r.names[0][_slot(r.names, key)]


cdef Name* _enter(vector[Name]* names, uint64_t key, str name):
    cdef Py_UCS4 point
    for point in name:
        key = key_with(key, point)
    cdef Name* entry = &names[0][_slot(names, key)]
    entry.key = key
    return entry


cdef int enter_html_names(vector[Name]* names) except -1:
    cdef Name* entry
    entities = vocabulary.entities()
    names.resize(2 << len(entities).bit_length())
    for name, text in entities.items():
        entry = _enter(names, ENTITY_KEY, name)
        entry.first, entry.second = ord(text[0]), ord(text[1:] or "\0")
    for name, text in vocabulary.misnumbered().items():
        _enter(names, NUMBER_KEY, name).first = ord(text)
    for name in vocabulary.BASES:
        _enter(names, BASE_KEY, name)
    for number, (name, roles) in enumerate(vocabulary.elements().items(), 1):
        assert number < MOST_ELEMENTS
        entry = _enter(names, ELEMENT_KEY, name)
        entry.first, entry.second = roles, number
    return 0


cdef int enter_words(vector[Name]* names) except -1:
    cdef Name* entry
    lists = vocabulary.word_lists()
    names.resize(1 << (4 * sum(map(len, lists)) // 3).bit_length())
    for words, bit in zip(lists, (HALF, COMMON, SOLID, STARTER)):
        for word in words:
            entry = _enter(names, WORD_KEY, word)
            entry.first |= bit
    return 0
