#include "problem.hpp"

#include <algorithm>

namespace rainbowpath::ordering {

double Problem::mean_take(int clock) const {
  if (clock == 0) return 1;
  double sum = 0;
  for (int kind = 0; kind < kinds(); ++kind) sum += double(takes[clock - 1][kind]) * counts[kind];
  return std::max(1.0, sum / length);
}

bool Problem::plain() const {
  const auto is_plain = [](const Rest& rest) { return rest.clock == 0 && rest.penalty == 0; };
  return pins.empty() && !places.limited() && use_costs.empty() &&
         std::ranges::all_of(rests, is_plain);
}

}  // namespace rainbowpath::ordering
