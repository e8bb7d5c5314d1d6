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

  bool empty() const { return !levels_ && late_.empty() && !ready_count_; }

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
    Entry entry = pop_filed();
    return {from_key<Cost>(entry.key), entry.value};
  }

  // The same, but `prepare` is told a value that comes some turns later and one that comes sooner,
  // to fetch what they will need. From then on, only this may be used to pop.
  std::pair<Cost, Value> pop(auto prepare) {
    for (; levels_ && ready_count_ < kAhead; ++ready_count_) {
      ready(ready_count_) = pop_filed();
      prepare(ready(ready_count_).value, ready(ready_count_ / 2).value);
    }
    if (!ready_count_ || (!late_.empty() && late_[0].key <= ready(0).key)) return pop();
    Entry entry = ready(0);
    ++first_ready_;
    --ready_count_;
    return {from_key<Cost>(entry.key), entry.value};
  }

  // Moves all values out, in no order. Keys may then start low again.
  void drain(Buffer<Value>& values) {
    for (Index slot = free_; slot != kNone; slot = pool_[slot].next) pool_[slot].key = kFree;
    for (const Buffer<Entry>* entries : {&pool_, &late_}) {
      for (const Entry& entry : *entries) {
        if (entry.key != kFree) values.push_back(entry.value);
      }
    }
    while (ready_count_) values.push_back(ready(--ready_count_).value);
    pool_.truncate(0);
    late_.truncate(0);
    free_ = kNone;
    floor_ = levels_ = 0;
    std::ranges::fill(digits_, 0);
  }

 private:
  static constexpr int kBits = 6, kLevels = 11;
  static constexpr Index kAhead = 8;
  static constexpr std::uint64_t kFree = ~std::uint64_t{0};  // the key of no cost

  struct Entry {
    std::uint64_t key;
    Value value;
    Index next;
  };
  static constexpr auto later = [](const Entry& a, const Entry& b) { return a.key > b.key; };

  Entry& ready(Index turn) { return ready_[(first_ready_ + turn) % kAhead]; }

  Entry pop_filed() {
    if (!(levels_ & 1)) spread();
    int digit = std::countr_zero(digits_[0]);
    Index slot = first_[0][digit];
    Entry& entry = pool_[slot];
    first_[0][digit] = entry.next;
    if (entry.next == kNone) vacate(0, digit);
    entry.next = std::exchange(free_, slot);
    floor_ = entry.key;
    return entry;
  }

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
  Entry ready_[kAhead] = {};  // a ring of those that come next, unless a late one does
  Index first_ready_ = 0, ready_count_ = 0;
  Index free_ = kNone;
  std::uint64_t floor_ = 0;
  unsigned levels_ = 0;
  std::uint64_t digits_[kLevels] = {};
  Index first_[kLevels][64] = {};
  std::uint64_t least_[kLevels][64] = {};
};

}  // namespace rainbow
