// xoshiro256**. The standard library's distributions differ between compilers, and results must
// not.
#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>

namespace cnavg {

class Random {
public:
    std::array<std::uint64_t, 4> words{};

    // Uniform in [0, 1), on 48 bits so that adding an epoch to it is exact.
    double uniform() { return static_cast<double>(next() >> 16) * 0x1p-48; }
    int below(std::size_t bound) { return static_cast<int>(((next() >> 32) * bound) >> 32); }
    bool chance(double probability) { return uniform() < probability; }
    double exponential() { return -std::log(1 - uniform()); }
    bool coin() { return next() >> 63; }
    int sign() { return coin() ? 1 : -1; }

private:
    static std::uint64_t rotate(std::uint64_t x, int bits) { return x << bits | x >> (64 - bits); }

    std::uint64_t next() {
        const std::uint64_t result = rotate(words[1] * 5, 7) * 9, shifted = words[1] << 17;
        words[2] ^= words[0];
        words[3] ^= words[1];
        words[1] ^= words[2];
        words[0] ^= words[3];
        words[2] ^= shifted;
        words[3] = rotate(words[3], 45);
        return result;
    }
};

}  // namespace cnavg
