// Local search. It proves nothing: all it gives is the cheapest faultless order that it has met.
//
// `repair` and `improve` are for plain problems, and decide the order that a run without a seed
// gives. `anneal` takes any problem, on several threads.
#pragma once

#include <cstdint>
#include <deque>
#include <memory>
#include <optional>
#include <vector>

#include "annealer.hpp"
#include "sequence.hpp"

namespace rainbowpath::ordering {

class Search {
 public:
  // Without `arcs`, any kind may follow any other for free.
  Search(Problem problem, std::optional<std::vector<Arc>> arcs, int64_t unlisted, uint64_t seed);
  Search(const Search&) = delete;
  Search& operator=(const Search&) = delete;

  // Looks for a faultless order, unless one is known. Each call starts afresh.
  void repair(int64_t work, Meter& meter);
  // Cools once from the best order. Each call starts at another temperature.
  void improve(int64_t work, Meter& meter);
  // Goes on from the best order, or looks for a first one.
  void anneal(Effort effort, int threads, Meter& meter);
  // Replaces the best order by a random one that is as good.
  void shuffle(Meter& meter);
  // Returns whether an order of all the items is faultless, and keeps it if it is the best.
  // A faulty one is where the next `improve` starts.
  bool offer(const std::vector<int>& order, Meter& meter);

  const Problem& problem() const { return problem_; }
  // Empty until a faultless order is known.
  const std::vector<int>& best() const { return best_; }

 private:
  bool prepare(Meter& meter);
  void remember(const Sequence& sequence, Meter& meter);
  bool keep(const std::vector<int>& order);

  Problem problem_;
  std::optional<std::vector<Arc>> arcs_;  // Until they are indexed as `transitions_`.
  int64_t unlisted_;
  std::unique_ptr<Transitions> transitions_;
  uint64_t seed_;
  Random random_;
  Moves moves_;
  std::deque<Annealer> annealers_;
  int repairs_ = 0;
  int improvements_ = 0;
  std::vector<int> offered_;
  std::vector<int> best_;
  double best_cost_ = 0;
};

}  // namespace rainbowpath::ordering
