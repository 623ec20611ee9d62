// An array of plain items that grows. Unlike a vector's, its new items are not cleared, so they may be written in bulk.
#pragma once
#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <new>

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace fastnp {

template <class T>
class Growable {
    std::ptrdiff_t capacity_ = 0;

    // Fresh memory costs a fault for each page, so a large array asks for large pages.
    void reallocate(std::ptrdiff_t capacity) {
        const std::size_t bytes = std::max<std::ptrdiff_t>(capacity, 1) * sizeof(T);
        void* moved = std::realloc(items, bytes);
        if (!moved) throw std::bad_alloc();
#ifdef MADV_HUGEPAGE
        constexpr std::uintptr_t PAGE = 4096, LARGE = 4 << 20;
        const std::uintptr_t first_page = reinterpret_cast<std::uintptr_t>(moved) / PAGE * PAGE + PAGE;
        if (!items && bytes >= LARGE) madvise(reinterpret_cast<void*>(first_page), bytes - PAGE, MADV_HUGEPAGE);
#endif
        items = static_cast<T*>(moved);
        capacity_ = capacity;
    }

public:
    T* items = nullptr;
    std::ptrdiff_t size = 0;

    Growable() = default;
    Growable(const Growable&) = delete;
    Growable& operator=(const Growable&) = delete;
    ~Growable() { std::free(items); }

    // Where up to `more` items may be written. The caller then adds to `size`.
    T* room(std::ptrdiff_t more) {
        if (!items || size + more > capacity_) reallocate(std::max(size + more, 2 * capacity_));
        return items + size;
    }

    // Adds `count` items, and returns the first for the caller to write.
    T* add(std::ptrdiff_t count) {
        T* first = room(count);
        size += count;
        return first;
    }

    void push(const T& item) { *add(1) = item; }

    void extend(const T* first, std::ptrdiff_t count) { std::copy_n(first, count, add(count)); }

    void trim() { reallocate(size); }
};

}  // namespace fastnp
