// The store for states that are suffixes. It parks and blames as parking.hpp says, and is sound for
// the same reason. A hard search waits for memory most of the time, so here a label takes one cache
// line, and what a scan needs of a place's hosts lies side by side.
#pragma once

#include "store.hpp"
#include "suffix.hpp"

namespace rainbow {

template <class Cost>
class Store<Cost, Suffix> {
  using Color = Suffix::Color;
  using Mask = Suffix::Mask;

 public:
  struct alignas(64) Label {
    Suffix state;
    Cost cost;
    Index parent, move, place;
    Index first_guest = kNone;
    std::uint32_t colors;  // as bits
    std::uint16_t rank;    // among the hosts of its place, wrapped around
    std::uint16_t blamed = 0;
  };

  Store(const Subgraph<Cost>& subgraph, const Heuristic<Cost>& heuristic, const ActiveRules& rules,
        Clock& clock, ParkingRules parking)
      : subgraph_(subgraph),
        heuristic_(heuristic),
        clock_(clock),
        parking_(parking),
        r_(rules.life(0)),
        labels_(subgraph.budget),
        places_(subgraph.budget),
        hosts_(subgraph.budget),
        guests_(subgraph.budget),
        blames_(subgraph.budget),
        twins_(subgraph.budget) {}

  Index next_id() const { return labels_.size(); }
  Index after(Index id) const { return id + 1; }
  const Label& operator[](Index id) const { return labels_[id]; }

  void add_root() {
    places_.assign_zeros(heuristic_.places());
    const Query& query = subgraph_.query;
    const Ages& opening = heuristic_.direction ? query.back_opening : query.opening;
    keep(Suffix(opening), 0, {kNone, kNone}, heuristic_.start);
  }

  Cost blamed_penalty(Candidate) const { return 0; }
  bool fits_history(Index) const { return true; }

  Index admit(Candidate candidate, Cost /*penalty*/) {
    const Label& parent = labels_[candidate.parent];
    const Move<Cost>& move = heuristic_.move(candidate.move);
    Indexes colors = subgraph_.network.coloring.set(move.set);
    Guest child{candidate, kNone, Suffix::color_in(colors)};
    Mask blocks = colors.empty() ? 0 : parent.state.ages_of(child.color) & Suffix::younger_than(r_);
    // A block that is blamed already is the cheapest way to be rid of a child.
    if (blocks & parent.blamed || places_[move.place].count >= parking_.most_labels) return kNone;
    Cost cost = add(parent.cost, move.weight);
    if (find_host(child, cost, places_[move.place])) return kNone;
    if (blocks) {
      blame(candidate.parent, blocks);
      return kNone;
    }
    Suffix state = parent.state.then(child.color);
    if (find_twin(child, state, cost, move.place)) return kNone;
    return keep(state, cost, candidate, move.place);
  }

  void spread(auto release) {
    while (!blames_.empty()) {
      for (auto [id, ages] = blames_.pop_back(); ages && id != kNone; ages >>= 1) {
        Label& label = labels_[id];
        ages &= ~Mask{label.blamed};
        if (!ages) break;
        mark(id, ages);
        recheck_guests(label, ages, release);
        id = label.parent;
      }
    }
  }

  void prepare(Index place) const { prefetch(hosts_.begin() + places_[place].first); }

  void list(Evidence& evidence) {
    evidence.backward = heuristic_.direction == kBackward;
    for (const Label& label : labels_) {
      evidence.add_label(label.place, static_cast<std::int64_t>(label.cost), 0);
      for (Mask ages = label.blamed; ages; ages &= ages - 1) {
        Index age = std::countr_zero(ages);
        evidence.add_occurrence(Narrow::of(label.state[age], r_ - age));
      }
      clock_.tick(40);
    }
    for (Index id = 0; id < labels_.size(); ++id) {
      if (id) evidence.add_link(labels_[id].parent, id);
      for (Index guest = labels_[id].first_guest; guest != kNone; guest = guests_[guest].next) {
        evidence.add_link(guests_[guest].candidate.parent, id);
      }
      clock_.tick(60);
    }
  }

 private:
  // Only so many of a place's newest hosts are listed, in a ring.
  static constexpr Index kRing = 64;

  struct Host {
    Cost cost;
    std::uint32_t blamed;  // its blamed colors, as bits
    Index id;
  };
  struct Place {
    Index first, count;   // its list has room for the next power of two
    std::int32_t spared;  // guests that a scan has parked here, less those that came back
  };
  struct Guest {
    Candidate candidate;
    Index next;
    Color color;
  };
  struct Blame {
    Index label;
    Mask ages;
  };

  bool crowded(const Place& place) const { return place.count >= parking_.most_scanned; }
  Host& host_at(const Place& place, Index rank) const { return hosts_[place.first + rank % kRing]; }

  void blame(Index id, Mask ages) {
    if (ages & ~Mask{labels_[id].blamed}) blames_.push_back({id, ages});
  }

  bool find_host(const Guest& child, Cost cost, Place& place) {
    if (crowded(place) && std::cmp_less(place.spared, place.count)) return false;
    std::uint32_t lacking = ~(labels_[child.candidate.parent].colors | bit(child.color));
    Index scanned = std::min({place.count, parking_.most_scanned, kRing});
    clock_.tick(2 * scanned);
    for (Index back = 1; back <= scanned; ++back) {
      const Host& host = host_at(place, place.count - back);
      if (host.blamed & lacking || (host.cost > cost && !parking_.any_cost)) continue;
      if (!park(child, labels_[host.id])) continue;
      ++place.spared;
      return true;
    }
    return false;
  }

  bool find_twin(const Guest& child, const Suffix& state, Cost cost, Index place) {
    if (!crowded(places_[place])) return false;
    clock_.tick(120);
    std::uint64_t hash = place;
    for (Color color : state.newest(r_)) hash = std::rotl(hash, 21) * 5 + color;
    Index twin = twins_.find_or_add(mixed(hash), next_id(), clock_, [&](Index id) {
      const Label& other = labels_[id];
      return other.place == place && (other.cost <= cost || parking_.any_cost) &&
             other.state.agrees(state, r_);
    });
    return twin != kNone && park(child, labels_[twin]);
  }

  bool park(Guest child, Label& host) {
    if (!relies_on(child, host, host.blamed)) return false;
    if (free_ == kNone) {
      free_ = guests_.size();
      guests_.push_back({{}, kNone, 0});
    }
    Index id = std::exchange(free_, guests_[free_].next);
    child.next = std::exchange(host.first_guest, id);
    guests_[id] = child;
    return true;
  }

  // Whether the guest has these occurrences of the host, none of them older. If so, they are
  // blamed in its parent.
  bool relies_on(const Guest& guest, const Label& host, Mask ages) {
    const Suffix& before = labels_[guest.candidate.parent].state;
    Mask inherited = 0;
    clock_.tick(30);
    for (; ages; ages &= ages - 1) {
      Index age = std::countr_zero(ages);
      if (host.state[age] == guest.color) continue;
      Mask found = before.ages_of(host.state[age]) & Suffix::younger_than(age);
      if (!found) return false;
      inherited |= found;
    }
    blame(guest.candidate.parent, inherited);
    return true;
  }

  void mark(Index id, Mask ages) {
    Label& label = labels_[id];
    label.blamed |= ages;
    clock_.tick(30);
    Host& host = host_at(places_[label.place], label.rank);
    for (; ages && host.id == id; ages &= ages - 1) {
      host.blamed |= bit(label.state[std::countr_zero(ages)]);
    }
  }

  void recheck_guests(Label& host, Mask ages, auto release) {
    for (Index* link = &host.first_guest; *link != kNone;) {
      Guest& guest = guests_[*link];
      if (relies_on(guest, host, ages)) {
        link = &guest.next;
      } else {
        release(guest.candidate);
        --places_[host.place].spared;
        free_ = std::exchange(*link, std::exchange(guest.next, free_));
      }
    }
  }

  Index keep(const Suffix& state, Cost cost, Candidate origin, Index place_id) {
    Place& place = places_[place_id];
    if (place.count < kRing && !(place.count & (place.count - 1))) move_list(place);
    std::uint32_t colors = 0;
    for (Color color : state.newest(r_)) colors |= bit(color);
    Index id = next_id(), rank = place.count++;
    labels_.push_back(
        {state, cost, origin.parent, origin.move, place_id, kNone, colors, std::uint16_t(rank)});
    host_at(place, rank) = {cost, 0, id};
    clock_.tick(40);
    return id;
  }

  void move_list(Place& place) {
    Index room = std::max<Index>(2 * place.count, 1);
    Host* list = hosts_.spare(room);
    std::copy_n(hosts_.begin() + place.first, place.count, list);
    place.first = hosts_.size();
    hosts_.grow(room);
  }

  const Subgraph<Cost>& subgraph_;
  const Heuristic<Cost>& heuristic_;
  Clock& clock_;
  const ParkingRules parking_;
  const Index r_;
  Buffer<Label> labels_;
  Buffer<Place> places_;
  Buffer<Host> hosts_;
  Buffer<Guest> guests_;
  Index free_ = kNone;  // the first of the guests that have left
  Buffer<Blame> blames_;
  HashTable twins_;
};

}  // namespace rainbow
