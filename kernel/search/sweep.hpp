// A beam search over the layers, on the priced bound, with ever wider beams.
//
// A pass merges equal states, and drops labels whose bound cannot beat the best route. If a layer
// still has too many, it cuts the worst. Every better route then runs through a label that was
// cut, so the least bound that was cut is a bound on the optimum, and a pass that cuts nothing is
// a proof.
#pragma once

#include <memory>

#include "engine.hpp"
#include "suffix_beam.hpp"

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

 public:
  Sweep(const Subgraph<Cost>& subgraph, std::shared_ptr<PricedLayers<Cost>> priced,
        const ActiveRules& rules, const Tuning& tuning)
      : Engine<Cost>(subgraph.budget),
        subgraph_(subgraph),
        priced_(std::move(priced)),
        layers_(priced_->layers),
        rules_(rules),
        tuning_(tuning),
        gate_(subgraph.budget, tuning.first_width),
        trail_(subgraph.budget) {}

  void advance(Work work, Cost ceiling) override {
    Work until = clock.now() + work;
    if (!priced_->layers.build(clock, until)) {
      this->exhausted = layers_.links.size() > kMostLinks;
      return;
    }
    if (!priced_->prices)
      priced_->prices.emplace(subgraph_, layers_, rules_, tuning_.prices, clock);
    if (!beam_) beam_.emplace(subgraph_, layers_, prices(), rules_, gate_, clock);
    lower_ceiling(ceiling);
    while (!this->finished && clock.now() < until) {
      if (cursor_ < beam_->size()) {
        expand((*beam_)[cursor_++]);
      } else if (in_pass_) {
        begin_layer(step_ + 1);
      } else if (clock.now() < pricing_until_ && !prices().converged()) {
        prices().improve(static_cast<double>(ceiling_), clock);
        raise_bound(prices().best());
      } else {
        start_pass();
      }
    }
  }

 private:
  static constexpr Index kMostLinks = 1 << 25;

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
    gate_.threshold = std::min(gate_.threshold, hopeless_);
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
    gate_.least_cut = INFINITY;
    trail_.truncate(0);
    beam_->add_root(prices().best());
    begin_layer(0);
  }

  void begin_layer(Index step) {
    beam_->move_on();
    this->labels = beam_->labels;
    step_ = step;
    cursor_ = 0;
    gate_.threshold = hopeless_;
    clock.tick(100);
    if (!beam_->size()) end_pass();
  }

  void end_pass() {
    in_pass_ = false;
    raise_bound(gate_.least_cut);
    // Where bounds tell nothing apart, a wider beam is only a blind guess. Go for the proof.
    bool blind = gate_.width >= 500 && !this->route && gate_.least_cut <= prices().best() + 0.5;
    std::uint64_t growth = blind ? 8192 : gate_.width < 1000 ? 8 : 4;
    gate_.width = std::min<std::uint64_t>(gate_.width * growth, kNone);
    Work pricing = 100 * Work{layers_.links.size() + 20 * layers_.kinds.size()};
    if (!blind && growth * (clock.now() - pass_began_) > 4 * pricing) prices().reopen();
    pricing_until_ = clock.now() + std::max(pricing, 4 * (clock.now() - pass_began_));
  }

  void expand(const typename Beam<Cost, Occ>::Label& label) {
    if (label.bound >= hopeless_) return clock.tick(10);
    trail_.push_back(label.origin);
    if (layers_.is_goal(label.place, step_)) arrive(label.cost);
    if (!layers_.from(label.place).empty()) beam_->expand(label, trail_.size() - 1, step_);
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
  double hopeless_ = INFINITY;  // a label with this bound cannot get below the ceiling
  Work pass_began_ = 0, pricing_until_ = 0;
  bool in_pass_ = false;
  Index step_ = 0, cursor_ = 0;

  Gate gate_;
  std::optional<Beam<Cost, Occ>> beam_;  // once there are prices
  Buffer<Origin> trail_;                 // of every expanded label
};

template <class Cost>
std::unique_ptr<Engine<Cost>> make_sweep(const Subgraph<Cost>& subgraph,
                                         std::shared_ptr<PricedLayers<Cost>> priced,
                                         const ActiveRules& rules, const Tuning& tuning) {
  if (tuning.suffixes && fits_suffix(subgraph.query, rules) && colors_by_head(subgraph.network)) {
    return std::make_unique<Sweep<Cost, Suffix>>(subgraph, priced, rules, tuning);
  }
  return with_states<Sweep, Cost>(rules, subgraph, priced, rules, tuning);
}

}  // namespace rainbow
