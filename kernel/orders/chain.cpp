#include "chain.hpp"

#include <algorithm>
#include <cassert>

namespace rainbowpath::ordering {
namespace {

constexpr int kWorkOfMove = 6;
constexpr int kMovesInRound = 256;
// Up to this length, any two slots are near enough for a move.
constexpr int kShortOrder = 5000;

}  // namespace

Chain::Chain(const Problem& problem, const Transitions* transitions, uint64_t seed)
    : problem_(problem), transitions_(transitions), random_(seed, true), moves_(problem, random_) {}

void Chain::start(const std::vector<int>& order, const std::optional<Level>& level) {
  level_ = level.value_or(Level{0, 0, {INFINITY, false, false}});
  state_.emplace(problem_, transitions_, order, level_.focus);
  moves_.tell_apart_by(state_->watched());
  joins_ = transitions_ && level_.focus.transitions;
  has_runs_ = joins_ && 4 * problem_.groups <= problem_.length;
  terms_ = {level ? 1e3 * level_.heaviest : 1};
  if (has_runs_)
    terms_.evenness = TUNE(22, 0.6) * std::min(typical_cost(state_->order()), level_.heaviest);
  best.clear();
  least = INFINITY;
  Meter meter([] { return false; });
  note_best(meter);
}

// Tight rules leave no faultless way from one good order to the next, so faults are allowed at a
// price. The price rises while there are faults, and falls while there are none.
void Chain::run(int64_t work, double temperature, double target) {
  Meter meter([] { return false; });
  Weighed& state = *state_;
  while (meter.spent() < work && least > target) {
    state.list_early(level_.heaviest, early_, meter);
    for (int left = kMovesInRound + early_.size(); left > 0 && least > target; --left) {
      const auto move = propose(meter);
      terms_.hopeless = state.faultless() ? TUNE(13, 2) * level_.heaviest : INFINITY;
      if (move && state.attempt(*move, temperature * random_.rough_exponential(), terms_, meter))
        note_best(meter);
    }
    if (level_.heaviest == 0) continue;
    terms_.price *= state.faultless() ? TUNE(14, 0.99) : TUNE(15, 1.1);
    terms_.price = std::clamp(terms_.price, TUNE(16, 2) * temperature, 1e12 * level_.heaviest);
  }
  assert(state.agrees_with(Weighed(problem_, transitions_, state.order().kinds(), level_.focus)));
}

void Chain::note_best(Meter& meter) {
  if (!state_->faultless() || state_->cost() >= least) return;
  least = state_->cost();
  best = state_->order().kinds();
  meter.spend(problem_.length / 16);
}

std::optional<Move> Chain::propose(Meter& meter) {
  meter.spend(kWorkOfMove);
  const Order& order = state_->order();
  const int length = problem_.length;
  const bool aimed = !early_.empty() && random_.percent(length > kShortOrder ? 95 : TUNE(17, 40));
  int slot = aimed ? early_[random_.below(early_.size())] : random_.below(length);
  // The items around a fault may have to make room first.
  if (aimed && random_.percent(TUNE(24, 30))) {
    const int distance = 1 + random_.mostly_small(moves_.reach());
    slot = std::clamp(slot + (random_.percent(50) ? distance : -distance), 0, length - 1);
  }
  if (!order.spares().empty() && random_.percent(level_.focus.uses ? 50 : 3)) {
    return moves_.replacing(order, slot, random_.mostly_small(order.spares().size()));
  }
  if (has_runs_ && random_.percent(TUNE(18, 90))) return moves_.run_move(order, slot);
  if (transitions_ && random_.percent(joins_ && !has_runs_ ? 80 : TUNE(19, 2)))
    return moves_.propose(order, slot);
  const bool is_small = length <= kShortOrder && problem_.colors.size() <= kFewColors;
  return is_small ? moves_.far_move(order, slot) : moves_.any_move(order, slot);
}

}  // namespace rainbowpath::ordering
