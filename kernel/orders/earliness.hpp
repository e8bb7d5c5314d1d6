// How far an order is from obeying the rules.
//
// A color's occurrences obey its rule exactly if each lies a whole window after the one that is
// `at_most` before it. The earliness is the sum of the slots that are missing in those gaps. It
// equals the excess summed over all windows, but needs no counter for each color and slot.
#pragma once

#include <cstdint>
#include <vector>

#include "problem.hpp"

namespace rainbowpath::ordering {

class Earliness {
 public:
  Earliness(const Problem& problem, const std::vector<int>& order);

  // A trial moves occurrences, and ends with `keep` or `discard`. Either one occurrence of a color
  // moves, or all in a stretch from the slot `start` are placed anew, from left to right.
  void move(int color, int from, int to);
  void place(int color, int start, int slot);
  int64_t change() const;
  int64_t work() const { return work_; }
  // Adds the slots at the ends of gaps that are too short to `early_slots`.
  void keep(std::vector<int>& early_slots);
  void discard();

  int64_t total(std::vector<int>& early_slots) const;
  bool is_early(int color, int slot) const;

 private:
  struct Track {
    std::vector<int> slots;  // Ascending, with the past in front.
    std::vector<int> trial;  // Equal to `slots` outside of [first, end).
    int first = 0;
    int end = 0;
  };

  int64_t shortfall(int color, const std::vector<int>& slots, int first, int end,
                    std::vector<int>* early_slots = nullptr) const;

  const Problem& problem_;
  std::vector<Track> tracks_;
  std::vector<int> touched_;
  int64_t work_ = 0;
};

}  // namespace rainbowpath::ordering
