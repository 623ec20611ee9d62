// Holds each vector kernel to the bits of a plain twin. It needs no Python, so that `make test-kernels` can also
// cross-compile it and run NEON under an emulator.
#include "han.hpp"
#include "models.hpp"
#include "words.hpp"

int main() {
    if (!fastnp::use_vectors()) return std::puts("there are no vector kernels to test here"), 0;
    for (int round = 0; round < 200; ++round) {
        check_labels(round);
        check_spans(round);
        check_lookahead<std::uint8_t>();
        check_lookahead<std::uint16_t>();
        check_lookahead<std::uint32_t>();
        check_han_runs();
        check_lexicon(round % 2);
        check_short_terms<std::uint8_t>();
        check_short_terms<std::uint16_t>();
        check_short_terms<std::uint32_t>();
    }
    std::printf("the %s kernels agree with their twins\n", fastnp::kernel_name());
}
