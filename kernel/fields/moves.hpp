// Random changes to plans. They know nothing of rules: the judge refuses what breaks one.
#pragma once

#include <utility>

#include "../orders/random.hpp"
#include "farm.hpp"

namespace rainbowpath::fields {

class Moves {
 public:
  Moves(const Farm& farm, uint64_t seed);

  int below(size_t count) { return random_.below(int(count)); }
  // By how much a move may lose, in temperatures.
  double allowance() { return random_.rough_exponential(); }

  // Changes a plan by itself, or after the example of another.
  void change(Plan& plan, const Plan& example);
  // Lets two plans trade some periods, which leaves the areas as they are if the fields are alike.
  void trade(Plan& plan, Plan& other);
  // The same, with two plans that together take the place of the first.
  void trade(Plan& plan, Plan& other, Plan& third);
  // Follows each of these moves. The first `carried` periods belong to a stand of the history.
  void mend_stands(Plan& plan, int carried);

 private:
  std::pair<int, int> stretch();
  void put(Plan& plan, int item, int at) const;

  const Farm& farm_;
  ordering::Random random_;
  std::vector<int> annuals_;  // The items that stand for one period.
};

}  // namespace rainbowpath::fields
