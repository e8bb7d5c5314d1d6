// Small changes to a tour, each priced in constant time. Most begin with a cheap arc that is new.
#pragma once

#include <array>
#include <initializer_list>

#include "tour.hpp"

namespace rainbowpath::touring {

class Moves {
 public:
  Moves(const Problem& problem, const Tour& tour, Random& random)
      : problem_(problem), tour_(tour), random_(random) {}

  // Fills in all of a change but its arcs. Returns false if the move that was drawn is impossible.
  bool propose(Change& change);
  // Adds the arcs of the latest proposal.
  void spell_out(Change& change) const;

 private:
  // The stretch between two positions, backwards if `first` is the later one, or else a new node.
  struct Piece {
    int first, last, node = kNone;
  };
  static Piece visit(int node) { return {0, 0, node}; }

  int neighbor(int node);
  bool add(Change& change, int at, int node);
  bool reorder(Change& change, int at, int other);
  bool relocate(Change& change, int after, Piece piece);
  bool join(Change& change, int from, std::initializer_list<Piece> pieces, int to);
  bool link(Change& change, int tail, int head, int index);

  const Problem& problem_;
  const Tour& tour_;
  Random& random_;
  std::array<Piece, 3> pieces_;
  std::array<int, 4> links_;  // the arc into each piece, and that out of the last
  int count_ = 0;
};

}  // namespace rainbowpath::touring
