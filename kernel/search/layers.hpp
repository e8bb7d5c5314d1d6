// The network unrolled by step, for queries whose length is bounded: by a limit, or because the
// network has no cycle. A place is a node at a step. Places are numbered layer by layer.
#pragma once

#include <cmath>
#include <numeric>

#include "subgraph.hpp"

namespace rainbow {

template <class Cost>
class Layers {
 public:
  struct Link {
    Cost weight;
    Index head;  // a place
    Index kind;
  };
  // The links into one layer that carry the same set of colors share a kind, and so a price.
  struct Kind {
    Index set, step;
  };

  explicit Layers(const Subgraph<Cost>& subgraph)
      : nodes(subgraph.budget),
        first_place(subgraph.budget),
        first_link(subgraph.budget),
        links(subgraph.budget),
        slots(subgraph.budget),
        leads(subgraph.budget),
        kinds(subgraph.budget),
        subgraph_(subgraph),
        place_of_(subgraph.budget),
        kind_of_(subgraph.budget) {
    place_of_.assign_zeros(subgraph.network.nodes);
    kind_of_.assign_zeros(subgraph.network.coloring.set_starts.size());
    nodes.push_back(subgraph.query.source);
    first_place.push_back(0);
    first_place.push_back(1);
    first_link.push_back(0);
    if (subgraph.query.evidence) grain = 1;  // It must hold if an edge gets a little dearer.
    if constexpr (kExact<Cost>) {
      for (Cost penalty : subgraph.network.penalties) grain = std::gcd(grain, penalty);
    }
  }

  // Works until the clock shows `until`, and returns whether all is unrolled.
  bool build(Clock& clock, Work until) {
    while (first_link.size() <= nodes.size()) {
      if (clock.now() >= until) return false;
      Index place = first_link.size() - 1;
      if (place == first_place[steps() + 1]) first_place.push_back(nodes.size());
      add_links(place, clock);
    }
    return true;
  }

  Index steps() const { return first_place.size() - 2; }

  bool is_goal(Index place, Index step) const {
    const Query& query = subgraph_.query;
    return nodes[place] == query.target && (!query.exact || step == query.most_length);
  }

  std::span<const Link> from(Index place) const {
    return {links.begin() + first_link[place], links.begin() + first_link[place + 1]};
  }

  // Sets each place's least cost to a goal, where a link costs what `cost_of` says.
  void distances(Buffer<double>& distance, Clock& clock, auto cost_of) const {
    if (distance.empty()) distance.assign_zeros(nodes.size());
    for (Index step = steps() + 1; step-- > 0;) {
      for (Index place = first_place[step]; place < first_place[step + 1]; ++place) {
        double least = is_goal(place, step) ? 0 : INFINITY;
        for (const Link& link : from(place)) {
          least = std::min(least, cost_of(link) + distance[link.head]);
        }
        distance[place] = least;
        clock.tick(5 + from(place).size());
      }
    }
  }

  Buffer<Index> nodes;        // by place
  Buffer<Index> first_place;  // by step
  Buffer<Index> first_link;   // by place
  Buffer<Link> links;
  Buffer<Index> slots;  // by link
  Buffer<Index> leads;  // by link, one more than its first color, or 0 if it has none
  Buffer<Kind> kinds;
  Cost grain = 0;  // every integer weight and penalty is a multiple of it

 private:
  void add_links(Index place, Clock& clock) {
    const Adjacency<Cost>& side = subgraph_.network.sides[kForward];
    Index step = steps() + 1, node = nodes[place];
    for (const auto& arc : side.from(node)) {
      clock.tick(12);
      if (!subgraph_.usable(kForward, node, arc.head)) continue;
      if (!subgraph_.in_time(kForward, arc.head, step)) continue;
      Index &head = place_of_[arc.head], &kind = kind_of_[arc.set];
      if (head < first_place[step]) {
        head = nodes.size();
        nodes.push_back(arc.head);
      }
      if (kind >= kinds.size() || kinds[kind].set != arc.set || kinds[kind].step != step) {
        kind = kinds.size();
        kinds.push_back({arc.set, step});
      }
      links.push_back({arc.weight, head, kind});
      slots.push_back(side.slot_of(arc));
      Indexes colors = subgraph_.network.coloring.set(arc.set);
      leads.push_back(colors.empty() ? 0 : colors[0] + 1);
      if constexpr (kExact<Cost>) {
        if (grain != 1) grain = std::gcd(grain, arc.weight);
      }
    }
    first_link.push_back(links.size());
  }

  const Subgraph<Cost>& subgraph_;
  Buffer<Index> place_of_;  // by node, its latest place
  Buffer<Index> kind_of_;   // by set, its latest kind
};

}  // namespace rainbow
