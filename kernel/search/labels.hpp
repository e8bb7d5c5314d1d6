// A* over labels, in one direction. A label queues one successor at a time.
#pragma once

#include <cmath>

#include "engine.hpp"
#include "guide.hpp"
#include "suffix_store.hpp"

namespace rainbow {

// A greedy search finds a route soon, and neither that nor its bound proves anything. Its hosts may
// cost more than their guests.
struct Greed {
  double weight = 0;          // how much more the rest of the way counts
  Index most_labels = kNone;  // at a place
};

template <class Cost, class Occ>
class LabelSearch final : public Engine<Cost> {
  using Engine<Cost>::clock;

 public:
  LabelSearch(const Subgraph<Cost>& subgraph, Heuristic<Cost>& heuristic, const ActiveRules& rules,
              const Tuning& tuning, Greed greed)
      : Engine<Cost>(subgraph.budget),
        subgraph_(subgraph),
        heuristic_(heuristic),
        greed_(greed.weight),
        store_(subgraph, heuristic, rules, clock,
               {.on = tuning.parking,
                .limited = subgraph.limited() && !subgraph.query.exact,
                .pairs = tuning.pairs && subgraph.query.two_suffice && !rules.guarded(),
                .any_cost = greed_ > 0,
                .most_scanned = tuning.most_scanned,
                .most_labels = greed.most_labels}),
        queue_(subgraph.budget) {}

  void advance(Work work, Cost ceiling) override {
    ceiling_ = ceiling;
    if (!this->warm_up) {
      Work until = clock.now() + work;
      if (!heuristic_.prepare(clock, until)) return;
      this->warm_up = clock.now();
      add_root();
    }
    if (std::exchange(stale_, false)) requeue();
    for (Work until = clock.now() + work; !this->finished && clock.now() < until;) {
      if (queue_.empty()) {
        this->finished = true;
      } else {
        auto [key, candidate] = guide_ ? pop_prepared() : queue_.pop();
        take(key, candidate);
      }
    }
  }

  void list(Evidence& evidence) override { store_.list(evidence); }

  void exchange(const Guide<Cost>& own, Guide<Cost>& other) override {
    for (; told_ < store_.next_id(); told_ = store_.after(told_)) {
      const auto& label = store_[told_];
      other.learn(told_ ? heuristic_.move(label.move).place : heuristic_.start, label.cost);
    }
    other.learn_frontier(frontier_);
    guide_ = &own;
    stale_ = true;
  }

 private:
  // On a queued candidate's move: its next sibling has been queued already.
  static constexpr Index kAlone = Index{1} << 31;

  void add_root() {
    if (heuristic_.start == kNone) {
      this->finished = true;
      return;
    }
    this->bound = heuristic_.distance(heuristic_.start, clock);
    store_.add_root();
    expand(0, heuristic_.start);
  }

  // A guide's order is not that of the moves, so with one, siblings do not wait for each other.
  void enqueue(Candidate candidate) {
    if (!guide_) return enqueue(candidate, heuristic_.move(candidate.move & ~kAlone).ahead);
    for (Index id = candidate.move & ~kAlone;; ++id) {
      const Move<Cost>& move = heuristic_.move(id);
      enqueue({candidate.parent, id | kAlone}, add(move.weight, guide_->rest(move.place)));
      if (move.last || candidate.move & kAlone) break;
    }
  }

  void enqueue(Candidate candidate, Cost ahead) {
    Cost key = add(store_[candidate.parent].cost, ahead);
    if (key < ceiling_) queue_.push(greed_ ? greedy(key, candidate, ahead) : key, candidate);
  }

  void requeue() {
    Buffer<Candidate> waiting(subgraph_.budget);
    queue_.drain(waiting);
    for (Candidate candidate : waiting) {
      clock.tick(20);
      enqueue(candidate);
    }
  }

  std::pair<Cost, Candidate> pop_prepared() {
    return queue_.pop([&](Candidate later, Candidate sooner) {
      prefetch(&store_[later.parent]);
      prefetch(&heuristic_.move(later.move & ~kAlone));
      store_.prepare(heuristic_.move(sooner.move & ~kAlone).place);
    });
  }

  Cost greedy(Cost key, Candidate candidate, Cost ahead) {
    double rest =
        std::max(0.0, double(ahead) - double(heuristic_.move(candidate.move & ~kAlone).weight));
    if constexpr (!std::is_same_v<Occ, Suffix>) {
      if (const Query& query = subgraph_.query; query.exact) {
        // With negative weights the distance does not say how far the goal is, but the steps do.
        double left = 1 - (store_[candidate.parent].length + 1.0) / query.most_length;
        rest = left * std::abs(double(heuristic_.distance(heuristic_.start, clock)));
      }
    }
    return add(key, static_cast<Cost>(std::min(greed_ * rest, double(kOverflow<Cost> / 2))));
  }

  void take(Cost key, Candidate candidate) {
    this->bound = std::max(this->bound, key);
    if ((key >= ceiling_ && !greed_) || key == kOverflow<Cost>) {
      this->finished = true;
      return;
    }
    if (guide_) frontier_ = std::max(frontier_, guide_->frontier_at(key));
    clock.tick(80);
    bool alone = candidate.move & kAlone;
    candidate.move &= ~kAlone;
    const Move<Cost>& move = heuristic_.move(candidate.move);
    if (!alone && !move.last) enqueue({candidate.parent, candidate.move + 1});
    Cost penalty = store_.blamed_penalty(candidate);
    if (!move.settled || penalty) {
      Cost distance = heuristic_.distance(move.place, clock);
      if (distance == kInfinite<Cost>) return spread_blame();
      Cost ahead = add(add(move.weight, distance), penalty);
      bool too_soon = greed_ ? !alone : add(store_[candidate.parent].cost, ahead) > key;
      if (too_soon && !guide_) {
        enqueue({candidate.parent, candidate.move | kAlone}, ahead);
        return spread_blame();
      }
    }
    if (Index id = store_.admit(candidate, penalty); id != kNone) expand(id, move.place);
    spread_blame();
  }

  void spread_blame() {
    store_.spread([&](Candidate guest) { enqueue({guest.parent, guest.move | kAlone}); });
  }

  void expand(Index id, Index place) {
    ++this->labels;
    if (place == heuristic_.goal && store_.fits_history(id)) {
      this->route = arcs_of(id);
      this->finished = true;
    } else if (Index move = heuristic_.first_move(place, clock); move != kNone) {
      enqueue({id, move});
    }
  }

  // From the source, whichever way the search goes.
  std::vector<Index> arcs_of(Index id) const {
    std::vector<Index> arcs;
    for (; id; id = store_[id].parent) {
      arcs.push_back(heuristic_.arc_of(heuristic_.move(store_[id].move)));
    }
    if (heuristic_.direction == kForward) std::ranges::reverse(arcs);
    return arcs;
  }

  const Subgraph<Cost>& subgraph_;
  Heuristic<Cost>& heuristic_;
  const double greed_;
  Cost ceiling_ = kInfinite<Cost>;
  Store<Cost, Occ> store_;
  Queue<Cost, Candidate> queue_;

  const Guide<Cost>* guide_ = nullptr;
  bool stale_ = false;  // whether the guide has changed since the keys were made
  Index told_ = 0;      // the first label that the other direction does not know
  Cost frontier_ = kNoBound<Cost>;
};

template <class Cost>
std::unique_ptr<Engine<Cost>> make_label_search(const Subgraph<Cost>& subgraph,
                                                Heuristic<Cost>& heuristic,
                                                const ActiveRules& rules, const Tuning& tuning,
                                                Greed greed = {}) {
  bool pairs = tuning.pairs && subgraph.query.two_suffice;
  bool plain = tuning.parking && !pairs && !subgraph.limited();
  if (tuning.suffixes && plain && fits_suffix(subgraph.query, rules)) {
    return std::make_unique<LabelSearch<Cost, Suffix>>(subgraph, heuristic, rules, tuning, greed);
  }
  return with_states<LabelSearch, Cost>(rules, subgraph, heuristic, rules, tuning, greed);
}

}  // namespace rainbow
