// A proof for short orders: a dynamic program over the automaton's state and the items left.
//
// A pass fills the slots one by one. It keeps the cheapest of equal labels, and drops those whose
// priced bound exceeds the ceiling. Of a layer that is still too wide it cuts off the worst. Every
// better order then runs through a label that was cut off, so the least of their bounds is a
// bound, and a pass that cuts off nothing is a proof. Passes get wider, and prices better, in turn.
// The prices know nothing of which slots a kind may take, so their bounds hold all the more.
//
// A cycle must end in the state in which it began. Each such state is a case with its own prices.
#pragma once

#include <optional>
#include <vector>

#include "prices.hpp"

namespace rainbowpath::ordering {

class Sweep {
 public:
  // All costs are multiples of `grain`. No layer keeps more than `widest` labels.
  // `open` has, for each slot of a line, the kinds that may take it as bits. It may be empty.
  Sweep(Automaton automaton, const std::vector<uint64_t>& open, int64_t grain, int64_t widest);
  Sweep(const Sweep&) = delete;

  // Looks for the cheapest order up to the ceiling, until it has begun more than `work`. Returns
  // whether another run could tell more.
  bool run(int64_t ceiling, int64_t work, Meter& meter);

  const std::vector<int>& best() const { return best_; }
  // No order costs less. It is at most one above the ceiling.
  int64_t bound() const;

 private:
  struct Case {
    Prices prices;
    int64_t bound;
    int64_t width, pass_work = 0;
  };

  void split(Meter& meter);
  void advance(Case& each, Meter& meter);
  // Returns the least bound that it cut off, or nothing if it was stopped.
  std::optional<int64_t> pass(const Case& each, Meter& meter);

  const Automaton automaton_;
  const int64_t grain_, widest_;
  // By slot, the fields of the kinds that may take it, and of those that may take no later one.
  std::vector<Stock> open_, due_;
  int64_t ceiling_ = kHighestCeiling;
  Prices shared_;
  std::optional<std::vector<Case>> cases_;  // Those that are still open, once there are any.
  Distances distances_;
  std::vector<int> best_;
};

}  // namespace rainbowpath::ordering
