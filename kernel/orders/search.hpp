// Local search. It first repairs the faults of a constructed order, and then anneals its cost.
// It proves nothing: all it gives is the cheapest faultless order that it has met.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "meter.hpp"
#include "problem.hpp"
#include "random.hpp"
#include "sequence.hpp"
#include "transitions.hpp"

namespace rainbowpath::ordering {

class Search {
 public:
  // Without `arcs`, any kind may follow any other for free.
  Search(Problem problem, std::optional<std::vector<Arc>> arcs, uint64_t seed);
  Search(const Search&) = delete;
  Search& operator=(const Search&) = delete;

  // Looks for a faultless order, unless one is known. Each call starts afresh.
  void repair(int64_t work, Meter& meter);
  // Cools once from the best order. Each call starts at another temperature.
  void improve(int64_t work, Meter& meter);
  // Returns whether an order of all the items is faultless, and keeps it if it is the best.
  // A faulty one is where the next `improve` starts.
  bool offer(const std::vector<int>& order, Meter& meter);

  const Problem& problem() const { return problem_; }
  // Empty until a faultless order is known.
  const std::vector<int>& best() const { return best_; }

 private:
  bool prepare(Meter& meter);
  void remember(const Sequence& sequence, Meter& meter);
  double typical_cost(const Sequence& sequence) const;
  std::optional<Move> propose(const Sequence& sequence, int slot);
  std::optional<Move> any_move(const Sequence& sequence, int slot);
  std::optional<Move> joining_move(const Sequence& sequence, int cut);
  int cheap_successor(const Sequence& sequence, int cut);

  Problem problem_;
  std::optional<std::vector<Arc>> arcs_;  // Until they are indexed as `transitions_`.
  std::unique_ptr<Transitions> transitions_;
  Random random_;
  int reach_ = 8;  // How far most moves go.
  int repairs_ = 0;
  int improvements_ = 0;
  std::vector<int> offered_;
  std::vector<int> best_;
  int64_t best_cost_ = 0;
};

}  // namespace rainbowpath::ordering
