// An early solution: greedy label searches, each less greedy than the last. They prove nothing.
//
// A dive tightens rules of its own, since the faults of a greedy route say little about those
// of the best one.
#pragma once

#include "labels.hpp"

namespace rainbow {

template <class Cost>
class Dive final : public Engine<Cost> {
 public:
  Dive(const Subgraph<Cost>& subgraph, Heuristic<Cost>& heuristic, ActiveRules rules,
       const Tuning& tuning)
      : Engine<Cost>(subgraph.budget),
        subgraph_(subgraph),
        heuristic_(heuristic),
        rules_(std::move(rules)),
        tuning_(tuning) {}

  void advance(Work work, Cost ceiling) override {
    if (!pass_) pass_ = make_label_search(subgraph_, heuristic_, rules_, tuning_, greed_);
    pass_->advance(work, ceiling);
    this->labels = earlier_labels_ + pass_->labels;
    if (!pass_->finished) return;
    earlier_labels_ = this->labels;
    auto route = std::move(pass_->route);
    pass_.reset();
    Faults faults = route ? subgraph_.faults(rules_, *route) : Faults{};
    if (!faults.none()) return rules_.tighten(faults);
    if (route) this->route = std::move(route);
    if (!route) greed_.most_labels *= 2;
    if (route || ceiling != kInfinite<Cost>) greed_.weight /= 2;
    this->exhausted = greed_.weight < kLeastWeight || greed_.most_labels > kMostLabels;
  }

 private:
  static constexpr double kLeastWeight = 0.05;
  static constexpr Index kMostLabels = 1 << 20;

  const Subgraph<Cost>& subgraph_;
  Heuristic<Cost>& heuristic_;
  ActiveRules rules_;
  const Tuning& tuning_;
  std::unique_ptr<Engine<Cost>> pass_;
  Greed greed_{1.5, 8};
  std::uint64_t earlier_labels_ = 0;
};

}  // namespace rainbow
