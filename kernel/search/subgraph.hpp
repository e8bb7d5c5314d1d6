// The part of the network that a query's routes can use, whatever their colors.
#pragma once

#include "buffer.hpp"
#include "network.hpp"
#include "state.hpp"

namespace rainbow {

template <class Cost>
class Subgraph {
 public:
  Subgraph(const Network<Cost>& network, const Query& query, Budget& budget)
      : network(network),
        query(query),
        budget(budget),
        hops_{Buffer<Index>(budget), Buffer<Index>(budget)} {}

  // Must come first where the length is limited.
  void count_hops(Clock& clock) {
    for (Direction direction : {kForward, kBackward}) {
      Buffer<Index>& hops = hops_[direction];
      Buffer<Index> reached(budget);
      hops.assign_zeros(network.nodes);
      hops[start(direction)] = 1;
      reached.push_back(start(direction));
      for (Index next = 0; next < reached.size(); ++next) {
        Index node = reached[next];
        if (hops[node] > query.most_length) break;
        for (const auto& arc : network.sides[direction].from(node)) {
          if (hops[arc.head]) continue;
          hops[arc.head] = hops[node] + 1;
          reached.push_back(arc.head);
        }
        clock.tick(20);
      }
    }
  }

  Index start(Direction direction) const { return direction ? query.target : query.source; }
  Index goal(Direction direction) const { return start(opposite(direction)); }
  bool limited() const { return query.most_length != kNone; }

  // Whether a route that is at this node after `length` steps can reach its goal in time.
  bool in_time(Direction direction, Index node, std::uint64_t length) const {
    return !limited() || length + hops(opposite(direction), node) <= query.most_length;
  }

  // A path never returns to its start, nor goes on from its goal.
  bool usable(Direction direction, Index tail, Index head) const {
    if (query.is_path && (head == start(direction) || tail == goal(direction) || head == tail)) {
      return false;
    }
    return !limited() || in_time(direction, head, hops(direction, tail) + 1);
  }

  // With the penalties, each added as the engines do.
  Cost cost_of(const ActiveRules& rules, Indexes arcs) const {
    Cost total = 0;
    std::vector<Timed> state, next;
    if (network.coloring.timed()) state = first_state<Timed>(rules, query.opening, query.source);
    for (Index arc : arcs) {
      total = add(total, network.weights[arc]);
      if (!network.coloring.timed()) continue;
      Step step{network.coloring.set(network.sets[arc]), kNone, network.sets[arc]};
      total = add(total, penalty_of(network, state, step, [](Index) {}));
      next.resize(state.size() + step.size());
      next.resize(extend<Timed>(rules, state, step, next.data()));
      state.swap(next);
    }
    return total;
  }

  Faults faults(const ActiveRules& rules, Indexes arcs) const {
    std::vector<Index> sets, heads;
    for (Index arc : arcs) {
      sets.push_back(network.sets[arc]);
      heads.push_back(network.heads[arc]);
    }
    return rules.faults(sets, heads);
  }

  const Network<Cost>& network;
  const Query& query;
  Budget& budget;

 private:
  // The fewest steps from a direction's start. It is kNone for a node that is out of reach.
  std::uint64_t hops(Direction direction, Index node) const {
    return static_cast<Index>(hops_[direction][node] - 1);
  }

  Buffer<Index> hops_[2];
};

}  // namespace rainbow
