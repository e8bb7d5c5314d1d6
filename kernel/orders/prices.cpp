#include "prices.hpp"

#include <algorithm>
#include <cmath>

namespace rainbowpath::ordering {
namespace {

constexpr size_t kMostCuts = 128;
constexpr int kStepsBetweenCuts = 10, kMostStalls = 8;
constexpr double kShareOfWalk = 0.07, kLeastPace = 1e-3, kLeastLack = 0.05;

// Sends up to one unit from the root to the target, within `room` by pair of kinds. Returns the
// kinds that can still reach the target where that fails, and otherwise none.
std::vector<int> bottleneck(const Automaton& automaton, std::vector<double> room, int target) {
  for (double sent = 0; sent < 1 - kLeastLack;) {
    std::vector<int> reached{target}, next(automaton.depot() + 1, -1);
    next[target] = target;
    for (size_t i = 0; i < reached.size() && next[automaton.root] < 0; ++i) {
      for (int tail = 0; tail <= automaton.depot(); ++tail) {
        if (next[tail] >= 0 || room[automaton.pair(tail, reached[i])] < 1e-3) continue;
        next[tail] = reached[i];
        reached.push_back(tail);
      }
    }
    if (next[automaton.root] < 0) return reached;
    double amount = 1;
    for (int at = automaton.root; at != target; at = next[at])
      amount = std::min(amount, room[automaton.pair(at, next[at])]);
    for (int at = automaton.root; at != target; at = next[at]) {
      room[automaton.pair(at, next[at])] -= amount;
      room[automaton.pair(next[at], at)] += amount;
    }
    sent += amount;
  }
  return {};
}

}  // namespace

Prices::Prices(const Automaton& automaton)
    : automaton_(&automaton),
      fields_(automaton.fields()),
      best_(automaton.depot()),
      average_(automaton.costs.size()),
      start_(kAnyStart) {}

Prices Prices::from(int start) const {
  Prices copy = *this;
  copy.start_ = start;
  return copy;
}

void Prices::improve(int steps, int64_t ceiling, Distances& distances, Meter& meter) {
  bound_ = evaluate(best_, steps_ ? kShareOfWalk : 1, distances, meter);
  for (; steps > 0 && bound_ <= ceiling && !meter.stopped(); --steps) {
    if (++steps_ % kStepsBetweenCuts == 0) renew_cuts(meter);
    const std::vector<double> slope = slopes();
    double norm = 1e-3;
    for (double each : slope) norm += each * each;
    const double stride = pace_ * (1.01 * ceiling - bound_) / norm;
    std::vector<int64_t> prices = best_;
    for (int i = 0; i < std::ssize(prices); ++i) {
      const double least = i < automaton_->depot() ? -kHighestCeiling : 0;
      prices[i] = std::clamp<double>(prices[i] + stride * slope[i], least, kHighestCeiling);
    }
    if (const int64_t bound = evaluate(prices, kShareOfWalk, distances, meter); bound > bound_) {
      bound_ = bound;
      best_ = std::move(prices);
      pace_ = std::min(2.0, 1.1 * pace_);
      stalls_ = 0;
    } else if (++stalls_ % kMostStalls == 0) {
      pace_ = std::max(kLeastPace, 0.66 * pace_);
    }
  }
}

std::vector<int64_t> Prices::publish(Distances& distances, Meter& meter) const {
  std::vector<int64_t> costs = priced_costs(best_);
  measure(costs, distances, meter);
  return costs;
}

int64_t Prices::owed_for_cuts(Stock left, int kind) const {
  const int64_t* price = best_.data() + automaton_->depot();
  int64_t owed = 0;
  for (Stock cut : cuts_) owed += *price++ * (((cut & left) != 0) & !inside(cut, kind));
  return owed;
}

std::vector<int64_t> Prices::priced_costs(const std::vector<int64_t>& prices) const {
  const Automaton& automaton = *automaton_;
  std::vector<int64_t> costs = automaton.costs;
  for (int head = 0; head < automaton.depot(); ++head) {
    for (int tail = 0; tail <= automaton.depot(); ++tail)
      costs[automaton.pair(tail, head)] -= prices[head];
    for (size_t i = 0; i < cuts_.size(); ++i) {
      if (!inside(cuts_[i], head)) continue;
      for (int tail = 0; tail <= automaton.depot(); ++tail)
        costs[automaton.pair(tail, head)] -=
            prices[automaton.depot() + i] * !inside(cuts_[i], tail);
    }
  }
  return costs;
}

void Prices::measure(const std::vector<int64_t>& costs, Distances& distances, Meter& meter) const {
  const Automaton& automaton = *automaton_;
  const int states = automaton.states(), root = automaton.root;
  const bool cyclic = root != automaton.depot();
  distances.resize(automaton.length + 1, std::vector<int64_t>(states));
  std::vector<int64_t> steps;
  steps.reserve(automaton.heads.values.size());
  for (int state = 0; state < states; ++state) {
    const int kind = automaton.kind_of[state];
    const bool closes = start_ == kAnyStart ? kind == root : state == start_;
    distances[0][state] = cyclic ? (closes ? 0 : kNoWalk) : costs[automaton.pair(kind, root)];
    for (int head : automaton.heads[state])
      steps.push_back(costs[automaton.pair(kind, automaton.kind_of[head])]);
  }
  for (int left = 1; left <= automaton.length; ++left) {
    const int64_t *after = distances[left - 1].data(), *cost = steps.data();
    const int barred = cyclic && automaton.counts[root] == 1 && left < automaton.length ? root : -1;
    for (int state = 0; state < states; ++state) {
      int64_t least = kNoWalk;
      for (int head : automaton.heads[state]) least = std::min(least, *cost++ + after[head]);
      const bool leads_on = least < kNoWalk / 2 && automaton.kind_of[state] != barred;
      distances[left][state] = leads_on ? least : kNoWalk;
    }
  }
  meter.spend(automaton.length * (steps.size() / 8 + states) + costs.size() * cuts_.size() / 8);
}

int64_t Prices::evaluate(const std::vector<int64_t>& prices, double share, Distances& distances,
                         Meter& meter) {
  const Automaton& automaton = *automaton_;
  const std::vector<int64_t> costs = priced_costs(prices);
  measure(costs, distances, meter);
  int state = start_;
  int64_t bound = state == kAnyStart ? kNoWalk : distances.back()[state];
  for (int each = 0; start_ == kAnyStart && each < automaton.states(); ++each) {
    if (automaton.kind_of[each] == automaton.root && distances.back()[each] < bound)
      bound = distances.back()[state = each];
  }
  if (bound == kNoWalk) return bound;
  for (double& taken : average_) taken *= 1 - share;
  for (int left = automaton.length; left-- > 0;) {
    const auto pair_to = [&](int head) {
      return automaton.pair(automaton.kind_of[state], automaton.kind_of[head]);
    };
    const int next = std::ranges::min(automaton.heads[state], {}, [&](int head) {
      return costs[pair_to(head)] + distances[left][head];
    });
    average_[pair_to(next)] += share;
    state = next;
  }
  for (int i = 0; i < std::ssize(prices); ++i)
    bound += prices[i] * (i < automaton.depot() ? automaton.counts[i] : 1);
  return bound;
}

std::vector<double> Prices::slopes() const {
  const Automaton& automaton = *automaton_;
  std::vector<double> lacks(automaton.counts.begin(), automaton.counts.end());
  lacks.resize(best_.size(), 1);
  for (int tail = 0; tail <= automaton.depot(); ++tail) {
    for (int head = 0; head < automaton.depot(); ++head) {
      const double taken = average_[automaton.pair(tail, head)];
      if (taken < 1e-4) continue;
      lacks[head] -= taken;
      for (size_t i = 0; i < cuts_.size(); ++i)
        lacks[automaton.depot() + i] -= taken * (inside(cuts_[i], head) & !inside(cuts_[i], tail));
    }
  }
  for (size_t i = automaton.depot(); i < lacks.size(); ++i) {
    if (best_[i] == 0) lacks[i] = std::max(0.0, lacks[i]);
  }
  return lacks;
}

void Prices::renew_cuts(Meter& meter) {
  const Automaton& automaton = *automaton_;
  for (size_t i = cuts_.size(); i-- > 0;) {
    if (best_[automaton.depot() + i] > 0) continue;
    best_.erase(best_.begin() + automaton.depot() + i);
    cuts_.erase(cuts_.begin() + i);
  }
  Stock covered = fields_[automaton.root];
  for (int target = 0; target < automaton.depot() && cuts_.size() < kMostCuts; ++target) {
    if (inside(covered, target)) continue;
    Stock cut = 0;
    for (int kind : bottleneck(automaton, average_, target)) cut |= fields_[kind];
    meter.spend(average_.size());
    // The price of a single kind already says that it must be entered.
    if (cut == 0 || cut == fields_[target] || std::ranges::count(cuts_, cut)) continue;
    covered |= cut;
    cuts_.push_back(cut);
    best_.push_back(0);
  }
}

}  // namespace rainbowpath::ordering
