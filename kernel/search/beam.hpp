// The labels of the sweep's current layer, and of the next one as it is made.
// This beam serves all rules, and finds equal states by hashing. See also suffix_beam.hpp.
#pragma once

#include "hash_table.hpp"
#include "prices.hpp"

namespace rainbow {

struct Origin {
  Index parent, link;  // the parent by its place in the trail
};

// Which labels a pass lets into the next layer.
class Gate {
 public:
  Gate(Budget& budget, std::uint64_t width) : width(width), bounds_(budget) {}

  // Returns a test that the `width` labels with the least bounds pass, if each is put to it once.
  auto cut(const auto& labels, auto bound_of) {
    bounds_.truncate(0);
    for (const auto& label : labels) bounds_.push_back(std::invoke(bound_of, label));
    std::nth_element(bounds_.begin(), bounds_.begin() + width, bounds_.end());
    double limit = bounds_[width];
    auto ties = std::count(bounds_.begin(), bounds_.begin() + width, limit);
    least_cut = std::min(least_cut, limit);
    threshold = std::min(threshold, limit);
    return [=](double bound) mutable { return bound < limit || (bound == limit && ties-- > 0); };
  }

  std::uint64_t width;
  double threshold = INFINITY;  // a label with this bound does not get into the next layer
  double least_cut = INFINITY;

 private:
  Buffer<double> bounds_;
};

template <class Cost, class Occ>
class Beam {
  using State = std::span<const Occ>;

 public:
  struct Label {
    Cost cost;
    double bound;
    Origin origin;
    Index place, first, size;
    std::uint32_t hash;
  };

  Beam(const Subgraph<Cost>& subgraph, const Layers<Cost>& layers, const Prices<Cost>& prices,
       const ActiveRules& rules, Gate& gate, Clock& clock)
      : subgraph_(subgraph),
        layers_(layers),
        prices_(prices),
        rules_(rules),
        gate_(gate),
        clock_(clock),
        now_(subgraph.budget),
        next_(subgraph.budget),
        sifted_(subgraph.budget),
        twins_(subgraph.budget) {
    room_.push_back(1);
    for (Index color = 0; color < rules.colors(); ++color) room_.push_back(rules.at_most(color));
  }

  // Puts the source's label into the next layer.
  void add_root(double bound) {
    auto state = first_state<Occ>(rules_, subgraph_.query.opening, subgraph_.query.source);
    for (Occ occurrence : state) next_.states.push_back(occurrence);
    next_.labels.push_back({0, bound, {kNone, kNone}, 0, 0, next_.states.size(), 0});
    merged_ = 1;
  }

  // The next layer becomes the current one.
  void move_on() {
    merge();
    if (merged_ > gate_.width) cut();
    now_.labels.swap(next_.labels);
    now_.states.swap(next_.states);
    next_.labels.truncate(0);
    next_.states.truncate(0);
    twins_.clear();
    merged_ = 0;
  }

  Index size() const { return now_.labels.size(); }
  const Label& operator[](Index id) const { return now_.labels[id]; }

  // Offers the children of a label that has this place in the trail.
  void expand(const Label& label, Index parent, Index step) {
    State state = now_.state(label);
    clock_.tick(20 + 2 * layers_.from(label.place).size() + 2 * state.size());
    double base = static_cast<double>(label.cost) + prices_.credit(state, step);
    std::int64_t* room = room_.data();
    // Time may pass before a step, so a timed state is judged link by link.
    State blocking = kTimed<Occ> ? State{} : state;
    for (Occ occurrence : blocking) --room[occurrence.color + 1];
    for (Index link : promising(label.place, base)) {
      offer(label, {parent, link}, base + prices_.ahead[link], step);
    }
    for (Occ occurrence : blocking) ++room[occurrence.color + 1];
    if (next_.labels.size() >= merged_ + kBatch) merge();
  }

  std::uint64_t labels = 0;  // that were made

 private:
  static constexpr Index kBatch = 16;

  struct Layer {
    explicit Layer(Budget& budget) : labels(budget), states(budget) {}
    State state(const Label& label) const { return {states.begin() + label.first, label.size}; }

    Buffer<Label> labels;
    Buffer<Occ> states;
  };

  // Most links fail on their bound or their first color. They are sifted without a branch.
  Indexes promising(Index place, double base) {
    std::size_t first = layers_.first_link[place], last = layers_.first_link[place + 1], size = 0;
    Index* found = sifted_.spare(last - first);
    const double *ahead = prices_.ahead.begin(), threshold = gate_.threshold;
    const Index* leads = layers_.leads.begin();
    const std::int64_t* room = room_.data();
    for (std::size_t link = first; link < last; ++link) {
      found[size] = static_cast<Index>(link);
      size += (room[leads[link]] > 0) & (base + ahead[link] < threshold);
    }
    return {found, size};
  }

  bool allowed(State state, Step step) const {
    if constexpr (kTimed<Occ>) {
      return !step.any_of([&](Index color, Index adds) {
        Index room = rules_.at_most(color), count = adds > room ? 0 : room - adds + 1;
        return !rules_.coloring.soft(color) &&
               holds(state, color, count, life_to_block<Occ>(rules_, step, color));
      });
    }
    if (step.guard == kNone && step.colors.size() < 2) return true;
    return !step.any_of([&](Index color, Index adds) { return room_[color + 1] < adds; });
  }

  void offer(const Label& parent, Origin origin, double bound, Index step_number) {
    const auto& link = layers_.links[origin.link];
    Index set = layers_.kinds[link.kind].set;
    Step step{rules_.coloring.set(set),
              rules_.guarded() ? rules_.guard(layers_.nodes[link.head]) : kNone, set};
    if (!allowed(now_.state(parent), step)) return;
    Occ* room = next_.states.spare(parent.size + step.size());
    Index size = extend(rules_, now_.state(parent), step, room);
    Cost cost = add(parent.cost, link.weight);
    if constexpr (kTimed<Occ>) {
      clock_.tick(20 + 4 * parent.size * step.size());
      cost = add(cost, penalty_of(subgraph_.network, now_.state(parent), step, [](Index) {}));
      bound = double(cost) + prices_.rest_from(State(room, size), link.head, step_number + 1);
      if (bound >= gate_.threshold) return;
    }
    std::uint32_t hash = hash_state(State(room, size), link.head);
    twins_.prepare_for(hash);
    next_.labels.push_back({cost, bound, origin, link.head, next_.states.size(), size, hash});
    next_.states.grow(size);
    clock_.tick(40 + 3 * size);
  }

  // Looks up the newest labels, whose cells have been fetched meanwhile, and keeps the best of
  // those with equal states.
  void merge() {
    labels += next_.labels.size() - merged_;
    keep_from(merged_, [&](const Label& label) {
      Index twin = twins_.find_or_add(label.hash, merged_, clock_, [&](Index id) {
        const Label& other = next_.labels[id];
        return other.place == label.place && same_state(next_.state(other), next_.state(label));
      });
      if (twin == kNone) return true;
      --labels;
      if (Label& other = next_.labels[twin]; label.cost < other.cost) {
        other.cost = label.cost;
        other.bound = label.bound;
        other.origin = label.origin;
      }
      return false;
    });
    if (merged_ >= 2 * gate_.width) cut();
  }

  void cut() {
    auto passes = gate_.cut(next_.labels, &Label::bound);
    twins_.clear();
    keep_from(0, [&](const Label& label) {
      clock_.tick(30);
      if (!passes(label.bound)) return false;
      twins_.find_or_add(label.hash, merged_, clock_, [](Index) { return false; });
      return true;
    });
  }

  // Closes the gaps that the labels leave which `keeps` refuses.
  void keep_from(Index start, auto keeps) {
    if (start == next_.labels.size()) return;
    Index end = next_.labels[start].first;
    merged_ = start;
    for (Label& label : std::span(next_.labels.begin() + start, next_.labels.end())) {
      if (!keeps(label)) continue;
      if (&label != &next_.labels[merged_]) {
        std::ranges::copy(next_.state(label), next_.states.begin() + end);
        label.first = end;
        next_.labels[merged_] = label;
      }
      end += label.size;
      ++merged_;
    }
    next_.labels.truncate(merged_);
    next_.states.truncate(end);
  }

  const Subgraph<Cost>& subgraph_;
  const Layers<Cost>& layers_;
  const Prices<Cost>& prices_;
  const ActiveRules& rules_;
  Gate& gate_;
  Clock& clock_;
  Layer now_, next_;
  Index merged_ = 0;  // the labels of the next layer that are in the table
  Buffer<Index> sifted_;
  HashTable twins_;
  std::vector<std::int64_t> room_;  // as `leads` numbers colors: how many more a label may take
};

}  // namespace rainbow
