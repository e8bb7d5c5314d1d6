// What is to be ordered: kinds of items, how many there are of each, and their colors.
#pragma once

#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "places.hpp"

namespace rainbowpath::ordering {

// So many colors fit into the bits of a word.
inline constexpr size_t kFewColors = 64;

// Lists of numbers, stored end to end.
struct Lists {
  std::vector<int64_t> starts;
  std::vector<int> values;

  std::span<const int> operator[](int index) const {
    return {values.data() + starts[index], values.data() + starts[index + 1]};
  }
};

// In slots. For a color that counts time, `window` and `past` are estimates.
struct Color {
  int window;             // Any `window` slots in a row ...
  int at_most;            // ... hold the color at most this often.
  int count;              // How many of the items carry it. In a plain cycle, more than `at_most`.
  std::vector<int> past;  // Its slots before the start, ascending from below 0.
};

// The same in ticks of the color's clock, exactly. On clock 0 each slot takes one.
struct Rest {
  int64_t time;               // From the end of the occurrence `at_most` back to a start.
  std::vector<int64_t> past;  // When those before the start ended, ascending up to 0.
  int clock;
  double penalty;  // For each tick of earliness. A hard color has 0.
  int64_t least;   // No order has less earliness.
};

struct Problem {
  std::vector<int> counts;  // By kind.
  Lists colors_of;          // By kind, ascending.
  std::vector<Color> colors;
  std::vector<Rest> rests;  // By color.
  int length = 0;
  bool cyclic = false;

  std::vector<int> group_of;  // By kind. Transitions are between groups.
  int groups = 0;
  std::vector<std::vector<int64_t>> takes;  // By clock from 1, and by kind.
  Pins pins;
  Places places;
  // Where items are picked, those that wait to replace one, best first, and by kind what it costs.
  std::vector<int> spares;
  std::vector<double> use_costs;

  int kinds() const { return static_cast<int>(counts.size()); }
  double mean_take(int clock) const;
  // Whether it has hard colors on clock 0 and transitions, and nothing else.
  bool plain() const;
};

}  // namespace rainbowpath::ordering
