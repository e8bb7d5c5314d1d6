// An order that can be changed move by move, and that knows what its transitions cost.
#pragma once

#include <cstdint>
#include <vector>

#include "meter.hpp"
#include "problem.hpp"
#include "random.hpp"
#include "transitions.hpp"

namespace rainbowpath::ordering {

// A change of the slots in [first, end), of which there are at least two unless it replaces one.
struct Move {
  enum Type {
    kSwap,     // The first and the last change places.
    kReverse,  // All are read backwards.
    kRotate,   // Those from `middle` on go to the front.
    kReplace,  // The only one changes places with the spare `middle`.
  };
  Type type;
  int first;
  int end;
  int middle = 0;

  // The slot whose item the move brings to `slot`.
  int source(int slot) const {
    if (slot < first || slot >= end || type == kReplace) return slot;
    if (type == kRotate) {
      const int shifted = slot + middle - first;
      return shifted < end ? shifted : shifted - (end - first);
    }
    const bool stays = type == kSwap && slot != first && slot != end - 1;
    return stays ? slot : first + end - 1 - slot;
  }
};

// Runs of one group are looked at no further than this.
inline constexpr int kLongestRun = 64;

struct Score {
  int64_t cost = 0;
  int64_t faults = 0;  // The earliness, plus one for each forbidden transition.
};

// Cut i lies between the slots i - 1 and i.
class Order {
 public:
  Order(const Problem& problem, const Transitions* transitions, const std::vector<int>& kinds);

  const std::vector<int>& kinds() const { return kinds_; }
  const std::vector<int>& groups() const { return groups_; }
  const std::vector<int>& spares() const { return spares_; }
  int kind_after(const Move& move, int slot) const {
    return move.type == Move::kReplace && slot == move.first ? spares_[move.middle]
                                                             : kinds_[move.source(slot)];
  }

  // The slots -1 and `length` hold the depot or, in a cycle, the other end.
  int group_at(int slot) const {
    if (slot >= 0 && slot < problem.length) return groups_[slot];
    if (!problem.cyclic) return problem.groups;
    return slot < 0 ? groups_.back() : groups_.front();
  }
  // The slot of any one item of the group. Spare i has `length + 1 + i`. This needs transitions.
  int slot_of(int group, Random& random) const;
  bool is_forbidden(int cut) const;

  Score transition_score() const;
  Score transition_change(const Move& move, Meter& meter) const;
  // The change in the sum of the square roots of the runs' lengths. It is below 0 where a short run
  // gives items to a longer one, which is how short runs come to vanish.
  double evenness_change(const Move& move, Meter& meter) const;
  void apply(const Move& move);

  const Problem& problem;
  const Transitions* const transitions;

 private:
  Score inner_change(const Move& move, Meter& meter) const;

  std::vector<int> kinds_, spares_;
  std::vector<int> groups_;  // By slot. This and the rest are kept only with transitions.
  // The items of a group have consecutive numbers.
  std::vector<int> first_item_, item_at_, slot_of_item_;
};

}  // namespace rainbowpath::ordering
