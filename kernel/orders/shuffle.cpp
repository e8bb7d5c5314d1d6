#include "shuffle.hpp"

#include <algorithm>
#include <cmath>

#include "levels.hpp"

namespace rainbowpath::ordering {
namespace {

constexpr int kLongestExcursion = 64;
constexpr int kTrials = 60, kStepsInTrial = 100;
constexpr int64_t kMostWork = 60'000'000, kWorkPerSlot = 2'000;

class Mixer {
 public:
  Mixer(const Problem& problem, const Transitions* transitions, const std::vector<int>& order,
        Random& random, Meter& meter)
      : state_(problem, transitions, order),
        moves_(problem, random),
        random_(random),
        meter_(meter),
        least_(state_.cost()) {
    const std::vector<Level> levels = levels_of(state_.order());
    if (!levels.empty()) unit_ = levels.back().lightest;
  }

  // Returns whether the order is then a good one. At temperature 0 it always is.
  bool step(double temperature) {
    meter_.spend(10);
    const int length = state_.order().problem.length, slot = random_.below(length);
    // Short orders would mostly be offered moves beyond their ends.
    const auto move =
        length <= kLongestExcursion ? near_move(slot) : moves_.any_move(state_.order(), slot);
    const double tolerated = unit_ * (temperature * random_.exponential() + 1e-9);
    if (move) state_.attempt(*move, tolerated, {temperature ? unit_ : 1e30 * unit_}, meter_);
    if (state_.faultless()) least_ = std::min(least_, state_.cost());
    return state_.faultless() && state_.cost() <= least_ + 1e-9 * unit_;
  }

  const std::vector<int>& kinds() const { return state_.order().kinds(); }
  bool exhausted() {
    return meter_.stopped() || meter_.spent() > kMostWork + kWorkPerSlot * std::ssize(kinds());
  }

 private:
  std::optional<Move> near_move(int slot) {
    const int other = random_.below(kinds().size()), type = random_.below(4);
    const int first = std::min(slot, other), end = std::max(slot, other) + 1;
    if (slot == other) return std::nullopt;
    if (type == 3)
      return Move{Move::kRotate, first, end, first + 1 + random_.below(end - first - 1)};
    return Move{type == 2 ? Move::kReverse : Move::kSwap, first, end};
  }

  Weighed state_;
  Moves moves_;
  Random& random_;
  Meter& meter_;
  double least_, unit_ = 1;
};

// The temperature at which the mixer is at good orders for about a tenth of the time.
double find_temperature(Mixer& mixer) {
  double temperature = 0.3;
  for (int trial = 0; trial < kTrials; ++trial) {
    int good = 0;
    for (int step = 0; step < kStepsInTrial; ++step) good += mixer.step(temperature);
    temperature = std::clamp(temperature * (10 * good > kStepsInTrial ? 1.08 : 0.92), 0.05, 5.0);
  }
  return temperature;
}

}  // namespace

std::vector<int> shuffled(const Problem& problem, const Transitions* transitions,
                          std::vector<int> order, Random& random, Meter& meter) {
  Mixer mixer(problem, transitions, order, random, meter);
  const bool is_short = problem.length <= kLongestExcursion;
  const double temperature = is_short ? find_temperature(mixer) : 0;
  for (int64_t visits = (is_short ? 200 : 2000) * int64_t{problem.length};
       visits > 0 && !mixer.exhausted();) {
    if (!mixer.step(temperature)) continue;
    --visits;
    if (is_short) order = mixer.kinds();
  }
  return is_short ? order : mixer.kinds();
}

}  // namespace rainbowpath::ordering
