// FASTNP_WIDELY(has_avx2, function, arguments...) calls an inline function of plain loops. Where `has_avx2`, it runs a
// second copy, which the compiler has vectorised for AVX2. On ARM the one copy is vectorised for NEON already.
#pragma once

#if defined(__x86_64__) && defined(__GNUC__)
#define FASTNP_WIDELY(has_avx2, function, ...) \
    ((has_avx2) ? [&]() __attribute__((target("avx2"), flatten)) { function(__VA_ARGS__); }() : function(__VA_ARGS__))
#else
#define FASTNP_WIDELY(has_avx2, function, ...) function(__VA_ARGS__)
#endif
