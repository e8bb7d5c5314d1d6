// Indexes and costs. A cost is an int64 or a double, and sums saturate instead of wrapping.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <limits>
#include <type_traits>

namespace rainbow {

using Index = std::uint32_t;
inline constexpr Index kNone = std::numeric_limits<Index>::max();
using Time = std::uint64_t;  // on a color's clock

template <class Cost>
inline constexpr bool kExact = std::is_integral_v<Cost>;

template <class Cost>
inline constexpr Cost kInfinite =
    kExact<Cost> ? std::numeric_limits<Cost>::max() : std::numeric_limits<Cost>::infinity();

// Stands for every sum that is too large. It is an error only if the optimum reaches it.
template <class Cost>
inline constexpr Cost kOverflow = std::numeric_limits<Cost>::max() - (kExact<Cost> ? 1 : 0);

template <class Cost>
inline constexpr Cost kNoBound = std::numeric_limits<Cost>::lowest();

// The caller has made sure that negative weights cannot add up to an underflow.
inline std::int64_t add(std::int64_t a, std::int64_t b) {
  return b >= 0 && a > kOverflow<std::int64_t> - b ? kOverflow<std::int64_t> : a + b;
}
inline double add(double a, double b) { return std::min(a + b, kOverflow<double>); }

// For a cost that is not negative.
inline std::int64_t times(std::int64_t cost, Time count) {
  bool fits = !count || Time(cost) <= Time(kOverflow<std::int64_t>) / count;
  return fits ? std::int64_t(cost * count) : kOverflow<std::int64_t>;
}
inline double times(double cost, Time count) { return std::min(cost * count, kOverflow<double>); }

// Maps costs to unsigned numbers in the same order, and back.
inline constexpr std::uint64_t kSign = std::uint64_t{1} << 63;
inline std::uint64_t to_key(std::int64_t cost) { return static_cast<std::uint64_t>(cost) ^ kSign; }
inline std::uint64_t to_key(double cost) {
  auto bits = std::bit_cast<std::uint64_t>(cost + 0.0);  // -0.0 becomes 0.0
  return bits & kSign ? ~bits : bits | kSign;
}

template <class Cost>
Cost from_key(std::uint64_t key) {
  if constexpr (kExact<Cost>) return static_cast<Cost>(key ^ kSign);
  return std::bit_cast<Cost>(key & kSign ? key ^ kSign : ~key);
}

}  // namespace rainbow
