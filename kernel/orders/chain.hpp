// An order that takes random moves at a given temperature.
#pragma once

#include <optional>
#include <vector>

#include "levels.hpp"
#include "mix.hpp"

namespace rainbowpath::ordering {

class Chain {
 public:
  Chain(const Problem& problem, const Transitions* transitions, Random& random);

  void start(const std::vector<int>& order, const Level& level);
  // It ends early once `least` is at the target.
  void run(int64_t work, double temperature, double target, Meter& meter);
  double least_penalty() const { return state_->least_penalty(); }

  std::vector<int> best;  // The cheapest faultless order since the start, if there was one,
  double least = 0;       // and its cost.

 private:
  void step(double temperature, Meter& meter);
  int aim();

  const Problem& problem_;
  const Transitions* transitions_;
  Random& random_;
  Moves moves_;
  std::optional<Weighed> state_;
  Level level_{};
  Terms terms_{};
  Mix mix_;
  bool adapts_price_ = false;
  std::vector<int> early_;  // Slots that moves aim at.
};

}  // namespace rainbowpath::ordering
