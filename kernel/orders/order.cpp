#include "order.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace rainbowpath::ordering {
namespace {

void add(Score& score, int64_t cost, int sign) {
  if (cost == kForbidden) {
    score.faults += sign;
  } else {
    score.cost += sign * cost;
  }
}

void permute(const Move& move, std::vector<int>& values) {
  const auto first = values.begin() + move.first, end = values.begin() + move.end;
  if (move.type == Move::kSwap) std::iter_swap(first, end - 1);
  if (move.type == Move::kReverse) std::reverse(first, end);
  if (move.type == Move::kRotate) std::rotate(first, values.begin() + move.middle, end);
}

// Of all items that there are, those that the order does not use.
std::vector<int> left_over(const Problem& problem, const std::vector<int>& kinds) {
  if (problem.spares.empty()) return {};
  std::vector<int> missing = problem.counts, spares;
  for (int kind : kinds) --missing[kind];
  for (int kind = 0; kind < problem.kinds(); ++kind) {
    if (missing[kind] > 0) spares.insert(spares.end(), missing[kind], kind);
  }
  for (int kind : problem.spares) {
    if (missing[kind]++ >= 0) spares.push_back(kind);
  }
  return spares;
}

}  // namespace

Order::Order(const Problem& problem, const Transitions* transitions, const std::vector<int>& kinds)
    : problem(problem),
      transitions(transitions),
      kinds_(kinds),
      spares_(left_over(problem, kinds)) {
  if (!transitions) return;
  for (int kind : kinds) groups_.push_back(problem.group_of[kind]);
  first_item_.resize(problem.groups + 1);
  for (const auto* part : {&kinds_, &spares_}) {
    for (int kind : *part) ++first_item_[problem.group_of[kind] + 1];
  }
  std::partial_sum(first_item_.begin(), first_item_.end(), first_item_.begin());
  std::vector<int> next_item = first_item_;
  slot_of_item_.resize(first_item_.back());
  for (const auto* part : {&kinds_, &spares_}) {
    for (int kind : *part) {
      item_at_.push_back(next_item[problem.group_of[kind]]++);
      slot_of_item_[item_at_.back()] = std::ssize(item_at_) - 1;
    }
    item_at_.push_back(-1);  // The depot.
  }
}

int Order::slot_of(int group, Random& random) const {
  if (group == problem.groups) return problem.length;
  const int count = first_item_[group + 1] - first_item_[group];
  return slot_of_item_[first_item_[group] + (count == 1 ? 0 : random.below(count))];
}

bool Order::is_forbidden(int cut) const {
  return transitions && transitions->cost(group_at(cut - 1), group_at(cut)) == kForbidden;
}

Score Order::transition_score() const {
  Score score;
  for (int cut = problem.cyclic ? 1 : 0; transitions && cut <= problem.length; ++cut) {
    add(score, transitions->cost(group_at(cut - 1), group_at(cut)), 1);
  }
  return score;
}

Score Order::transition_change(const Move& move, Meter& meter) const {
  Score change;
  if (!transitions) return change;
  const int length = problem.length;
  // Most moves are away from the ends, where no slot needs a test.
  if (move.first > 0 && move.end < length && move.type != Move::kReplace &&
      transitions->symmetric()) {
    return inner_change(move, meter);
  }
  const auto group_after = [&](int slot) {
    if (problem.cyclic) slot = slot < 0 ? length - 1 : slot == length ? 0 : slot;
    return slot < 0 || slot == length ? problem.groups : problem.group_of[kind_after(move, slot)];
  };
  const auto replace = [&](int old_cut, int new_cut) {
    meter.spend(4);
    add(change, transitions->cost(group_at(old_cut - 1), group_at(old_cut)), -1);
    add(change, transitions->cost(group_after(new_cut - 1), group_after(new_cut)), 1);
  };
  replace(move.first, move.first);
  // The two ends of a whole cycle are one cut.
  if (!problem.cyclic || move.end - move.first < length) replace(move.end, move.end);
  if (move.type == Move::kRotate) {
    replace(move.middle, move.first + move.end - move.middle);
  } else if (move.type == Move::kSwap) {
    replace(move.first + 1, move.first + 1);
    if (move.end - move.first > 2) replace(move.end - 1, move.end - 1);
  } else if (!transitions->symmetric()) {
    for (int cut = move.first + 1; cut < move.end; ++cut) replace(cut, cut);
  }
  return change;
}

Score Order::inner_change(const Move& move, Meter& meter) const {
  Score change;
  const int *first = &groups_[move.first], *last = &groups_[move.end - 1];
  // Two neighbors are parted, and two are joined.
  const auto rejoin = [&](int old_tail, int old_head, int tail, int head) {
    add(change, transitions->cost(old_tail, old_head), -1);
    add(change, transitions->cost(tail, head), 1);
  };
  if (move.type == Move::kRotate) {
    const int* middle = &groups_[move.middle];
    rejoin(first[-1], *first, first[-1], *middle);
    rejoin(middle[-1], *middle, *last, *first);
    rejoin(*last, last[1], middle[-1], last[1]);
    meter.spend(12);
    return change;
  }
  const bool is_swap = move.type == Move::kSwap;
  meter.spend(!is_swap ? 8 : last - first > 1 ? 16 : 12);
  if (*first == *last) return change;
  rejoin(first[-1], *first, first[-1], *last);
  rejoin(*last, last[1], *first, last[1]);
  if (is_swap && last - first > 1) {
    rejoin(*first, first[1], *last, first[1]);
    rejoin(last[-1], *last, last[-1], *first);
  }
  return change;
}

double Order::evenness_change(const Move& move, Meter& meter) const {
  // Over the runs on both sides of these cuts, which ascend.
  const auto sum = [&](std::initializer_list<int> cuts, auto group_at) {
    double roots = 0;
    int done = 0;
    for (int cut : cuts) {
      for (int slot = std::max(done, cut - 1); slot <= cut && slot < problem.length; slot = done) {
        const int group = group_at(slot), nearest = std::max(done, slot - kLongestRun);
        const int farthest = std::min(problem.length, slot + kLongestRun);
        int first = slot;
        while (first > nearest && group_at(first - 1) == group) --first;
        for (done = slot + 1; done < farthest && group_at(done) == group;) ++done;
        roots += std::sqrt(done - first);
        meter.spend((done - first) / 4);
      }
    }
    return roots;
  };
  const auto now = [&](int slot) { return groups_[slot]; };
  const auto then = [&](int slot) { return problem.group_of[kind_after(move, slot)]; };
  const int first = move.first, end = move.end;
  if (move.type == Move::kRotate) {
    return sum({first, first + end - move.middle, end}, then) - sum({first, move.middle, end}, now);
  }
  if (move.type != Move::kSwap) return sum({first, end}, then) - sum({first, end}, now);
  if (now(first) == now(end - 1)) return 0;
  return sum({first, first + 1, end - 1, end}, then) - sum({first, first + 1, end - 1, end}, now);
}

void Order::apply(const Move& move) {
  permute(move, kinds_);
  if (move.type == Move::kReplace) std::swap(kinds_[move.first], spares_[move.middle]);
  if (!transitions) return;
  permute(move, item_at_);
  permute(move, groups_);
  groups_[move.first] = problem.group_of[kinds_[move.first]];
  const auto settle = [&](int slot) { slot_of_item_[item_at_[slot]] = slot; };
  if (move.type == Move::kReplace || move.type == Move::kSwap) {
    const int other = move.type == Move::kSwap ? move.end - 1 : problem.length + 1 + move.middle;
    if (move.type == Move::kReplace) std::swap(item_at_[move.first], item_at_[other]);
    settle(move.first);
    settle(other);
  } else {
    for (int slot = move.first; slot < move.end; ++slot) settle(slot);
  }
}

}  // namespace rainbowpath::ordering
