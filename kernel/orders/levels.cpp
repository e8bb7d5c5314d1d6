#include "levels.hpp"

#include <algorithm>

namespace rainbowpath::ordering {
namespace {

constexpr double kLevelRatio = 20;

// The gap between the cheapest kind and those that a good order may well use instead.
double typical_use(const Order& order) {
  std::vector<double> costs = order.problem.use_costs;
  std::ranges::sort(costs);
  const auto next = std::ranges::upper_bound(costs, costs.front());
  const size_t far = std::max<size_t>(4 * order.problem.length, next - costs.begin());
  return (costs[std::min(far, costs.size() - 1)] - costs.front()) / 4;
}

}  // namespace

std::vector<Level> levels_of(const Order& order) {
  const Problem& problem = order.problem;
  const double joins = order.transitions ? typical_cost(order) : 0;
  const double uses = problem.use_costs.empty() ? 0 : typical_use(order);
  std::vector<double> weights{joins, uses}, ticks;
  for (size_t clock = 0; clock <= problem.takes.size(); ++clock)
    ticks.push_back(problem.mean_take(clock));
  for (const Rest& rest : problem.rests) weights.push_back(rest.penalty * ticks[rest.clock]);
  std::erase(weights, 0);
  std::ranges::sort(weights, std::greater());
  std::vector<Level> levels;
  for (double weight : weights) {
    if (levels.empty() || weight * kLevelRatio < levels.back().lightest)
      levels.push_back({weight, weight, {}});
    levels.back().lightest = weight;
    levels.back().focus = {weight, joins >= weight, uses >= weight};
  }
  if (!levels.empty()) levels.back().focus = {};
  return levels;
}

}  // namespace rainbowpath::ordering
