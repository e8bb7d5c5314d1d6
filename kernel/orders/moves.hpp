// Random moves for the local searches.
#pragma once

#include <optional>

#include "order.hpp"

namespace rainbowpath::ordering {

enum MoveType {
  kAnyMove,
  kJoin,      // Brings a cheap successor next to an item.
  kUseSpare,  // Replaces an item.
  kSwapNear,
  kReverseNear,
  kSwapFar,
  kReverseFar,
  kShift,
  // For many items in few groups, which come in runs. These keep the number of runs,
  kSwapInGroup,
  kReverseInGroup,
  kShiftInGroup,
  // and these start at the end of one.
  kTurnRuns,
  kJoinRuns,
  kGrowRun,
  kTradeEnds,
  kMoveTypes,
};

class Moves {
 public:
  Moves(const Problem& problem, Random& random);

  // How far most moves go.
  int reach() const { return reach_; }

  // Items that agree in these colors can change places most easily. `of_type` needs this.
  void tell_apart_by(std::span<const int> colors);

  std::optional<Move> propose(const Order& order, int slot);
  // Each is as likely as the move that undoes it.
  std::optional<Move> any_move(const Order& order, int slot);
  std::optional<Move> of_type(MoveType type, const Order& order, int slot);

 private:
  std::optional<Move> joining_move(const Order& order, int cut);
  std::optional<Move> replacing(const Order& order, int slot, int spare) const;
  int cheap_successor(const Order& order, int cut);
  int border_near(const Order& order, int slot);

  int alike(const Order& order, int slot, int tries, auto draw);

  const Problem& problem_;
  Random& random_;
  std::vector<uint64_t> marks_;  // By kind, its colors that matter, as bits.
  int reach_ = 8;
};

// The median of what the order's transitions cost above the cheapest from the same item. Unlike
// the mean, it ignores huge numbers that stand for "never".
double typical_cost(const Order& order);

}  // namespace rainbowpath::ordering
