// What the label search of one direction has learned from the other, as a bound on the cost that is
// still to come. With it, each goes only half of the way before it can run along the other's
// labels.
//
// Both use one potential, with opposite signs: half of what a node's distance to the goal exceeds
// that from the start. Along no arc does it fall by more than the weight. A search's frontier is a
// value that its queued labels all reached at some time, as their cost plus their potential.
//
// Take an optimal route, and its part from a node to the goal. The other search has a stand-in for
// that part at the node, which costs no more, or it had one of a shorter part in its queue. So the
// part costs no less than the other's cheapest label there, or else than the other's frontier plus
// this direction's potential.
#pragma once

#include "heuristic.hpp"

namespace rainbow {

template <class Cost>
class Guide {
 public:
  Guide(const Subgraph<Cost>& subgraph, const NodeHeuristic<Cost>& forward,
        const NodeHeuristic<Cost>& backward, Direction direction, Clock& clock)
      : nodes_(subgraph.budget) {
    nodes_.assign_zeros(subgraph.network.nodes);
    for (Index node = 0; node < nodes_.size(); ++node) {
      Cost half = halved(capped(forward, node) - capped(backward, node));
      nodes_[node] = {direction == kForward ? half : -half, kInfinite<Cost>};
      clock.tick(4);
    }
    frontier_ = -nodes_[subgraph.goal(direction)].potential;
    learn(subgraph.goal(direction), 0);
  }

  // It may be negative, and must not be raised: `frontier_at` relies on this very sum.
  Cost rest(Index node) const {
    auto [potential, least] = nodes_[node];
    return std::min(least, add(frontier_, potential));
  }

  // The frontier of a search whose least key, by `rest`, is this.
  Cost frontier_at(Cost key) const { return key - frontier_; }

  // Every label of the other search must be told before the frontier that it has reached since.
  void learn(Index node, Cost cost) { nodes_[node].least = std::min(nodes_[node].least, cost); }
  void learn_frontier(Cost frontier) { frontier_ = std::max(frontier_, frontier); }

 private:
  struct Node {
    Cost potential, least;
  };

  static Cost capped(const NodeHeuristic<Cost>& heuristic, Index node) {
    return std::min(heuristic.known(node), kOverflow<Cost> / 4);
  }

  // Rounded down whatever the sign, or a potential could fall by one more than the weight.
  static Cost halved(Cost value) {
    if constexpr (kExact<Cost>) return value >> 1;
    return value / 2;
  }

  Buffer<Node> nodes_;
  Cost frontier_;
};

}  // namespace rainbow
