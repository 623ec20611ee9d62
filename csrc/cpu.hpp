// Run-time choice of vector kernels. Mark an AVX2 function FASTNP_AVX2, inside #if FASTNP_HAS_AVX2,
// and call it only where use_avx2() holds.
#pragma once
#include <cstdlib>
#include <cstring>

#if defined(__x86_64__) && defined(__GNUC__)
#include <immintrin.h>
#define FASTNP_HAS_AVX2 1
#define FASTNP_AVX2 __attribute__((target("avx2")))
#else
#define FASTNP_HAS_AVX2 0
#endif

namespace fastnp {

// FASTNP_KERNEL=portable in the environment turns AVX2 off. Ask when an object is made, not in a loop.
inline bool use_avx2() noexcept {
#if FASTNP_HAS_AVX2
    const char* choice = std::getenv("FASTNP_KERNEL");
    return __builtin_cpu_supports("avx2") && !(choice && std::strcmp(choice, "portable") == 0);
#else
    return false;
#endif
}

}  // namespace fastnp
