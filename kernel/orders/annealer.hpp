// One thread's local search: first against the faults, and then against the costs.
//
// Costs of one level are annealed. Where there are several levels, the orders are so tightly bound
// that heat only does harm, and it is the moves which change nothing that lead on. An attempt then
// descends until it stalls, and the next starts afresh. It goes level by level. On short orders
// every second one takes all levels at once, which is slower but does more for the lighter ones.
#pragma once

#include <atomic>
#include <chrono>
#include <vector>

#include "chain.hpp"

namespace rainbowpath::ordering {

// A run ends with the work or the time, whichever runs out first.
struct Effort {
  int64_t work;
  double seconds;
  double least_joins;  // No order's transitions cost less.
  double target;       // No order costs less.
};

// Annealers run side by side, so each keeps to cache lines of its own.
class alignas(128) Annealer {
 public:
  // Those with an odd `index` begin with the other kind of attempt.
  Annealer(const Problem& problem, const Transitions* transitions, uint64_t seed, int index);

  // `best` is the best order that is known, or empty. `finish` is the least work after which one of
  // the annealers that run together has reached the target. The others need do no more than that.
  void run(std::vector<int> best, Effort effort, Meter& meter, std::atomic<int64_t>& finish);

  std::vector<int> found;   // The best faultless order of the run, if there was one,
  int64_t found_after = 0;  // and the work that had been done by then.

 private:
  struct Stage {
    Level level;
    int64_t work = 0, useful_work = 0;  // In this attempt, and up to its last improvement.
  };

  void repair();
  void anneal();
  void make_attempts();
  void begin_attempt();
  // Returns whether the stage has no more to give.
  bool descend(size_t index);
  // Returns whether the order got better.
  bool take_turn(double temperature, double target);
  void keep();
  // The share of the effort that is spent. It is 1 or more once the run must end.
  double progress() const;

  const Problem& problem_;
  const Transitions* transitions_;
  Random random_;
  Chain chain_;
  std::vector<Level> levels_;
  std::vector<double> records_;  // By level, the least cost with which an attempt has left it.
  std::vector<Stage> stages_;
  const int index_;
  int attempts_ = 0;
  std::vector<int> order_;  // The best of this attempt.
  double found_cost_ = 0;
  Effort effort_{};
  Meter* meter_ = nullptr;
  std::atomic<int64_t>* finish_ = nullptr;
  std::chrono::steady_clock::time_point began_;
};

}  // namespace rainbowpath::ordering
