// A first order, in about linear time. It may still break rules or take forbidden transitions.
// It obeys the pins and the places, and no move ever breaks those.
#pragma once

#include <vector>

#include "meter.hpp"
#include "problem.hpp"
#include "random.hpp"
#include "transitions.hpp"

namespace rainbowpath::ordering {

// The kind of each slot, or nothing if the meter stops. `transitions` may be null.
std::vector<int> construct(const Problem& problem, const Transitions* transitions, Random& random,
                           Meter& meter);

}  // namespace rainbowpath::ordering
