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
  std::vector<int> period_colors;  // These occur in each period of a stand, and the others once.
};

struct Color {
  int64_t rest, at_most;
  int64_t penalty;  // 0 if the color is hard.
};

struct Kind {
  std::vector<int64_t> values;  // By period and item. Some are kForbidden.
  int last;                     // The group before the start, or -1.
  int carried;                  // The first periods, in which a stand of the history goes on.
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
  bool counts_periods = false;  // Whether any item has `period_colors`.

  // How many of a plan's first periods belong to a stand that began before them.
  int lead(const Kind& kind, const Plan& plan) const { return kind.carried + overhang(plan); }

  // How many of a plan's first periods belong to a stand that runs over the end of the cycle. They
  // are what the first run of one item has beyond whole stands. A cycle of one item alone is taken
  // to begin with a stand.
  int overhang(const Plan& plan) const {
    if (!cyclic || items[plan[0]].periods == 1 || plan.back() != plan[0]) return 0;
    int run = 1;
    while (run < periods && plan[run] == plan[0]) ++run;
    return run < periods ? run % items[plan[0]].periods : 0;
  }
};

}  // namespace rainbowpath::fields
