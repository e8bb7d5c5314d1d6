// A path from the source to the target that is being changed. It may break rules and the budget.
#pragma once

#include "problem.hpp"

namespace rainbowpath::touring {

// Other arcs for the stretch between two positions.
struct Change {
  int from = 0, to = 0;
  std::vector<int> arcs;
  double cost = 0, value = 0;  // what it adds to each
};

class Tour {
 public:
  Tour(const Problem& problem, std::vector<int> arcs);

  const std::vector<int>& arcs() const { return arcs_; }
  // Also the position of the target.
  int length() const { return static_cast<int>(arcs_.size()); }
  int node(int position) const { return stops_[position].node; }
  // kNone for a node that is not visited.
  int position(int node) const { return positions_[node]; }
  int violations() const { return violations_; }

  double cost() const { return stops_.back().cost; }
  double value() const { return stops_.back().value; }
  // Of the arcs between two positions, taken backwards if `from` is the later one.
  double cost(int from, int to) const {
    return from <= to ? stops_[to].cost - stops_[from].cost
                      : stops_[from].back_cost - stops_[to].back_cost;
  }
  bool can_go(int from, int to) const {
    return from <= to || stops_[from].one_way == stops_[to].one_way;
  }
  // Of the nodes from `first` to `last`, neither of which is the source.
  double value(int first, int last) const { return stops_[last].value - stops_[first - 1].value; }

  double value_of(int node) const { return values_[node]; }
  void set_values(std::vector<double> values);

  int added_violations(const Change& change, Meter& meter);
  void apply(const Change& change, int added_violations, Meter& meter);

 private:
  // A node, with sums over the tour up to it.
  struct Stop {
    int node, one_way;
    double cost, back_cost, value;
  };
  // The steps of a color's latest occurrences are a ring in `steps_`.
  struct Ring {
    int first, size, oldest;
  };

  void add_stops(int from);
  int count_violations(int from, std::span<const int> middle, int to);
  bool occur(int color, int64_t step);

  const Problem& problem_;
  std::vector<double> values_;
  std::vector<int> arcs_, positions_;
  std::vector<Stop> stops_;
  int violations_ = 0;
  std::vector<Ring> rings_;
  std::vector<int64_t> steps_;
  int64_t now_ = 0;
};

}  // namespace rainbowpath::touring
