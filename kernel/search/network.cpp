#include "network.hpp"

#include <numeric>
#include <tuple>

#include "buffer.hpp"

namespace rainbow {
namespace {

constexpr Index kArcsACheck = 1 << 18;

// Each tail before its heads. Nodes on or behind a cycle are missing.
template <class Cost>
std::vector<Index> topological_order(Index nodes, const Adjacency<Cost>& side) {
  std::vector<Index> waiting(nodes), ready;
  for (const auto& arc : side.arcs) ++waiting[arc.head];
  for (Index node = 0; node < nodes; ++node) {
    if (!waiting[node]) ready.push_back(node);
  }
  for (std::size_t next = 0; next < ready.size(); ++next) {
    for (const auto& arc : side.from(ready[next])) {
      if (!--waiting[arc.head]) ready.push_back(arc.head);
    }
  }
  return ready;
}

// The arcs by tail, and where each node's end.
std::pair<std::vector<Index>, std::vector<Index>> group_by_tail(Index nodes, Indexes tails) {
  std::vector<Index> order(tails.size()), ends(nodes + 1);
  for (Index tail : tails) ++ends[tail + 1];
  std::partial_sum(ends.begin(), ends.end(), ends.begin());
  for (Index arc = 0; arc < tails.size(); ++arc) order[ends[tails[arc]]++] = arc;
  return {std::move(order), std::move(ends)};
}

// Numbers the nodes ball by ball, so that neighbors lie close together in memory.
std::vector<Index> number_by_nearness(Index nodes, ArcList list) {
  constexpr Index kBall = 256;
  auto [order, ends] = group_by_tail(nodes, list.tails);
  std::vector<Index> numbers(nodes, kNone), ball, seeds;
  Index count = 0, unreached = 0;
  for (std::size_t seed = 0; count < nodes; ++seed) {
    if (seed == seeds.size()) seeds.push_back(unreached++);
    if (numbers[seeds[seed]] != kNone) continue;
    ball.assign(1, seeds[seed]);
    numbers[ball[0]] = count++;
    for (std::size_t next = 0; next < ball.size(); ++next) {
      Index node = ball[next];
      for (Index at = node ? ends[node - 1] : 0; at < ends[node]; ++at) {
        Index head = list.heads[order[at]];
        if (numbers[head] != kNone) continue;
        if (ball.size() < kBall) numbers[head] = count++;
        (ball.size() < kBall ? ball : seeds).push_back(head);
      }
    }
  }
  return numbers;
}

std::vector<Index> renumbered(Indexes nodes, Indexes numbers) {
  std::vector<Index> result(nodes.size());
  std::ranges::transform(nodes, result.begin(), [&](Index node) { return numbers[node]; });
  return result;
}

}  // namespace

// Of parallel arcs with the very same colors, only the cheapest is kept.
template <class Cost>
Adjacency<Cost>::Adjacency(Index nodes, Indexes tails, Indexes heads, std::span<const Cost> weights,
                           Indexes sets, const Check& check)
    : starts(nodes + 1) {
  auto [order, ends] = group_by_tail(nodes, tails);
  auto rank = [&](Index arc) { return std::tuple(heads[arc], sets[arc], weights[arc], arc); };
  auto alike = [&](Index a, Index b) { return heads[a] == heads[b] && sets[a] == sets[b]; };
  arcs.reserve(tails.size());
  prefer_huge_pages(arcs.data(), tails.size() * sizeof(Arc<Cost>));
  ids.reserve(tails.size());
  for (Index node = 0; node < nodes; ++node) {
    auto first = order.begin() + (node ? ends[node - 1] : 0), last = order.begin() + ends[node];
    std::sort(first, last, [&](Index a, Index b) { return rank(a) < rank(b); });
    for (Index arc : std::span(first, std::unique(first, last, alike))) {
      arcs.push_back({weights[arc], heads[arc], sets[arc]});
      ids.push_back(arc);
    }
    starts[node + 1] = static_cast<Index>(arcs.size());
    if (starts[node] / kArcsACheck != starts[node + 1] / kArcsACheck) check();
  }
}

template <class Cost>
Network<Cost>::Network(Index nodes, ArcList list, std::span<const Cost> weights, Coloring coloring,
                       Indexes names, const Check& check)
    : nodes(nodes),
      numbers(number_by_nearness(nodes, list)),
      heads(renumbered(list.heads, numbers)),
      sets(list.sets.begin(), list.sets.end()),
      weights(weights.begin(), weights.end()),
      coloring(std::move(coloring)),
      names(names.size()) {
  std::vector<Index> tails = renumbered(list.tails, numbers);
  sides[kForward] = {nodes, tails, heads, weights, list.sets, check};
  sides[kBackward] = {nodes, heads, tails, weights, list.back_sets, check};
  for (Index node = 0; node < names.size(); ++node) this->names[numbers[node]] = names[node];
  std::vector<Index> sorted = topological_order(nodes, sides[kForward]);
  acyclic = sorted.size() == nodes;
  if (acyclic && std::ranges::any_of(weights, [](Cost weight) { return weight < 0; })) {
    order = std::move(sorted);
  }
}

template struct Network<std::int64_t>;
template struct Network<double>;

}  // namespace rainbow
