// The standard fixes its engines but not its distributions, so those are written out here.
#pragma once

#include <bit>
#include <cmath>
#include <cstdint>
#include <random>

namespace rainbowpath::ordering {

class Random {
 public:
  // With `quick`, numbers come from SplitMix64, which the annealer uses for its speed. Otherwise
  // they come from the Mersenne Twister. Replacing that would change the orders that users get,
  // even without a seed.
  explicit Random(uint64_t seed, bool quick = false)
      : twister_(seed), state_(seed), quick_(quick) {}

  int below(int bound) { return static_cast<int>(((next() >> 32) * bound) >> 32); }
  bool percent(int chance) { return below(100) < chance; }

  // A number below `bound`, with each order of magnitude equally likely.
  int mostly_small(int bound) {
    return below(((bound - 1) >> below(std::bit_width(static_cast<unsigned>(bound)))) + 1);
  }

  double exponential() { return -std::log(static_cast<double>((next() >> 11) + 1) * 0x1p-53); }

  // The same to within 0.06, without a logarithm: a double's bits are nearly its binary one.
  double rough_exponential() {
    const double share = static_cast<double>(int64_t(next() >> 11) + 1) * 0x1p-53;
    return double(std::bit_cast<int64_t>(1.0) - std::bit_cast<int64_t>(share)) * 0x1p-52 * 0.693;
  }

 private:
  uint64_t next() {
    if (!quick_) return twister_();
    uint64_t mixed = state_ += 0x9E3779B97F4A7C15;
    mixed = (mixed ^ mixed >> 30) * 0xBF58476D1CE4E5B9;
    mixed = (mixed ^ mixed >> 27) * 0x94D049BB133111EB;
    return mixed ^ mixed >> 31;
  }

  std::mt19937_64 twister_;
  uint64_t state_;
  bool quick_;
};

}  // namespace rainbowpath::ordering
