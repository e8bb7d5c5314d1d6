// The rules as an automaton. An order is a walk in it that has each kind as often as its count.
#pragma once

#include <bit>
#include <cstdint>
#include <vector>

#include "problem.hpp"

namespace rainbowpath::ordering {

// No order that matters costs more, nor is any price larger. So no sum overflows.
inline constexpr int64_t kHighestCeiling = int64_t{1} << 42;
inline constexpr int64_t kNoWalk = int64_t{1} << 61;
inline constexpr int kLongestWalk = 128;

// How many items of each kind are left, side by side in the bits of one word.
using Stock = uint64_t;

struct Automaton {
  std::vector<int> counts;     // By kind. The depot is one more kind, which no step leads to.
  std::vector<int> kind_of;    // By state, the last kind.
  Lists heads;                 // By state, those that can follow.
  std::vector<int64_t> costs;  // By a pair of kinds. It is kNoWalk where there is no arc.
  // A cycle starts and ends at the same state of this kind. A line has the depot, and starts at 0.
  int root = 0;
  int length = 0;

  int depot() const { return static_cast<int>(counts.size()); }
  int states() const { return static_cast<int>(kind_of.size()); }
  int pair(int tail, int head) const { return tail * (depot() + 1) + head; }

  // By kind, its bits in a stock. The depot has none.
  std::vector<Stock> fields() const {
    std::vector<Stock> found;
    int used = 0;
    for (unsigned count : counts) {
      found.push_back(((Stock{1} << std::bit_width(count)) - 1) << used);
      used += std::bit_width(count);
    }
    found.push_back(0);
    return found;
  }
};

}  // namespace rainbowpath::ordering
