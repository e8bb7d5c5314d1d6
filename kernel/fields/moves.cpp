#include "moves.hpp"

#include <algorithm>

namespace rainbowpath::fields {

Moves::Moves(const Farm& farm, uint64_t seed) : farm_(farm), random_(seed, true) {
  for (int item = 0; item < std::ssize(farm.items); ++item) {
    if (farm.items[item].periods == 1) annuals_.push_back(item);
  }
}

void Moves::change(Plan& plan, const Plan& example) {
  const auto [from, to] = stretch();
  const auto first = plan.begin() + from, last = plan.begin() + to;
  switch (below(8)) {
    case 0:
      put(plan, below(farm_.items.size()), from);
      break;
    case 1:
      put(plan, example[below(farm_.periods)], below(farm_.periods));
      break;
    case 2:
    case 3:
      std::iter_swap(first, last - 1);
      break;
    case 4:
    case 5:
      std::rotate(first, below(2) ? first + 1 : last - 1, last);
      break;
    default:
      std::copy(example.begin() + from, example.begin() + to, first);
  }
  if (below(4) == 0) put(plan, example[below(farm_.periods)], below(farm_.periods));
}

void Moves::trade(Plan& plan, Plan& other) {
  const auto [from, to] = stretch();
  if (below(4) == 0) {
    std::swap(plan[from], other[from]);
    if (to - 1 > from) std::swap(plan[to - 1], other[to - 1]);
  } else {
    std::swap_ranges(plan.begin() + from, plan.begin() + to, other.begin() + from);
  }
}

void Moves::trade(Plan& plan, Plan& other, Plan& third) {
  const auto [from, to] = stretch();
  for (int at = from; at < to; ++at) {
    const int item = std::exchange(plan[at], other[at]);
    if (third[at] == other[at]) third[at] = item;
    other[at] = item;
  }
}

// A stretch that reaches an end has one seam less at which a rule can break, so many do.
std::pair<int, int> Moves::stretch() {
  const int one = below(farm_.periods), other = below(farm_.periods);
  const int from = below(4) ? std::min(one, other) : 0;
  return {from, below(4) ? std::max(one, other) + 1 : farm_.periods};
}

void Moves::put(Plan& plan, int item, int at) const {
  const int periods = std::min(farm_.items[item].periods, farm_.periods);
  const int beyond = std::max(0, at + periods - farm_.periods);
  // What does not fit before the end goes to the start of a cycle, and else before `at`.
  std::fill_n(plan.begin() + at, periods - beyond, item);
  std::fill_n(plan.begin() + (farm_.cyclic ? 0 : at - beyond), beyond, item);
}

// What is left of a stand that was cut is grown again, or gives way to other items.
void Moves::mend_stands(Plan& plan, int carried) {
  if (annuals_.size() == farm_.items.size()) return;
  // A cycle is mended while it is turned to begin with the start of a stand.
  const int overhang = farm_.overhang(plan);
  std::rotate(plan.begin(), plan.begin() + overhang, plan.end());
  for (int at = carried; at < farm_.periods; at += farm_.items[plan[at]].periods) {
    const int item = plan[at], periods = farm_.items[item].periods;
    const bool fits = at + periods <= farm_.periods;
    if (fits && std::count(&plan[at], &plan[at] + periods, item) == periods) continue;
    if (fits && (annuals_.empty() || below(2))) {
      put(plan, item, at);
    } else if (!annuals_.empty()) {
      plan[at] = annuals_[below(annuals_.size())];
    }
  }
  std::rotate(plan.begin(), plan.end() - overhang, plan.end());
}

}  // namespace rainbowpath::fields
