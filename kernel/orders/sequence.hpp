// An order that can be changed move by move, and that knows its cost and its faults.
#pragma once

#include <cstdint>
#include <vector>

#include "earliness.hpp"
#include "meter.hpp"
#include "problem.hpp"
#include "random.hpp"
#include "transitions.hpp"

namespace rainbowpath::ordering {

// A change of the slots in [first, end), of which there are at least two.
struct Move {
  enum Type {
    kSwap,     // The first and the last change places.
    kReverse,  // All are read backwards.
    kRotate,   // Those from `middle` on go to the front.
  };
  Type type;
  int first;
  int end;
  int middle = 0;

  // The slot whose item the move brings to `slot`.
  int source(int slot) const {
    if (slot < first || slot >= end) return slot;
    if (type == kRotate) {
      const int shifted = slot + middle - first;
      return shifted < end ? shifted : shifted - (end - first);
    }
    const bool stays = type == kSwap && slot != first && slot != end - 1;
    return stays ? slot : first + end - 1 - slot;
  }
};

struct Score {
  int64_t cost = 0;
  int64_t faults = 0;  // The earliness, plus one for each forbidden transition.
};

// Cut i lies between the slots i - 1 and i.
class Sequence {
 public:
  Sequence(const Problem& problem, const Transitions* transitions, const std::vector<int>& order);

  const std::vector<int>& order() const { return order_; }
  Score score() const { return score_; }

  // The slots -1 and `length` hold the depot or, in a cycle, the other end.
  int kind_at(int slot) const;
  // The slot of any one item of the kind. This needs transitions.
  int slot_of(int kind, Random& random) const;
  // A slot that has a part in a fault. There must be one.
  int faulty_slot(Random& random, Meter& meter);

  // What the move would change in the transitions.
  Score transition_change(const Move& move, Meter& meter) const;
  // Makes the move if it adds at most `tolerated` faults. `change` is its `transition_change`.
  bool attempt(const Move& move, Score change, double tolerated, Meter& meter);

 private:
  void try_colors(const Move& move);
  void rearrange(const Move& move, Meter& meter);
  bool is_forbidden(int cut) const;
  bool is_faulty(int slot, Meter& meter) const;
  void note_forbidden(int first_cut, int last_cut);
  void enlist_suspects();

  const Problem& problem_;
  const Transitions* transitions_;
  std::vector<int> order_;
  // The items of a kind have consecutive numbers.
  std::vector<int> first_item_, item_at_, slot_of_item_;
  Earliness earliness_;
  Score score_;
  // Each fault has a slot among the suspects. Cleared slots are dropped when they are drawn.
  std::vector<int> suspects_, new_suspects_;
  std::vector<char> is_suspect_;
};

}  // namespace rainbowpath::ordering
