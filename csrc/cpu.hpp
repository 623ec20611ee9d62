// Run-time choice of vector kernels. A build has at most one set of vector instructions: AVX2, which the processor may
// lack, or NEON, which it cannot.
//
// Mark a function that serves either FASTNP_VECTOR, inside #if FASTNP_HAS_VECTORS, and call it only where
// use_vectors() holds. For AVX2 alone there are FASTNP_AVX2, FASTNP_HAS_AVX2 and use_avx2().
#pragma once
#include <cstdlib>
#include <cstring>

#if defined(__x86_64__) && defined(__GNUC__)
#include <immintrin.h>
#define FASTNP_HAS_AVX2 1
#define FASTNP_AVX2 __attribute__((target("avx2,bmi,bmi2")))
#define FASTNP_VECTOR FASTNP_AVX2
#else
#define FASTNP_HAS_AVX2 0
#endif

#if defined(__AARCH64EL__) && defined(__GNUC__)
#include <arm_neon.h>
#define FASTNP_HAS_NEON 1
#define FASTNP_VECTOR
#else
#define FASTNP_HAS_NEON 0
#endif

#define FASTNP_HAS_VECTORS (FASTNP_HAS_AVX2 || FASTNP_HAS_NEON)

namespace fastnp {

// FASTNP_KERNEL=portable in the environment turns vectors off. Ask when an object is made, not in a loop.
inline bool use_vectors() noexcept {
    const char* choice = std::getenv("FASTNP_KERNEL");
    if (choice && std::strcmp(choice, "portable") == 0) return false;
#if FASTNP_HAS_AVX2
    return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi") && __builtin_cpu_supports("bmi2");
#else
    return FASTNP_HAS_NEON;
#endif
}

inline bool use_avx2() noexcept { return FASTNP_HAS_AVX2 && use_vectors(); }

inline const char* kernel_name() noexcept { return !use_vectors() ? "portable" : FASTNP_HAS_AVX2 ? "avx2" : "neon"; }

}  // namespace fastnp
