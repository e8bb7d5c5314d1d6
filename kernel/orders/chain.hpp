// One thread's share of the annealing: an order that takes random moves at a given temperature.
#pragma once

#include <optional>
#include <vector>

#include "levels.hpp"

namespace rainbowpath::ordering {

// Chains run side by side, so each keeps to cache lines of its own.
class alignas(128) Chain {
 public:
  Chain(const Problem& problem, const Transitions* transitions, uint64_t seed);

  // Without a level, only faults count.
  void start(const std::vector<int>& order, const std::optional<Level>& level);
  // It ends early once `least` is at the target.
  void run(int64_t work, double temperature, double target);

  std::vector<int> best;  // The cheapest faultless order since the start, if there was one,
  double least = 0;       // and its cost.

 private:
  void note_best(Meter& meter);
  std::optional<Move> propose(Meter& meter);

  const Problem& problem_;
  const Transitions* transitions_;
  Random random_;
  Moves moves_;
  std::optional<Weighed> state_;
  Level level_{};
  Terms terms_{};
  bool joins_ = false, has_runs_ = false;
  std::vector<int> early_;  // Slots that moves aim at.
};

}  // namespace rainbowpath::ordering
