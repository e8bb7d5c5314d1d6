#include "problem.hpp"

#include <algorithm>
#include <numeric>
#include <queue>

namespace rainbowpath::touring {

Adjacency::Adjacency(int nodes, std::span<const Arc> arcs) : starts_(nodes + 2), ids_(arcs.size()) {
  for (const Arc& arc : arcs) ++starts_[arc.tail + 2];
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  for (int id = 0; id < std::ssize(arcs); ++id) ids_[starts_[arcs[id].tail + 1]++] = id;
}

// Counting down from the budget cannot overflow.
std::vector<int64_t> budget_left(int nodes, std::span<const Arc> arcs, int start, int64_t budget) {
  const Adjacency leaving(nodes, arcs);
  std::vector<int64_t> left(nodes, -1);
  std::priority_queue<std::pair<int64_t, int>> queue;
  for (queue.emplace(left[start] = budget, start); !queue.empty();) {
    const auto [rest, node] = queue.top();
    queue.pop();
    if (rest < left[node]) continue;
    for (int id : leaving.from(node)) {
      const Arc& arc = arcs[id];
      if (rest - arc.cost > left[arc.head])
        queue.emplace(left[arc.head] = rest - arc.cost, arc.head);
    }
  }
  return left;
}

Problem::Problem(std::vector<Arc> given_arcs, std::vector<double> given_values, Coloring colors,
                 int source, int target, int64_t budget)
    : arcs(std::move(given_arcs)),
      values(std::move(given_values)),
      coloring(std::move(colors)),
      source(source),
      target(target),
      budget(budget),
      leaving_(nodes(), arcs),
      firsts_(1),
      reverses_(arcs.size()) {
  auto ends = [](const Arc& arc) { return std::pair(arc.tail, arc.head); };
  has_parallel = std::ranges::adjacent_find(arcs, {}, ends) != arcs.end();
  for (int r : coloring.r) longest_r = std::max(longest_r, r);
  for (int node = 0; node < nodes(); ++node) {
    firsts_.push_back(firsts_.back() + static_cast<int>(leaving_.from(node).size()));
    std::ranges::stable_sort(leaving_.from(node), {}, [&](int id) { return arcs[id].cost; });
  }
  if (const std::size_t cells = values.size() * values.size(); cells < 8 * arcs.size() + 100'000) {
    matrix_.assign(cells, kNone);
    for (int id = static_cast<int>(arcs.size()); id--;) {
      matrix_[arcs[id].tail * values.size() + arcs[id].head] = id;
    }
  }
  for (int id = 0; id < std::ssize(arcs); ++id) {
    const int back = reverses_[id] = arc_between(arcs[id].head, arcs[id].tail);
    if (!has_parallel) continue;
    for (int other = back + count_parallel(back); --other > back;) {
      if (arcs[other].origin == arcs[id].origin) reverses_[id] = other;
    }
  }
}

int Problem::find(int tail, int head) const {
  const auto last = arcs.begin() + firsts_[tail + 1];
  const auto found =
      std::ranges::lower_bound(arcs.begin() + firsts_[tail], last, head, {}, &Arc::head);
  return found != last && found->head == head ? static_cast<int>(found - arcs.begin()) : kNone;
}

int Problem::count_parallel(int cheapest) const {
  if (cheapest == kNone) return 0;
  const Arc& arc = arcs[cheapest];
  const auto first = arcs.begin() + cheapest, last = arcs.begin() + firsts_[arc.tail + 1];
  return static_cast<int>(std::ranges::upper_bound(first, last, arc.head, {}, &Arc::head) - first);
}

bool Problem::fits(std::span<const int> tour) const {
  int64_t left = budget;
  return std::ranges::all_of(tour, [&](int id) { return (left -= arcs[id].cost) >= 0; });
}

}  // namespace rainbowpath::touring
