// Representative families, computed lazily.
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
//
// A penalty is blamed as a block is. The route has the occurrences that caused it, at least as
// recent, so it pays no less than its stand-in.
#pragma once

#include "hash_table.hpp"
#include "tree.hpp"

namespace rainbow {

// A length limit is blamed like a color. A host with that blame is no longer than its guests.
inline constexpr Index kLength = kNone;

// The `count` newest occurrences of a color in a label.
struct Blame {
  Index label, color, count;
};

struct ParkingRules {
  bool on;        // or else only equal states are merged
  bool limited;   // whether a shorter label can be better
  bool pairs;     // see find_host
  bool any_cost;  // whether a host may cost more than its guests, which voids the proof
  Index most_scanned;
  Index most_labels;  // at a place; a limit voids the proof too
};

template <class Cost, class Occ>
class Parking {
  using Label = typename Tree<Cost, Occ>::Label;
  using Child = typename Tree<Cost, Occ>::Child;

 public:
  Parking(Budget& budget, Clock& clock, const Tree<Cost, Occ>& tree, ParkingRules rules)
      : clock_(clock),
        tree_(tree),
        rules_(rules),
        hosts_(budget),
        guests_(budget),
        blames_(budget),
        twins_(budget) {}

  void open(Index places) { hosts_.assign_zeros(places); }
  Index hosts_at(Index place) const { return hosts_[place].count; }

  void add_host(Index id, Index place) {
    tree_[id].next_host = std::exchange(hosts_[place].newest, id);
    ++hosts_[place].count;
  }

  // Parks or drops the child if it can.
  //
  // With `pairs`, the states at a place differ in one occurrence only, which expires with the next
  // step, and a step has one color. Any step is then open to one of two different states, so no
  // third label is needed, and the search takes linear time.
  bool find_host(const Child& child) {
    Hosts& hosts = hosts_[child.place];
    // At a crowded place where few labels stay parked, only equal states are looked for.
    if (!rules_.on || (crowded(hosts) && std::cmp_less(hosts.spared, hosts.count))) return false;
    std::uint32_t colors = child.parent.colors;
    child.step.for_each([&](Index color) { colors |= bit(color); });
    const Label* cheaper = nullptr;
    Index id = hosts.newest;
    for (Index left = std::min(hosts.count, rules_.most_scanned); left; --left) {
      const Label& host = tree_[id];
      Index host_id = std::exchange(id, host.next_host);
      clock_.tick(25);
      if (host.cost > child.cost && !rules_.any_cost) continue;
      if (!(host.blamed & ~colors) && covers(host, child)) {
        park(child, host_id);
        ++hosts.spared;
        return true;
      }
      if (!rules_.pairs || (rules_.limited && host.length > child.length())) continue;
      if (cheaper && !same_state(cheaper->state(), host.state())) {
        if (rules_.limited) blame({child.candidate.parent, kLength, 1});
        return true;
      }
      cheaper = &host;
    }
    return false;
  }

  // Parks or drops a draft under a label with the same state, where a scan may have missed one.
  bool find_twin(const Label& draft, Index place) {
    if (rules_.on && !crowded(hosts_[place])) return false;
    clock_.tick(120);
    auto stands_in = [&](Index id) {
      const Label& other = tree_[id];
      bool length_matters = rules_.limited && (other.length_blamed || !rules_.on);
      return tree_.place_of(other) == place && (other.cost <= draft.cost || rules_.any_cost) &&
             !(length_matters && other.length > draft.length) &&
             same_state(other.state(), draft.state());
    };
    Index twin =
        twins_.find_or_add(hash_state(draft.state(), place), tree_.next_id(), clock_, stands_in);
    if (twin != kNone && rules_.on) park(tree_.child_of({draft.parent, draft.move}), twin);
    return twin != kNone;
  }

  void each_guest(const Label& host, auto visit) const {
    for (Index id = host.first_guest; id != kNone; id = guests_[id].next) {
      visit(guests_[id].candidate);
    }
  }

  // It takes effect in `spread`.
  void blame(Blame blame) {
    if (blame.count && rules_.on) blames_.push_back(blame);
  }

  // Marks the blamed labels and their ancestors, and calls `release` with each guest that must go.
  void spread(auto release) {
    while (!blames_.empty()) {
      for (Blame blame = blames_.pop_back(); blame.count && blame.label != kNone && mark(blame);) {
        Label& label = tree_[blame.label];
        recheck_guests(label, blame, release);
        blame.label = label.parent;
        if (blame.color != kLength && label.parent != kNone) {
          Step step = tree_.heuristic.step(tree_.rules, tree_.heuristic.move(label.move));
          blame.count = inherited(step, blame.color, blame.count);
        }
      }
    }
  }

 private:
  struct Guest {
    Candidate candidate;
    Index next;
  };
  struct Hosts {
    Index newest, count;
    std::int32_t spared;  // guests that a scan has parked here, less those that came back
  };

  bool crowded(Hosts hosts) const { return hosts.count >= rules_.most_scanned; }

  // Calls `visit` with each blamed occurrence and its rank by age among those of its color, until
  // that returns false.
  bool all_blames(const Label& host, auto visit) const {
    if (!host.blamed) return true;
    auto state = host.state();
    for (Index i = 0; i < state.size(); ++i) {
      if (!state[i].blamed) continue;
      Index rank = 1;
      if (tree_.rules.at_most(state[i].color) > 1) {
        for (Index j = 0; j < i; ++j) rank += state[j].color == state[i].color;
      }
      clock_.tick(state.size() / 4);
      if (!visit(state[i], rank)) return false;
    }
    return true;
  }

  // How many of the `count` newest occurrences of a color were there before the step.
  static Index inherited(Step step, Index color, Index count) {
    return count - std::min(count, step.count(color));
  }

  bool covers(const Label& host, const Child& child) const {
    if (host.length_blamed && host.length > child.length()) return false;
    return all_blames(host, [&](Occ blamed, Index rank) {
      Index count = inherited(child.step, blamed.color, rank);
      return holds(child.parent.state(), blamed.color, count,
                   life_before(tree_.rules, child.step, blamed));
    });
  }

  void park(const Child& child, Index host_id) {
    Label& host = tree_[host_id];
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
    blame({guest.candidate.parent, color, count});
  }

  // Returns whether this is news. If not, the ancestors know it as well.
  bool mark(Blame blame) {
    Label& label = tree_[blame.label];
    clock_.tick(50 + label.size);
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

  void recheck_guests(Label& host, Blame blame, auto release) {
    for (Index* link = &host.first_guest; *link != kNone;) {
      Guest& guest = guests_[*link];
      Child child = tree_.child_of(guest.candidate);
      clock_.tick(90);
      if (covers(host, child)) {
        pass_on(child, blame.color, blame.count);
        link = &guest.next;
      } else {
        release(guest.candidate);
        --hosts_[child.place].spared;
        *link = guest.next;
      }
    }
  }

  Clock& clock_;
  const Tree<Cost, Occ>& tree_;
  const ParkingRules rules_;
  Buffer<Hosts> hosts_;  // by place
  Buffer<Guest> guests_;
  Buffer<Blame> blames_;
  HashTable twins_;
};

}  // namespace rainbow
