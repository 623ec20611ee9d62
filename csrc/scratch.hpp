// Working memory that belongs to one call, so that immutable models can serve many threads.
#pragma once
#include <memory>
#include <utility>
#include <vector>

namespace fastnp {

// Holds at most one object of each type, made on first use and kept until the Scratch goes.
class Scratch {
public:
    template <class T>
    T* get() {
        static char identity;  // one address for each T
        for (auto& slot : slots_)
            if (slot.first == &identity) return static_cast<T*>(slot.second.get());
        slots_.emplace_back(&identity, std::make_shared<T>());
        return static_cast<T*>(slots_.back().second.get());
    }

private:
    std::vector<std::pair<const char*, std::shared_ptr<void>>> slots_;
};

}  // namespace fastnp
