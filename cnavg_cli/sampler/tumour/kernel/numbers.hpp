// Logarithms of counts, long products, and the distributions that Random lacks.
#pragma once

#include <cmath>
#include <limits>
#include <vector>

#include "../../../kernel/random.hpp"

namespace cnavg::tumour {

constexpr double IMPOSSIBLE = std::numeric_limits<double>::infinity();
constexpr double LOG_2 = 0.6931471805599453, TWO_PI = 6.283185307179586;

struct Logarithms {
    static constexpr int SIZE = 4096;
    double plain[SIZE]{}, factorial[SIZE]{};

    Logarithms() {
        for (int n = 1; n < SIZE; ++n) {
            plain[n] = std::log(n);
            factorial[n] = factorial[n - 1] + plain[n];
        }
    }
};
inline const Logarithms LOGARITHMS;

inline double log_of(int n) { return n < Logarithms::SIZE ? LOGARITHMS.plain[n] : std::log(n); }

inline double log_factorial(int n) {
    if (n < Logarithms::SIZE) return LOGARITHMS.factorial[n];
    return n * std::log(n) - n + std::log(TWO_PI * n) / 2 + 1 / (12.0 * n);
}

inline double log_choose(int n, int k) {
    return log_factorial(n) - log_factorial(k) - log_factorial(n - k);
}

// The ways in which Pólya's urn shares `gained` new copies among `copies` old ones.
inline double log_multichoose(int copies, int gained) {
    return !gained ? 0 : copies ? log_choose(copies + gained - 1, gained) : -IMPOSSIBLE;
}

inline double log_sum(double a, double b) {
    if (a < b) std::swap(a, b);
    return b == -IMPOSSIBLE ? a : a + std::log1p(std::exp(b - a));
}

// A product of many small factors, which takes a logarithm only when it must.
class Product {
public:
    void operator*=(double factor) {
        mantissa *= factor;
        if (mantissa < 1e-150 || mantissa > 1e150) logarithm = log(), mantissa = 1;
    }
    double log() const { return logarithm + std::log(mantissa); }

private:
    double mantissa = 1, logarithm = 0;
};

inline double draw_normal(Random& random) {
    const double radius = std::sqrt(2 * random.exponential());
    return radius * std::cos(TWO_PI * random.uniform());
}

// Of scale 1, by Marsaglia and Tsang's method.
inline double draw_gamma(Random& random, double shape) {
    if (shape < 1) {
        const double larger = draw_gamma(random, shape + 1);
        return larger * std::exp(-random.exponential() / shape);
    }
    const double centre = shape - 1.0 / 3;
    while (true) {
        const double normal = draw_normal(random), root = 1 + normal / std::sqrt(9 * centre);
        if (root <= 0) continue;
        const double cube = root * root * root;
        if (-random.exponential() < normal * normal / 2 + centre * (1 - cube + std::log(cube)))
            return centre * cube;
    }
}

// An index, in proportion to the weights. At least one is positive.
template <typename Weights>
int draw_index(Random& random, const Weights& weights) {
    double rest = 0;
    for (double weight : weights) rest += weight;
    rest *= random.uniform();
    int chosen = 0;
    for (int index = 0; index < int(weights.size()) && rest >= 0; ++index)
        if (weights[index] > 0) chosen = index, rest -= weights[index];
    return chosen;
}

}  // namespace cnavg::tumour
