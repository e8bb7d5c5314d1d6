// What becomes of a candidate that the label search takes: it is parked, blocked or expanded.
// This store serves all rules. `Store<Cost, Suffix>` does the same for the plainest ones, faster.
#pragma once

#include "evidence.hpp"
#include "parking.hpp"

namespace rainbow {

template <class Cost, class Occ>
class Store {
  using Label = typename Tree<Cost, Occ>::Label;
  using Child = typename Tree<Cost, Occ>::Child;

 public:
  Store(const Subgraph<Cost>& subgraph, const Heuristic<Cost>& heuristic, const ActiveRules& rules,
        Clock& clock, ParkingRules parking)
      : subgraph_(subgraph),
        heuristic_(heuristic),
        rules_(rules),
        clock_(clock),
        limited_(parking.limited),
        most_labels_(parking.most_labels),
        tree_(subgraph.budget, heuristic, rules),
        parking_(subgraph.budget, clock, tree_, parking) {}

  // Labels have numbers that rise from 0, with gaps.
  Index next_id() const { return tree_.next_id(); }
  Index after(Index id) const { return tree_.after(id); }
  const Label& operator[](Index id) const { return tree_[id]; }

  void add_root() {
    parking_.open(heuristic_.places());
    Direction direction = heuristic_.direction;
    const Ages& opening = direction ? subgraph_.query.back_opening : subgraph_.query.opening;
    auto state = first_state<Occ>(rules_, opening, subgraph_.start(direction));
    keep(tree_.draft_root(state), heuristic_.start);
  }

  Cost blamed_penalty(Candidate candidate) {
    if constexpr (kTimed<Occ>) {
      Child child = tree_.child_of(candidate);
      clock_.tick(child.parent.size * child.step.size());
      return penalty_of(subgraph_.network, child.parent.state(), child.step, [&](Index color) {
        parking_.blame({candidate.parent, color, rules_.at_most(color)});
      });
    }
    return 0;
  }

  // Returns the new label, or kNone if there is none to expand.
  //
  // Parking comes first, even for a child that is blocked. If a host covers it, getting past the
  // block would be of no use, so nothing need be blamed for the block.
  Index admit(Candidate candidate, Cost penalty) {
    Child child = tree_.child_of(candidate);
    if (penalty) child.cost = add(child.cost, penalty);
    if (parking_.hosts_at(child.place) >= most_labels_) return kNone;
    if (parking_.find_host(child) || blocked(child)) return kNone;
    Label& label = tree_.draft(child);
    clock_.tick(60 + 2 * label.size);
    return parking_.find_twin(label, child.place) ? kNone : keep(label, child.place);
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
      clock_.tick(history.size());
      if (holds(tree_[id].state(), color, count, life)) {
        parking_.blame({id, color, count});
        return false;
      }
    }
    return true;
  }

  // Lets the new blame take effect, and calls `release` with each guest that must go.
  void spread(auto release) { parking_.spread(release); }

  void prepare(Index /*place*/) const {}

  void list(Evidence& evidence) {
    if constexpr (kExact<Cost>) list_labels(subgraph_, tree_, parking_, clock_, evidence);
  }

 private:
  // Whether the parent forbids this child. If so, the cause is blamed.
  bool blocked(const Child& child) {
    Index parent = child.candidate.parent;
    bool found = child.step.any_of([&](Index color, Index adds) {
      if constexpr (kTimed<Occ>) color = rules_.coloring.tested(color);
      if (kTimed<Occ> && rules_.coloring.soft(color)) return false;
      Index room = rules_.at_most(color), count = adds > room ? 0 : room - adds + 1;
      if (count && !(child.parent.colors & bit(color))) return false;
      clock_.tick(child.parent.size);
      if (!holds(child.parent.state(), color, count,
                 life_to_block<Occ>(rules_, child.step, color))) {
        return false;
      }
      parking_.blame({parent, color, count});
      return true;
    });
    if (found || !limited_) return found;
    Index node = heuristic_.node_after(heuristic_.move(child.candidate.move));
    found = !subgraph_.in_time(heuristic_.direction, node, child.length());
    if (found) parking_.blame({parent, kLength, 1});
    return found;
  }

  Index keep(Label& draft, Index place) {
    Index id = tree_.next_id();
    tree_.keep(draft);
    parking_.add_host(id, place);
    return id;
  }

  const Subgraph<Cost>& subgraph_;
  const Heuristic<Cost>& heuristic_;
  const ActiveRules& rules_;
  Clock& clock_;
  const bool limited_;
  const Index most_labels_;
  Tree<Cost, Occ> tree_;
  Parking<Cost, Occ> parking_;
};

}  // namespace rainbow
