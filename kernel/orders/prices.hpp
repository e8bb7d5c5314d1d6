// Lagrangian prices: a bound from the cheapest walk of the right length, whatever kinds it has.
//
// An order has each kind as often as its count, and enters each set of kinds without the root, a
// cut, at least once. Pay a walk a price for each visit, and one of 0 or more for each entry, and
// charge it for those that it owes. No order is then dearer than before, so the cheapest priced
// walk is a bound whatever the prices are. They are whole numbers, so the bound is exact.
//
// The volume algorithm (Barahona and Anbil) raises it. It keeps an average of the cheapest walks,
// moves the prices against what that lacks, and takes as cuts the sets that it enters too seldom.
#pragma once

#include <vector>

#include "automaton.hpp"
#include "meter.hpp"

namespace rainbowpath::ordering {

// By the steps that are left and by state, the cheapest priced way to the end.
using Distances = std::vector<std::vector<int64_t>>;

class Prices {
 public:
  static constexpr int kAnyStart = -1;

  // At first the walks may start at one state of the root, and end at another.
  explicit Prices(const Automaton& automaton);

  // A copy for the walks that start at this state.
  Prices from(int start) const;

  // Takes up to `steps` steps towards the ceiling. `distances` is only room to work in.
  void improve(int steps, int64_t ceiling, Distances& distances, Meter& meter);
  // Fills in the distances under the best prices, and returns the priced costs by pair of kinds.
  std::vector<int64_t> publish(Distances& distances, Meter& meter) const;
  // What a walk that is at this kind still owes for the cuts.
  int64_t owed_for_cuts(Stock left, int kind) const;
  int64_t of_kind(int kind) const { return best_[kind]; }

  int start() const { return start_; }
  int64_t bound() const { return bound_; }

 private:
  std::vector<int64_t> priced_costs(const std::vector<int64_t>& prices) const;
  void measure(const std::vector<int64_t>& costs, Distances& distances, Meter& meter) const;
  // Returns the bound that the prices give, and mixes their cheapest walk into the average.
  int64_t evaluate(const std::vector<int64_t>& prices, double share, Distances& distances,
                   Meter& meter);
  // By price, what the average walk lacks.
  std::vector<double> slopes() const;
  void renew_cuts(Meter& meter);
  bool inside(Stock cut, int kind) const { return cut & fields_[kind]; }

  const Automaton* automaton_;
  std::vector<Stock> fields_;
  std::vector<Stock> cuts_;
  std::vector<int64_t> best_;    // By kind, and then by cut.
  std::vector<double> average_;  // By pair of kinds, how often it is taken.
  int64_t bound_ = -kNoWalk;
  int start_;
  int steps_ = 0, stalls_ = 0;
  double pace_ = 0.1;
};

}  // namespace rainbowpath::ordering
