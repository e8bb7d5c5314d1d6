// The flat problem of a tour. It is read-only, so threads share it.
//
// A tour is a path from the source to the target, which differ: a round trip ends at a copy.
#pragma once

#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "../orders/meter.hpp"
#include "../orders/random.hpp"

namespace rainbowpath::touring {

using ordering::Meter;
using ordering::Random;

inline constexpr int kNone = -1;

struct Arc {
  int tail, head;
  int set;     // its own colors, with those of its head
  int origin;  // the edge that it stands for
  int64_t cost;
};

struct Coloring {
  std::vector<int> r, at_most;
  std::vector<std::vector<int>> sets;
  std::vector<std::pair<int, int>> opening;  // colors that are live at the source, with their ages
};

// The arcs by tail. Those of a node are in the order of the input.
class Adjacency {
 public:
  Adjacency(int nodes, std::span<const Arc> arcs);

  std::span<int> from(int node) { return {ids_.data() + starts_[node], count(node)}; }
  std::span<const int> from(int node) const { return {ids_.data() + starts_[node], count(node)}; }

 private:
  std::size_t count(int node) const { return starts_[node + 1] - starts_[node]; }

  std::vector<int> starts_, ids_;
};

// What is left of the budget after the cheapest way to each node, or -1 if that is too dear.
std::vector<int64_t> budget_left(int nodes, std::span<const Arc> arcs, int start, int64_t budget);

class Problem {
 public:
  // The arcs are sorted by tail, head and cost.
  Problem(std::vector<Arc> arcs, std::vector<double> values, Coloring coloring, int source,
          int target, int64_t budget);

  int nodes() const { return static_cast<int>(values.size()); }
  // Cheapest first.
  std::span<const int> arcs_from(int node) const { return leaving_.from(node); }
  // The cheapest arc, or kNone. Those that are parallel to it follow it.
  int arc_between(int tail, int head) const {
    return matrix_.empty() ? find(tail, head) : matrix_[std::size_t(tail) * nodes() + head];
  }
  int count_parallel(int cheapest) const;
  // The arc that a reversed stretch takes instead, or kNone.
  int reverse(int arc) const { return reverses_[arc]; }
  bool fits(std::span<const int> tour) const;

  const std::vector<Arc> arcs;
  const std::vector<double> values;
  const Coloring coloring;
  const int source, target;
  const int64_t budget;
  int longest_r = 0;
  bool has_parallel = false;

 private:
  int find(int tail, int head) const;

  Adjacency leaving_;
  std::vector<int> firsts_;  // by node, its first arc
  std::vector<int> matrix_;  // empty if the graph is large and sparse
  std::vector<int> reverses_;
};

}  // namespace rainbowpath::touring
