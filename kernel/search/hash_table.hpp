// A hash table of label numbers, for finding labels with equal states.
#pragma once

#include <cstring>

#include "buffer.hpp"

namespace rainbow {

class HashTable {
 public:
  explicit HashTable(Budget& budget) : budget_(budget), cells_(budget) {}

  // Returns the first label with this hash that `matches`. If none does, adds `label`.
  Index find_or_add(std::uint32_t hash, Index label, Clock& clock, auto matches) {
    if (2 * count_ >= cells_.size()) grow(clock);
    Index mask = cells_.size() - 1, at = hash & mask;
    for (; cells_[at].label_after; at = (at + 1) & mask) {
      Index other = cells_[at].label_after - 1;
      if (cells_[at].hash == hash && matches(other)) return other;
    }
    cells_[at] = {hash, label + 1};
    ++count_;
    return kNone;
  }

  void prepare_for(std::uint32_t hash) const {
    if (!cells_.empty()) prefetch(&cells_[hash & (cells_.size() - 1)]);
  }

  // Keeps the size, unless far less of it was used.
  void clear() {
    if (cells_.size() > 16 * count_ + kFirstSize) {
      cells_.assign_zeros(0);
    } else if (count_) {
      std::memset(cells_.begin(), 0, cells_.size() * sizeof(Cell));
    }
    count_ = 0;
  }

 private:
  static constexpr std::size_t kFirstSize = 256;

  struct Cell {
    std::uint32_t hash;
    Index label_after;  // 0 in an empty cell
  };

  void grow(Clock& clock) {
    Buffer<Cell> larger(budget_);
    larger.assign_zeros(std::max(kFirstSize, std::size_t{2} * cells_.size()));
    Index mask = larger.size() - 1;
    for (Cell cell : cells_) {
      if (!cell.label_after) continue;
      Index at = cell.hash & mask;
      while (larger[at].label_after) at = (at + 1) & mask;
      larger[at] = cell;
      clock.tick(8);
    }
    cells_.swap(larger);
  }

  Budget& budget_;
  Buffer<Cell> cells_;
  std::size_t count_ = 0;
};

}  // namespace rainbow
