// What is to be ordered: kinds of items, how many there are of each, and their colors.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace rainbowpath::ordering {

// Lists of numbers, stored end to end.
struct Lists {
  std::vector<int64_t> starts;
  std::vector<int> values;

  std::span<const int> operator[](int index) const {
    return {values.data() + starts[index], values.data() + starts[index + 1]};
  }
};

struct Color {
  int window;             // Any `window` slots in a row ...
  int at_most;            // ... hold the color at most this often.
  int count;              // How many of the items carry it. In a cycle, more than `at_most`.
  std::vector<int> past;  // Its slots before the start, ascending from below 0.
};

struct Problem {
  std::vector<int> counts;  // By kind.
  Lists colors_of;          // By kind, ascending.
  std::vector<Color> colors;
  int length;
  bool cyclic;

  int kinds() const { return static_cast<int>(counts.size()); }
};

}  // namespace rainbowpath::ordering
