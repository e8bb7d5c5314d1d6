// Where each color occurs in an order, and what a move would do to its earliness.
//
// A move cuts the order into a few pieces, and joins them anew. Two occurrences within one piece
// keep their distance, so only the `at_most` at each end of a piece need a look, however long it
// is.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "order.hpp"

namespace rainbowpath::ordering {

class Tracks {
 public:
  // Only the `watched` colors are kept up, and `affected` lists them in this order.
  Tracks(const Order& order, std::vector<int> watched);

  // For a hard color that counts time, each early step adds one mean slot, so that none is tiny.
  int64_t earliness(int color) const { return tracks_[color].earliness; }
  // The colors whose earliness or slots the move may change.
  std::span<const int> affected(const Move& move, Meter& meter);
  int64_t change(int color, const Move& move, Meter& meter);
  // After `change` of each affected color, and before the order itself makes the move.
  void apply(const Move& move, std::span<const int> colors, Meter& meter);
  // After the order has made the move.
  void recount(const Move& move, Meter& meter);
  // Adds the slots of the color's early occurrences, and of those that make them early.
  void list_early(int color, std::vector<int>& slots) const;

 private:
  static constexpr int kBlock = 8;  // So many counts are added by one instruction.
  using Counts = std::array<uint16_t, kBlock>;
  struct Track {
    std::vector<int> slots;
    const Counts* counts = nullptr;  // By slot. Only with few colors.
    int64_t earliness = 0, change = 0, surcharge = 0, rest = 0;
    int rank = -1;  // Among the watched.
    int at_most = 1;
    bool timed = false;
    uint64_t seen = 0;
  };
  template <bool kTimed>
  class Pieces;

  template <bool kTimed>
  int64_t change_on(int color, const Move& move, Meter& meter) const;
  bool stays_clear(const Track& track, const Move& move) const;
  static int64_t change_by_reversal(const Track& track, int low, int high, int mirror);
  static int64_t change_by_swap(const Track& track, int low, int high, int first, int last);
  int index_of(const Track& track, int slot) const;
  bool carries(int kind, int color) const;
  void note(int kind);
  void note_following(const Move& move, int cut, Meter& meter);
  void move_slots(int color, const Move& move);

  const Order& order_;
  const Problem& problem_;
  std::vector<Track> tracks_;
  std::vector<int> watched_, affected_;
  uint64_t stamp_ = 0;
  std::vector<std::vector<int64_t>> starts_;  // By clock from 1, when each slot starts.
  std::vector<int64_t> longest_;              // By clock from 1, the longest rest.
  // With few colors, in blocks by rank: how often each occurs before a slot, and in a kind.
  size_t blocks_ = 0;
  std::vector<Counts> before_, carried_;
  std::vector<uint64_t> ranks_of_;  // By kind, as bits.
};

}  // namespace rainbowpath::ordering
