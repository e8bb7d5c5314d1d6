// The flat problem's graph and colors. It is read-only, so queries and threads share it.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "numbers.hpp"

namespace rainbow {

using Indexes = std::span<const Index>;

// Called now and then while a large network is built. It may throw.
using Check = std::function<void()>;

// The time that passes on one clock along an arc: before its step begins, and during it.
struct Span {
  Time before, during;
};

// How long a color rests, and whether a step may come early at a penalty.
//
// Clock 0 counts steps. An arc may take more or less than one, as long as no step begins later
// than the number of arcs before it says.
struct Rest {
  Time time;
  Index clock;
  bool soft;

  bool plain() const { return clock == 0 && !soft; }
};

// Colors, and the sets of them that arcs carry.
struct Coloring {
  std::vector<Index> r, at_most;
  std::vector<Index> set_starts;
  std::vector<Index> set_colors;  // sorted within a set; a color that is listed twice counts twice

  // Both are empty if all colors are hard, and each arc is one step.
  std::vector<Rest> rests;  // by color
  std::vector<Span> spans;  // by set and clock
  Index clocks = 0;
  // By color, the one whose occurrences block it. A probe has r = 0 and names another: it tests a
  // step that begins on this arc and ends on a later one. Empty if there is no probe.
  std::vector<Index> probed;

  bool timed() const { return clocks > 0; }
  Index tested(Index color) const { return color < probed.size() ? probed[color] : color; }
  bool plain(Index color) const { return color >= rests.size() || rests[color].plain(); }
  bool soft(Index color) const { return color < rests.size() && rests[color].soft; }
  Span span(Index set, Index color) const {
    return spans[std::size_t{set} * clocks + (color < rests.size() ? rests[color].clock : 0)];
  }
  Indexes set(Index id) const {
    return {set_colors.data() + set_starts[id], set_colors.data() + set_starts[id + 1]};
  }
};

template <class Cost>
struct Arc {
  Cost weight;
  Index head, set;
};

// The arcs as one direction of search sees them. An arc's position here is its slot.
template <class Cost>
struct Adjacency {
  Adjacency() = default;
  Adjacency(Index nodes, Indexes tails, Indexes heads, std::span<const Cost> weights, Indexes sets,
            const Check& check);

  std::span<const Arc<Cost>> from(Index node) const {
    return {arcs.data() + starts[node], arcs.data() + starts[node + 1]};
  }
  Index slot_of(const Arc<Cost>& arc) const { return static_cast<Index>(&arc - arcs.data()); }

  std::vector<Index> starts;
  std::vector<Arc<Cost>> arcs;
  std::vector<Index> ids;  // by slot, the arc's number in the input
};

enum Direction { kForward, kBackward };
inline Direction opposite(Direction direction) { return Direction(1 - direction); }

struct ArcList {
  Indexes tails, heads;
  Indexes sets;       // an arc's own colors with those of its head
  Indexes back_sets;  // an arc's own colors with those of its tail
};

template <class Cost>
struct Network {
  // `names` says which nodes are copies of one another. Empty means none are.
  Network(Index nodes, ArcList list, std::span<const Cost> weights, Coloring coloring,
          Indexes names, const Check& check);

  Index name(Index node) const { return names.empty() ? node : names[node]; }

  Index nodes;
  std::vector<Index> numbers;  // by the caller's number for a node, the one that is used here
  Adjacency<Cost> sides[2];
  std::vector<Index> heads, sets;  // by arc number, to judge a route from either direction
  std::vector<Cost> weights;
  std::vector<Cost> penalties;  // by color, for each unit of earliness; empty unless it is timed
  Coloring coloring;
  std::vector<Index> names;
  bool acyclic;
  // Only if it is acyclic and has a negative weight: the nodes, each tail before its heads.
  std::vector<Index> order;
};

}  // namespace rainbow
