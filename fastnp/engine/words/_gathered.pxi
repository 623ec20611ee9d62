# Sentences in which the scanner has gathered runs of Han. Their atoms' offsets are in the sheet, for want of tokens.


cdef uint32_t _read_gathered(Dictionary dictionary, const Text* text, Sentence* sentence, Sheet sheet) noexcept nogil:
    """As `_read_atoms`, and write STARTS and ENDS."""
    cdef Tables tables = Tables(
        han=&dictionary.han[0], initials=dictionary.initials.data(), han_type=HANZI + 1, pause_type=SIGN + 1,
        class_shift=CLASS_SHIFT, han_joins=JOINS_LAST | JOINS_NEXT, sought=ord("点"),
    )
    cdef const uint16_t* units = <const uint16_t*>text.data
    cdef Token* token
    cdef uint32_t* cells
    cdef uint32_t oddities = 0, is_close
    cdef Py_ssize_t i = 0
    while i < sentence.count:
        token, cells = sentence.tokens + i, sheet.cells + i
        if token.kind == HAN_RUN:
            oddities |= HAS_POINT * describe_run(tables, units, text.length, token.start, token.end, _columns_at(cells))
            is_close = not token.flags & SPACED
            cells[(SEARCH + LABELS) * STRIDE] &= -is_close
            cells[JOINS * STRIDE] &= JOINS_NEXT | JOINS_LAST * is_close
            i += token.end - token.start
            continue
        if token.kind == SIGN and not _is_name_dot(units[token.start]):
            _write_atom(cells, &NO_INITIAL, token.key, SIGN, 0)
        else:
            oddities |= _read_atom(dictionary, text, token, cells)
        cells[STARTS * STRIDE], cells[ENDS * STRIDE] = token.start, token.end
        i += 1
    clear_margins(sheet, FOUND, sentence.count)
    return oddities


cdef inline Columns _columns_at(uint32_t* cells) noexcept nogil:
    cdef uint32_t* search = cells + SEARCH * STRIDE
    return Columns(
        characters=cells + CHAR * STRIDE, types=cells + TYPE * STRIDE, joins=cells + JOINS * STRIDE,
        labels=search + LABELS * STRIDE, bases=search + BASES * STRIDE, reached=search + REACHED * STRIDE,
        starts=cells + STARTS * STRIDE, ends=cells + ENDS * STRIDE,
    )


cdef Py_ssize_t write_words(
    const Sentence* atoms, const Sheet* sheet, int64_t* starts, int64_t* ends
) noexcept nogil:
    # Without a branch, since the length of a word cannot be predicted.
    cdef const uint32_t* atom_starts = column(sheet[0], STARTS)
    cdef const uint32_t* atom_ends = column(sheet[0], ENDS)
    cdef const uint8_t* places = sheet.places
    cdef const Token* tokens = atoms.tokens
    cdef Py_ssize_t i, count = 0, last = atoms.count - 1
    starts[0] = tokens[0].start
    if has_kind(atoms, HAN_RUN):
        for i in range(last):
            ends[count], starts[count + 1] = atom_ends[i], atom_starts[i + 1]
            count += places[i] >= END
        ends[count] = atom_ends[last]
    else:
        for i in range(last):
            ends[count], starts[count + 1] = tokens[i].end, tokens[i + 1].start
            count += places[i] >= END
        ends[count] = tokens[last].end
    return count + 1
