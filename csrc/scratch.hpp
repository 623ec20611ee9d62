// Working memory that belongs to one call, so that immutable models can serve many threads.
#pragma once

namespace fastnp {

// Holds at most one object of each type, made on first use and kept until the Scratch goes.
// It is a bare list because a vector of smart pointers is slow to compile, and many modules include this.
class Scratch {
public:
    Scratch() = default;
    Scratch(const Scratch&) = delete;
    Scratch& operator=(const Scratch&) = delete;

    ~Scratch() {
        while (Slot* slot = first_) {
            first_ = slot->next;
            delete slot;
        }
    }

    template <class T>
    T* get() {
        static char identity;  // one address for each T
        for (Slot* slot = first_; slot; slot = slot->next)
            if (slot->identity == &identity) return &static_cast<Holder<T>*>(slot)->object;
        auto* made = new Holder<T>();
        made->identity = &identity;
        made->next = first_;
        first_ = made;
        return &made->object;
    }

private:
    struct Slot {
        virtual ~Slot() = default;
        const char* identity;
        Slot* next;
    };

    template <class T>
    struct Holder final : Slot {
        T object{};
    };

    Slot* first_ = nullptr;
};

}  // namespace fastnp
