// A* over labels, with representative families that are computed lazily.
//
// An expanded label records which of its occurrences have blocked some continuation: its blame.
// A label that costs no less, and has for each of those an occurrence that is at least as recent,
// is blocked wherever the first has been blocked so far, so it has nothing to add. It is parked
// under that host, and comes back if the host's blame outgrows it. Parking relies on the guest's
// own occurrences, so they are blamed in its ancestors.
//
// This keeps a true bound in the queue. Follow an optimal route while standing in for it with an
// expanded label that costs no more and whose blamed occurrences the route has too. The route's
// next move cannot have been blocked there. So it is still queued, or it led to a label that was
// expanded or parked, and that label or its host is the next stand-in.
#pragma once

#include "engine.hpp"
#include "guide.hpp"
#include "table.hpp"

namespace rainbow {

template <class Cost, class Occ>
class LabelSearch final : public Engine<Cost> {
  using Engine<Cost>::clock;
  using State = std::span<const Occ>;

 public:
  LabelSearch(const Terrain<Cost>& terrain, Guide<Cost>& guide, const Rulebook& rules,
              const Tuning& tuning)
      : Engine<Cost>(terrain.budget),
        terrain_(terrain),
        guide_(guide),
        rules_(rules),
        tuning_(tuning),
        limited_(terrain.limited() && !terrain.query.exact),
        pairs_(tuning.pairs && terrain.query.two_suffice && !rules.guarded()),
        words_(terrain.budget),
        hosts_(terrain.budget),
        guests_(terrain.budget),
        blames_(terrain.budget),
        queue_(terrain.budget),
        twins_(terrain.budget) {}

  void advance(Work work, Cost ceiling) override {
    ceiling_ = ceiling;
    if (words_.empty()) {
      Work until = clock.now() + work;
      if (!guide_.prepare(clock, until)) return;
      this->warm_up = clock.now();
      add_root();
    }
    for (Work until = clock.now() + work; !this->finished && clock.now() < until;) {
      if (queue_.empty()) {
        this->finished = true;
      } else {
        auto [key, candidate] = queue_.pop();
        take(key, candidate);
      }
    }
  }

 private:
  static constexpr Index kLength = kNone;  // blamed like a color
  static constexpr Index kAlone = Index{1} << 31;

  // Its state follows it in memory.
  struct Label {
    Cost cost;
    Index parent, move, length;
    Index next_host, first_guest;
    std::uint32_t colors, blamed;  // one bit for each color, modulo 32
    Index size : 31, length_blamed : 1;

    Occ* occurrences() { return reinterpret_cast<Occ*>(this + 1); }
    State state() const { return {reinterpret_cast<const Occ*>(this + 1), size}; }
  };

  // A label that is not built yet. With kAlone on its move, its next sibling is already queued.
  struct Candidate {
    Index parent, move;
  };
  struct Guest {
    Candidate candidate;
    Index next;
  };
  struct Hosts {
    Index newest, count;
    std::int32_t spared;  // guests that a scan has parked here, less those that came back
  };
  // The `count` newest occurrences of a color.
  struct Blame {
    Index label, color, count;
  };
  // A candidate, looked up.
  struct Child {
    Candidate candidate;
    const Label& parent;
    Step step;
    Cost cost;
  };

  static std::uint32_t bit(Index color) { return std::uint32_t{1} << (color & 31); }
  static std::size_t words_for(std::size_t occurrences) {
    return (sizeof(Label) + occurrences * sizeof(Occ) + 7) / 8;
  }
  Label& at(Index id) const { return *reinterpret_cast<Label*>(&words_[id]); }

  Child child_of(Candidate candidate) const {
    const Label& parent = at(candidate.parent);
    const Move<Cost>& move = guide_.move(candidate.move);
    return {candidate, parent, guide_.step(rules_, move), add(parent.cost, move.weight)};
  }

  void add_root() {
    if (guide_.start == kNone) {
      this->finished = true;
      return;
    }
    hosts_.assign_zeros(guide_.places());
    const Query& query = terrain_.query;
    Direction direction = guide_.direction;
    auto state = first_state<Occ>(rules_, direction ? query.back_opening : query.opening,
                                  terrain_.start(direction));
    Label& root = *new (words_.spare(words_for(state.size()))) Label{
        0, kNone, kNone, 0, kNone, kNone, 0, 0, static_cast<Index>(state.size()), false};
    std::copy(state.begin(), state.end(), root.occurrences());
    this->bound = guide_.distance(guide_.start, clock);
    expand(root, guide_.start);
  }

  void enqueue(Candidate candidate) {
    Cost key = add(at(candidate.parent).cost, guide_.move(candidate.move & ~kAlone).ahead);
    if (key < ceiling_) queue_.push(key, candidate);
  }

  void take(Cost key, Candidate candidate) {
    this->bound = std::max(this->bound, key);
    if (key >= ceiling_ || key == kOverflow<Cost>) {
      this->finished = true;
      return;
    }
    clock.tick(80);
    bool alone = candidate.move & kAlone;
    candidate.move &= ~kAlone;
    const Move<Cost>& move = guide_.move(candidate.move);
    if (!alone && !move.last) enqueue({candidate.parent, candidate.move + 1});
    if (!move.settled) {
      Cost distance = guide_.distance(move.place, clock);
      if (distance == kInfinite<Cost>) return;
      Cost true_key = add(at(candidate.parent).cost, add(move.weight, distance));
      if (true_key > key) return queue_.push(true_key, {candidate.parent, candidate.move | kAlone});
    }
    admit(child_of(candidate), move);
    while (!blames_.empty()) blame(blames_.pop_back());
  }

  // Parking comes first, even for a child that is blocked. If a host covers it, getting past the
  // block would be of no use, so nothing need be blamed for the block.
  void admit(const Child& child, const Move<Cost>& move) {
    Index place = move.place;
    if ((worth_a_scan(hosts_[place]) && find_host(child, place)) || blocked(child, move)) return;
    Candidate candidate = child.candidate;
    Label& label = build(child);
    if (!tuning_.parking || hosts_[place].count >= tuning_.most_scanned) {
      Index twin = find_twin(label, place);
      if (twin != kNone) {
        if (tuning_.parking) park(child_of(candidate), twin);
        return;
      }
    }
    expand(label, place);
  }

  // At a crowded place where few labels stay parked, only equal states are looked for.
  bool worth_a_scan(Hosts hosts) const {
    bool pays = std::cmp_greater_equal(hosts.spared, hosts.count);
    return tuning_.parking && (hosts.count < tuning_.most_scanned || pays);
  }

  // Whether the parent forbids this child. If so, the cause is blamed.
  bool blocked(const Child& child, const Move<Cost>& move) {
    Index parent = child.candidate.parent;
    bool found = false;
    child.step.for_each([&](Index color) {
      Index adds = child.step.count(color), room = rules_.at_most(color);
      Index count = adds > room ? 0 : room - adds + 1;
      if (found || (count && !(child.parent.colors & bit(color)))) return;
      found = holds(child.parent.state(), color, count, 1);
      if (found) blame_later({parent, color, count});
    });
    if (found || !limited_) return found;
    found = !terrain_.in_time(guide_.direction, guide_.node_after(move), child.parent.length + 1);
    if (found) blame_later({parent, kLength, 1});
    return found;
  }

  // Parks or drops the child if it can.
  //
  // Where the states at a place differ in one occurrence only, which expires with the next step,
  // and a step has one color, any step is open to one of two different states. So no third label
  // is needed, and the search takes linear time.
  bool find_host(const Child& child, Index place) {
    std::uint32_t colors = child.parent.colors;
    child.step.for_each([&](Index color) { colors |= bit(color); });
    Index id = hosts_[place].newest, most = std::min(hosts_[place].count, tuning_.most_scanned);
    const Label* cheaper = nullptr;
    for (Index tried = 0; tried < most; ++tried, id = at(id).next_host) {
      const Label& host = at(id);
      clock.tick(25);
      if (host.cost > child.cost) continue;
      if (!(host.blamed & ~colors) && covers(host, child)) {
        park(child, id);
        ++hosts_[place].spared;
        return true;
      }
      if (pairs_ && !(limited_ && host.length > child.parent.length + 1)) {
        if (cheaper && !same_state(cheaper->state(), host.state())) {
          if (limited_) blame_later({child.candidate.parent, kLength, 1});
          return true;
        }
        cheaper = &host;
      }
    }
    return false;
  }

  Index find_twin(const Label& label, Index place) {
    clock.tick(120);
    return twins_.find_or_add(
        hash_state(label.state(), place), words_.size(), clock, [&](Index id) {
          const Label& other = at(id);
          Index other_place = other.parent == kNone ? guide_.start : guide_.move(other.move).place;
          bool length_matters = limited_ && (other.length_blamed || !tuning_.parking);
          return other_place == place && other.cost <= label.cost &&
                 !(length_matters && other.length > label.length) &&
                 same_state(other.state(), label.state());
        });
  }

  // Calls `visit` with each blamed occurrence and its rank by age among those of its color, until
  // that returns false.
  bool all_blames(const Label& host, auto visit) const {
    if (!host.blamed) return true;
    State state = host.state();
    for (Index i = 0; i < state.size(); ++i) {
      if (!state[i].blamed) continue;
      Index rank = 1;
      if (rules_.at_most(state[i].color) > 1) {
        for (Index j = 0; j < i; ++j) rank += state[j].color == state[i].color;
      }
      if (!visit(state[i], rank)) return false;
    }
    return true;
  }

  // How many of the `count` newest occurrences of a color were there before the step.
  static Index inherited(Step step, Index color, Index count) {
    return count - std::min(count, step.count(color));
  }

  bool matches(const Child& child, Occ blamed, Index rank) const {
    Index count = inherited(child.step, blamed.color, rank);
    return holds(child.parent.state(), blamed.color, count, blamed.life + !blamed.lasting());
  }

  bool covers(const Label& host, const Child& child) const {
    if (host.length_blamed && host.length > child.parent.length + 1) return false;
    return all_blames(host, [&](Occ blamed, Index rank) { return matches(child, blamed, rank); });
  }

  void park(const Child& child, Index host_id) {
    Label& host = at(host_id);
    guests_.push_back({child.candidate, host.first_guest});
    host.first_guest = guests_.size() - 1;
    if (host.length_blamed) pass_on(child, kLength, 1);
    all_blames(host, [&](Occ blamed, Index rank) {
      pass_on(child, blamed.color, rank);
      return true;
    });
  }

  // Blames in a guest's parent what its host is blamed for.
  void pass_on(const Child& guest, Index color, Index count) {
    if (color != kLength) count = inherited(guest.step, color, count);
    blame_later({guest.candidate.parent, color, count});
  }

  void blame_later(Blame blame) {
    if (blame.count && tuning_.parking) blames_.push_back(blame);
  }

  // Marks a label and its ancestors, and tests their guests again.
  void blame(Blame blame) {
    while (blame.count && blame.label != kNone && mark(blame)) {
      Label& label = at(blame.label);
      recheck_guests(label, blame);
      blame.label = label.parent;
      if (blame.color != kLength && label.parent != kNone) {
        Step step = guide_.step(rules_, guide_.move(label.move));
        blame.count = inherited(step, blame.color, blame.count);
      }
    }
  }

  // Returns whether this is news. If not, the ancestors know it as well.
  bool mark(Blame blame) {
    Label& label = at(blame.label);
    clock.tick(50 + label.size);
    bool news = false;
    if (blame.color == kLength) {
      news = !label.length_blamed;
      label.length_blamed = true;
      return news;
    }
    label.blamed |= bit(blame.color);
    for (Occ* occurrence = label.occurrences(); blame.count; ++occurrence) {
      assert(occurrence < label.occurrences() + label.size);
      if (occurrence->color != blame.color) continue;
      news |= !std::exchange(occurrence->blamed, true);
      --blame.count;
    }
    return news;
  }

  void recheck_guests(Label& host, Blame blame) {
    for (Index* link = &host.first_guest; *link != kNone;) {
      Guest& guest = guests_[*link];
      Child child = child_of(guest.candidate);
      clock.tick(90);
      if (covers(host, child)) {
        pass_on(child, blame.color, blame.count);
        link = &guest.next;
      } else {
        enqueue({guest.candidate.parent, guest.candidate.move | kAlone});
        --hosts_[guide_.move(guest.candidate.move).place].spared;
        *link = guest.next;
      }
    }
  }

  // Writes the label just past the end of the others. `expand` keeps it.
  Label& build(const Child& child) {
    Candidate candidate = child.candidate;
    Cost cost = child.cost;
    void* room = words_.spare(words_for(child.parent.size + child.step.size()));
    const Label& parent = at(candidate.parent);
    Label& label = *new (room) Label{
        cost, candidate.parent, candidate.move, parent.length + 1, kNone, kNone, 0, 0, 0, false};
    label.size = extend(rules_, parent.state(), child.step, label.occurrences());
    clock.tick(60 + 2 * label.size);
    return label;
  }

  void expand(Label& label, Index place) {
    Index id = words_.size();
    words_.grow(words_for(label.size));
    ++this->labels;
    for (Occ occurrence : label.state()) label.colors |= bit(occurrence.color);
    label.next_host = std::exchange(hosts_[place].newest, id);
    ++hosts_[place].count;
    if (place == guide_.goal && fits_history(id)) return finish(id);
    Index move = guide_.first_move(place, clock);
    if (move != kNone) enqueue({id, move});
  }

  // A backward search meets the history at its goal.
  bool fits_history(Index id) {
    if (guide_.direction == kForward) return true;
    const Ages& history = terrain_.query.history;
    for (auto next = history.begin(); next != history.end(); ++next) {
      auto [color, age] = *next;
      auto newer =
          std::count_if(history.begin(), next, [&](auto o) { return o.first == next->first; });
      Index count = rules_.at_most(color) - static_cast<Index>(newer);
      Index life = rules_.life(color) == kForever ? 1 : age;
      clock.tick(history.size());
      if (holds(at(id).state(), color, count, life)) {
        blame_later({id, color, count});
        return false;
      }
    }
    return true;
  }

  void finish(Index id) {
    std::vector<Index> arcs;
    for (; at(id).parent != kNone; id = at(id).parent) {
      arcs.push_back(guide_.arc_of(guide_.move(at(id).move)));
    }
    if (guide_.direction == kForward) std::reverse(arcs.begin(), arcs.end());
    this->route = std::move(arcs);
    this->finished = true;
  }

  const Terrain<Cost>& terrain_;
  Guide<Cost>& guide_;
  const Rulebook& rules_;
  const Tuning& tuning_;
  const bool limited_, pairs_;
  Cost ceiling_ = kInfinite<Cost>;

  Buffer<std::uint64_t> words_;  // the expanded labels; a label's number is its first word
  Buffer<Hosts> hosts_;          // by place
  Buffer<Guest> guests_;
  Buffer<Blame> blames_;
  Queue<Cost, Candidate> queue_;
  Table twins_;  // for places with too many labels to scan
};

}  // namespace rainbow
