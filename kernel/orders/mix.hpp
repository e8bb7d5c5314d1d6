// How often each type of move is tried: partly by a fixed habit, and partly by what has lately
// paid.
#pragma once

#include <array>
#include <cstdint>

#include "moves.hpp"

namespace rainbowpath::ordering {

class Mix {
 public:
  using Shares = std::array<double, kMoveTypes>;

  Mix() = default;
  // A type without a share in the habit is never drawn.
  explicit Mix(const Shares& habit);

  MoveType draw(Random& random) const { return MoveType(wheel_[random.below(wheel_.size())]); }
  void note(MoveType type, int64_t work, bool improved) {
    work_[type] += work;
    gains_[type] += improved;
  }
  void adapt();

 private:
  Shares habit_{}, work_{}, gains_{};
  std::array<uint8_t, 256> wheel_{};
};

}  // namespace rainbowpath::ordering
