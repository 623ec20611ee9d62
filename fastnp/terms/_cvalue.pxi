# The counting behind C-value. _cvalue.py says which strings are kept.

cdef enum:
    LONGEST = 8  # words
    ONE_IN = 10  # of a term's occurrences, at least, must end a phrase, and as many lie outside any one longer term

MOST_WORDS = LONGEST


cdef struct String:
    int32_t seen  # anywhere in a phrase
    int32_t count  # where it may start and end
    int32_t finals  # of those, at the end of a phrase
    int32_t example  # where one of those starts
    # The longer terms that hold it.
    int32_t holders, commonest_holder, last_holder
    int64_t holders_count
    int32_t next_start  # where its next occurrence goes in the result; -1 if it is no term


def count_strings(
    const int32_t[:] words, const uint8_t[:] linked, const uint8_t[:] may_start, const uint8_t[:] may_end, int min_count
):
    """Return the terms' lengths, counts and starts, longest first, and the counts that no longer term explains."""
    cdef vector[String] strings
    cdef vector[int32_t] lengths, counts, starts, numbers
    cdef vector[int32_t] string_at[LONGEST]  # for each length, by position; -1 where none is repeated
    cdef int32_t firsts[LONGEST + 1]  # the strings are numbered by length
    cdef PairTable table
    cdef String* string
    cdef Py_ssize_t i, size = words.shape[0]
    cdef int32_t number, total = 0, level, levels = 0
    with nogil:
        firsts[0] = 0
        while levels < LONGEST and (not levels or firsts[levels] > firsts[levels - 1]):
            level = levels
            string_at[level].assign(size, -1)
            for i in range(size - level):
                number = string_at[level - 1][i] if level else -1
                if level and (number < 0 or strings[number].seen < min_count or not linked[i + level - 1]):
                    continue
                number = string_at[level][i] = table.intern(number, words[i + level])
                if number == <int32_t>strings.size():
                    strings.push_back(String(0, 0, 0, 0, 0, 0, -1, 0, -1))
                string = &strings[number]
                string.seen += 1
                if may_start[i] and may_end[i + level]:
                    string.count, string.example = string.count + 1, i
                    string.finals += not linked[i + level]
            levels += 1
            firsts[levels] = strings.size()
        # Holders are judged before their parts, so that a mere part explains nothing.
        for level in reversed(range(levels)):
            for number in range(firsts[level], firsts[level + 1]):
                string = &strings[number]
                if string.count >= min_count and is_term(string):
                    tell_parts(strings.data(), string_at, number, level)
                    string.next_start, total = total, total + string.count
                    lengths.push_back(level + 1)
                    counts.push_back(string.count)
                    numbers.push_back(number)
            starts.resize(total)
            for i in range(size - level):
                number = string_at[level][i]
                if number >= 0 and strings[number].next_start >= 0 and may_start[i] and may_end[i + level]:
                    starts[strings[number].next_start] = i
                    strings[number].next_start += 1
    unexplained = [
        strings[number].count - <double>strings[number].holders_count / max(strings[number].holders, 1)
        for number in numbers
    ]
    return int32_array(lengths), int32_array(counts), int32_array(starts), unexplained


cdef inline bint is_term(const String* string) noexcept nogil:
    return ONE_IN * <int64_t>min(string.finals, string.count - string.commonest_holder) >= string.count


cdef void tell_parts(String* strings, vector[int32_t]* string_at, int32_t holder, int level) noexcept nogil:
    cdef String* part
    cdef int shorter, offset
    for shorter in range(level):
        for offset in range(level - shorter + 1):
            part = strings + string_at[shorter][strings[holder].example + offset]
            if part.last_holder != holder:
                part.holders, part.last_holder = part.holders + 1, holder
                part.holders_count += strings[holder].count
                part.commonest_holder = max(part.commonest_holder, strings[holder].count)
