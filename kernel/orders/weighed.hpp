// An order with its faults and its whole cost: penalties, transitions, and the use of items.
#pragma once

#include <cmath>
#include <vector>

#include "moves.hpp"
#include "tracks.hpp"

namespace rainbowpath::ordering {

// Which costs count. Those that are far lighter than the ones at stake are left out, for speed.
struct Focus {
  double lightest = 0;  // Of the soft colors, by what a slot of earliness costs.
  bool transitions = true, uses = true;
};

struct Terms {
  double price;                // Of a fault.
  double hopeless = INFINITY;  // A move whose transitions alone exceed the tolerance by this fails.
  double evenness = 0;         // What `evenness_change` counts. It only guides, and is no cost.
};

class Weighed {
 public:
  Weighed(const Problem& problem, const Transitions* transitions, const std::vector<int>& kinds,
          Focus focus = {});

  const Order& order() const { return order_; }
  // The colors that count, the dearest first.
  std::span<const int> watched() const { return watched_; }
  // Whether the color is hard, or its penalty is above this.
  bool is_frozen(int color, double heaviest) const {
    const Rest& rest = problem_.rests[color];
    return is_hard_[color] || rest.penalty * ticks_[rest.clock] > heaviest;
  }
  // Whether what it has kept up is what the other has counted afresh.
  bool agrees_with(const Weighed& other) const;
  double cost() const { return cost_; }
  bool faultless() const { return !forbidden_ && !faulty_colors_; }
  // Roughly in slots of earliness.
  double faults() const { return faultless() ? 0 : forbidden_ + hard_earliness_; }
  // The least that the soft colors in focus can cost.
  double least_penalty() const { return least_penalty_; }

  // Makes the move if it adds at most `tolerated`.
  bool attempt(const Move& move, double tolerated, const Terms& terms, Meter& meter);
  // The slots with a part in a fault or, if there is none, in a penalty up to this weight.
  void list_early(double heaviest, std::vector<int>& slots, Meter& meter) const;

 private:
  void list_early_colors();
  bool moves_a_pin(const Move& move) const;
  // Whether it takes an item out of its zone, among the `depth` slots at each end of its stretch.
  bool misplaces(const Move& move, int depth, Meter& meter) const;
  void apply(const Move& move, std::span<const int> colors, Meter& meter);

  const Problem& problem_;
  const Focus focus_;
  Order order_;
  std::vector<double> ticks_;  // By clock, the mean ticks of a slot.
  std::vector<int> watched_;
  std::vector<int> early_colors_;  // Kept only where there are few colors.
  Tracks tracks_;
  // By color, what a tick of earliness counts: its penalty, or its share of a fault.
  std::vector<double> weights_;
  std::vector<char> is_hard_;
  std::vector<int> pins_before_;  // By slot.
  double cost_ = 0, hard_earliness_ = 0, least_penalty_ = 0;
  int64_t forbidden_ = 0;
  int faulty_colors_ = 0;
};

}  // namespace rainbowpath::ordering
