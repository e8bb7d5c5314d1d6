// A farm in whole numbers. Fields that differ in nothing but their area are of one kind.
#pragma once

#include <cstdint>
#include <limits>
#include <vector>

namespace rainbowpath::fields {

constexpr int64_t kForbidden = std::numeric_limits<int64_t>::min();

// The item of each period.
using Plan = std::vector<int>;

struct Item {
  int periods, group;
  std::vector<int> colors, quotas;
};

struct Color {
  int64_t rest, at_most;
  int64_t penalty;  // 0 if the color is hard.
};

struct Kind {
  std::vector<int64_t> values;             // By period and item. Some are kForbidden.
  int last;                                // The group before the start, or -1.
  std::vector<std::vector<int64_t>> past;  // By color, when its latest occurrences ended.
};

struct Field {
  int kind;
  int64_t area;
};

struct Quota {
  int64_t least, most;
};

struct Farm {
  int periods, groups;
  bool cyclic;
  std::vector<Item> items;
  std::vector<int64_t> transitions;  // By two groups. Some are kForbidden.
  std::vector<Color> colors;
  std::vector<Kind> kinds;
  std::vector<Field> fields;
  std::vector<Quota> quotas;
};

}  // namespace rainbowpath::fields
