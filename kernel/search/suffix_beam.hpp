// The beam for states that are suffixes, where all arcs into a node have the same color.
//
// It needs no hashing. Each layer is sorted by its last step, and stably, so in the end by its
// states. Parents that differ only in their oldest color then come in a row, a group. Two children
// have the same place and state just if they have the same place and come from one group.
#pragma once

#include "beam.hpp"
#include "suffix.hpp"

namespace rainbow {

template <class Cost>
bool colors_by_head(const Network<Cost>& network) {
  std::vector<Index> sets(network.nodes, kNone);
  return std::ranges::all_of(network.sides[kForward].arcs, [&](const Arc<Cost>& arc) {
    Index known = std::exchange(sets[arc.head], arc.set);
    return known == kNone || known == arc.set;
  });
}

template <class Cost>
class Beam<Cost, Suffix> {
 public:
  struct Label {
    const Suffix& state;
    Cost cost;
    Origin origin;
    Index place;
    static constexpr double bound = -INFINITY;  // not kept; its children are tested anyway
  };

  Beam(const Subgraph<Cost>& subgraph, const Layers<Cost>& layers, const Prices<Cost>& prices,
       const ActiveRules& rules, Gate& gate, Clock& clock)
      : subgraph_(subgraph),
        layers_(layers),
        prices_(prices),
        gate_(gate),
        clock_(clock),
        r_(rules.life(0)),
        colors_(subgraph.budget),
        now_(subgraph.budget),
        next_(subgraph.budget),
        bounds_(subgraph.budget),
        kinds_(subgraph.budget),
        order_(subgraph.budget),
        newest_(subgraph.budget) {
    newest_.assign_zeros(layers.nodes.size());
    // The lead of a link without a color wraps around to a blank.
    for (Index lead : layers.leads) colors_.push_back(static_cast<Suffix::Color>(lead - 1));
    for (Index spare = 0; spare < Suffix::kLength; ++spare) colors_.push_back(Suffix::kBlank);
  }

  void add_root(double bound) {
    next_.push_back({Suffix(subgraph_.query.opening), 0, {kNone, kNone}});
    bounds_.push_back(bound);
    kinds_.push_back(0);
  }

  void move_on() {
    if (next_.size() > gate_.width) cut();
    sort_by_kind();
    now_.swap(next_);
    next_.truncate(0);
    bounds_.truncate(0);
    kinds_.truncate(0);
    group_ = nullptr;
  }

  Index size() const { return now_.size(); }
  Label operator[](Index id) const {
    if (id + kAhead < size()) prefetch(&now_[order_[id + kAhead]]);
    const Packed& label = now_[order_[id]];
    return {label.state, label.cost, label.origin, place_of(label)};
  }

  void expand(const Label& label, Index parent, Index step) {
    clock_.tick(20 + layers_.from(label.place).size());
    if (!group_ || !label.state.agrees(*group_, r_ - 1)) begin_group(label.state);
    double base = static_cast<double>(label.cost) + prices_.credit(label.state, r_, step);
    Index end = layers_.first_link[label.place + 1];
    for (Index first = layers_.first_link[label.place]; first < end; first += Suffix::kLength) {
      Suffix::Mask open = Suffix::younger_than(std::min(end - first, Suffix::kLength));
      open &= ~label.state.blocks(&colors_[first], r_);
      for (; open; open &= open - 1) {
        Index link = first + std::countr_zero(open);
        double bound = base + prices_.ahead[link];
        if (bound < gate_.threshold) offer(label, {parent, link}, bound);
      }
    }
  }

  std::uint64_t labels = 0;

 private:
  static constexpr Index kAhead = 24;

  // Wide layers are as fast as their memory, so these are small.
  struct alignas(32) Packed {
    Suffix state;
    Cost cost;
    Origin origin;
  };

  Index place_of(const Packed& label) const {
    return label.origin.link == kNone ? 0 : layers_.links[label.origin.link].head;
  }

  // A cut moves labels, so it comes only between groups.
  void begin_group(const Suffix& state) {
    if (next_.size() >= 2 * gate_.width) cut();
    group_ = &state;
    first_of_group_ = next_.size();
  }

  void offer(const Label& parent, Origin origin, double bound) {
    const auto& link = layers_.links[origin.link];
    Cost cost = add(parent.cost, link.weight);
    Index& newest = newest_[link.head];
    if (newest >= first_of_group_ && newest < next_.size() &&
        place_of(next_[newest]) == link.head) {
      if (Packed& twin = next_[newest]; cost < twin.cost) {
        twin = {twin.state, cost, origin};
        bounds_[newest] = bound;
      }
      return clock_.tick(5);
    }
    newest = next_.size();
    next_.push_back({parent.state.then(colors_[origin.link]), cost, origin});
    bounds_.push_back(bound);
    kinds_.push_back(link.kind);
    ++labels;
    clock_.tick(15);
  }

  void cut() {
    auto passes = gate_.cut(bounds_, std::identity());
    Index kept = 0;
    for (Index id = 0; id < next_.size(); ++id) {
      clock_.tick(15);
      if (!passes(bounds_[id])) continue;
      next_[kept] = next_[id];
      bounds_[kept] = bounds_[id];
      kinds_[kept++] = kinds_[id];
    }
    next_.truncate(kept);
    bounds_.truncate(kept);
    kinds_.truncate(kept);
  }

  // The kinds of one layer have numbers in a row, and stand for its colors.
  void sort_by_kind() {
    order_.truncate(0);
    if (kinds_.empty()) return;
    auto [least, most] = std::ranges::minmax(kinds_);
    std::vector<Index> starts(most - least + 2);
    for (Index kind : kinds_) ++starts[kind - least + 1];
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    Index* order = order_.spare(kinds_.size());
    for (Index id = 0; id < kinds_.size(); ++id) order[starts[kinds_[id] - least]++] = id;
    order_.grow(kinds_.size());
    clock_.tick(starts.size() + 4 * Work{kinds_.size()});
  }

  const Subgraph<Cost>& subgraph_;
  const Layers<Cost>& layers_;
  const Prices<Cost>& prices_;
  Gate& gate_;
  Clock& clock_;
  const Index r_;
  Buffer<Suffix::Color> colors_;  // by link
  Buffer<Packed> now_, next_;
  Buffer<double> bounds_;  // of the next layer's labels
  Buffer<Index> kinds_;    // of the same
  Buffer<Index> order_;    // of the current layer's
  Buffer<Index> newest_;   // by place, where its latest label was put, which may be long ago
  const Suffix* group_ = nullptr;
  Index first_of_group_ = 0;  // its first child
};

}  // namespace rainbow
