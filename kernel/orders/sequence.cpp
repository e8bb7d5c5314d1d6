#include "sequence.hpp"

#include <algorithm>
#include <cassert>

namespace rainbowpath::ordering {

Sequence::Sequence(const Problem& problem, const Transitions* transitions,
                   const std::vector<int>& order)
    : Order(problem, transitions, order),
      earliness_(problem, order),
      score_(transition_score()),
      is_suspect_(order.size()) {
  score_.faults += earliness_.total(new_suspects_);
  if (transitions) note_forbidden(0, problem.length);
  enlist_suspects();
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

bool Sequence::attempt(const Move& move, Score change, double tolerated, Meter& meter) {
  if (!problem.colors.empty()) {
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
      for (int color : problem.colors_of[kinds()[move.source(slot)]]) {
        earliness_.place(color, move.first, slot);
      }
    }
    return;
  }
  for (int from : {move.first, move.end - 1}) {
    const int to = move.source(from);
    for (int color : problem.colors_of[kinds()[from]]) {
      const bool shared = std::ranges::binary_search(problem.colors_of[kinds()[to]], color);
      if (!shared) earliness_.move(color, from, to);
    }
  }
}

void Sequence::rearrange(const Move& move, Meter& meter) {
  apply(move);
  if (!transitions) return;
  const auto settle = [&](int first, int end) {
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

bool Sequence::is_faulty(int slot, Meter& meter) const {
  for (int color : problem.colors_of[kinds()[slot]]) {
    meter.spend(10 + problem.colors[color].at_most);
    if (earliness_.is_early(color, slot)) return true;
  }
  return is_forbidden(slot) || is_forbidden(slot + 1);
}

void Sequence::note_forbidden(int first_cut, int last_cut) {
  for (int cut = first_cut; cut <= last_cut; ++cut) {
    if (is_forbidden(cut)) new_suspects_.push_back(std::min(cut, problem.length - 1));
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
