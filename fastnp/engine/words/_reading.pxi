# What is known of each atom by itself: its character, its class, and where a walk through the dictionary begins.

ctypedef fused wide_t:
    uint16_t
    uint32_t

cdef Initial NO_INITIAL = Initial(0, 0, 0, 0, 0)


cdef inline uint32_t _read_atoms(
    Dictionary dictionary, const Text* text, Sentence* sentence, Sheet sheet
) noexcept nogil:
    """Write the columns that need no words, and those from which the search for words begins. Return oddities."""
    cdef Token* token = sentence.tokens
    cdef Token* stop = token + sentence.count
    cdef uint32_t* cells = sheet.cells
    cdef uint32_t oddities = 0
    while token < stop:
        if text.width == sizeof(uint16_t):
            token = _read_han(dictionary, <const uint16_t*>text.data, token, stop, cells)
        elif text.width == sizeof(uint32_t):
            token = _read_han(dictionary, <const uint32_t*>text.data, token, stop, cells)
        if token < stop:
            cells = sheet.cells + (token - sentence.tokens)
            oddities |= _read_atom(dictionary, text, token, cells)
            token, cells = token + 1, cells + 1
    clear_margins(sheet, FOUND, sentence.count)
    return oddities


cdef inline Token* _read_han(
    Dictionary dictionary, const wide_t* units, Token* token, const Token* stop, uint32_t* cells
) noexcept nogil:
    """A short cut through `_read_atom` for a run of common Han and signs. Return the token after it."""
    cdef const Initial* initials = dictionary.initials.data()
    cdef const Initial* atom
    cdef size_t index
    while token < stop:
        index = <size_t>units[token.start] - FIRST_HAN
        if index < <size_t>HAN_COUNT and token.kind == HANZI and not token.flags:
            atom = initials + dictionary.han[index]
            if atom.simplified == ord("点"):
                break
            token.head = atom.simplified
            _write_atom(cells, atom, token.head, HANZI, JOINS_LAST | JOINS_NEXT)
        elif token.kind == SIGN and not _is_name_dot(units[token.start]):
            _write_atom(cells, &NO_INITIAL, token.key, SIGN, 0)
        else:
            break
        token, cells = token + 1, cells + 1
    return token


cdef uint32_t _read_atom(Dictionary dictionary, const Text* text, Token* token, uint32_t* cells) noexcept nogil:
    cdef bint is_revised = text.language.rules >= 2, is_free = not token.flags & USER
    cdef uint32_t oddities, point = text.at(token.start), character = token.key, joins = JOINS_LAST | JOINS_NEXT
    cdef Initial atom = NO_INITIAL
    if point - FIRST_HAN >= <uint32_t>HAN_COUNT and token.kind == HANZI and is_revised:
        point = text.alphabet.at(point).folded  # a radical or a compatibility form is read as its character
    if point - FIRST_HAN < <uint32_t>HAN_COUNT and is_free and token.kind == HANZI:
        atom = dictionary.initials[dictionary.han[point - FIRST_HAN]]
        character = token.head = atom.simplified
        oddities = HAS_POINT * (atom.simplified == ord("点"))
    else:
        if is_free and (token.kind == HANZI or (token.kind == WORD and token.end - token.start == 1)):  # T恤
            atom = dictionary.initial(point)
            atom.kind = dictionary.class_of_letter(point)
        elif is_free and token.kind == WORD and is_revised:  # IC卡
            atom = _latin_initial(dictionary, text, token)
        oddities = HAS_ZERO * (point == ord("〇")) | HAS_DOT * _is_name_dot(point)
        joins *= is_free & ((token.kind == HANZI) | (token.kind == NUMBER))
    if token.flags & SPACED:
        atom.label, joins = 0, joins & ~JOINS_LAST
    _write_atom(cells, &atom, character, token.kind, joins)
    return oddities


cdef inline void _write_atom(
    uint32_t* cells, const Initial* atom, uint32_t character, uint32_t kind, uint32_t joins
) noexcept nogil:
    cdef uint32_t* search = cells + SEARCH * STRIDE
    cells[CHAR * STRIDE] = character
    cells[TYPE * STRIDE] = atom.kind << CLASS_SHIFT | kind + 1
    cells[JOINS * STRIDE] = joins
    search[LABELS * STRIDE] = atom.label
    search[BASES * STRIDE] = atom.base
    search[REACHED * STRIDE] = atom.word


cdef inline Initial _latin_initial(Dictionary dictionary, const Text* text, const Token* token) noexcept nogil:
    """An atom of several letters has no label, so it can open a word of the dictionary but not go on with one."""
    cdef Cursor cursor = start(&dictionary.packed.view)
    cdef Py_ssize_t i
    for i in range(token.start, token.end):
        if not step_ranked(&dictionary.packed.view, &cursor, text.at(i)):
            return NO_INITIAL
    return Initial(0, cursor.base, found_word(cursor.final, cursor.rank), 0, 0)


cdef void _pair_quotes(Sentence* sentence) noexcept nogil:
    """Straight quotes open and close in turn. Here quotes enclose names, so they count as brackets."""
    cdef bint inside = False, opens
    cdef Token* token = sentence.tokens
    cdef Py_UCS4 sign
    if not sentence.flags & QUOTE:
        return
    while token < sentence.tokens + sentence.count:
        if token.flags & QUOTE and first_character(token) != u"_":
            sign = first_character(token)
            opens = sign == u"“" or (sign != u"”" and not inside)
            inside = inside if sign in u"“”" else opens
            respell(token, u"“" if opens else u"”")
            token.bracket = QUOTATION if opens else -QUOTATION
        token += atoms_in(token)
    sentence.flags |= BRACKET
