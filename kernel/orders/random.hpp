// The standard fixes its engines but not its distributions, so those are written out here.
#pragma once

#include <bit>
#include <cmath>
#include <cstdint>
#include <random>

namespace rainbowpath::ordering {

class Random {
 public:
  explicit Random(uint64_t seed) : engine_(seed) {}

  int below(int bound) { return static_cast<int>(((engine_() >> 32) * bound) >> 32); }
  bool percent(int chance) { return below(100) < chance; }

  // A number below `bound`, with each order of magnitude equally likely.
  int mostly_small(int bound) {
    return below(((bound - 1) >> below(std::bit_width(static_cast<unsigned>(bound)))) + 1);
  }

  double exponential() { return -std::log(static_cast<double>((engine_() >> 11) + 1) * 0x1p-53); }

 private:
  std::mt19937_64 engine_;
};

}  // namespace rainbowpath::ordering
