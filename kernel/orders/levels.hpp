// A plant may charge a million for one violation and 1 for another. No one temperature serves both,
// so the weights are sorted into levels, of which one is at stake at a time.
#pragma once

#include <vector>

#include "weighed.hpp"

namespace rainbowpath::ordering {

struct Level {
  double heaviest, lightest;  // What one slot of earliness, or one typical choice, costs.
  Focus focus;                // This level and the heavier ones, which are in effect frozen.
  bool joint = false;         // Whether the heavier ones are still to be lowered too.
  bool replaces = true;       // Whether spares may come in.
};

// Only faults count in it.
inline constexpr Level kRepair{0, 0, {INFINITY, false, false}};

// Whether many items share each group, so that they come in runs.
inline bool has_runs(const Problem& problem) { return 4 * problem.groups <= problem.length; }

// Heaviest first. The order shows what is typical.
std::vector<Level> levels_of(const Order& order);

}  // namespace rainbowpath::ordering
