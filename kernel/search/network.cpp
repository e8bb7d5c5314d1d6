#include "network.hpp"

#include <numeric>
#include <tuple>

#include "buffer.hpp"

namespace rainbow {
namespace {

template <class Cost>
bool is_acyclic(Index nodes, const Adjacency<Cost>& side) {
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
  return ready.size() == nodes;
}

}  // namespace

// Of parallel arcs with the very same colors, only the cheapest is kept.
template <class Cost>
Adjacency<Cost>::Adjacency(Index nodes, Indexes tails, Indexes heads, std::span<const Cost> weights,
                           Indexes sets)
    : starts(nodes + 1) {
  std::vector<Index> ends(nodes + 1), order(tails.size());
  for (Index tail : tails) ++ends[tail + 1];
  std::partial_sum(ends.begin(), ends.end(), ends.begin());
  for (Index arc = 0; arc < tails.size(); ++arc) order[ends[tails[arc]]++] = arc;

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
  }
}

template <class Cost>
Network<Cost>::Network(Index nodes, ArcList list, std::span<const Cost> weights, Palette palette,
                       Indexes names)
    : nodes(nodes),
      sides{{nodes, list.tails, list.heads, weights, list.sets},
            {nodes, list.heads, list.tails, weights, list.back_sets}},
      heads(list.heads.begin(), list.heads.end()),
      sets(list.sets.begin(), list.sets.end()),
      weights(weights.begin(), weights.end()),
      palette(std::move(palette)),
      names(names.begin(), names.end()),
      acyclic(is_acyclic(nodes, sides[kForward])) {}

template struct Network<std::int64_t>;
template struct Network<double>;

}  // namespace rainbow
