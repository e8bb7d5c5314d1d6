// The expanded labels of one search, each with its parent, packed one after another in memory.
#pragma once

#include "heuristic.hpp"

namespace rainbow {

// A label that is not built yet.
struct Candidate {
  Index parent, move;
};

// Colors are summed up in one word, which rules out most comparisons at once.
inline std::uint32_t bit(Index color) { return std::uint32_t{1} << (color & 31); }

template <class Cost, class Occ>
class Tree {
 public:
  using State = std::span<const Occ>;

  // Its state follows it in memory.
  struct Label {
    Cost cost;
    Index parent, move, length;
    Index next_host = kNone, first_guest = kNone;
    std::uint32_t colors = 0, blamed = 0;  // as bits
    Index size : 31 = 0, length_blamed : 1 = 0;

    Occ* occurrences() { return reinterpret_cast<Occ*>(this + 1); }
    State state() const { return {reinterpret_cast<const Occ*>(this + 1), size}; }
  };

  // A candidate, looked up. It is valid until the next label is drafted.
  struct Child {
    Candidate candidate;
    const Label& parent;
    Step step;
    Cost cost;
    Index place;

    Index length() const { return parent.length + 1; }
  };

  Tree(Budget& budget, const Heuristic<Cost>& heuristic, const ActiveRules& rules)
      : heuristic(heuristic), rules(rules), words_(budget) {}

  Label& operator[](Index id) const { return *reinterpret_cast<Label*>(&words_[id]); }

  Child child_of(Candidate candidate) const {
    const Label& parent = (*this)[candidate.parent];
    const Move<Cost>& move = heuristic.move(candidate.move);
    return {candidate, parent, heuristic.step(rules, move), add(parent.cost, move.weight),
            move.place};
  }

  Index place_of(const Label& label) const {
    return label.parent == kNone ? heuristic.start : heuristic.move(label.move).place;
  }

  // A draft lies just past the end. It has the number `next_id`, and is lost unless it is kept.
  Label& draft_root(State state) {
    Label& root = *new (words_.spare(words_for(state.size()))) Label{0, kNone, kNone, 0};
    root.size = static_cast<Index>(state.size());
    std::ranges::copy(state, root.occurrences());
    return root;
  }

  Label& draft(const Child& child) {
    auto [parent, move] = child.candidate;
    Index length = child.length();
    void* room = words_.spare(words_for(child.parent.size + child.step.size()));
    Label& label = *new (room) Label{child.cost, parent, move, length};
    label.size = extend(rules, (*this)[parent].state(), child.step, label.occurrences());
    return label;
  }

  Index next_id() const { return words_.size(); }
  Index after(Index id) const { return id + static_cast<Index>(words_for((*this)[id].size)); }

  void keep(Label& draft) {
    words_.grow(words_for(draft.size));
    for (Occ occurrence : draft.state()) draft.colors |= bit(occurrence.color);
  }

  const Heuristic<Cost>& heuristic;
  const ActiveRules& rules;

 private:
  static std::size_t words_for(std::size_t occurrences) {
    return (sizeof(Label) + occurrences * sizeof(Occ) + 7) / 8;
  }

  Buffer<std::uint64_t> words_;  // a label's number is its first word
};

}  // namespace rainbow
