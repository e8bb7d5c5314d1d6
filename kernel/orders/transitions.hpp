// Which group may follow which, and at what cost. A line is a cycle through one more group, the
// depot, which stands before the first slot and after the last.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "meter.hpp"

namespace rainbowpath::ordering {

inline constexpr int64_t kForbidden = -1;
inline constexpr int64_t kDearest = int64_t{1} << 40;

struct Arc {
  int tail;
  int head;
  int64_t cost;  // From 0 to kDearest, so that no total overflows.
};

class Transitions {
 public:
  // The depot is the group `groups`. Pairs without an arc cost `unlisted`, unless one is the depot.
  // The object is unusable if the meter stops.
  Transitions(int groups, std::span<const Arc> arcs, int64_t unlisted, Meter& meter);

  int64_t cost(int tail, int head) const {
    return matrix_.empty() ? look_up(tail, head) : matrix_[tail * nodes_ + head];
  }
  // The heads of a group's arcs, cheapest first.
  std::span<const int> successors(int tail) const { return successors_[tail]; }
  // Whether a stretch of items costs the same backwards.
  bool symmetric() const { return symmetric_; }

 private:
  int64_t look_up(int tail, int head) const;

  size_t nodes_;
  int64_t unlisted_;
  std::vector<int64_t> matrix_;         // Where the arcs are dense,
  std::vector<std::vector<Arc>> rows_;  // and otherwise these, sorted by head.
  std::vector<std::vector<int>> successors_;
  bool symmetric_ = true;
};

}  // namespace rainbowpath::ordering
