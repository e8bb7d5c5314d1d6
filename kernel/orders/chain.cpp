#include "chain.hpp"

#include <algorithm>
#include <cassert>

namespace rainbowpath::ordering {
namespace {

constexpr int kWorkOfMove = 8;
constexpr int kMovesInRound = 256;
constexpr double kEvenness = 0.4;  // In typical transitions.
constexpr double kHopeless = 2;    // A move seldom saves more, in the weights of its level.
// Up to this length, any two slots are near enough for a move.
constexpr int kShortOrder = 5000;

bool minds_runs(const Order& order, const Level& level) {
  return order.transitions && level.focus.transitions && has_runs(order.problem);
}

Mix::Shares habit_for(const Order& order, const Level& level) {
  const Problem& problem = order.problem;
  Mix::Shares habit{};
  const auto add = [&](double share, std::initializer_list<MoveType> types) {
    for (MoveType type : types) habit[type] += share;
  };
  const bool is_small = problem.length <= kShortOrder && problem.colors.size() <= kFewColors;
  add(is_small ? 1 : 20, {kAnyMove});
  add((minds_runs(order, level) ? 20 : 4), {kSwapNear, kReverseNear});
  if (minds_runs(order, level)) {
    const bool at_stake = level.joint || typical_cost(order) <= level.heaviest;
    add(2, {kJoin, kShiftInGroup});
    add(6, {kTradeEnds});
    add(10, {kTurnRuns});
    add(10, {kSwapFar, kReverseFar, kShift});
    add(level.joint ? 20 : at_stake ? 15 : 40, {kSwapInGroup});
    add(at_stake ? 4 : 12, {kReverseInGroup});
    add(at_stake ? 30 : 5, {kJoinRuns, kGrowRun});
  } else {
    if (is_small) add(12, {kSwapFar, kReverseFar});
    if (is_small) add(2, {kShift});
    if (order.transitions) add(level.focus.transitions ? 60 : 1, {kJoin});
  }
  if (level.replaces && !order.spares().empty()) add(level.focus.uses ? 40 : 1, {kUseSpare});
  return habit;
}

}  // namespace

Chain::Chain(const Problem& problem, const Transitions* transitions, Random& random)
    : problem_(problem), transitions_(transitions), random_(random), moves_(problem, random_) {}

void Chain::start(const std::vector<int>& order, const Level& level) {
  level_ = level;
  state_.emplace(problem_, transitions_, order, level_.focus);
  best = state_->faultless() ? order : std::vector<int>();
  least = state_->faultless() ? state_->cost() : INFINITY;
  std::vector<int> frozen(state_->watched().begin(), state_->watched().end());
  std::erase_if(frozen, [&](int color) { return !state_->is_frozen(color, level.heaviest); });
  moves_.tell_apart_by(frozen);
  mix_ = Mix(habit_for(state_->order(), level));
  const bool runs = minds_runs(state_->order(), level);
  // Faults of the rules on runs are slow to mend, so there they are never taken.
  adapts_price_ = level.heaviest > 0 && !runs;
  terms_ = {level.heaviest == 0 ? 1 : (adapts_price_ ? 1e3 : 1e12) * level.heaviest};
  if (runs && !level.joint && typical_cost(state_->order()) <= level.heaviest) {
    terms_.evenness = kEvenness * typical_cost(state_->order());
  }
}

// Tight rules leave no faultless way from one good order to the next, so faults are allowed at a
// price. The price rises while there are faults, and falls while there are none.
void Chain::run(int64_t work, double temperature, double target, Meter& meter) {
  for (const int64_t end = meter.spent() + work; meter.spent() < end && least > target;) {
    state_->list_early(level_.heaviest, early_, meter);
    for (int left = kMovesInRound + early_.size(); left > 0 && least > target; --left)
      step(temperature, meter);
    if (!adapts_price_) continue;
    terms_.price *= state_->faultless() ? 0.99 : 1.1;
    terms_.price = std::clamp(terms_.price, 2 * temperature, 1e12 * level_.heaviest);
  }
  mix_.adapt();
  assert(
      state_->agrees_with(Weighed(problem_, transitions_, state_->order().kinds(), level_.focus)));
}

void Chain::step(double temperature, Meter& meter) {
  Weighed& state = *state_;
  const int64_t began = meter.spent();
  const bool repairs = level_.heaviest == 0;
  const double before = repairs ? state.faults() : state.faultless() ? state.cost() : -INFINITY;
  const MoveType type = mix_.draw(random_);
  const auto move = moves_.of_type(type, state.order(), aim());
  meter.spend(kWorkOfMove);
  terms_.hopeless = state.faultless() && !level_.joint ? kHopeless * level_.heaviest : INFINITY;
  const bool made =
      move && state.attempt(*move, temperature * random_.rough_exponential(), terms_, meter);
  mix_.note(
      type, meter.spent() - began,
      made && (repairs ? state.faults() < before : state.faultless() && state.cost() < before));
  if (!made || !state.faultless() || state.cost() >= least) return;
  least = state.cost();
  best = state.order().kinds();
  meter.spend(problem_.length / 16);
}

int Chain::aim() {
  const int length = problem_.length;
  if (early_.empty() || !random_.percent(length > kShortOrder ? 95 : 40))
    return random_.below(length);
  const int slot = early_[random_.below(early_.size())];
  if (!random_.percent(30)) return slot;
  // The items around a fault may have to make room first.
  const int distance = 1 + random_.mostly_small(moves_.reach());
  return std::clamp(slot + (random_.percent(50) ? distance : -distance), 0, length - 1);
}

}  // namespace rainbowpath::ordering
