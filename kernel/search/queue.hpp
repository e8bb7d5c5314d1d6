// A priority queue for keys that mostly rise: a radix heap with 64 buckets a level.
//
// Among equal keys the newest comes first, which makes a search dive. A key below the last one
// that was popped goes to a small binary heap.
#pragma once

#include <algorithm>
#include <bit>

#include "buffer.hpp"

namespace rainbow {

template <class Cost, class Value>
class Queue {
 public:
  explicit Queue(Budget& budget) : pool_(budget), late_(budget) {}

  bool empty() const { return !levels_ && late_.empty(); }

  void push(Cost cost, Value value) {
    Entry entry{to_key(cost), value, kNone};
    if (entry.key < floor_) {
      late_.push_back(entry);
      std::push_heap(late_.begin(), late_.end(), later);
      return;
    }
    Index slot = free_;
    if (slot == kNone) {
      slot = pool_.size();
      pool_.push_back(entry);
    } else {
      free_ = pool_[slot].next;
      pool_[slot] = entry;
    }
    file(slot);
  }

  std::pair<Cost, Value> pop() {
    if (!late_.empty()) {
      std::pop_heap(late_.begin(), late_.end(), later);
      Entry entry = late_.pop_back();
      return {from_key<Cost>(entry.key), entry.value};
    }
    if (!(levels_ & 1)) spread();
    int digit = std::countr_zero(digits_[0]);
    Index slot = first_[0][digit];
    Entry& entry = pool_[slot];
    first_[0][digit] = entry.next;
    if (entry.next == kNone) vacate(0, digit);
    entry.next = std::exchange(free_, slot);
    floor_ = entry.key;
    return {from_key<Cost>(entry.key), entry.value};
  }

 private:
  static constexpr int kBits = 6, kLevels = 11;

  struct Entry {
    std::uint64_t key;
    Value value;
    Index next;
  };
  static constexpr auto later = [](const Entry& a, const Entry& b) { return a.key > b.key; };

  // An entry's level is the highest digit in which its key differs from the floor.
  void file(Index slot) {
    Entry& entry = pool_[slot];
    unsigned level = (63u - std::countl_zero((entry.key ^ floor_) | 1)) / kBits;
    unsigned digit = (entry.key >> (level * kBits)) & 63;
    bool used = digits_[level] >> digit & 1;
    entry.next = used ? first_[level][digit] : kNone;
    least_[level][digit] = used ? std::min(least_[level][digit], entry.key) : entry.key;
    first_[level][digit] = slot;
    digits_[level] |= std::uint64_t{1} << digit;
    levels_ |= 1u << level;
  }

  // Raises the floor to the least key, which moves its bucket's entries to lower levels.
  void spread() {
    int level = std::countr_zero(levels_), digit = std::countr_zero(digits_[level]);
    floor_ = least_[level][digit];
    vacate(level, digit);
    for (Index slot = first_[level][digit]; slot != kNone;) {
      file(std::exchange(slot, pool_[slot].next));
    }
  }

  void vacate(int level, int digit) {
    digits_[level] &= ~(std::uint64_t{1} << digit);
    levels_ &= ~(unsigned{digits_[level] == 0} << level);
  }

  Buffer<Entry> pool_, late_;
  Index free_ = kNone;
  std::uint64_t floor_ = 0;
  unsigned levels_ = 0;
  std::uint64_t digits_[kLevels] = {};
  Index first_[kLevels][64] = {};
  std::uint64_t least_[kLevels][64] = {};
};

}  // namespace rainbow
