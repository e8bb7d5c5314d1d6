#include "search.hpp"

#include <algorithm>
#include <array>
#include <cassert>
#include <cmath>
#include <utility>

#include "construct.hpp"

namespace rainbowpath::ordering {
namespace {

constexpr int kWorkOfProposal = 30;
constexpr int kStepsInStage = 128;
constexpr int kCheapSuccessors = 12;
// In faults, and in typical costs of one transition. No one temperature suits every problem.
constexpr std::array kRepairTemperatures{0.12, 0.2, 0.08, 0.3};
constexpr std::array kFirstTemperatures{0.5, 1.0, 0.2, 2.0};
constexpr double kTemperatureOfOffer = 0.3;
constexpr double kCooling = 0.1;

}  // namespace

Search::Search(Problem problem, std::optional<std::vector<Arc>> arcs, uint64_t seed)
    : problem_(std::move(problem)), arcs_(std::move(arcs)), random_(seed) {
  for (const Color& color : problem_.colors) {
    reach_ = std::max(reach_, 2 * std::min(color.window, problem_.length));
  }
}

void Search::repair(int64_t work, Meter& meter) {
  if (!best_.empty() || !prepare(meter)) return;
  const std::vector<int> order = construct(problem_, transitions_.get(), random_, meter);
  if (order.empty()) return;
  Sequence sequence(problem_, transitions_.get(), order);
  const double temperature = kRepairTemperatures[repairs_++ % kRepairTemperatures.size()];
  const int64_t end = meter.spent() + work;
  while (sequence.score().faults > 0) {
    if (meter.spent() >= end || meter.stopped()) return;
    meter.spend(kWorkOfProposal);
    int slot = sequence.faulty_slot(random_, meter);
    // The items around a fault may have to make room first.
    if (random_.percent(30)) {
      slot = std::clamp(slot + random_.below(2 * reach_ + 1) - reach_, 0, problem_.length - 1);
    }
    if (const auto move = propose(sequence, slot)) {
      const Score change = sequence.transition_change(*move, meter);
      sequence.attempt(*move, change, temperature * random_.exponential(), meter);
    }
  }
  remember(sequence, meter);
}

// Tight rules leave no faultless way from one good order to the next, so faults are allowed at a
// price. The price rises while there are faults, and falls while there are none.
void Search::improve(int64_t work, Meter& meter) {
  if (best_.empty() || !transitions_ || best_cost_ == 0) return;
  const bool offered = !offered_.empty();
  Sequence sequence(problem_, transitions_.get(), offered ? std::exchange(offered_, {}) : best_);
  const double unit = typical_cost(sequence);
  const double first = offered ? kTemperatureOfOffer
                               : kFirstTemperatures[improvements_++ % kFirstTemperatures.size()];
  const int64_t start = meter.spent();
  double price = 4 * unit;
  while (meter.spent() - start < work && best_cost_ > 0) {
    const double done = static_cast<double>(meter.spent() - start) / work;
    const double temperature = unit * first * std::pow(kCooling, done);
    for (int step = 0; step < kStepsInStage; ++step) {
      if (meter.stopped()) return;
      meter.spend(kWorkOfProposal);
      const bool mends = sequence.score().faults > 0 && random_.percent(30);
      const int slot =
          mends ? sequence.faulty_slot(random_, meter) : random_.below(problem_.length);
      const auto move = propose(sequence, slot);
      if (!move) continue;
      const Score change = sequence.transition_change(*move, meter);
      const double tolerated = (temperature * random_.exponential() - change.cost) / price;
      // The colors are the dear part of a move, and one that is not aimed at a fault mends few.
      if (!mends && change.faults > tolerated) continue;
      if (sequence.attempt(*move, change, tolerated, meter)) remember(sequence, meter);
    }
    price *= sequence.score().faults > 0 ? 1.03 : 0.97;
    price = std::clamp(price, temperature, 4.0 * kDearest);
  }
}

bool Search::offer(const std::vector<int>& order, Meter& meter) {
  if (!prepare(meter)) return false;
  const Sequence sequence(problem_, transitions_.get(), order);
  remember(sequence, meter);
  if (sequence.score().faults > 0) offered_ = order;
  return sequence.score().faults == 0;
}

bool Search::prepare(Meter& meter) {
  if (!arcs_) return true;
  auto transitions = std::make_unique<Transitions>(problem_.kinds(), *arcs_, meter);
  if (meter.stopped()) return false;
  transitions_ = std::move(transitions);
  arcs_.reset();
  return true;
}

void Search::remember(const Sequence& sequence, Meter& meter) {
  const Score score = sequence.score();
  if (score.faults > 0 || (!best_.empty() && score.cost >= best_cost_)) return;
  best_ = sequence.order();
  best_cost_ = score.cost;
  meter.spend(problem_.length / 16);
  assert(Sequence(problem_, transitions_.get(), best_).score().cost == score.cost);
  assert(Sequence(problem_, transitions_.get(), best_).score().faults == 0);
}

// The median of what the order's transitions cost above the cheapest from the same item. Unlike
// the mean, it ignores huge numbers that stand for "never".
double Search::typical_cost(const Sequence& sequence) const {
  std::vector<int64_t> extras;
  for (int slot = 0; slot < problem_.length; ++slot) {
    const int kind = sequence.kind_at(slot);
    const auto successors = transitions_->successors(kind);
    // The depot is entered only once, so its arc says nothing about the others.
    const size_t first = successors[0] == problem_.kinds() && successors.size() > 1 ? 1 : 0;
    const int64_t extra = transitions_->cost(kind, sequence.kind_at(slot + 1)) -
                          transitions_->cost(kind, successors[first]);
    if (extra > 0) extras.push_back(extra);
  }
  if (extras.empty()) return std::max(1.0, static_cast<double>(best_cost_) / problem_.length);
  const auto median = extras.begin() + (extras.size() - 1) / 2;
  std::ranges::nth_element(extras, median);
  return static_cast<double>(*median);
}

std::optional<Move> Search::propose(const Sequence& sequence, int slot) {
  if (transitions_ && random_.percent(problem_.colors.empty() ? 90 : 60)) {
    return joining_move(sequence, slot + random_.below(2));
  }
  return any_move(sequence, slot);
}

// Most moves are short. They are quick to judge, and they keep the colors spread.
std::optional<Move> Search::any_move(const Sequence& sequence, int slot) {
  const int length = problem_.length;
  const int choice = random_.below(100);
  const int distance = 1 + (choice < 75   ? random_.below(reach_)
                            : choice < 85 ? random_.mostly_small(length)
                                          : random_.below(std::min(length, 32 * reach_)));
  int other = random_.percent(50) ? slot + distance : slot - distance;
  if (problem_.cyclic) other = (other % length + length) % length;
  if (other < 0 || other >= length || other == slot) return std::nullopt;
  const int first = std::min(slot, other), end = std::max(slot, other) + 1;
  const int type = random_.below(100);
  if (type < 60) {
    if (sequence.kind_at(slot) == sequence.kind_at(other)) return std::nullopt;
    return Move{Move::kSwap, first, end};
  }
  if (type < 80) return Move{Move::kReverse, first, end};
  const int moved = 1 + random_.mostly_small(end - first - 1);
  return Move{Move::kRotate, first, end, random_.percent(50) ? first + moved : end - moved};
}

// A move that puts a cheap successor after the item before the cut.
std::optional<Move> Search::joining_move(const Sequence& sequence, int cut) {
  const int length = problem_.length;
  const int second = cheap_successor(sequence, cut);
  if (second == cut) return std::nullopt;
  const int type = random_.below(100);
  if (type < 10) {
    if (std::max(cut, second) == length) return std::nullopt;
    return Move{Move::kSwap, std::min(cut, second), std::max(cut, second) + 1};
  }
  if (type < (transitions_->symmetric() ? 50 : 15)) {
    const int first = std::min(cut, second + 1), end = std::max(cut, second + 1);
    if (end > length || end - first < 2) return std::nullopt;
    if (!transitions_->symmetric() && end - first > 8 * reach_) return std::nullopt;
    return Move{Move::kReverse, first, end};
  }
  const int third =
      random_.percent(60) ? cheap_successor(sequence, second) : second + 1 + random_.below(3);
  // Three cuts can be rejoined without a reversal only if they lie in this order round the cycle.
  if (third > length || (cut < second) + (second < third) + (third < cut) != 2) return std::nullopt;
  std::array cuts{cut, second, third};
  std::ranges::sort(cuts);
  return Move{Move::kRotate, cuts[0], cuts[2], cuts[1]};
}

// The slot of an item that could cheaply follow the one before the cut, or else the cut.
int Search::cheap_successor(const Sequence& sequence, int cut) {
  const auto successors = transitions_->successors(sequence.kind_at(cut - 1));
  const int size = std::ssize(successors);
  if (size == 0) return cut;
  const int most = random_.percent(90) ? std::min(size, kCheapSuccessors) : size;
  return sequence.slot_of(successors[random_.below(1 + random_.below(most))], random_);
}

}  // namespace rainbowpath::ordering
