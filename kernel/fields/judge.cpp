#include "judge.hpp"

namespace rainbowpath::fields {

int64_t Judge::gain(const Kind& kind, const Plan& plan) const {
  const size_t items = farm_.items.size();
  int last = farm_.cyclic ? farm_.items[plan.back()].group : kind.last;
  const int lead = farm_.lead(kind, plan), overhang = lead - kind.carried;
  int64_t sum = 0;
  for (int at = 0; at < lead; ++at) {
    const int64_t value = kind.values[at * items + plan[at]];
    if (value == kForbidden) return kForbidden;
    sum += value;
  }
  for (int at = lead; at < farm_.periods;) {
    const int item = plan[at], group = farm_.items[item].group;
    int end = at + farm_.items[item].periods;
    const int64_t step = last < 0 ? 0 : farm_.transitions[size_t(last) * farm_.groups + group];
    if (step == kForbidden) return kForbidden;
    if (end >= farm_.periods) {
      // The last stand must end just where the first one begins.
      if (end != farm_.periods + overhang) return kForbidden;
      end = farm_.periods;
    }
    sum += step;
    last = group;
    for (; at < end; ++at) {
      const int64_t value = kind.values[at * items + item];
      if (plan[at] != item || value == kForbidden) return kForbidden;
      sum += value;
    }
  }
  return sum;
}

template <class Visit>
bool Judge::each_occurrence(const Kind& kind, const Plan& plan, Visit visit) const {
  for (int at = farm_.lead(kind, plan); at < farm_.periods;) {
    const Item& item = farm_.items[plan[at]];
    for (int color : item.colors) {
      if (!visit(color, at, at + item.periods)) return false;
    }
    at += item.periods;
  }
  for (int at = 0; farm_.counts_periods && at < farm_.periods; ++at) {
    for (int color : farm_.items[plan[at]].period_colors) {
      if (!visit(color, at, at + 1)) return false;
    }
  }
  return true;
}

int64_t Judge::penalty(const Kind& kind, const Plan& plan) {
  for (Ends& ends : ends_) {
    ends.times.clear();
    ends.judged = 0;
  }
  each_occurrence(kind, plan, [&](int color, int, int end) {
    ends_[color].times.push_back(end);
    return true;
  });
  int64_t sum = 0;
  const bool allowed = each_occurrence(kind, plan, [&](int number, int at, int) {
    const Color& color = farm_.colors[number];
    const auto &times = ends_[number].times, &past = kind.past[number];
    const int64_t back = ends_[number].judged++ - color.at_most, count = std::ssize(times);
    int64_t end;
    if (back >= 0) {
      end = times[back];
    } else if (farm_.cyclic) {
      const int64_t laps = (count - 1 - back) / count;
      end = times[back + laps * count] - laps * farm_.periods;
    } else if (-back <= std::ssize(past)) {
      end = past[past.size() + back];
    } else {
      return true;
    }
    const int64_t early = color.rest - (at - end);
    if (early > 0) sum += early * color.penalty;
    return early <= 0 || color.penalty;
  });
  return allowed ? sum : kForbidden;
}

int64_t Judge::worth(const Kind& kind, const Plan& plan) {
  const int64_t earned = gain(kind, plan);
  const int64_t charged = earned == kForbidden ? kForbidden : penalty(kind, plan);
  return charged == kForbidden ? kForbidden : earned - charged;
}

}  // namespace rainbowpath::fields
