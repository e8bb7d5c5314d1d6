// A random one of the faultless orders that cost no more than a given one.
//
// Each move is as likely as its reverse, so a Metropolis chain is equally often at all orders of
// equal cost. Tight rules may leave no faultless way between two of them. So a short order is also
// taken through faults and dearer orders. Counting only its visits to good ones keeps that uniform.
#pragma once

#include <vector>

#include "weighed.hpp"

namespace rainbowpath::ordering {

std::vector<int> shuffled(const Problem& problem, const Transitions* transitions,
                          std::vector<int> order, Random& random, Meter& meter);

}  // namespace rainbowpath::ordering
