// What one field's plan earns on each unit of area.
#pragma once

#include "farm.hpp"

namespace rainbowpath::fields {

class Judge {
 public:
  explicit Judge(const Farm& farm) : farm_(farm), ends_(farm.colors.size()) {}

  // The values and transitions, or kForbidden. It is quick, and most moves fail on it alone.
  int64_t gain(const Kind& kind, const Plan& plan) const;
  // What the rules charge, or kForbidden. The plan must have a gain.
  int64_t penalty(const Kind& kind, const Plan& plan);
  // The one less the other, or kForbidden.
  int64_t worth(const Kind& kind, const Plan& plan);

 private:
  struct Ends {
    std::vector<int64_t> times;
    int64_t judged = 0;
  };

  // Gives each color with its start and its end, in their order, until `visit` returns false.
  template <class Visit>
  bool each_occurrence(const Kind& kind, const Plan& plan, Visit visit) const;

  const Farm& farm_;
  std::vector<Ends> ends_;
};

}  // namespace rainbowpath::fields
