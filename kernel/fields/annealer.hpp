// Simulated annealing over the plans of all fields. Each plan always obeys its rules, but a quota
// may be missed for a fine on each unit of area, which rises while it is missed and sinks while it
// is met. Only a farm that meets all quotas is kept. Nothing here is a proof.
#pragma once

#include <functional>
#include <optional>
#include <span>

#include "farm.hpp"

namespace rainbowpath::fields {

// Returns whether to stop.
using Poll = std::function<bool()>;

// By kind, at least one plan that is good at some prices.
using Menus = std::vector<std::vector<Plan>>;

struct Schedule {
  int64_t moves;
  double hot, cold;
  double target;  // A total that ends the run.
  uint64_t seed;
};

// The best farm on the way from these plans. `fines` is by quota and period, and is the least.
std::optional<std::vector<Plan>> anneal(const Farm& farm, std::vector<Plan> plans,
                                        const Menus& menus, std::span<const double> fines,
                                        const Schedule& schedule, const Poll& poll);

// Improves a plan of each kind by itself, where each period and item has a price.
void improve(const Farm& farm, std::vector<Plan>& plans, std::span<const double> prices,
             const Schedule& schedule, const Poll& poll);

}  // namespace rainbowpath::fields
