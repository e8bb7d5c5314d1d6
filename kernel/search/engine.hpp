// What the solver needs of a way to search: that it works in turns, and says what it has found.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "budget.hpp"
#include "state.hpp"

namespace rainbow {

class Evidence;

template <class Cost>
class Guide;

template <class Cost>
class Engine {
 public:
  explicit Engine(Budget& budget) : clock(budget) {}
  virtual ~Engine() = default;

  // Does about this much more work. Routes that cost `ceiling` or more are of no interest.
  virtual void advance(Work work, Cost ceiling) = 0;
  // Gives its labels, once it has finished.
  virtual void list(Evidence&) {}

  // Between turns: tells the guide of the other direction what is new, and from now on follows its
  // own. Only the label search does.
  virtual void exchange(const Guide<Cost>& /*own*/, Guide<Cost>& /*other*/) {}

  Clock clock;
  std::uint64_t labels = 0;
  // The work that went into its distances, once they are ready.
  std::optional<Work> warm_up;
  // No route below the ceiling costs less than this. It stays true if `advance` throws.
  Cost bound = kNoBound<Cost>;
  // The arcs of its best route, from the source. It may break a rule that is not active yet.
  std::optional<std::vector<Index>> route;
  // Whether nothing below the ceiling is cheaper than `route`.
  bool finished = false;
  // Whether it has nothing more to give.
  bool exhausted = false;
};

// Makes an engine with the smallest states that hold these rules.
template <template <class, class> class Kind, class Cost, class... Arguments>
std::unique_ptr<Engine<Cost>> with_states(const ActiveRules& rules, Arguments&&... arguments) {
  if (rules.coloring.timed()) return std::make_unique<Kind<Cost, Timed>>(arguments...);
  if (fits_narrow(rules)) return std::make_unique<Kind<Cost, Narrow>>(arguments...);
  return std::make_unique<Kind<Cost, Wide>>(arguments...);
}

}  // namespace rainbow
