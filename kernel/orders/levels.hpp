// A plant may charge a million for one violation and 1 for another. No one temperature serves both,
// so the weights are sorted into levels, which are cooled in turn.
#pragma once

#include <vector>

#include "weighed.hpp"

namespace rainbowpath::ordering {

struct Level {
  double heaviest, lightest;  // What one slot of earliness, or one typical choice, costs.
  Focus focus;                // This level and the heavier ones, which are in effect frozen.
};

// Heaviest first. The order shows what is typical.
std::vector<Level> levels_of(const Order& order);

}  // namespace rainbowpath::ordering
