// Seeded random numbers, and a check that ends the program.
#pragma once
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <random>

inline std::mt19937 generator;  // its own output, unlike a distribution's, is the same on every platform

inline std::uint32_t any() { return generator(); }
inline int below(int limit) { return int(any() % limit); }

#define CHECK(holds) ((holds) ? void() : (std::printf("%s:%d: %s fails\n", __FILE__, __LINE__, #holds), std::exit(1)))
