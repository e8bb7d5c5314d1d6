// An early solution: greedy best-first passes that visit each place only a few times.
//
// It obeys the whole query, relaxes nothing, and proves nothing. Each pass is less greedy or
// allows more visits than the last. It keeps no states, and looks back along the route instead.
#pragma once

#include <cmath>

#include "engine.hpp"
#include "guide.hpp"

namespace rainbow {

template <class Cost>
class Dive final : public Engine<Cost> {
  using Engine<Cost>::clock;

 public:
  Dive(const Terrain<Cost>& terrain, Guide<Cost>& guide)
      : Engine<Cost>(terrain.budget),
        terrain_(terrain),
        guide_(guide),
        labels_(terrain.budget),
        heap_(terrain.budget),
        visits_(terrain.budget),
        earliest_(terrain.budget) {}

  void advance(Work work, Cost ceiling) override {
    ceiling_ = std::min(ceiling_, ceiling);
    Work until = clock.now() + work;
    if (!guide_.prepare(clock, until)) return;
    this->retired = guide_.start == kNone;
    while (!this->retired && clock.now() < until) {
      if (heap_.empty()) {
        start_pass();
      } else {
        std::pop_heap(heap_.begin(), heap_.end());
        take(heap_.pop_back());
      }
    }
  }

 private:
  struct Label {
    Cost cost;
    Index parent, move, length, set, name;
  };
  struct Candidate {
    double key;
    Index length, parent, move;

    bool operator<(const Candidate& other) const {
      return std::tie(other.key, length, parent, other.move) <
             std::tie(key, other.length, other.parent, move);
    }
  };

  void start_pass() {
    if (!labels_.empty()) {
      this->retired = !turned_away_ && !improved_;
      if (!improved_) most_visits_ += most_visits_;
      if (ceiling_ != kInfinite<Cost>) greed_ /= 2;
    }
    turned_away_ = improved_ = false;
    const Network<Cost>& network = terrain_.network;
    visits_.assign_zeros(guide_.places());
    earliest_.assign_zeros(network.nodes);
    labels_.truncate(0);
    clock.tick(100 + guide_.places());
    expand({0, kNone, kNone, 0, kNone, network.name(terrain_.query.source)}, guide_.start);
  }

  void take(Candidate candidate) {
    clock.tick(100);
    const Move<Cost>& move = guide_.move(candidate.move);
    if (visits_[move.place] >= most_visits_) {
      turned_away_ = true;
      return;
    }
    Label label{add(labels_[candidate.parent].cost, move.weight),
                candidate.parent,
                candidate.move,
                candidate.length,
                move.set,
                terrain_.network.name(guide_.node_after(move))};
    if (!repeats(label) && !breaks_rule(label)) expand(label, move.place);
  }

  void expand(Label label, Index place) {
    Index id = labels_.size();
    labels_.push_back(label);
    ++this->labels;
    ++visits_[place];
    Index& earliest = earliest_[label.name];
    if (!earliest || label.length < earliest) earliest = label.length + 1;
    if (place == guide_.goal) return finish(id);
    for (Index next = guide_.first_move(place, clock); next != kNone; ++next) {
      offer(id, next);
      if (guide_.move(next).last) break;
    }
  }

  void offer(Index parent, Index move_id) {
    clock.tick(30);
    const Move<Cost>& move = guide_.move(move_id);
    Index length = labels_[parent].length + 1;
    Cost total = add(labels_[parent].cost, move.ahead);
    if (total >= std::min(ceiling_, kOverflow<Cost>)) return;
    if (!terrain_.in_time(kForward, guide_.node_after(move), length)) return;
    double rest = static_cast<double>(move.ahead) - static_cast<double>(move.weight);
    if (terrain_.query.exact) rest = step_cost() * (terrain_.query.most_length - length);
    heap_.push_back({static_cast<double>(total) + greed_ * rest, length, parent, move_id});
    std::push_heap(heap_.begin(), heap_.end());
  }

  // With negative weights the distance does not say how far the goal is, but the steps do.
  double step_cost() {
    double distance = static_cast<double>(guide_.distance(guide_.start, clock));
    return std::abs(distance) / terrain_.query.most_length;
  }

  bool repeats(const Label& label) {
    Index earliest = earliest_[label.name];
    if (!terrain_.query.is_path || !earliest) return false;
    for (Index id = label.parent; id != kNone && labels_[id].length + 1 >= earliest;) {
      clock.tick(5);
      if (labels_[id].name == label.name) return true;
      id = labels_[id].parent;
    }
    return false;
  }

  bool breaks_rule(const Label& label) {
    const Palette& palette = terrain_.network.palette;
    for (Index color : palette.set(label.set)) {
      std::uint64_t r = palette.r[color], count = 0;
      for (const Label* step = &label; step->length && label.length - step->length <= r;) {
        clock.tick(5);
        count += std::ranges::count(palette.set(step->set), color);
        step = &labels_[step->parent];
      }
      for (auto [past, age] : terrain_.query.opening) {
        count += past == color && std::uint64_t{age} + label.length <= r;
      }
      if (count > palette.at_most[color]) return true;
    }
    return false;
  }

  void finish(Index id) {
    ceiling_ = labels_[id].cost;
    std::vector<Index> arcs(labels_[id].length);
    for (; labels_[id].length; id = labels_[id].parent) {
      arcs[labels_[id].length - 1] = guide_.arc_of(guide_.move(labels_[id].move));
    }
    this->route = std::move(arcs);
    improved_ = true;
    heap_.truncate(0);
  }

  const Terrain<Cost>& terrain_;
  Guide<Cost>& guide_;
  Cost ceiling_ = kInfinite<Cost>;
  double greed_ = 2;
  std::uint64_t most_visits_ = 2;
  bool turned_away_ = false, improved_ = false;

  Buffer<Label> labels_;
  Buffer<Candidate> heap_;
  Buffer<Index> visits_;    // by place
  Buffer<Index> earliest_;  // by name: one more than the least length at which it was visited
};

}  // namespace rainbow
