// An order of a plain problem that knows its cost, and each slot that has a part in a fault.
#pragma once

#include <cstdint>
#include <vector>

#include "earliness.hpp"
#include "order.hpp"

namespace rainbowpath::ordering {

class Sequence : public Order {
 public:
  Sequence(const Problem& problem, const Transitions* transitions, const std::vector<int>& order);

  Score score() const { return score_; }
  // A slot that has a part in a fault. There must be one.
  int faulty_slot(Random& random, Meter& meter);
  // Makes the move if it adds at most `tolerated` faults. `change` is its `transition_change`.
  bool attempt(const Move& move, Score change, double tolerated, Meter& meter);

 private:
  void try_colors(const Move& move);
  void rearrange(const Move& move, Meter& meter);
  bool is_faulty(int slot, Meter& meter) const;
  void note_forbidden(int first_cut, int last_cut);
  void enlist_suspects();

  Earliness earliness_;
  Score score_;
  // Each fault has a slot among the suspects. Cleared slots are dropped when they are drawn.
  std::vector<int> suspects_, new_suspects_;
  std::vector<char> is_suspect_;
};

}  // namespace rainbowpath::ordering
