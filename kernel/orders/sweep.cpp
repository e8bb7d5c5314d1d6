#include "sweep.hpp"

#include <algorithm>
#include <utility>

namespace rainbowpath::ordering {
namespace {

constexpr int kSharedSteps = 200, kLeastPriceSteps = 10, kMostPriceSteps = 400;
constexpr int64_t kFirstWidth = 128, kWidening = 4;
constexpr int kWorkOfLabel = 8;

struct Origin {
  int state;
  int parent;  // Its place in the layer before.
};

struct Label {
  Stock left;
  int64_t cost;
  int64_t owed;   // For the kinds that are left.
  int64_t bound;  // On the whole order.
  Origin origin;
};

// The labels of one slot. It holds up to twice its width, and then cuts off the worse half.
class Layer {
 public:
  Layer(int64_t width, int64_t ceiling) : ceiling(ceiling), width_(width), places_(64, -1) {}

  void add(const Label& label) {
    int& place = place_of(label);
    if (place >= 0) {
      if (label.cost < labels[place].cost) labels[place] = label;
      return;
    }
    place = labels.size();
    labels.push_back(label);
    if (std::ssize(labels) >= 2 * width_) {
      std::ranges::nth_element(labels, labels.begin() + width_, {}, &Label::bound);
      least_cut_off = labels[width_].bound;
      ceiling = least_cut_off - 1;
      labels.resize(width_);
      index(places_.size());
    } else if (2 * labels.size() > places_.size()) {
      index(4 * places_.size());
    }
  }

  std::vector<Label> labels;
  int64_t ceiling;  // No label with a higher bound may be added.
  int64_t least_cut_off = kNoWalk;

 private:
  int& place_of(const Label& label) {
    const uint64_t key = label.left + label.origin.state * 0xD1342543DE82EF95;
    for (size_t at = (key ^ key >> 32) * 0x9E3779B97F4A7C15 >> 32;; ++at) {
      int& place = places_[at & (places_.size() - 1)];
      if (place < 0) return place;
      if (labels[place].left == label.left && labels[place].origin.state == label.origin.state)
        return place;
    }
  }

  void index(size_t size) {
    places_.assign(size, -1);
    for (size_t place = 0; place < labels.size(); ++place) place_of(labels[place]) = place;
  }

  int64_t width_;
  std::vector<int> places_;
};

Stock one_of(Stock field) { return field & (~field + 1); }

Label first_label(const Automaton& automaton, const Prices& prices) {
  const std::vector<Stock> fields = automaton.fields();
  Label label{0, 0, 0, 0, {prices.start(), 0}};
  for (int kind = 0; kind < automaton.depot(); ++kind) {
    label.left += automaton.counts[kind] * one_of(fields[kind]);
    label.owed += automaton.counts[kind] * prices.of_kind(kind);
  }
  return label;
}

}  // namespace

Sweep::Sweep(Automaton automaton, const std::vector<uint64_t>& open, int64_t grain, int64_t widest)
    : automaton_(std::move(automaton)),
      grain_(grain),
      widest_(widest),
      open_(automaton_.length),
      due_(automaton_.length),
      shared_(automaton_) {
  const std::vector<Stock> fields = automaton_.fields();
  Stock later = 0;
  for (int slot = automaton_.length; slot-- > 0; later |= open_[slot]) {
    for (int kind = 0; kind < automaton_.depot(); ++kind) {
      if (open.empty() || open[slot] >> kind & 1) open_[slot] |= fields[kind];
    }
    due_[slot] = ~later;
  }
}

bool Sweep::run(int64_t ceiling, int64_t work, Meter& meter) {
  ceiling_ = std::min(ceiling_, ceiling);
  const int64_t end = meter.spent() + work;
  if (!cases_) split(meter);
  while (!meter.stopped()) {
    std::erase_if(*cases_, [&](const Case& each) { return each.bound > ceiling_; });
    // Narrow passes come first, since any order that they find shortens the wide ones.
    const auto next = std::ranges::min_element(
        *cases_, {}, [](const Case& each) { return std::pair(each.width, each.bound); });
    if (next == cases_->end() || next->width > widest_) return false;
    if (meter.spent() >= end) break;
    advance(*next, meter);
  }
  return true;
}

int64_t Sweep::bound() const {
  int64_t least = ceiling_ + 1;
  if (!cases_) return std::clamp<int64_t>(shared_.bound(), 0, least);
  for (const Case& each : *cases_) least = std::min(least, each.bound);
  return std::max<int64_t>(least, 0);
}

void Sweep::split(Meter& meter) {
  shared_.improve(kSharedSteps, ceiling_, distances_, meter);
  std::vector<Case> cases;
  for (int state = 0; state < automaton_.states(); ++state) {
    if (automaton_.kind_of[state] == automaton_.root)
      cases.push_back({shared_.from(state), shared_.bound(), std::min(kFirstWidth, widest_)});
  }
  cases_ = std::move(cases);
}

// The prices get about as much work as the last pass took.
void Sweep::advance(Case& each, Meter& meter) {
  const int64_t step_work = 1 + automaton_.length * std::ssize(automaton_.heads.values) / 8;
  const int steps =
      std::clamp<int64_t>(2 * each.pass_work / step_work, kLeastPriceSteps, kMostPriceSteps);
  each.prices.improve(steps, ceiling_, distances_, meter);
  each.bound = std::max(each.bound, each.prices.bound());
  if (each.bound > ceiling_) return;
  const int64_t began = meter.spent();
  if (const auto least_cut_off = pass(each, meter)) {
    each.bound = std::max(each.bound, *least_cut_off);
    each.pass_work = meter.spent() - began;
    each.width *= kWidening;
  }
}

std::optional<int64_t> Sweep::pass(const Case& each, Meter& meter) {
  const Prices& prices = each.prices;
  const std::vector<Stock> fields = automaton_.fields();
  const std::vector<int64_t> priced = prices.publish(distances_, meter);
  std::vector<Label> labels{first_label(automaton_, prices)};
  std::vector<std::vector<Origin>> trail;
  int64_t least_cut_off = kNoWalk;
  for (int steps = automaton_.length; steps-- > 0 && !labels.empty();) {
    const std::vector<int64_t>& ahead = distances_[steps];
    const Stock open = open_[trail.size()], due = due_[trail.size()];
    Layer next(each.width, ceiling_);
    std::vector<Origin>& origins = trail.emplace_back();
    origins.reserve(labels.size());
    for (const Label& label : labels) {
      if (meter.stopped()) return std::nullopt;
      const int parent = origins.size(), last = automaton_.kind_of[label.origin.state];
      origins.push_back(label.origin);
      const int64_t base = label.cost + label.owed + prices.owed_for_cuts(label.left, last);
      meter.spend(kWorkOfLabel + automaton_.heads[label.origin.state].size() / 2);
      for (int state : automaton_.heads[label.origin.state]) {
        const int kind = automaton_.kind_of[state], pair = automaton_.pair(last, kind);
        if (!(label.left & fields[kind] & open) ||
            base + priced[pair] + ahead[state] > next.ceiling)
          continue;
        Label child{label.left - one_of(fields[kind]),
                    label.cost + automaton_.costs[pair],
                    label.owed - prices.of_kind(kind),
                    0,
                    {state, parent}};
        if (child.left & due) continue;
        // This is more where the step leaves a cut that must be entered again.
        child.bound =
            child.cost + child.owed + prices.owed_for_cuts(child.left, kind) + ahead[state];
        meter.spend(kWorkOfLabel);
        if (child.bound <= next.ceiling) next.add(child);
      }
    }
    least_cut_off = std::min(least_cut_off, next.least_cut_off);
    labels = std::move(next.labels);
  }
  if (labels.empty()) return least_cut_off;
  // Nothing is owed at the end, so the bound is the cost.
  const Label last = std::ranges::min(labels, {}, &Label::bound);
  ceiling_ = last.bound - grain_;
  best_.resize(automaton_.length);
  Origin origin = last.origin;
  for (int slot = automaton_.length; slot-- > 0; origin = trail[slot][origin.parent])
    best_[slot] = automaton_.kind_of[origin.state];
  return least_cut_off;
}

}  // namespace rainbowpath::ordering
