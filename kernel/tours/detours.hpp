// Changes for sparse graphs, where the next node of value may be many arcs away.
//
// A detour leaves the tour, takes the cheapest way over free nodes to a few nodes of value, and
// returns further on. Each leg is Dijkstra's algorithm with one label a node. It heeds the rules,
// but may miss a way that obeys them.
#pragma once

#include "tour.hpp"

namespace rainbowpath::touring {

class Detours {
 public:
  Detours(const Problem& problem, const Tour& tour, Random& random)
      : problem_(problem), tour_(tour), random_(random), labels_(problem.nodes()) {}

  // Returns false if the detour that was drawn is impossible.
  bool propose(Change& change, Meter& meter);

 private:
  struct Label {
    double cost;
    int arc;
    int64_t leg = 0;     // the rest counts only in this leg
    int64_t detour = 0;  // the latest that has taken the node
  };

  bool add_leg(Change& change, int skipped, bool returning, Meter& meter);
  void relax(const Change& change, int node, bool returning, Meter& meter);
  bool blocked(const Change& change, const Arc& arc) const;
  void follow(Change& change, int node);

  const Problem& problem_;
  const Tour& tour_;
  Random& random_;
  std::vector<Label> labels_;
  std::vector<std::pair<double, int>> queue_;
  int64_t leg_ = 0, detour_ = 0;
  int most_settled_ = 0;  // in one leg
};

}  // namespace rainbowpath::touring
