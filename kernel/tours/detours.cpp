#include "detours.hpp"

#include <algorithm>
#include <functional>

namespace rainbowpath::touring {
namespace {

constexpr int kMostLookedBack = 32;
constexpr int kFewSettled = 50;

}  // namespace

bool Detours::propose(Change& change, Meter& meter) {
  ++detour_;
  change.from = random_.below(tour_.length());
  change.to = change.from + 1 + random_.mostly_small(tour_.length() - change.from);
  change.arcs.clear();
  most_settled_ = kFewSettled + random_.mostly_small(2 * problem_.nodes());
  for (int legs = random_.percent(80) ? 1 + random_.mostly_small(4) : 0; legs; --legs) {
    if (!add_leg(change, random_.mostly_small(32), false, meter)) return false;
  }
  most_settled_ *= 2;
  if (!add_leg(change, random_.mostly_small(2), true, meter)) return false;
  change.cost = -tour_.cost(change.from, change.to);
  change.value = -tour_.value(change.from + 1, change.to);
  for (int id : change.arcs) {
    change.cost += double(problem_.arcs[id].cost);
    change.value += tour_.value_of(problem_.arcs[id].head);
  }
  return true;
}

// Goes on to a node of value or, if returning, to the rest of the tour. The nearest few of those
// are skipped, as long as there are others.
bool Detours::add_leg(Change& change, int skipped, bool returning, Meter& meter) {
  const int start =
      change.arcs.empty() ? tour_.node(change.from) : problem_.arcs[change.arcs.back()].head;
  labels_[start] = {0, kNone, ++leg_, detour_};
  queue_.assign(1, {0, start});
  int end = kNone;
  for (int left = most_settled_; left && skipped >= 0 && !queue_.empty();) {
    std::ranges::pop_heap(queue_, std::greater());
    const auto [cost, node] = queue_.back();
    queue_.pop_back();
    if (cost > labels_[node].cost) continue;
    --left;
    const bool rejoins = tour_.position(node) >= change.to;
    if (returning ? rejoins : node != start && problem_.values[node] > 0) {
      end = node;
      --skipped;
    }
    if (!rejoins && skipped >= 0) relax(change, node, returning, meter);
  }
  if (end == kNone) return false;
  follow(change, end);
  if (returning) change.to = tour_.position(end);
  return true;
}

void Detours::relax(const Change& change, int node, bool returning, Meter& meter) {
  const auto arcs = problem_.arcs_from(node);
  meter.spend(10 + 3 * std::ssize(arcs));
  for (int id : arcs) {
    const Arc& arc = problem_.arcs[id];
    const double cost = labels_[node].cost + double(arc.cost);
    if (cost > double(problem_.budget)) break;
    Label& label = labels_[arc.head];
    if (label.detour == detour_ || (label.leg == leg_ && label.cost <= cost)) continue;
    const int at = tour_.position(arc.head);
    if (at != kNone && (at <= change.from || (at >= change.to && !returning))) continue;
    if (blocked(change, arc)) continue;
    label = {cost, id, leg_, label.detour};
    queue_.emplace_back(cost, arc.head);
    std::ranges::push_heap(queue_, std::greater());
  }
}

// Looks back over this leg, the legs before it and the tour. What it misses is counted later.
bool Detours::blocked(const Change& change, const Arc& arc) const {
  const Coloring& coloring = problem_.coloring;
  for (int color : coloring.sets[arc.set]) {
    int room = coloring.at_most[color], node = arc.tail;
    int in_detour = static_cast<int>(change.arcs.size()), in_tour = change.from;
    for (int left = std::min(coloring.r[color], kMostLookedBack); left; --left) {
      int id = labels_[node].arc;
      if (id != kNone) {
        node = problem_.arcs[id].tail;
      } else if (in_detour || in_tour) {
        id = in_detour ? change.arcs[--in_detour] : tour_.arcs()[--in_tour];
      } else {
        break;
      }
      for (int other : coloring.sets[problem_.arcs[id].set]) room -= other == color;
      if (room <= 0) return true;
    }
  }
  return false;
}

void Detours::follow(Change& change, int node) {
  const auto before = std::ssize(change.arcs);
  for (; labels_[node].arc != kNone; node = problem_.arcs[labels_[node].arc].tail) {
    labels_[node].detour = detour_;
    change.arcs.push_back(labels_[node].arc);
  }
  std::reverse(change.arcs.begin() + before, change.arcs.end());
}

}  // namespace rainbowpath::touring
