#include "annealer.hpp"

#include <algorithm>
#include <cmath>

#include "construct.hpp"

namespace rainbowpath::ordering {
namespace {

constexpr int64_t kWorkOfTurn = 1'000'000;
constexpr int kFewestTurns = 32;
constexpr int kLongestJoint = 700;
// Temperatures, in the weights of their level. Choices among many costs need more heat.
constexpr double kHot = 0.4, kWarm = 0.12, kMending = 0.1, kCool = 0.08, kCold = 0.05;
// Of the effort that is left, the most for a level that has lighter ones after it.
constexpr double kMostShare = 0.8;
// Of the effort, what a repair under a pattern gets before it may use spares.
constexpr double kShareWithoutSpares = 0.3;
// A stage has stalled after this work for each pair of slots, and so many times its useful work.
constexpr double kPatience = 150, kStallRatio = 2.5;
// For each pair of slots, about the most that the heavier levels of an attempt get, and twice that
// for all. It doubles with every fourth attempt.
constexpr double kWorkOfAttempt = 1400;

}  // namespace

Annealer::Annealer(const Problem& problem, const Transitions* transitions, uint64_t seed, int index)
    : problem_(problem),
      transitions_(transitions),
      random_(seed, true),
      chain_(problem, transitions, random_),
      index_(index) {}

void Annealer::run(std::vector<int> best, Effort effort, Meter& meter,
                   std::atomic<int64_t>& finish) {
  effort_ = effort;
  meter_ = &meter;
  finish_ = &finish;
  began_ = std::chrono::steady_clock::now();
  found.clear();
  if (stages_.empty()) {
    order_ = std::move(best);
    if (order_.empty()) repair();
    if (order_.empty()) return;
    if (levels_.empty()) levels_ = levels_of(Order(problem_, transitions_, order_));
    keep();
  }
  if (levels_.size() == 1 && progress() < 1) anneal();
  if (levels_.size() > 1) make_attempts();
}

// An order with cheap transitions is the better start, but only if it has no faults.
void Annealer::repair() {
  std::vector<int> order =
      construct(problem_, attempts_ ? nullptr : transitions_, random_, *meter_);
  if (transitions_ && !order.empty() &&
      !Weighed(problem_, transitions_, order, kRepair.focus).faultless()) {
    order = construct(problem_, nullptr, random_, *meter_);
  }
  if (order.empty()) return;
  // Under a pattern, the best items are hard to get back once spares have replaced them.
  if (problem_.places.limited() && !problem_.spares.empty()) {
    Level keeping = kRepair;
    keeping.replaces = false;
    chain_.start(order, keeping);
    order_ = chain_.best;
    while (order_.empty() && progress() < kShareWithoutSpares) take_turn(kMending, 0);
    if (!order_.empty()) return;
  }
  chain_.start(order, kRepair);
  order_ = chain_.best;
  while (order_.empty() && progress() < 1) take_turn(kMending, 0);
}

void Annealer::anneal() {
  const Level& level = levels_.front();
  chain_.start(order_, level);
  const bool has_choices = !problem_.use_costs.empty() || (transitions_ && !has_runs(problem_));
  const double hot = (has_choices ? kHot : kWarm) * level.heaviest, cold = kCold * level.lightest;
  for (double now; (now = progress()) < 1 && chain_.least > effort_.target;) {
    take_turn(hot * std::pow(cold / hot, now), effort_.target);
  }
  keep();
}

void Annealer::make_attempts() {
  records_.resize(levels_.size(), INFINITY);
  for (bool stalled = stages_.empty(); progress() < 1; meter_->spend(problem_.length)) {
    if (stalled) begin_attempt();
    if (order_.empty()) repair();
    if (order_.empty()) return;
    stalled = true;
    for (size_t index = 0; index < stages_.size(); ++index) {
      stalled &= descend(index);
      if (!stalled || index + 1 == stages_.size()) continue;
      // The lighter levels can hardly make up for this one.
      const double cost = Weighed(problem_, transitions_, order_, levels_[index].focus).cost();
      if (cost > records_[index]) break;
      records_[index] = cost;
    }
    keep();
  }
}

void Annealer::begin_attempt() {
  stages_.clear();
  if ((attempts_ + index_) % 2 && problem_.length <= kLongestJoint) {
    stages_.push_back({levels_.back()});
    stages_.back().level.joint = true;
  } else {
    for (const Level& level : levels_) stages_.push_back({level});
  }
  if (attempts_++) order_.clear();
}

bool Annealer::descend(size_t index) {
  Stage& stage = stages_[index];
  const Level& level = stage.level;
  const bool is_last = index + 1 == stages_.size();
  chain_.start(order_, level);
  const double joins = level.focus.transitions ? effort_.least_joins : 0;
  const double target = is_last ? effort_.target : chain_.least_penalty() + joins;
  const double warmth = level.joint ? kCold : index || level.focus.transitions ? kCool : kWarm;
  const double pairs = std::pow(problem_.length, 2), share = is_last ? 2 : kMostShare;
  double room = std::ldexp(share * kWorkOfAttempt * pairs, (attempts_ - 1) / 4);
  for (const Stage& heavier : std::span(stages_).first(index)) room -= heavier.work;
  const auto is_done = [&] {
    return chain_.least <= target ||
           stage.work > std::min(room, kPatience * pairs + kStallRatio * stage.useful_work);
  };
  const double until = is_last ? 1 : std::lerp(progress(), 1.0, kMostShare);
  while (!is_done() && progress() < std::min(until, 1.0)) {
    const int64_t before = meter_->spent();
    const bool improved = take_turn(warmth * level.lightest, target);
    stage.work += meter_->spent() - before;
    if (!improved) continue;
    stage.useful_work = stage.work;
    // The lighter levels were ignored, so their work is lost.
    for (Stage& lighter : std::span(stages_).subspan(index + 1)) lighter = {lighter.level};
  }
  return is_done();
}

bool Annealer::take_turn(double temperature, double target) {
  const double before = chain_.least;
  chain_.run(std::min(kWorkOfTurn, 1 + effort_.work / kFewestTurns), temperature, target, *meter_);
  if (chain_.least < before) order_ = chain_.best;
  return chain_.least < before;
}

void Annealer::keep() {
  const double cost = Weighed(problem_, transitions_, order_).cost();
  if (!found.empty() && cost >= found_cost_) return;
  found = order_;
  found_cost_ = cost;
  const int64_t work = found_after = meter_->spent();
  if (cost > effort_.target) return;
  for (int64_t least = *finish_; work < least && !finish_->compare_exchange_weak(least, work);) {
  }
}

double Annealer::progress() const {
  if (meter_->stopped() || meter_->spent() > *finish_ ||
      (!found.empty() && found_cost_ <= effort_.target))
    return INFINITY;
  const std::chrono::duration<double> passed = std::chrono::steady_clock::now() - began_;
  return std::max(double(meter_->spent()) / effort_.work, passed.count() / effort_.seconds);
}

}  // namespace rainbowpath::ordering
