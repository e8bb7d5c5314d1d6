#include "sequence.hpp"

#include <algorithm>
#include <cassert>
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

void apply(const Move& move, std::vector<int>& values) {
  const auto first = values.begin() + move.first, end = values.begin() + move.end;
  if (move.type == Move::kSwap) std::iter_swap(first, end - 1);
  if (move.type == Move::kReverse) std::reverse(first, end);
  if (move.type == Move::kRotate) std::rotate(first, values.begin() + move.middle, end);
}

}  // namespace

Sequence::Sequence(const Problem& problem, const Transitions* transitions,
                   const std::vector<int>& order)
    : problem_(problem),
      transitions_(transitions),
      order_(order),
      earliness_(problem, order),
      is_suspect_(order.size()) {
  score_.faults = earliness_.total(new_suspects_);
  if (transitions) {
    first_item_.resize(problem.kinds());
    std::exclusive_scan(problem.counts.begin(), problem.counts.end(), first_item_.begin(), 0);
    std::vector<int> next_item = first_item_;
    slot_of_item_.resize(problem.length);
    for (int slot = 0; slot < problem.length; ++slot) {
      item_at_.push_back(next_item[order[slot]]++);
      slot_of_item_[item_at_.back()] = slot;
    }
    for (int cut = problem.cyclic ? 1 : 0; cut <= problem.length; ++cut) {
      add(score_, transitions->cost(kind_at(cut - 1), kind_at(cut)), 1);
    }
    note_forbidden(0, problem.length);
  }
  enlist_suspects();
}

int Sequence::kind_at(int slot) const {
  if (slot >= 0 && slot < problem_.length) return order_[slot];
  if (!problem_.cyclic) return problem_.kinds();
  return slot < 0 ? order_.back() : order_.front();
}

int Sequence::slot_of(int kind, Random& random) const {
  if (kind == problem_.kinds()) return problem_.length;
  const int count = problem_.counts[kind];
  return slot_of_item_[first_item_[kind] + (count == 1 ? 0 : random.below(count))];
}

int Sequence::faulty_slot(Random& random, Meter& meter) {
  while (true) {
    assert(!suspects_.empty());
    int& slot = suspects_[random.below(std::ssize(suspects_))];
    if (is_faulty(slot, meter)) return slot;
    is_suspect_[slot] = false;
    slot = suspects_.back();
    suspects_.pop_back();
  }
}

Score Sequence::transition_change(const Move& move, Meter& meter) const {
  Score change;
  if (!transitions_) return change;
  const int length = problem_.length;
  const auto kind_after = [&](int slot) {
    if (problem_.cyclic) slot = slot < 0 ? length - 1 : slot == length ? 0 : slot;
    return kind_at(move.source(slot));
  };
  const auto replace = [&](int old_cut, int new_cut) {
    meter.spend(4);
    add(change, transitions_->cost(kind_at(old_cut - 1), kind_at(old_cut)), -1);
    add(change, transitions_->cost(kind_after(new_cut - 1), kind_after(new_cut)), 1);
  };
  replace(move.first, move.first);
  // The two ends of a whole cycle are one cut.
  if (!problem_.cyclic || move.end - move.first < length) replace(move.end, move.end);
  if (move.type == Move::kRotate) {
    replace(move.middle, move.first + move.end - move.middle);
  } else if (move.type == Move::kSwap) {
    replace(move.first + 1, move.first + 1);
    if (move.end - move.first > 2) replace(move.end - 1, move.end - 1);
  } else if (!transitions_->symmetric()) {
    for (int cut = move.first + 1; cut < move.end; ++cut) replace(cut, cut);
  }
  return change;
}

bool Sequence::attempt(const Move& move, Score change, double tolerated, Meter& meter) {
  if (!problem_.colors.empty()) {
    try_colors(move);
    change.faults += earliness_.change();
    meter.spend(earliness_.work() + (move.type == Move::kSwap ? 0 : move.end - move.first));
  }
  if (change.faults > tolerated) {
    earliness_.discard();
    return false;
  }
  earliness_.keep(new_suspects_);
  score_.cost += change.cost;
  score_.faults += change.faults;
  rearrange(move, meter);
  enlist_suspects();
  return true;
}

void Sequence::try_colors(const Move& move) {
  if (move.type != Move::kSwap) {
    for (int slot = move.first; slot < move.end; ++slot) {
      for (int color : problem_.colors_of[order_[move.source(slot)]]) {
        earliness_.place(color, move.first, slot);
      }
    }
    return;
  }
  for (int from : {move.first, move.end - 1}) {
    const int to = move.source(from);
    for (int color : problem_.colors_of[order_[from]]) {
      const bool shared = std::ranges::binary_search(problem_.colors_of[order_[to]], color);
      if (!shared) earliness_.move(color, from, to);
    }
  }
}

void Sequence::rearrange(const Move& move, Meter& meter) {
  apply(move, order_);
  if (!transitions_) return;
  apply(move, item_at_);
  const auto settle = [&](int first, int end) {
    for (int slot = first; slot < end; ++slot) slot_of_item_[item_at_[slot]] = slot;
    if (score_.faults > 0) note_forbidden(first, end);
    meter.spend((end - first) * (score_.faults > 0 ? 4 : 1));
  };
  if (move.type == Move::kSwap) {
    settle(move.first, move.first + 1);
    settle(move.end - 1, move.end);
  } else {
    settle(move.first, move.end);
  }
}

bool Sequence::is_forbidden(int cut) const {
  return transitions_ && transitions_->cost(kind_at(cut - 1), kind_at(cut)) == kForbidden;
}

bool Sequence::is_faulty(int slot, Meter& meter) const {
  for (int color : problem_.colors_of[order_[slot]]) {
    meter.spend(10 + problem_.colors[color].at_most);
    if (earliness_.is_early(color, slot)) return true;
  }
  return is_forbidden(slot) || is_forbidden(slot + 1);
}

void Sequence::note_forbidden(int first_cut, int last_cut) {
  for (int cut = first_cut; cut <= last_cut; ++cut) {
    if (is_forbidden(cut)) new_suspects_.push_back(std::min(cut, problem_.length - 1));
  }
}

void Sequence::enlist_suspects() {
  for (int slot : new_suspects_) {
    if (!is_suspect_[slot]) suspects_.push_back(slot);
    is_suspect_[slot] = true;
  }
  new_suspects_.clear();
}

}  // namespace rainbowpath::ordering
