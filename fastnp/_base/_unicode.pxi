# NFKC and full case folding, as Unicode's annex 15 defines them, in time linear in the text.

cdef extern from "tables/terms.inc" nogil:
    uint32_t combining_class(uint32_t point) noexcept
    bint is_second_half(uint32_t point) noexcept  # of some composition
    int decompose(uint32_t point, uint32_t* out) noexcept
    int fold_case(uint32_t point, uint32_t* out) noexcept
    const uint32_t PAIRS_COUNT
    const uint64_t PAIRS[]  # first << POINT_BITS | second, sorted
    const uint32_t COMPOSITES[]  # of each pair

cdef enum:
    POINT_BITS = 21
    LONGEST_EXPANSION = 18
    COMBINING_CLASSES = 256

cdef enum:  # Hangul
    FIRST_SYLLABLE = 0xAC00
    FIRST_LEAD = 0x1100
    FIRST_VOWEL = 0x1161
    NO_TAIL = 0x11A7
    LEADS = 19
    VOWELS = 21
    TAILS = 28

ctypedef int (*Expansion)(uint32_t point, uint32_t* out) noexcept nogil


cdef int _expand(Expansion expansion, Points* points, Points* spare) except -1 nogil:
    """Replace each of `points` by its expansion."""
    cdef size_t i, length = 0
    for i in range(points.size()):
        if spare.size() < length + LONGEST_EXPANSION:
            spare.resize(length + LONGEST_EXPANSION + points.size())
        length += expansion(points[0][i], spare.data() + length)
    spare.resize(length)
    points.swap(spare[0])
    return 0


cdef int _to_nfkc(Points* points, Points* spare) except -1 nogil:
    _expand(decompose, points, spare)
    spare.resize(points.size())
    _order_marks(points.data(), points.size(), spare.data())
    points.resize(_compose(points.data(), points.size()))
    return 0


cdef void _order_marks(uint32_t* points, size_t length, uint32_t* spare) noexcept nogil:
    cdef size_t i, first = 0
    cdef uint32_t rank, previous = 0
    cdef bint in_order = True
    for i in range(length + 1):
        rank = combining_class(points[i]) if i < length else 0
        if rank == 0:
            if not in_order:
                _sort_marks(points + first, i - first, spare)
            first, in_order = i + 1, True
        elif rank < previous:
            in_order = False
        previous = rank


cdef void _sort_marks(uint32_t* marks, size_t length, uint32_t* spare) noexcept nogil:
    """A counting sort, which is stable, and linear however long the run."""
    cdef size_t places[COMBINING_CLASSES + 1]
    cdef size_t i
    memset(places, 0, sizeof(places))
    for i in range(length):
        spare[i] = marks[i]
        places[combining_class(marks[i]) + 1] += 1
    for i in range(<size_t>COMBINING_CLASSES):
        places[i + 1] += places[i]
    for i in range(length):
        marks[places[combining_class(spare[i])]] = spare[i]
        places[combining_class(spare[i])] += 1


cdef size_t _compose(uint32_t* points, size_t length) noexcept nogil:
    """Compose in place, and return the new length."""
    cdef Py_ssize_t starter = -1, kept = 0
    cdef uint32_t point, rank, composite, previous = 0
    cdef size_t i
    for i in range(length):
        point = points[i]
        rank = combining_class(point)
        if starter >= 0 and (starter == kept - 1 or previous < rank) and is_second_half(point):
            composite = _composite(points[starter], point)
            if composite:
                points[starter] = composite
                continue
        if rank == 0:
            starter = kept
        points[kept] = point
        kept, previous = kept + 1, rank
    return kept


cdef uint32_t _composite(uint32_t first, uint32_t second) noexcept nogil:
    """Return 0 if there is none."""
    cdef uint32_t lead = first - FIRST_LEAD, vowel = second - FIRST_VOWEL, syllable = first - FIRST_SYLLABLE
    if lead < LEADS and vowel < VOWELS:
        return FIRST_SYLLABLE + (lead * VOWELS + vowel) * TAILS
    if syllable < LEADS * VOWELS * TAILS and syllable % TAILS == 0 and NO_TAIL < second < NO_TAIL + TAILS:
        return first + second - NO_TAIL
    cdef Py_ssize_t place = _place_of_pair(PAIRS, PAIRS_COUNT, first, second)
    return COMPOSITES[place] if place >= 0 else 0


cdef Py_ssize_t _place_of_pair(const uint64_t* pairs, size_t count, uint32_t first, uint32_t second) noexcept nogil:
    """Return -1 if the pair is not among the sorted `pairs`."""
    cdef uint64_t pair = <uint64_t>first << POINT_BITS | second
    cdef size_t place = lower_bound(<uint64_t*>pairs, <uint64_t*>pairs + count, pair) - <uint64_t*>pairs
    return <Py_ssize_t>place if place < count and pairs[place] == pair else -1
