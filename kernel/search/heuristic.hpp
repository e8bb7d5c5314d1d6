// A heuristic knows the cost to the goal with colors ignored, and lists the moves in that order.
//
// A place is a node, together with its leg where there are waypoints, or with the steps that are
// left where the length is exact.
#pragma once

#include <algorithm>
#include <memory>

#include "queue.hpp"
#include "state.hpp"
#include "subgraph.hpp"

namespace rainbow {

template <class Cost>
struct Move {
  Cost ahead;  // the weight, plus a lower bound on the cost from its place to the goal
  Cost weight;
  Index place, set, slot;
  bool settled;  // whether that bound is the true distance
  bool last;     // of those that leave one place
};

template <class Cost>
class Heuristic {
 public:
  virtual ~Heuristic() = default;

  // Works until the clock shows `until`, and returns whether the rest may now be used.
  virtual bool prepare(Clock& clock, Work until) = 0;
  // kInfinite if the goal cannot be reached.
  virtual Cost distance(Index place, Clock& clock) = 0;

  Index places() const { return entries_.size(); }
  const Move<Cost>& move(Index id) const { return moves_[id]; }
  Index node_after(const Move<Cost>& move) const { return side_.arcs[move.slot].head; }
  Index arc_of(const Move<Cost>& move) const { return side_.ids[move.slot]; }

  Step step(const ActiveRules& rules, const Move<Cost>& move) const {
    return {rules.coloring.set(move.set), rules.guarded() ? rules.guard(node_after(move)) : kNone,
            move.set};
  }

  // The most promising move, or kNone. The others follow it.
  Index first_move(Index place, Clock& clock) {
    if (!entries_[place].listed) [[unlikely]] {
      Index first = moves_.size();
      list_moves(place);
      std::sort(moves_.begin() + first, moves_.end(), [](const auto& a, const auto& b) {
        return a.ahead < b.ahead || (a.ahead == b.ahead && a.slot < b.slot);
      });
      Index count = moves_.size() - first;
      if (count) moves_[moves_.size() - 1].last = true;
      entries_[place].first_move = count ? first : kNone;
      entries_[place].listed = true;
      clock.tick(30 + 20 * count);
    }
    return entries_[place].first_move;
  }

  const Direction direction;
  Index start = kNone, goal = kNone;  // places; no start means no route

 protected:
  struct Entry {
    // The distance's key, inverted. Zeroed memory then means out of reach.
    std::uint64_t nearness;
    Index first_move;
    bool settled, listed;

    Cost distance() const { return from_key<Cost>(~nearness); }
  };

  Heuristic(const Subgraph<Cost>& subgraph, Direction direction)
      : direction(direction),
        subgraph_(subgraph),
        side_(subgraph.network.sides[direction]),
        reverse_(subgraph.network.sides[opposite(direction)]),
        entries_(subgraph.budget),
        moves_(subgraph.budget) {}

  virtual void list_moves(Index place) = 0;

  void add_move(const Arc<Cost>& arc, Index place, Cost distance, bool settled) {
    moves_.push_back({add(arc.weight, distance), arc.weight, place, arc.set, side_.slot_of(arc),
                      settled, false});
  }

  const Subgraph<Cost>& subgraph_;
  const Adjacency<Cost>&side_, &reverse_;
  Buffer<Entry> entries_;

 private:
  Buffer<Move<Cost>> moves_;
};

// Dijkstra's algorithm from the goal. It stops at the start, and goes on when a search asks for
// a node beyond. Until then, the distance that it has reached is a bound for all such nodes.
//
// Waypoints divide a route into legs, each with a place for every node and a queue of its own. A
// move to the end of a leg leads to that node's place in the next one. The later legs count with
// their least costs under the rules. Or else the first would be searched as far as all that the
// rules add. The bound then drops where a leg begins, which A* allows.
template <class Cost>
class NodeHeuristic final : public Heuristic<Cost> {
  using Heuristic<Cost>::direction, Heuristic<Cost>::subgraph_, Heuristic<Cost>::entries_;

 public:
  NodeHeuristic(const Subgraph<Cost>& subgraph, Direction direction)
      : Heuristic<Cost>(subgraph, direction),
        nodes_(subgraph.network.nodes),
        improved_(subgraph.budget) {
    std::vector<Index> stops = subgraph.query.via;
    if (direction == kBackward) std::ranges::reverse(stops);
    stops.push_back(subgraph.goal(direction));
    for (Index from = subgraph.start(direction); Index to : stops) {
      Index first = static_cast<Index>(legs_.size()) * nodes_;
      legs_.push_back(std::make_unique<Leg>(subgraph.budget, first, std::exchange(from, to), to));
    }
    for (std::size_t leg = 0; Number least : subgraph.query.least_costs) {
      legs_[direction == kForward ? leg++ : legs_.size() - ++leg]->least =
          std::visit([](auto cost) { return static_cast<Cost>(cost); }, least);
    }
    entries_.assign_zeros(legs_.size() * nodes_);
    unprepared_ = legs_.size();
    this->goal = legs_.back()->first + legs_.back()->to;
    open(*legs_.back(), 0);
  }

  bool prepare(Clock& clock, Work until) override {
    while (unprepared_) {
      Leg& leg = *legs_[unprepared_ - 1];
      const auto& start = entries_[leg.first + leg.from];
      while (!start.settled && !leg.queue.empty()) {
        if (clock.now() >= until) return false;
        settle_next(leg, clock);
      }
      if (!start.settled) return true;
      if (--unprepared_)
        open(*legs_[unprepared_ - 1], std::max(start.distance(), add(leg.rest, leg.least)));
    }
    this->start = legs_[0]->from;
    return true;
  }

  Cost distance(Index place, Clock& clock) override {
    Leg& leg = leg_of(place);
    while (!entries_[place].settled && !leg.queue.empty()) settle_next(leg, clock);
    return entries_[place].settled ? entries_[place].distance() : kInfinite<Cost>;
  }

  // Without waypoints: the distance, or the radius so far if that is less.
  Cost known(Index node) const {
    return entries_[node].settled ? entries_[node].distance() : legs_[0]->radius;
  }

  // Goes on to twice the distance of the start.
  void widen(Clock& clock) {
    Cost radius = add(known(this->start), known(this->start));
    for (Leg& leg = *legs_[0]; leg.radius < radius && !leg.queue.empty();) settle_next(leg, clock);
  }

 private:
  struct Leg {
    Leg(Budget& budget, Index first, Index from, Index to)
        : first(first), from(from), to(to), queue(budget) {}

    Index first;     // the place of node 0
    Index from, to;  // nodes
    Queue<Cost, Index> queue;
    Cost radius = 0;
    Cost least = 0, rest = 0;  // bounds on its own cost, and on that of the later legs
  };

  Leg& leg_of(Index place) { return *legs_[place < nodes_ ? 0 : place / nodes_]; }

  void open(Leg& leg, Cost rest) {
    entries_[leg.first + leg.to].nearness = ~to_key(rest);
    leg.queue.push(leg.rest = rest, leg.to);
  }

  void settle_next(Leg& leg, Clock& clock) {
    auto [distance, node] = leg.queue.pop();
    auto* entries = &entries_[leg.first];
    if (entries[node].settled) return;
    entries[node].settled = true;
    leg.radius = distance;
    auto arcs = this->reverse_.from(node);
    // Which neighbors improve cannot be predicted, so they are collected without a branch.
    Index* improved = improved_.spare(arcs.size());
    Index count = 0;
    bool all_usable = !subgraph_.limited() && node != subgraph_.start(direction);
    for (const auto& arc : arcs) {
      if (!all_usable && !subgraph_.usable(direction, arc.head, node)) continue;
      std::uint64_t &known = entries[arc.head].nearness, offer = ~to_key(add(distance, arc.weight));
      improved[count] = arc.head;
      count += offer > known;
      known = std::max(known, offer);
    }
    for (Index other : std::span(improved, count)) {
      leg.queue.push(entries[other].distance(), other);
      // Its turn comes soon, and then that of its neighbors, whose numbers are near its own.
      prefetch(this->reverse_.from(other).data());
      prefetch(this->reverse_.from(other).data(), 64);
      prefetch(&entries[other], 128);
      prefetch(&entries[other], -128);
      prefetch(&this->reverse_.starts[other], 64);
    }
    clock.tick(60 + 4 * arcs.size());
  }

  void list_moves(Index place) override {
    const Leg& leg = leg_of(place);
    Index node = place - leg.first;
    for (const auto& arc : this->side_.from(node)) {
      Index next = leg.first + arc.head;
      if (arc.head == leg.to && next != this->goal) next += nodes_;
      const auto& entry = entries_[next];
      if ((entry.settled || !leg.queue.empty()) && subgraph_.usable(direction, node, arc.head)) {
        this->add_move(arc, next, entry.settled ? entry.distance() : leg.radius, entry.settled);
      }
    }
  }

  const Index nodes_;
  std::vector<std::unique_ptr<Leg>> legs_;
  std::size_t unprepared_;  // legs, which are prepared from the last to the first
  Buffer<Index> improved_;
};

// One pass against the order of a network without cycles. Weights may be negative.
template <class Cost>
class OrderHeuristic final : public Heuristic<Cost> {
  using Heuristic<Cost>::direction, Heuristic<Cost>::subgraph_, Heuristic<Cost>::entries_;

 public:
  OrderHeuristic(const Subgraph<Cost>& subgraph, Direction direction)
      : Heuristic<Cost>(subgraph, direction) {
    this->goal = subgraph.goal(direction);
    entries_.assign_zeros(subgraph.network.nodes);
    entries_[this->goal] = {~to_key(Cost{0}), kNone, true, false};
  }

  bool prepare(Clock& clock, Work until) override {
    const std::vector<Index>& order = subgraph_.network.order;
    for (; passed_ < order.size(); ++passed_) {
      if (clock.now() >= until) return false;
      Index node = order[direction == kForward ? order.size() - 1 - passed_ : passed_];
      clock.tick(10);
      if (!entries_[node].settled) continue;
      for (const auto& arc : this->reverse_.from(node)) {
        if (!subgraph_.usable(direction, arc.head, node)) continue;
        auto& entry = entries_[arc.head];
        entry.nearness =
            std::max(entry.nearness, ~to_key(add(entries_[node].distance(), arc.weight)));
        entry.settled = true;
        clock.tick(4);
      }
    }
    if (entries_[subgraph_.start(direction)].settled) this->start = subgraph_.start(direction);
    return true;
  }

  Cost distance(Index node, Clock&) override { return entries_[node].distance(); }

 private:
  void list_moves(Index node) override {
    for (const auto& arc : this->side_.from(node)) {
      if (entries_[arc.head].settled && subgraph_.usable(direction, node, arc.head)) {
        this->add_move(arc, arc.head, entries_[arc.head].distance(), true);
      }
    }
  }

  std::size_t passed_ = 0;
};

// The cheapest way to the goal in exactly k steps, for each k. Weights may be negative.
template <class Cost>
class StepHeuristic final : public Heuristic<Cost> {
  using Heuristic<Cost>::direction, Heuristic<Cost>::subgraph_, Heuristic<Cost>::entries_;

 public:
  StepHeuristic(const Subgraph<Cost>& subgraph, Direction direction)
      : Heuristic<Cost>(subgraph, direction), nodes_(subgraph.budget), starts_(subgraph.budget) {}

  // It is done in one go: a search that is easy then ends before the other direction begins.
  bool prepare(Clock& clock, Work) override {
    if (!starts_.empty()) return true;
    this->goal = 0;
    starts_.push_back(0);
    nodes_.push_back(subgraph_.goal(direction));
    add_entry(0);
    starts_.push_back(1);
    Buffer<Reach> reach(subgraph_.budget);
    reach.assign_zeros(subgraph_.network.nodes);
    Index length = subgraph_.query.most_length;
    for (Index left = 1; left <= length; ++left) {
      if (!add_layer(left, reach, clock)) return true;
    }
    this->start = find(length, subgraph_.start(direction));
    return true;
  }

  Cost distance(Index place, Clock&) override { return entries_[place].distance(); }

 private:
  struct Reach {
    Cost distance;
    Index left;
  };

  bool add_layer(Index left, Buffer<Reach>& reach, Clock& clock) {
    Index first = nodes_.size(), taken = subgraph_.query.most_length - left;
    for (Index place = starts_[left - 1]; place < first; ++place) {
      auto arcs = this->reverse_.from(nodes_[place]);
      for (const auto& arc : arcs) {
        if (!subgraph_.in_time(opposite(direction), arc.head, left)) continue;
        if (!subgraph_.usable(direction, arc.head, nodes_[place])) continue;
        if (subgraph_.query.is_path && taken && arc.head == subgraph_.start(direction)) continue;
        Cost through = add(entries_[place].distance(), arc.weight);
        Reach& best = reach[arc.head];
        if (best.left != left) nodes_.push_back(arc.head);
        if (best.left != left || through < best.distance) best = {through, left};
      }
      clock.tick(40 + 4 * arcs.size());
    }
    std::sort(nodes_.begin() + first, nodes_.end());
    for (Index place = first; place < nodes_.size(); ++place) {
      add_entry(reach[nodes_[place]].distance);
    }
    starts_.push_back(nodes_.size());
    return first < nodes_.size();
  }

  void add_entry(Cost distance) { entries_.push_back({~to_key(distance), kNone, true, false}); }

  Index find(Index left, Index node) const {
    Index *first = nodes_.begin() + starts_[left], *last = nodes_.begin() + starts_[left + 1];
    Index* found = std::lower_bound(first, last, node);
    return found != last && *found == node ? static_cast<Index>(found - nodes_.begin()) : kNone;
  }

  void list_moves(Index place) override {
    auto after = std::upper_bound(starts_.begin(), starts_.end(), place);
    auto left = static_cast<Index>(after - starts_.begin() - 1);
    if (left == 0) return;
    for (const auto& arc : this->side_.from(nodes_[place])) {
      if (!subgraph_.usable(direction, nodes_[place], arc.head)) continue;
      Index next = find(left - 1, arc.head);
      if (next != kNone) this->add_move(arc, next, entries_[next].distance(), true);
    }
  }

  Buffer<Index> nodes_;   // by place, sorted within a layer
  Buffer<Index> starts_;  // by the steps that are left, the layer's first place
};

}  // namespace rainbow
