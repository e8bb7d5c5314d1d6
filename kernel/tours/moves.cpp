#include "moves.hpp"

#include <algorithm>

namespace rainbowpath::touring {

bool Moves::propose(Change& change) {
  const int at = random_.below(tour_.length());
  if (random_.percent(10)) {
    // Nodes are dropped or, if there are none between, a parallel arc is taken.
    const int dropped = random_.percent(70) ? 1 : random_.mostly_small(tour_.length());
    return join(change, at, {}, at + 1 + dropped);
  }
  const int node = neighbor(tour_.node(at));
  if (node == kNone) return false;
  const int other = tour_.position(node);
  return other == kNone ? add(change, at, node) : reorder(change, at, other);
}

int Moves::neighbor(int node) {
  const auto arcs = problem_.arcs_from(node);
  const int count = static_cast<int>(arcs.size());
  if (!count) return kNone;
  const int rank =
      random_.percent(85) ? random_.below(std::min(count, 8)) : random_.mostly_small(count);
  return problem_.arcs[arcs[rank]].head;
}

// Visits a node just after or just before a position.
bool Moves::add(Change& change, int at, int node) {
  const bool after = random_.percent(50);
  const int kind = random_.below(10);
  const int dropped = kind < 6 ? 0 : kind < 9 ? 1 : 1 + random_.mostly_small(tour_.length());
  const int from = after ? at : at - 1 - dropped, to = from + 1 + dropped;
  if (kind == 0 || (dropped && random_.percent(25))) {
    const int next = neighbor(node);
    if (next == kNone || tour_.position(next) != kNone) return false;
    return join(change, from, {visit(after ? node : next), visit(after ? next : node)}, to);
  }
  if (kind > 2) return join(change, from, {visit(node)}, to);
  // A node elsewhere makes room for it.
  const int gone = random_.below(tour_.length());
  if (gone > to) return join(change, from, {visit(node), {to, gone - 1}}, gone + 1);
  return gone < from && join(change, gone - 1, {{gone + 1, from}, visit(node)}, to);
}

// Makes neighbors of the nodes at two positions.
bool Moves::reorder(Change& change, int at, int other) {
  const int low = std::min(at, other), high = std::max(at, other), kind = random_.below(10);
  if (kind < 2) return high > low + 1 && join(change, low, {{high, low + 1}}, high + 1);
  if (kind < 4) return high > low + 1 && join(change, low - 1, {{high - 1, low}}, high);
  if (kind == 4) {  // The other changes places with a neighbor.
    const int beside = at + (random_.percent(50) ? 1 : -1);
    const int a = std::min(beside, other), b = std::max(beside, other);
    return b > a + 1 && join(change, a - 1, {{b, b}, {a + 1, b - 1}, {a, a}}, b + 1);
  }
  // A stretch that the other begins or ends is moved. A long one must fit at both ends.
  const bool after = random_.percent(50);
  const int beside = after ? at + 1 : at - 1;
  if (beside < 0) return false;
  int end = other + random_.below(3) * (random_.below(3) - 1);
  if (kind > 7) {
    const int node = neighbor(tour_.node(beside));
    end = node == kNone ? kNone : tour_.position(node);
  }
  return after ? relocate(change, at, {other, end}) : relocate(change, beside, {end, other});
}

bool Moves::relocate(Change& change, int after, Piece piece) {
  const int low = std::min(piece.first, piece.last), high = std::max(piece.first, piece.last);
  if (low > after + 1) return join(change, after, {piece, {after + 1, low - 1}}, high + 1);
  return high < after && join(change, low - 1, {{high + 1, after}, piece}, after + 1);
}

// The pieces take the place of all that lies between two positions.
bool Moves::join(Change& change, int from, std::initializer_list<Piece> pieces, int to) {
  if (from < 0 || to > tour_.length()) return false;
  change.from = from;
  change.to = to;
  change.cost = -tour_.cost(from, to);
  change.value = -tour_.value(from + 1, to - 1);
  count_ = 0;
  int tail = tour_.node(from);
  for (const Piece& piece : pieces) {
    const bool is_new = piece.node != kNone;
    if (!link(change, tail, is_new ? piece.node : tour_.node(piece.first), count_)) return false;
    pieces_[count_++] = piece;
    if (is_new) {
      change.value += tour_.value_of(tail = piece.node);
      continue;
    }
    if (!tour_.can_go(piece.first, piece.last)) return false;
    tail = tour_.node(piece.last);
    change.cost += tour_.cost(piece.first, piece.last);
    change.value +=
        tour_.value(std::min(piece.first, piece.last), std::max(piece.first, piece.last));
  }
  return link(change, tail, tour_.node(to), count_);
}

bool Moves::link(Change& change, int tail, int head, int index) {
  int arc = problem_.arc_between(tail, head);
  if (arc == kNone) return false;
  if (problem_.has_parallel) arc += random_.mostly_small(problem_.count_parallel(arc));
  links_[index] = arc;
  change.cost += double(problem_.arcs[arc].cost);
  return true;
}

void Moves::spell_out(Change& change) const {
  const std::vector<int>& old = tour_.arcs();
  change.arcs.clear();
  for (int index = 0; index < count_; ++index) {
    const auto [first, last, node] = pieces_[index];
    change.arcs.push_back(links_[index]);
    for (int at = first; at < last; ++at) change.arcs.push_back(old[at]);
    for (int at = first; at > last; --at) change.arcs.push_back(problem_.reverse(old[at - 1]));
  }
  change.arcs.push_back(links_[count_]);
}

}  // namespace rainbowpath::touring
