// Simulated annealing on several threads: first of the faults, and then of each level of costs.
//
// Each chain does a set amount of work, and then all go on from the best order that any has found.
// So the result does not depend on timing.
#pragma once

#include <chrono>
#include <deque>
#include <vector>

#include "chain.hpp"

namespace rainbowpath::ordering {

// A run ends with the work or the time, whichever runs out first.
struct Effort {
  int64_t work;
  double seconds;
  double least_joins;  // No order's transitions and uses cost less.
  double target;       // No order costs less.
  int threads;
};

class Annealer {
 public:
  Annealer(const Problem& problem, const Transitions* transitions, Random& random);

  // Improves `best`, or looks for a first faultless order if that is empty.
  void run(std::vector<int>& best, Effort effort, Meter& meter);

 private:
  struct Stage {
    Level level;
    double share = 1;  // Of the effort.
  };

  void repair(std::vector<int>& best, Meter& meter);
  // Returns whether that improved the order.
  bool cool(std::vector<int>& best, const Level& level, double until, Meter& meter);
  Chain& run_chains(double temperature, double target, Meter& meter);
  // The share of the effort that is spent. It is 1 or more once the run must end.
  double progress(Meter& meter) const;

  const Problem& problem_;
  const Transitions* transitions_;
  Random& random_;
  std::vector<Stage> stages_;
  std::deque<Chain> chains_;
  Effort effort_{};
  std::chrono::steady_clock::time_point began_;
};

}  // namespace rainbowpath::ordering
