#include "mix.hpp"

#include <numeric>

namespace rainbowpath::ordering {
namespace {

// Moves that change nothing pay too, by leading to other orders, so the habit keeps a large part.
constexpr double kShareOfHabit = 0.5;
constexpr double kGainsRemembered = 100, kGainsAssumed = 10;

double sum_of(const Mix::Shares& shares) { return std::reduce(shares.begin(), shares.end()); }

}  // namespace

Mix::Mix(const Shares& habit) : habit_(habit) {
  for (double& share : habit_) share /= sum_of(habit);
  adapt();
}

void Mix::adapt() {
  const double gains = sum_of(gains_), work = sum_of(work_);
  Shares rates{};
  for (int type = 0; type < kMoveTypes; ++type) {
    if (habit_[type] == 0) continue;
    rates[type] = gains_[type] / (work_[type] + work / 1000 + 1);
    if (gains <= kGainsRemembered) continue;
    gains_[type] *= kGainsRemembered / gains;
    work_[type] *= kGainsRemembered / gains;
  }
  const double learnt = (1 - kShareOfHabit) * gains / (gains + kGainsAssumed);
  double reached = 0;
  size_t filled = 0;
  for (int type = 0; type < kMoveTypes; ++type) {
    reached += (1 - learnt) * habit_[type] + (gains ? learnt * rates[type] / sum_of(rates) : 0);
    for (; filled < wheel_.size() && filled + 0.5 < reached * wheel_.size(); ++filled)
      wheel_[filled] = type;
  }
}

}  // namespace rainbowpath::ordering
