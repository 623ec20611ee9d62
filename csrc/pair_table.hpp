// Numbers pairs of 32-bit ids 0, 1, 2, ... in the order in which they are first seen.
#pragma once
#include <cstddef>
#include <cstdint>
#include <vector>

namespace fastnp {

class PairTable {
public:
    PairTable() : slots_(16) {}

    std::int32_t size() const noexcept { return size_; }

    // The pair's number, or -1.
    std::int32_t find(std::uint32_t left, std::uint32_t right) const noexcept { return slots_[probe(left, right)].number; }

    // The pair's number, which is size() - 1 if the pair is new.
    std::int32_t intern(std::uint32_t left, std::uint32_t right) {
        Slot& slot = slots_[probe(left, right)];
        if (slot.number >= 0) return slot.number;
        slot = {left, right, size_++};
        if (2 * static_cast<std::size_t>(size_) > slots_.size()) grow();
        return size_ - 1;
    }

private:
    struct Slot {
        std::uint32_t left = 0, right = 0;
        std::int32_t number = -1;
    };

    // The slot that holds the pair, or the empty one where it belongs. At most half of the slots are full.
    std::size_t probe(std::uint32_t left, std::uint32_t right) const noexcept {
        std::uint64_t hash = (static_cast<std::uint64_t>(left) << 32 | right) * 0x9E3779B97F4A7C15u;
        std::size_t i = ((hash ^ (hash >> 32)) * 0xD6E8FEB86659FD93u) >> shift_;
        while (slots_[i].number >= 0 && (slots_[i].left != left || slots_[i].right != right))
            i = (i + 1) & (slots_.size() - 1);
        return i;
    }

    void grow() {
        std::vector<Slot> old(2 * slots_.size());
        old.swap(slots_);
        --shift_;
        for (const Slot& slot : old)
            if (slot.number >= 0) slots_[probe(slot.left, slot.right)] = slot;
    }

    std::vector<Slot> slots_;  // 2 ** (64 - shift_) of them
    int shift_ = 60;
    std::int32_t size_ = 0;
};

}  // namespace fastnp
