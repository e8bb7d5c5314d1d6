// The labels behind a proof, for a certificate. docs/certificates.md says what they mean.
//
// Nothing here is trusted: a mistake gives a certificate that the checker refuses.
#pragma once

#include "hash_table.hpp"
#include "parking.hpp"
#include "prices.hpp"

namespace rainbow {

// Label 0 is the start. Nodes and colors are numbered anew, in the order of their first use.
class Evidence {
 public:
  template <class Cost>
  Evidence(const Subgraph<Cost>& subgraph, const ActiveRules& rules)
      : Evidence(subgraph.budget, subgraph.network.numbers, rules) {}

  void add_label(Index node, std::int64_t cost, Index length) {
    if (!place_of_[node]) {
      nodes.push_back(given_[node]);
      place_of_[node] = nodes.size();
    }
    places.push_back(place_of_[node] - 1);
    costs.push_back(cost);
    lengths.push_back(length);
    sizes.push_back(0);
  }

  // To the newest label. The checker finds out by itself which colors never expire.
  template <class Occ>
  void add_occurrence(Occ occurrence) {
    ++sizes[sizes.size() - 1];
    colors.push_back(number_of(occurrence.color));
    lives.push_back(occurrence.lasting() ? 1 : static_cast<Index>(occurrence.life));
  }

  void add_link(Index parent, Index host) {
    parents.push_back(parent);
    hosts.push_back(host);
  }

  void add_price(Index color, Index step, double price) {
    priced_colors.push_back(number_of(color));
    priced_steps.push_back(step);
    prices.push_back(price);
  }

  bool backward = false;
  bool layered = false;   // whether lengths are exact
  Buffer<Index> nodes;    // as the caller numbers them
  Buffer<Index> palette;  // the caller's colors; a guard is its node, counted on from those
  Buffer<Index> places, lengths, sizes;  // by label
  Buffer<std::int64_t> costs;
  Buffer<Index> colors, lives;   // by occurrence
  Buffer<Index> parents, hosts;  // by link: the host stands in for a child of the parent
  Buffer<Index> priced_colors, priced_steps;
  Buffer<double> prices;

 private:
  Evidence(Budget& b, Indexes numbers, const ActiveRules& rules)
      : nodes(b),
        palette(b),
        places(b),
        lengths(b),
        sizes(b),
        costs(b),
        colors(b),
        lives(b),
        parents(b),
        hosts(b),
        priced_colors(b),
        priced_steps(b),
        prices(b),
        given_(b),
        given_color_(b),
        place_of_(b),
        entry_of_(b) {
    for (auto* by_node : {&given_, &place_of_}) by_node->assign_zeros(numbers.size());
    for (auto* by_color : {&given_color_, &entry_of_}) by_color->assign_zeros(rules.colors());
    std::iota(given_color_.begin(), given_color_.end(), 0);
    for (Index node = 0; node < numbers.size(); ++node) {
      given_[numbers[node]] = node;
      Index guard = rules.guard(numbers[node]);
      if (guard != kNone) given_color_[guard] = static_cast<Index>(rules.coloring.r.size()) + node;
    }
  }

  Index number_of(Index color) {
    if (!entry_of_[color]) {
      palette.push_back(given_color_[color]);
      entry_of_[color] = palette.size();
    }
    return entry_of_[color] - 1;
  }

  Buffer<Index> given_, given_color_;  // the caller's numbers
  Buffer<Index> place_of_, entry_of_;  // one more than the new numbers, or 0
};

// Of a label search that has finished: each expanded label with what it is blamed for.
template <class Cost, class Occ>
void list_labels(const Subgraph<Cost>& subgraph, const Tree<Cost, Occ>& tree,
                 const Parking<Cost, Occ>& parking, Clock& clock, Evidence& evidence) {
  // No label has fewer words, so the quotient tells labels apart.
  constexpr Index kWords = sizeof(typename Tree<Cost, Occ>::Label) / 8;
  const Heuristic<Cost>& heuristic = tree.heuristic;
  evidence.backward = heuristic.direction == kBackward;
  evidence.layered = subgraph.query.exact;
  Buffer<Index> numbers(subgraph.budget);
  numbers.assign_zeros(tree.next_id() / kWords + 1);
  for (Index id = 0; id < tree.next_id(); id = tree.after(id)) {
    const auto& label = tree[id];
    numbers[id / kWords] = evidence.places.size();
    Index node =
        id ? heuristic.node_after(heuristic.move(label.move)) : subgraph.start(heuristic.direction);
    evidence.add_label(node, label.cost,
                       evidence.layered || label.length_blamed ? label.length : 0);
    for (Occ occurrence : label.state()) {
      if (occurrence.blamed) evidence.add_occurrence(occurrence);
    }
    clock.tick(40 + label.size);
  }
  for (Index id = 0; id < tree.next_id(); id = tree.after(id)) {
    auto link = [&](Index parent) {
      evidence.add_link(numbers[parent / kWords], numbers[id / kWords]);
      clock.tick(20);
    };
    if (id) link(tree[id].parent);
    parking.each_guest(tree[id], [&](Candidate guest) { link(guest.parent); });
  }
}

// Of a sweep that has finished: its prices, and the labels of one more pass that cuts nothing.
template <class Cost, class Occ>
class FullPass {
 public:
  // A label is dropped only if its bound has this to spare, for the rounding of the prices.
  static constexpr double kSpare = 1.0 / (1 << 16);

  FullPass(const Subgraph<Cost>& subgraph, const Layers<Cost>& layers, Prices<Cost>& prices,
           const ActiveRules& rules, Evidence& evidence)
      : subgraph_(subgraph),
        layers_(layers),
        prices_(prices),
        rules_(rules),
        evidence_(evidence),
        clock_(subgraph.budget),
        now_(subgraph.budget),
        next_(subgraph.budget),
        twins_(subgraph.budget) {}

  void run(Cost ceiling) {
    prices_.publish(clock_);
    double limit = static_cast<double>(ceiling);
    limit += prices_.rounding() + std::abs(limit) * 1e-15 - 1;
    limit_ = (ceiling == kInfinite<Cost> ? prices_.dearest() : limit) + kSpare;
    evidence_.layered = true;
    prices_.each_best([&](Index color, Index step, double price) {
      if (price > 0) evidence_.add_price(color, step, price);
    });
    auto state = first_state<Occ>(rules_, subgraph_.query.opening, subgraph_.query.source);
    for (Occ occurrence : state) next_.states.push_back(occurrence);
    next_.labels.push_back({0, 0, 0, next_.states.size()});
    for (Index step = 0; !next_.labels.empty(); ++step) {
      now_.labels.swap(next_.labels);
      now_.states.swap(next_.states);
      next_.labels.truncate(0);
      next_.states.truncate(0);
      twins_.clear();
      first_of_next_ = evidence_.places.size() + now_.labels.size();
      for (const Label& label : now_.labels) expand(label, step);
    }
  }

 private:
  using State = std::span<const Occ>;
  struct Label {
    Cost cost;
    Index place, first, size;
  };
  struct Layer {
    explicit Layer(Budget& budget) : labels(budget), states(budget) {}
    State state(const Label& label) const { return {states.begin() + label.first, label.size}; }

    Buffer<Label> labels;
    Buffer<Occ> states;
  };

  void expand(const Label& label, Index step) {
    State state = now_.state(label);
    evidence_.add_label(layers_.nodes[label.place], label.cost, step);
    for (Occ occurrence : state) evidence_.add_occurrence(occurrence);
    Index first = layers_.first_link[label.place], last = layers_.first_link[label.place + 1];
    clock_.tick(40 + 2 * (last - first) + 4 * label.size);
    if (first == last) return;
    double base = static_cast<double>(label.cost) + prices_.credit(state, step);
    for (Index link = first; link < last; ++link) {
      if (base + prices_.ahead[link] <= limit_) follow(label, layers_.links[link]);
    }
  }

  void follow(const Label& parent, const typename Layers<Cost>::Link& link) {
    Index set = layers_.kinds[link.kind].set;
    Step step{rules_.coloring.set(set), rules_.guard(layers_.nodes[link.head]), set};
    State before = now_.state(parent);
    clock_.tick(40 + 4 * parent.size);
    auto blocks = [&](Index color, Index) {
      return holds(before, color, rules_.at_most(color), 1);
    };
    if (step.any_of(blocks)) return;
    Occ* room = next_.states.spare(parent.size + step.size());
    State after(room, extend(rules_, before, step, room));
    auto is_twin = [&](Index id) {
      const Label& other = next_.labels[id];
      return other.place == link.head && same_state(next_.state(other), after);
    };
    Cost cost = add(parent.cost, link.weight);
    Index id =
        twins_.find_or_add(hash_state(after, link.head), next_.labels.size(), clock_, is_twin);
    if (id == kNone) {
      id = next_.labels.size();
      next_.labels.push_back({cost, link.head, next_.states.size(), Index(after.size())});
      next_.states.grow(after.size());
    }
    next_.labels[id].cost = std::min(next_.labels[id].cost, cost);
    evidence_.add_link(evidence_.places.size() - 1, first_of_next_ + id);
  }

  const Subgraph<Cost>& subgraph_;
  const Layers<Cost>& layers_;
  Prices<Cost>& prices_;
  const ActiveRules& rules_;
  Evidence& evidence_;
  Clock clock_;
  Layer now_, next_;
  HashTable twins_;
  double limit_ = 0;
  Index first_of_next_ = 0;  // the number of the next layer's first label
};

// `priced` is null unless the engine is the sweep.
template <class Cost>
std::unique_ptr<Evidence> evidence_of(const Subgraph<Cost>& subgraph, const ActiveRules& rules,
                                      auto& engine, auto* priced, Cost ceiling) {
  auto evidence = std::make_unique<Evidence>(subgraph, rules);
  auto pass = [&]<class Occ>(Occ) {
    if constexpr (kExact<Cost>) {
      FullPass<Cost, Occ>(subgraph, priced->layers, *priced->prices, rules, *evidence).run(ceiling);
    }
  };
  if (!priced) {
    engine.list(*evidence);
  } else if (fits_narrow(rules)) {
    pass(Narrow{});
  } else {
    pass(Wide{});
  }
  return evidence;
}

}  // namespace rainbow
