# Single folds, for a search that must know where in its text each folded character came from.

cdef uint32_t simplified(uint32_t point) noexcept nogil:
    cdef Character c = _in_key(point)
    return c.folded if c.kind == IDEOGRAPH or c.kind == DOUBTFUL else point


cdef bint attaches(uint32_t point) noexcept nogil:
    cdef uint32_t parts[LONGEST_EXPANSION]
    decompose(point, parts)
    return character(point).kind == MARK or combining_class(parts[0]) or is_second_half(parts[0])


cdef int fold_cluster(vector[uint32_t]* points, vector[uint32_t]* spare, bint case, bint accents) except -1 nogil:
    if case:
        _expand(_fold_case_and_sign, points, spare)
        _to_nfkc(points, spare)
        _expand(_fold_case_and_sign, points, spare)
    if case or accents:
        _to_nfkc(points, spare)
    if accents:
        _expand(_drop_accent, points, spare)
    return 0


cdef int _fold_case_and_sign(uint32_t point, uint32_t* out) noexcept nogil:
    cdef Character c = _in_term(point)
    return fold_case(c.folded if c.kind == SIMPLE and c.folded != c" " else point, out)


cdef int _drop_accent(uint32_t point, uint32_t* out) noexcept nogil:
    return 0 if _in_key(point).kind == DROPPED else unaccent(point, out)
