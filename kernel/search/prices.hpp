// Lagrangian prices: a bound that knows that the best color cannot be taken at every step.
//
// A window is a color with the r + 1 steps that end at some step. It may hold the color at_most
// times. Charge each use of a window a price of 0 or more, and refund at_most times that price.
// No valid route pays more than it gets back, so the cheapest priced route, with the rules
// ignored, is a lower bound whatever the prices are. Subgradient steps raise it.
//
// A soft color's earliness is its excess summed over all windows, so the same holds for it as long
// as no price exceeds its penalty. Colors on other clocks than the steps get no price.
#pragma once

#include "layers.hpp"
#include "state.hpp"
#include "suffix.hpp"

namespace rainbow {

template <class Cost>
class Prices {
  using Link = typename Layers<Cost>::Link;

 public:
  Prices(const Subgraph<Cost>& subgraph, const Layers<Cost>& layers, const ActiveRules& rules,
         bool wanted, Clock& clock)
      : ahead(subgraph.budget),
        layers_(layers),
        coloring_(rules.coloring),
        steps_(layers.steps()),
        colors_(wanted && coloring_.r.size() * (steps_ + 1) <= kMostWindows ? coloring_.r.size()
                                                                            : 0),
        windows_(subgraph.budget),
        sums_(subgraph.budget),
        refunds_(subgraph.budget),
        kind_price_(subgraph.budget),
        distance_(subgraph.budget),
        converged_(colors_ == 0 || steps_ == 0) {
    windows_.assign_zeros(colors_ * (steps_ + 1));
    sums_.assign_zeros(windows_.size());
    refunds_.assign_zeros(steps_ + 1);
    kind_price_.assign_zeros(layers.kinds.size());
    ahead.assign_zeros(layers.links.size());
    for (Index color = 0; color < colors_; ++color) {
      bool counts_steps = !coloring_.timed() || coloring_.rests[color].clock == 0;
      lives_.push_back(counts_steps ? rules.life(color) : 0);
      caps_.push_back(coloring_.soft(color) ? subgraph.network.penalties[color] : INFINITY);
    }
    soft_ = std::ranges::any_of(coloring_.rests, &Rest::soft);
    open_windows(subgraph.query.opening);
    layers.distances(distance_, clock, [](const Link& link) { return -double(link.weight); });
    dearest_ = -distance_[0];
    layers.distances(distance_, clock, [](const Link& l) { return -std::abs(double(l.weight)); });
    scale_ = -distance_[0];
    best_ = evaluate(&Window::price, clock);
    // If all routes cost the same, prices can only show that there is none, which is rare.
    if (best_ == dearest_ && !soft_) patience_ = 3;
  }

  // One subgradient step towards a cost that some route is known or hoped to have.
  void improve(double goal, Clock& clock) {
    if (!current_) evaluate(&Window::price, clock);
    double norm = update_slopes();
    if (!soft_ || goal >= kOverflow<Cost>)
      goal = std::min(goal, dearest_ + std::max(1.0, 0.05 * scale_));
    if (!(norm > 0 && goal > best_)) {
      converged_ = true;
      return;
    }
    double stride = pace_ * (goal - best_) / norm;
    for (Window& w : windows_) w.price = std::max(0.0, w.price + stride * w.slope);
    for (Index color = 0; soft_ && color < colors_; ++color) {
      for (Window& w : std::span(&windows_[at(color, 0)], steps_ + 1)) {
        w.price = std::min(w.price, caps_[color]);
      }
    }
    double value = evaluate(&Window::price, clock);
    // A slope that fades makes the prices soar, until their sums swallow the weights. Only bounds
    // on integers allow for that, through `rounding`.
    if (!kExact<Cost> && refunds_[0] > kMostRefund * (scale_ + std::abs(goal))) value = best_;
    bool progress = value > best_ + 1e-3 * (goal - best_);
    if (value > best_) {
      best_ = value;
      for (Window& window : windows_) window.best = window.price;
    }
    stalls_ = progress ? 0 : stalls_ + 1;
    if (stalls_ == patience_) {
      stalls_ = 0;
      pace_ /= 2;
      converged_ = pace_ < kLeastPace;
    }
  }

  // Worth it once the search has taken longer than the prices: start again, with more patience.
  void reopen() {
    if (!converged_ || colors_ == 0 || steps_ == 0) return;
    converged_ = current_ = false;
    pace_ = 1;
    patience_ *= 3;
    for (Window& window : windows_) window.price = window.best;
  }

  bool converged() const { return converged_; }
  double best() const { return best_; }
  // Calls `visit` with each window's color, last step and best price.
  void each_best(auto visit) const {
    for (Index id = 0; id < windows_.size(); ++id) {
      visit(id / (steps_ + 1), id % (steps_ + 1), windows_[id].best);
    }
  }

  // Fixes the best prices so far for `ahead`, `credit` and `rounding`.
  void publish(Clock& clock) {
    evaluate(&Window::best, clock);
    for (Index kind = 0; kind < layers_.kinds.size(); ++kind) {
      auto [set, step] = layers_.kinds[kind];
      kind_price_[kind] = 0;
      for (Index color : coloring_.set(set)) {
        if (color < colors_) kind_price_[kind] += later(color, step, lives_[color]);
      }
    }
    for (Index id = 0; id < layers_.links.size(); ++id) {
      ahead[id] = priced(layers_.links[id]) + distance_[layers_.links[id].head];
      clock.tick(2);
    }
  }

  // What a label at this step adds to the bounds of its children: the prices of the windows
  // beyond the next step that it has used, less the refunds for all of those windows.
  template <class Occ>
  double credit(std::span<const Occ> state, Index step) const {
    return balance(state, step + 1, 1);
  }

  double credit(const Suffix& state, Index r, Index step) const {
    if (refunds_[0] == 0) return 0;
    double sum = -refunds_[step + 1];
    for (Index age = 0; age < r; ++age) {
      if (state[age] < colors_) sum += later(state[age], step + 1, r - age - 1);
    }
    return sum;
  }

  // No route from a label costs less than this.
  double rest_from(std::span<const Timed> state, Index place, Index step) const {
    return balance(state, step, 0) + distance_[place];
  }

  // No route costs more.
  double dearest() const { return soft_ ? INFINITY : dearest_ + rounding(); }
  // No bound is off by more because of floating point.
  double rounding() const { return (scale_ + 4 * refunds_[0]) * (steps_ + 16) * 1e-15; }

  Buffer<double> ahead;  // by link: its weight and later windows, and the priced rest

 private:
  static constexpr std::size_t kMostWindows = 1 << 21;
  static constexpr double kLeastPace = 1.0 / 256, kMomentum = 0.7, kMostRefund = 256;

  struct Window {
    double price, best, slope;
    double room;  // at_most, less what the opening has used
    double used;
    bool open;  // whether it may have a price
  };

  std::size_t at(Index color, Index step) const { return std::size_t{color} * (steps_ + 1) + step; }
  Index last_step(Index step, Time life) const {
    return step + std::min<Time>(life, steps_ - step);
  }

  // For the windows that end after `step`, which lies `age` steps after the state.
  template <class Occ>
  double balance(std::span<const Occ> state, Index step, Index age) const {
    if (refunds_[0] == 0) return 0;
    double sum = -refunds_[step];
    for (Occ occurrence : state) {
      if (occurrence.color >= colors_) continue;
      sum += later(occurrence.color, step, occurrence.lasting() ? kForever : occurrence.life - age);
    }
    return sum;
  }

  // The prices of a color's windows that end in the next `life` steps after this one.
  double later(Index color, Index step, Time life) const {
    return sums_[at(color, last_step(step, life))] - sums_[at(color, step)];
  }
  double priced(const Link& link) const { return double(link.weight) + kind_price_[link.kind]; }

  // An early window lies within the next one, unless an old occurrence expires between them.
  void open_windows(const Ages& opening) {
    for (Index color = 0; color < colors_; ++color) {
      for (Index step = 1; step <= steps_ && lives_[color]; ++step) {
        Window& window = windows_[at(color, step)];
        window.room = coloring_.at_most[color];
        window.open = step > lives_[color] || step == steps_ || coloring_.soft(color);
      }
    }
    for (auto [color, age] : opening) {
      if (color >= colors_ || lives_[color] <= age) continue;
      Index last = last_step(0, lives_[color] - age);
      for (Index step = 1; step <= last; ++step) --windows_[at(color, step)].room;
      windows_[at(color, last)].open = last > 0;
    }
  }

  // Returns the bound that these prices give.
  double evaluate(double Window::* price, Clock& clock) {
    current_ = price == &Window::price;
    double refund = 0;
    std::fill(refunds_.begin(), refunds_.end(), 0.0);
    for (Index color = 0; color < colors_; ++color) {
      for (Index step = 1; step <= steps_; ++step) {
        const Window& window = windows_[at(color, step)];
        sums_[at(color, step)] = sums_[at(color, step - 1)] + window.*price;
        refunds_[step - 1] += window.*price * coloring_.at_most[color];
        refund += window.*price * window.room;
      }
      clock.tick(8 * steps_);
    }
    for (Index step = steps_; step-- > 0;) refunds_[step] += refunds_[step + 1];
    for (Index kind = 0; kind < layers_.kinds.size(); ++kind) {
      auto [set, step] = layers_.kinds[kind];
      kind_price_[kind] = 0;
      for (Index color : coloring_.set(set)) {
        if (color >= colors_) continue;
        kind_price_[kind] += sums_[at(color, last_step(step, lives_[color]))];
        kind_price_[kind] -= sums_[at(color, step - 1)];
      }
      clock.tick(5);
    }
    layers_.distances(distance_, clock, [&](const Link& link) { return priced(link); });
    return distance_[0] - refund;
  }

  // Each window's slope is its overuse on the cheapest priced route, with some momentum.
  // Returns the squared length of all slopes.
  double update_slopes() {
    if (std::isinf(distance_[0])) return 0;
    for (Window& window : windows_) window.used = 0;
    auto total = [&](const Link& link) { return priced(link) + distance_[link.head]; };
    for (Index place = 0, step = 0; !layers_.is_goal(place, step) || distance_[place] < 0;) {
      const Link& link = *std::ranges::min_element(layers_.from(place), {}, total);
      place = link.head;
      ++step;
      for (Index color : coloring_.set(layers_.kinds[link.kind].set)) {
        Index last = last_step(step, lives_[color]);
        ++windows_[at(color, step)].used;
        if (last < steps_) --windows_[at(color, last + 1)].used;
      }
    }
    double norm = 0;
    for (Index color = 0; color < colors_; ++color) {
      double used = 0;
      for (Index step = 1; step <= steps_; ++step) {
        Window& window = windows_[at(color, step)];
        used += window.used;
        window.slope = used - window.room + kMomentum * window.slope;
        if (!window.open || (window.price == 0 && window.slope < 0)) window.slope = 0;
        if (soft_ && window.price == caps_[color] && window.slope > 0) window.slope = 0;
        norm += window.slope * window.slope;
      }
    }
    return norm;
  }

  const Layers<Cost>& layers_;
  const Coloring& coloring_;
  const Index steps_;
  const std::size_t colors_;  // 0 where nothing is priced
  std::vector<Index> lives_;  // as they were when the prices began; later rounds only add rules
  std::vector<double> caps_;  // by color, the highest price

  Buffer<Window> windows_;  // by color and last step
  Buffer<double> sums_;     // of a color's prices, up to a step
  Buffer<double> refunds_;  // by step, for all windows that end after it
  Buffer<double> kind_price_, distance_;
  double best_, dearest_, scale_, pace_ = 2;
  int stalls_ = 0, patience_ = 12;
  bool converged_, current_ = false, soft_;
};

}  // namespace rainbow
