# The layout of the immutable form, and the steps over it.
#
# It is a double array. Code points map to labels 1..n, commonest first, and the others to 0. Every state with
# arcs has a base of its own (base 0 is the state without arcs), and its arc on a label is in slot base + label.
# From its lowest bit up, a slot of `stride` bytes holds the target's base, whether the target is final, the
# label (n + 1 in a vacant slot) and, in its highest bits, the number of keys through the arc's earlier siblings.
# Where the rest fits four bytes and the array outgrows the cache, those ranks are kept in an array of their own.
#
# Rows of many arcs scattered over a large alphabet, as Chinese has, cannot be interleaved without leaving most
# slots vacant. Such a wide state is cut into PIECES rows by label, and its own base only says where theirs are kept.
from libc.stdint cimport uint8_t, uint16_t, uint32_t, uint64_t
from libc.string cimport memcpy


cdef enum:
    PIECES = 8

# A code point, at each width in which a str stores them.
ctypedef fused unit_t:
    uint8_t
    uint16_t
    uint32_t


cdef struct Automaton:
    const uint8_t* slots  # followed by 8 spare bytes, so that a slot can be read as a whole word
    const uint8_t* ranks  # the four bytes that end with slot 0's rank
    const uint32_t* pages  # code point >> 8 -> where its 256 labels start; `last_page` serves all higher ones
    const uint32_t* labels
    const uint32_t* pieces  # (a wide state's base - 1) * PIECES + label % PIECES -> the base of that piece
    uint32_t wide  # bases 1..wide are those of wide states
    uint32_t last_page
    uint32_t stride
    uint32_t rank_stride
    uint32_t base_mask
    uint32_t base_bits
    uint32_t label_mask
    uint32_t rank_shift
    uint32_t root
    bint root_final
    uint32_t count  # of keys; the rank of an accepting cursor is below it


cdef struct Cursor:
    uint32_t base  # 0 where no key goes on
    uint32_t rank
    bint final


cdef inline Cursor start(const Automaton* a) noexcept nogil:
    cdef Cursor c
    c.base = a.root
    c.rank = 0
    c.final = a.root_final
    return c


cdef inline bint accepts(const Automaton* a, const Cursor* c) noexcept nogil:
    return c.final


cdef inline bint step(const Automaton* a, Cursor* c, uint32_t code_point) noexcept nogil:
    """Follow the arc on `code_point`. If there is none, return False and leave the cursor as it was."""
    return step_label(a, c, label_of(a, code_point))


cdef inline bint step_ranked(const Automaton* a, Cursor* c, uint32_t code_point) noexcept nogil:
    """Like `step`, and keep `c.rank`, which is the key_id whenever the cursor accepts."""
    return step_label_ranked(a, c, label_of(a, code_point))


# A caller that walks from every position of a text can look each label up once, and use the next four.

cdef inline uint32_t label_of(const Automaton* a, uint32_t code_point) noexcept nogil:
    cdef uint32_t page = code_point >> 8
    return a.labels[a.pages[page if page < a.last_page else a.last_page] + (code_point & 255)]


cdef inline uint32_t label_of_unit(const Automaton* a, unit_t unit) noexcept nogil:
    if unit_t is uint8_t:
        return a.labels[unit]  # the first page comes first
    else:
        return label_of(a, unit)


cdef inline bint step_label(const Automaton* a, Cursor* c, uint32_t label) noexcept nogil:
    cdef uint64_t link = link_at(a, slot_of(a, c.base, label))
    if link_label(a, link) != label:
        return False
    c.base = link_base(a, link)
    c.final = link_final(a, link)
    return True


cdef inline bint step_label_ranked(const Automaton* a, Cursor* c, uint32_t label) noexcept nogil:
    cdef uint32_t slot = slot_of(a, c.base, label)
    cdef uint64_t link = link_at(a, slot)
    if link_label(a, link) != label:
        return False
    c.rank = min(c.rank + <uint32_t>c.final + rank_at(a, slot), a.count - 1u)  # in range even if never audited
    c.base = link_base(a, link)
    c.final = link_final(a, link)
    return True


cdef inline uint32_t slot_of(const Automaton* a, uint32_t base, uint32_t label) noexcept nogil:
    if base - 1u < a.wide:
        base = a.pieces[<size_t>(base - 1u) * PIECES + (label & (PIECES - 1))]
    return base + label


cdef inline uint64_t link_at(const Automaton* a, size_t slot) noexcept nogil:
    cdef uint64_t link
    memcpy(&link, a.slots + slot * a.stride, 8)
    return link


cdef inline uint32_t rank_at(const Automaton* a, size_t slot) noexcept nogil:
    cdef uint32_t top
    memcpy(&top, a.ranks + slot * a.rank_stride, 4)
    return top >> a.rank_shift


cdef inline uint32_t link_base(const Automaton* a, uint64_t link) noexcept nogil:
    return <uint32_t>link & a.base_mask


cdef inline bint link_final(const Automaton* a, uint64_t link) noexcept nogil:
    return (link >> a.base_bits) & 1


cdef inline uint32_t link_label(const Automaton* a, uint64_t link) noexcept nogil:
    return <uint32_t>(link >> (a.base_bits + 1)) & a.label_mask
