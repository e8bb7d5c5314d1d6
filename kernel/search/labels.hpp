// A* over labels, in one direction. A label queues one successor at a time.
#pragma once

#include <cmath>

#include "engine.hpp"
#include "evidence.hpp"
#include "parking.hpp"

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
  using Label = typename Tree<Cost, Occ>::Label;
  using Child = typename Tree<Cost, Occ>::Child;

 public:
  LabelSearch(const Subgraph<Cost>& subgraph, Heuristic<Cost>& heuristic, const ActiveRules& rules,
              const Tuning& tuning, Greed greed = {})
      : Engine<Cost>(subgraph.budget),
        subgraph_(subgraph),
        heuristic_(heuristic),
        rules_(rules),
        greed_(greed.weight),
        most_labels_(greed.most_labels),
        limited_(subgraph.limited() && !subgraph.query.exact),
        tree_(subgraph.budget, heuristic, rules),
        parking_(subgraph.budget, clock, tree_,
                 {.on = tuning.parking,
                  .limited = limited_,
                  .pairs = tuning.pairs && subgraph.query.two_suffice && !rules.guarded(),
                  .any_cost = greed_ > 0,
                  .most_scanned = tuning.most_scanned}),
        queue_(subgraph.budget) {}

  void advance(Work work, Cost ceiling) override {
    ceiling_ = ceiling;
    if (tree_.empty()) {
      Work until = clock.now() + work;
      if (!heuristic_.prepare(clock, until)) return;
      this->warm_up = clock.now();
      add_root();
    }
    for (Work until = clock.now() + work; !this->finished && clock.now() < until;) {
      if (queue_.empty()) {
        this->finished = true;
      } else {
        auto [key, candidate] = queue_.pop();
        take(key, candidate);
      }
    }
  }

  void list(Evidence& evidence) override {
    if constexpr (kExact<Cost>) list_labels(subgraph_, tree_, parking_, clock, evidence);
  }

 private:
  // On a queued candidate's move: its next sibling has been queued already.
  static constexpr Index kAlone = Index{1} << 31;

  void add_root() {
    if (heuristic_.start == kNone) {
      this->finished = true;
      return;
    }
    parking_.open(heuristic_.places());
    Direction direction = heuristic_.direction;
    const Ages& opening = direction ? subgraph_.query.back_opening : subgraph_.query.opening;
    this->bound = heuristic_.distance(heuristic_.start, clock);
    auto state = first_state<Occ>(rules_, opening, subgraph_.start(direction));
    expand(tree_.draft_root(state), heuristic_.start);
  }

  void enqueue(Candidate candidate) {
    enqueue(candidate, heuristic_.move(candidate.move & ~kAlone).ahead);
  }

  void enqueue(Candidate candidate, Cost ahead) {
    Cost key = add(tree_[candidate.parent].cost, ahead);
    if (key < ceiling_) queue_.push(greed_ ? greedy(key, candidate, ahead) : key, candidate);
  }

  Cost greedy(Cost key, Candidate candidate, Cost ahead) {
    double rest =
        std::max(0.0, double(ahead) - double(heuristic_.move(candidate.move & ~kAlone).weight));
    if (const Query& query = subgraph_.query; query.exact) {
      // With negative weights the distance does not say how far the goal is, but the steps do.
      double left = 1 - (tree_[candidate.parent].length + 1.0) / query.most_length;
      rest = left * std::abs(double(heuristic_.distance(heuristic_.start, clock)));
    }
    return add(key, static_cast<Cost>(std::min(greed_ * rest, double(kOverflow<Cost> / 2))));
  }

  void take(Cost key, Candidate candidate) {
    this->bound = std::max(this->bound, key);
    if ((key >= ceiling_ && !greed_) || key == kOverflow<Cost>) {
      this->finished = true;
      return;
    }
    clock.tick(80);
    bool alone = candidate.move & kAlone;
    candidate.move &= ~kAlone;
    const Move<Cost>& move = heuristic_.move(candidate.move);
    if (!alone && !move.last) enqueue({candidate.parent, candidate.move + 1});
    Child child = tree_.child_of(candidate);
    Cost penalty = blamed_penalty(child);
    if (!move.settled || penalty) {
      Cost distance = heuristic_.distance(move.place, clock);
      if (distance == kInfinite<Cost>) return spread_blame();
      Cost ahead = add(add(move.weight, distance), penalty);
      bool too_soon = greed_ ? !alone : add(tree_[candidate.parent].cost, ahead) > key;
      if (too_soon) {
        enqueue({candidate.parent, candidate.move | kAlone}, ahead);
        return spread_blame();
      }
      child.cost = add(child.cost, penalty);
    }
    admit(child, move);
    spread_blame();
  }

  Cost blamed_penalty(const Child& child) {
    if constexpr (kTimed<Occ>) {
      clock.tick(child.parent.size * child.step.size());
      return penalty_of(subgraph_.network, child.parent.state(), child.step, [&](Index color) {
        parking_.blame({child.candidate.parent, color, rules_.at_most(color)});
      });
    }
    return 0;
  }

  void spread_blame() {
    parking_.spread([&](Candidate guest) { enqueue({guest.parent, guest.move | kAlone}); });
  }

  // Parking comes first, even for a child that is blocked. If a host covers it, getting past the
  // block would be of no use, so nothing need be blamed for the block.
  void admit(const Child& child, const Move<Cost>& move) {
    if (parking_.hosts_at(child.place) >= most_labels_) return;
    if (parking_.find_host(child) || blocked(child, move)) return;
    Label& label = tree_.draft(child);
    clock.tick(60 + 2 * label.size);
    if (!parking_.find_twin(label, child.place)) expand(label, child.place);
  }

  // Whether the parent forbids this child. If so, the cause is blamed.
  bool blocked(const Child& child, const Move<Cost>& move) {
    Index parent = child.candidate.parent;
    bool found = child.step.any_of([&](Index color, Index adds) {
      if constexpr (kTimed<Occ>) color = rules_.coloring.tested(color);
      if (kTimed<Occ> && rules_.coloring.soft(color)) return false;
      Index room = rules_.at_most(color), count = adds > room ? 0 : room - adds + 1;
      if (count && !(child.parent.colors & bit(color))) return false;
      clock.tick(child.parent.size);
      if (!holds(child.parent.state(), color, count,
                 life_to_block<Occ>(rules_, child.step, color))) {
        return false;
      }
      parking_.blame({parent, color, count});
      return true;
    });
    if (found || !limited_) return found;
    found = !subgraph_.in_time(heuristic_.direction, heuristic_.node_after(move), child.length());
    if (found) parking_.blame({parent, kLength, 1});
    return found;
  }

  void expand(Label& draft, Index place) {
    Index id = tree_.next_id();
    tree_.keep(draft);
    parking_.add_host(id, place);
    ++this->labels;
    if (place == heuristic_.goal && fits_history(id)) {
      this->route = tree_.arcs_of(id);
      this->finished = true;
    } else if (Index move = heuristic_.first_move(place, clock); move != kNone) {
      enqueue({id, move});
    }
  }

  // A backward search meets the history at its goal.
  bool fits_history(Index id) {
    if (heuristic_.direction == kForward) return true;
    const Ages& history = subgraph_.query.history;
    for (auto next = history.begin(); next != history.end(); ++next) {
      auto [color, age] = *next;
      auto newer =
          std::count_if(history.begin(), next, [&](auto o) { return o.first == next->first; });
      Index count = rules_.at_most(color) - static_cast<Index>(newer);
      Time life = rules_.life(color) == kForever ? 1 : age;
      clock.tick(history.size());
      if (holds(tree_[id].state(), color, count, life)) {
        parking_.blame({id, color, count});
        return false;
      }
    }
    return true;
  }

  const Subgraph<Cost>& subgraph_;
  Heuristic<Cost>& heuristic_;
  const ActiveRules& rules_;
  const double greed_;
  const Index most_labels_;
  const bool limited_;
  Cost ceiling_ = kInfinite<Cost>;
  Tree<Cost, Occ> tree_;
  Parking<Cost, Occ> parking_;
  Queue<Cost, Candidate> queue_;
};

}  // namespace rainbow
