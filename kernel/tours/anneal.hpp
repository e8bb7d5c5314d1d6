// Simulated annealing. It proves nothing: all it gives is the best valid tour that it has met.
//
// The budget and the rules may be broken on the way, at prices that follow the run: each rises
// while the tour breaks its limit, and falls while it does not.
//
// A hot tour wastes cost, and would settle on too small a region if its budget had no slack. Nor do
// small moves often reach a far group of nodes, however much it is worth. So a run may begin with
// lures: random nodes that are for a while worth more than all others together.
#pragma once

#include "problem.hpp"

namespace rainbowpath::touring {

struct Schedule {
  int64_t work;
  double heat;      // the first temperature, as a share of a typical node's value or arc's cost
  double slack;     // by what share the budget is larger at first
  int lures;        // how many nodes the tour is drawn to at first
  bool shortening;  // whether to give up no value, and look for a lower cost alone
  bool detours;     // whether to take them on a sparse graph
  uint64_t seed;
};

// `start` is a valid tour, and the result is no worse.
std::vector<int> anneal(const Problem& problem, std::vector<int> start, Schedule schedule,
                        Meter& meter);

}  // namespace rainbowpath::touring
