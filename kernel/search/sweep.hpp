// A beam search over the layers, on the priced bound, with ever wider beams.
//
// A pass merges equal states, and drops labels whose bound cannot beat the best route. If a layer
// still has too many, it cuts the worst. Every better route then runs through a label that was
// cut, so the least bound that was cut is a bound on the optimum, and a pass that cuts nothing is
// a proof.
#pragma once

#include <memory>

#include "engine.hpp"
#include "hash_table.hpp"
#include "prices.hpp"

namespace rainbow {

// What outlives a round.
template <class Cost>
struct PricedLayers {
  explicit PricedLayers(const Subgraph<Cost>& subgraph) : layers(subgraph) {}

  Layers<Cost> layers;
  std::optional<Prices<Cost>> prices;
};

template <class Cost, class Occ>
class Sweep final : public Engine<Cost> {
  using Engine<Cost>::clock;
  using State = std::span<const Occ>;

 public:
  Sweep(const Subgraph<Cost>& subgraph, std::shared_ptr<PricedLayers<Cost>> priced,
        const ActiveRules& rules, const Tuning& tuning)
      : Engine<Cost>(subgraph.budget),
        subgraph_(subgraph),
        priced_(std::move(priced)),
        layers_(priced_->layers),
        rules_(rules),
        tuning_(tuning),
        width_(tuning.first_width),
        now_(subgraph.budget),
        next_(subgraph.budget),
        trail_(subgraph.budget),
        scratch_(subgraph.budget),
        sifted_(subgraph.budget),
        twins_(subgraph.budget) {
    room_.push_back(1);
    for (Index color = 0; color < rules.colors(); ++color) room_.push_back(rules.at_most(color));
  }

  void advance(Work work, Cost ceiling) override {
    Work until = clock.now() + work;
    if (!priced_->layers.build(clock, until)) {
      this->exhausted = layers_.links.size() > kMostLinks;
      return;
    }
    if (!priced_->prices)
      priced_->prices.emplace(subgraph_, layers_, rules_, tuning_.prices, clock);
    lower_ceiling(ceiling);
    while (!this->finished && clock.now() < until) {
      if (cursor_ < now_.labels.size()) {
        expand(cursor_++);
      } else if (in_pass_) {
        next_layer();
      } else if (clock.now() < pricing_until_ && !prices().converged()) {
        prices().improve(static_cast<double>(ceiling_), clock);
        raise_bound(prices().best());
      } else {
        start_pass();
      }
    }
  }

 private:
  static constexpr Index kMostLinks = 1 << 25, kBatch = 16;

  struct Origin {
    Index parent, link;  // the parent by its place in the trail
  };
  struct Label {
    Cost cost;
    double bound;
    Origin origin;
    Index place, first, size;
    std::uint32_t hash;
  };
  struct Layer {
    explicit Layer(Budget& budget) : labels(budget), states(budget) {}
    State state(const Label& label) const { return {states.begin() + label.first, label.size}; }

    Buffer<Label> labels;
    Buffer<Occ> states;
  };

  Prices<Cost>& prices() { return *priced_->prices; }

  // Integer costs come in grains, so a better route is a whole grain better. For floats, a gain
  // that is lost in rounding does not count.
  void lower_ceiling(Cost ceiling) {
    ceiling_ = std::min(ceiling_, ceiling);
    double limit = static_cast<double>(ceiling_);
    if constexpr (kExact<Cost>) {
      Cost grain = std::max<Cost>(layers_.grain, 1);
      double gain = ceiling_ % grain ? 1 : static_cast<double>(grain);
      limit += prices().rounding() + std::abs(limit) * 1e-15 - gain;
    } else if (!std::isinf(limit)) {
      limit -= std::abs(limit) * 1e-13;
    }
    hopeless_ = std::nextafter(std::min(limit, prices().dearest()), INFINITY);
    if (!kExact<Cost> && hopeless_ > ceiling_) hopeless_ = static_cast<double>(ceiling_);
    threshold_ = std::min(threshold_, hopeless_);
  }

  void raise_bound(double bound) {
    lower_ceiling(ceiling_);
    if (bound >= hopeless_) {
      this->finished = true;
      return;
    }
    bound -= prices().rounding() + (kTimed<Occ> ? std::abs(bound) * 1e-15 : 0);
    if (std::abs(bound) > 9e18 && kExact<Cost>) return;
    this->bound = std::max(this->bound, static_cast<Cost>(kExact<Cost> ? std::ceil(bound) : bound));
  }

  void start_pass() {
    prices().publish(clock);
    raise_bound(prices().best());
    in_pass_ = true;
    pass_began_ = clock.now();
    least_cut_ = INFINITY;
    trail_.truncate(0);
    step_ = 0;
    auto state = first_state<Occ>(rules_, subgraph_.query.opening, subgraph_.query.source);
    for (Occ occurrence : state) next_.states.push_back(occurrence);
    next_.labels.push_back({0, prices().best(), {kNone, kNone}, 0, 0, next_.states.size(), 0});
    begin_layer();
  }

  void next_layer() {
    merge();
    if (merged_ > width_) cut();
    ++step_;
    begin_layer();
    if (now_.labels.empty()) end_pass();
  }

  void begin_layer() {
    now_.labels.swap(next_.labels);
    now_.states.swap(next_.states);
    next_.labels.truncate(0);
    next_.states.truncate(0);
    twins_.clear();
    cursor_ = merged_ = 0;
    threshold_ = hopeless_;
    clock.tick(100);
  }

  void end_pass() {
    in_pass_ = false;
    raise_bound(least_cut_);
    // Where bounds tell nothing apart, a wider beam is only a blind guess. Go for the proof.
    bool blind = width_ >= 500 && !this->route && least_cut_ <= prices().best() + 0.5;
    std::uint64_t growth = blind ? 8192 : width_ < 1000 ? 8 : 4;
    width_ = std::min<std::uint64_t>(width_ * growth, kNone);
    Work pricing = 100 * Work{layers_.links.size() + 20 * layers_.kinds.size()};
    if (!blind && growth * (clock.now() - pass_began_) > 4 * pricing) prices().reopen();
    pricing_until_ = clock.now() + std::max(pricing, 4 * (clock.now() - pass_began_));
  }

  void expand(Index id) {
    const Label& label = now_.labels[id];
    State state = now_.state(label);
    auto links = layers_.from(label.place);
    clock.tick(20 + 2 * links.size() + 2 * state.size());
    if (label.bound >= hopeless_) return;
    trail_.push_back(label.origin);
    if (layers_.is_goal(label.place, step_)) arrive(label.cost);
    if (links.empty()) return;
    double base = static_cast<double>(label.cost) + prices().credit(state, step_);
    std::int64_t* room = room_.data() + 1;
    // Time may pass before a step, so a timed state is judged link by link.
    State blocking = kTimed<Occ> ? State{} : state;
    for (Occ occurrence : blocking) --room[occurrence.color];
    for (Index link : promising(layers_.first_link[label.place], links.size(), base)) {
      offer(label, link, base + prices().ahead[link]);
    }
    for (Occ occurrence : blocking) ++room[occurrence.color];
    if (next_.labels.size() >= merged_ + kBatch) merge();
  }

  // Most links fail on their bound or their first color. They are sifted without a branch.
  Indexes promising(Index first, std::size_t count, double base) {
    Index* found = sifted_.spare(count);
    const double* ahead = prices().ahead.begin();
    const Index* leads = layers_.leads.begin();
    const std::int64_t* room = room_.data();
    std::size_t size = 0;
    for (std::size_t link = first; link < first + count; ++link) {
      found[size] = static_cast<Index>(link);
      size += (room[leads[link]] > 0) & (base + ahead[link] < threshold_);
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

  void offer(const Label& parent, Index link_id, double bound) {
    const auto& link = layers_.links[link_id];
    Index set = layers_.kinds[link.kind].set;
    Step step{rules_.coloring.set(set),
              rules_.guarded() ? rules_.guard(layers_.nodes[link.head]) : kNone, set};
    if (!allowed(now_.state(parent), step)) return;
    Occ* room = next_.states.spare(parent.size + step.size());
    Index size = extend(rules_, now_.state(parent), step, room);
    Cost cost = add(parent.cost, link.weight);
    if constexpr (kTimed<Occ>) {
      clock.tick(20 + 4 * parent.size * step.size());
      cost = add(cost, penalty_of(subgraph_.network, now_.state(parent), step, [](Index) {}));
      bound = double(cost) + prices().rest_from(State(room, size), link.head, step_ + 1);
      if (bound >= threshold_) return;
    }
    std::uint32_t hash = hash_state(State(room, size), link.head);
    twins_.prepare_for(hash);
    Origin origin{trail_.size() - 1, link_id};
    next_.labels.push_back({cost, bound, origin, link.head, next_.states.size(), size, hash});
    next_.states.grow(size);
    clock.tick(40 + 3 * size);
  }

  // Looks up the newest labels, whose cells have been fetched meanwhile, and keeps the best of
  // those with equal states.
  void merge() {
    this->labels += next_.labels.size() - merged_;
    keep_from(merged_, [&](const Label& label) {
      Index twin = twins_.find_or_add(label.hash, merged_, clock, [&](Index id) {
        const Label& other = next_.labels[id];
        return other.place == label.place && same_state(next_.state(other), next_.state(label));
      });
      if (twin == kNone) return true;
      --this->labels;
      if (Label& other = next_.labels[twin]; label.cost < other.cost) {
        other.cost = label.cost;
        other.bound = label.bound;
        other.origin = label.origin;
      }
      return false;
    });
    if (merged_ >= 2 * width_) cut();
  }

  // Keeps the `width_` labels with the least bounds.
  void cut() {
    scratch_.truncate(0);
    for (const Label& label : next_.labels) scratch_.push_back(label.bound);
    std::nth_element(scratch_.begin(), scratch_.begin() + width_, scratch_.end());
    double limit = scratch_[width_];
    auto ties = std::count(scratch_.begin(), scratch_.begin() + width_, limit);
    least_cut_ = std::min(least_cut_, limit);
    threshold_ = std::min(threshold_, limit);
    twins_.clear();
    keep_from(0, [&](const Label& label) {
      clock.tick(30);
      if (label.bound > limit || (label.bound == limit && ties-- <= 0)) return false;
      twins_.find_or_add(label.hash, merged_, clock, [](Index) { return false; });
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

  // The label that ends the trail is at the target.
  void arrive(Cost cost) {
    if (cost >= ceiling_) return;
    std::vector<Index> arcs(step_);
    Origin origin = trail_[trail_.size() - 1];
    for (Index step = step_; step-- > 0; origin = trail_[origin.parent]) {
      arcs[step] = subgraph_.network.sides[kForward].ids[layers_.slots[origin.link]];
    }
    this->route = std::move(arcs);
    lower_ceiling(cost);
  }

  const Subgraph<Cost>& subgraph_;
  std::shared_ptr<PricedLayers<Cost>> priced_;
  const Layers<Cost>& layers_;
  const ActiveRules& rules_;
  const Tuning& tuning_;

  Cost ceiling_ = kInfinite<Cost>;
  double hopeless_ = INFINITY;   // a label with this bound cannot get below the ceiling
  double threshold_ = INFINITY;  // nor one with this into the next layer
  double least_cut_ = INFINITY;
  std::uint64_t width_;
  Work pass_began_ = 0, pricing_until_ = 0;
  bool in_pass_ = false;
  Index step_ = 0, cursor_ = 0;
  Index merged_ = 0;  // the labels of the next layer that are in the table

  Layer now_, next_;
  Buffer<Origin> trail_;  // of every expanded label
  Buffer<double> scratch_;
  Buffer<Index> sifted_;
  HashTable twins_;
  std::vector<std::int64_t> room_;  // as `leads` numbers colors: how many more a label may take
};

}  // namespace rainbow
