// Runs of one value, which keep the generated tables short.
#pragma once
#include <cstdint>

#define X4(value) value, value, value, value
#define X16(value) X4(value), X4(value), X4(value), X4(value)
#define X64(value) X16(value), X16(value), X16(value), X16(value)
#define X256(value) X64(value), X64(value), X64(value), X64(value)
