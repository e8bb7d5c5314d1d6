#include "tracks.hpp"

#include <algorithm>
#include <array>
#include <bit>

namespace rainbowpath::ordering {
namespace {

constexpr int kLongestCounted = 5000;

}  // namespace

// A color's occurrences in an order that is put together from stretches of the present one.
template <bool kTimed>
class Tracks::Pieces {
 public:
  Pieces(const Tracks& owner, int color)
      : rest_(owner.problem_.rests[color]),
        starts_(kTimed ? owner.starts_[rest_.clock - 1].data() : nullptr),
        surcharge_(owner.tracks_[color].surcharge),
        at_most_(owner.problem_.colors[color].at_most),
        cyclic_(owner.problem_.cyclic) {}

  // Appends the slots in [first, end), of which the color has these. `longer` stretches them.
  void add(int first, int end, const int* slots, int count, bool reversed = false,
           int64_t longer = 0) {
    pieces_[size_] = {slots, count, reversed, reversed ? now_ + at(end) : now_ - at(first), longer};
    size_ += count > 0;
    total_ += count;
    now_ += at(end) - at(first) + longer;
  }

  // The earliness between different pieces or, with `all`, also within them.
  int64_t earliness(bool all, auto on_early) const {
    int64_t sum = 0, needed = rest_.time;
    int back = at_most_;
    if (cyclic_ && total_ && back > total_) {  // Whole laps lie between the two.
      const int laps = (back - 1) / total_;
      if (now_ && laps > needed / now_) return 0;
      back -= laps * total_;
      needed -= laps * now_;
    }
    for (int p = 0; p < size_; ++p) {
      const Piece& piece = pieces_[p];
      if (!kTimed && !all && back > 2 && gap(p, 0, 1) + back - 1 >= needed) continue;
      for (int k = 0, count = all ? piece.count : std::min(back, piece.count); k < count; ++k) {
        const int64_t early = needed - gap(p, k, back);
        sum += early > 0 ? early + surcharge_ : 0;
        if (early > 0) on_early(k, back);
      }
    }
    return sum;
  }
  int64_t earliness(bool all) const {
    return earliness(all, [](int, int) {});
  }

 private:
  struct Piece {
    const int* slots;
    int count;
    bool reversed;
    int64_t offset, longer;
  };

  int64_t at(int slot) const { return kTimed ? starts_[slot] : slot; }
  int64_t start(const Piece& p, int k) const {
    return p.reversed ? p.offset - at(p.slots[p.count - 1 - k] + 1) : p.offset + at(p.slots[k]);
  }
  int64_t end(const Piece& p, int k) const {
    if (p.reversed) return p.offset - at(p.slots[p.count - 1 - k]);
    return p.offset + at(p.slots[k] + 1) + p.longer;
  }

  // The time to an occurrence from the one that is `back` before it, or a whole rest if none is.
  int64_t gap(int p, int k, int back) const {
    int64_t time = start(pieces_[p], k);
    for (k -= back; k < 0; k += pieces_[p].count) {
      if (--p >= 0) continue;
      if (!cyclic_) return -k <= std::ssize(rest_.past) ? time - rest_.past.end()[k] : rest_.time;
      p = size_ - 1;
      time += now_;
    }
    return time - end(pieces_[p], k);
  }

  const Rest& rest_;
  const int64_t* starts_;
  const int64_t surcharge_;
  const int at_most_;
  const bool cyclic_;
  std::array<Piece, 6> pieces_;
  int size_ = 0, total_ = 0;
  int64_t now_ = 0;
};

Tracks::Tracks(const Order& order, std::vector<int> watched)
    : order_(order),
      problem_(order.problem),
      tracks_(problem_.colors.size()),
      watched_(std::move(watched)),
      starts_(problem_.takes.size(), std::vector<int64_t>(problem_.length + 1)),
      longest_(problem_.takes.size()) {
  for (int rank = 0; rank < std::ssize(watched_); ++rank) tracks_[watched_[rank]].rank = rank;
  if (watched_.size() <= kFewColors && problem_.length <= kLongestCounted) {
    blocks_ = (watched_.size() + kBlock - 1) / kBlock;
    before_.resize(blocks_ * (problem_.length + 1));
    carried_.resize(blocks_ * problem_.kinds());
    ranks_of_.resize(problem_.kinds());
    for (int kind = 0; kind < problem_.kinds(); ++kind) {
      for (int color : problem_.colors_of[kind]) {
        const int rank = tracks_[color].rank;
        if (rank < 0) continue;
        carried_[rank / kBlock * problem_.kinds() + kind][rank % kBlock] = 1;
        ranks_of_[kind] |= uint64_t{1} << rank;
      }
    }
  }
  Meter meter([] { return false; });
  recount({Move::kReverse, 0, problem_.length}, meter);
  for (int slot = 0; slot < problem_.length; ++slot) {
    for (int color : problem_.colors_of[order.kinds()[slot]]) tracks_[color].slots.push_back(slot);
  }
  std::vector<int64_t> means;
  for (size_t clock = 0; clock <= starts_.size(); ++clock)
    means.push_back(problem_.mean_take(clock));
  for (int color : watched_) {
    Track& track = tracks_[color];
    const Rest& rest = problem_.rests[color];
    if (blocks_) track.counts = &before_[track.rank / kBlock * (problem_.length + 1)];
    track.rest = rest.time;
    track.at_most = problem_.colors[color].at_most;
    track.timed = rest.clock;
    if (rest.clock) longest_[rest.clock - 1] = std::max(longest_[rest.clock - 1], rest.time);
    if (rest.clock && rest.penalty == 0) track.surcharge = std::min(means[rest.clock], rest.time);
    const auto total = [&](auto pieces) {
      pieces.add(0, problem_.length, track.slots.data(), track.slots.size());
      return pieces.earliness(true);
    };
    track.earliness =
        rest.clock ? total(Pieces<true>(*this, color)) : total(Pieces<false>(*this, color));
  }
}

std::span<const int> Tracks::affected(const Move& move, Meter& meter) {
  const bool is_stretch = move.type == Move::kReverse || move.type == Move::kRotate;
  if (blocks_ && (is_stretch || !starts_.empty())) return watched_;
  affected_.clear();
  const int gone = order_.kinds()[move.first], come = order_.kind_after(move, move.first);
  if (blocks_) {
    for (uint64_t ranks = ranks_of_[gone] ^ ranks_of_[come]; ranks; ranks &= ranks - 1) {
      affected_.push_back(watched_[std::countr_zero(ranks)]);
    }
    return affected_;
  }
  ++stamp_;
  if (is_stretch) {
    for (int slot = move.first; slot < move.end; ++slot) note(order_.kinds()[slot]);
    meter.spend(move.end - move.first);
  } else {
    note(gone);
    note(come);
    note_following(move, move.first, meter);
    if (move.type == Move::kSwap) note_following(move, move.end - 1, meter);
  }
  return affected_;
}

void Tracks::note(int kind) {
  for (int color : problem_.colors_of[kind]) {
    Track& track = tracks_[color];
    if (track.rank >= 0 && std::exchange(track.seen, stamp_) != stamp_) affected_.push_back(color);
  }
}

// An item of another duration changes the rest of each step that soon follows it.
void Tracks::note_following(const Move& move, int slot, Meter& meter) {
  const int length = problem_.length;
  for (size_t clock = 0; clock < starts_.size(); ++clock) {
    const std::vector<int64_t>& takes = problem_.takes[clock];
    if (takes[order_.kinds()[slot]] == takes[order_.kind_after(move, slot)]) continue;
    int64_t time = 0;
    for (int next = slot + 1; next < (problem_.cyclic ? slot + length : length); ++next) {
      if (time >= longest_[clock]) break;
      const int at = next < length ? next : next - length, kind = order_.kinds()[at];
      note(kind);
      time += std::min(takes[kind], takes[order_.kind_after(move, at)]);
      meter.spend(2);
    }
  }
}

int64_t Tracks::change(int color, const Move& move, Meter& meter) {
  Track& track = tracks_[color];
  meter.spend(blocks_ ? 1 : 5);
  if (track.timed) return track.change = change_on<true>(color, move, meter);
  const int low = index_of(track, move.first), high = index_of(track, move.end);
  if (move.type == Move::kReplace) return track.change = change_on<false>(color, move, meter);
  if (low == high || stays_clear(track, move)) return track.change = 0;
  // Away from the ends, the two most frequent moves need no pieces.
  const bool inside = low >= track.at_most && high + track.at_most <= std::ssize(track.slots);
  if (inside && move.type == Move::kReverse && high - low >= track.at_most) {
    return track.change = change_by_reversal(track, low, high, move.first + move.end - 1);
  }
  if (inside && move.type == Move::kSwap && high - low > 2 * track.at_most) {
    return track.change = change_by_swap(track, low, high, move.first, move.end - 1);
  }
  return track.change = change_on<false>(color, move, meter);
}

// A window can only become too full across a cut, and then has the color close to each side of it.
bool Tracks::stays_clear(const Track& track, const Move& move) const {
  const int64_t close = track.rest + 1 - track.at_most;
  if (track.at_most < 3 || track.earliness || move.type == Move::kSwap) return false;
  if (move.first < close || move.end + close > problem_.length) return false;
  const auto before = [&](int cut) { return index_of(track, cut) > index_of(track, cut - close); };
  if (move.type == Move::kReverse) return !before(move.first) && !before(move.end + close);
  return !before(move.first) && !before(move.middle) && !before(move.end);
}

// Each occurrence from `low` to `high` goes to `mirror` less its slot.
int64_t Tracks::change_by_reversal(const Track& track, int low, int high, int mirror) {
  const int *first = &track.slots[low], *last = &track.slots[high - 1], back = track.at_most;
  const auto early = [&](int gap) { return std::max<int64_t>(0, track.rest + 1 - gap); };
  int64_t change = 0;
  for (int k = 0; k < back; ++k) {
    const int before = first[k - back], after = last[back - k];
    change += early(mirror - last[-k] - before) - early(first[k] - before);
    change += early(after - (mirror - first[k])) - early(after - last[-k]);
  }
  return change;
}

// One occurrence leaves at one end of the stretch, and comes in at the other.
int64_t Tracks::change_by_swap(const Track& track, int low, int high, int first, int last) {
  const int *slots = track.slots.data(), back = track.at_most;
  if ((slots[low] == first) == (slots[high - 1] == last)) return 0;
  const auto early = [&](int gap) { return std::max<int64_t>(0, track.rest + 1 - gap); };
  // What one more occurrence adds between those that end at `left` and start at `right`.
  const auto added = [&](const int* left, int slot, const int* right) {
    int64_t sum = early(slot - left[1 - back]) + early(right[back - 1] - slot);
    for (int k = 0; k < back; ++k) sum -= early(right[k] - left[k + 1 - back]);
    for (int k = 0; k + 1 < back; ++k) sum += early(right[k] - left[k + 2 - back]);
    return sum;
  };
  if (slots[low] == first) {
    return added(slots + high - 1, last, slots + high) -
           added(slots + low - 1, first, slots + low + 1);
  }
  return added(slots + low - 1, first, slots + low) - added(slots + high - 2, last, slots + high);
}

template <bool kTimed>
int64_t Tracks::change_on(int color, const Move& move, Meter& meter) const {
  const Track& track = tracks_[color];
  const int* slots = track.slots.data();
  const int size = track.slots.size(), first = move.first, end = move.end, length = problem_.length;
  const int low = index_of(track, first), high = index_of(track, end);
  if (low == high && move.type != Move::kReplace && !(kTimed && move.type == Move::kSwap)) return 0;
  Pieces<kTimed> now(*this, color), then(*this, color);
  const auto keep = [&](Pieces<kTimed>& pieces, int from, int to, int a, int b) {
    pieces.add(from, to, slots + a, b - a);
  };
  keep(now, 0, first, 0, low);
  keep(then, 0, first, 0, low);
  if (move.type == Move::kSwap) {
    const int a = index_of(track, first + 1), b = index_of(track, end - 1);
    keep(now, first, first + 1, low, a);
    keep(then, end - 1, end, b, high);
    keep(now, first + 1, end - 1, a, b);
    keep(then, first + 1, end - 1, a, b);
    keep(now, end - 1, end, b, high);
    keep(then, first, first + 1, low, a);
  } else if (move.type == Move::kRotate) {
    const int middle = index_of(track, move.middle);
    keep(now, first, move.middle, low, middle);
    keep(now, move.middle, end, middle, high);
    keep(then, move.middle, end, middle, high);
    keep(then, first, move.middle, low, middle);
  } else if (move.type == Move::kReverse) {
    keep(now, first, end, low, high);
    then.add(first, end, slots + low, high - low, true);
  } else {
    const int come = order_.kind_after(move, first), clock = problem_.rests[color].clock;
    const int64_t longer =
        kTimed ? problem_.takes[clock - 1][come] - problem_.takes[clock - 1][order_.kinds()[first]]
               : 0;
    keep(now, first, end, low, high);
    then.add(first, end, &move.first, carries(come, color), false, longer);
  }
  keep(now, end, length, high, size);
  keep(then, end, length, high, size);
  const int at_most = problem_.colors[color].at_most;
  meter.spend(3 + std::min(at_most, size) / 2);
  // With so few occurrences, each rest may go round the cycle.
  if (problem_.cyclic && size <= at_most + 1) return then.earliness(true) - track.earliness;
  return then.earliness(false) - (track.earliness ? now.earliness(false) : 0);
}

void Tracks::apply(const Move& move, std::span<const int> colors, Meter& meter) {
  for (int color : colors) {
    tracks_[color].earliness += tracks_[color].change;
    move_slots(color, move);
  }
  meter.spend(2 * colors.size());
}

void Tracks::move_slots(int color, const Move& move) {
  Track& track = tracks_[color];
  std::vector<int>& slots = track.slots;
  const int first = move.first, last = move.end - 1;
  const auto low = slots.begin() + index_of(track, first),
             high = slots.begin() + index_of(track, move.end);
  if (move.type == Move::kReplace) {
    const bool comes = carries(order_.kind_after(move, first), color);
    if (comes && low == high) slots.insert(low, first);
    if (!comes && low != high) slots.erase(low);
  } else if (low == high) {
    return;
  } else if (move.type == Move::kReverse) {
    std::reverse(low, high);
    for (int& slot : std::span(low, high)) slot = first + last - slot;
  } else if (move.type == Move::kRotate) {
    const auto middle = slots.begin() + index_of(track, move.middle);
    for (int& slot : std::span(low, middle)) slot += move.end - move.middle;
    for (int& slot : std::span(middle, high)) slot -= move.middle - first;
    std::rotate(low, middle, high);
  } else if (*low == first && high[-1] != last) {
    *std::copy(low + 1, high, low) = last;
  } else if (*low != first && high[-1] == last) {
    std::copy_backward(low, high - 1, high);
    *low = first;
  }
}

void Tracks::recount(const Move& move, Meter& meter) {
  const int end = move.type == Move::kReplace ? problem_.length : move.end;
  const int* kinds = order_.kinds().data();
  for (size_t clock = 0; clock < starts_.size(); ++clock) {
    int64_t* starts = starts_[clock].data();
    const int64_t* takes = problem_.takes[clock].data();
    for (int slot = move.first; slot < end; ++slot)
      starts[slot + 1] = starts[slot] + takes[kinds[slot]];
  }
  const size_t blocks = blocks_;
  for (size_t block = 0; block < blocks; ++block) {
    Counts* before = before_.data() + block * (problem_.length + 1);
    const Counts* carried = carried_.data() + block * problem_.kinds();
    Counts sums = before[move.first];
    for (int slot = move.first; slot < end; ++slot) {
      for (int k = 0; k < kBlock; ++k) sums[k] += carried[kinds[slot]][k];
      before[slot + 1] = sums;
    }
  }
  meter.spend((end - move.first) * (blocks + starts_.size()) / 6);
}

void Tracks::list_early(int color, std::vector<int>& early) const {
  const std::vector<int>& slots = tracks_[color].slots;
  const auto list = [&](auto pieces) {
    pieces.add(0, problem_.length, slots.data(), slots.size());
    pieces.earliness(true, [&](int k, int back) {
      early.push_back(slots[k]);
      if (k >= back || problem_.cyclic)
        early.push_back(slots[(k + slots.size() - back) % slots.size()]);
      if (back > 1 && k >= back) early.push_back(slots[k - 1 - k % (back - 1)]);
    });
  };
  problem_.rests[color].clock ? list(Pieces<true>(*this, color))
                              : list(Pieces<false>(*this, color));
}

int Tracks::index_of(const Track& track, int slot) const {
  if (track.counts) return track.counts[slot][track.rank % kBlock];
  return std::ranges::lower_bound(track.slots, slot) - track.slots.begin();
}

bool Tracks::carries(int kind, int color) const {
  return std::ranges::binary_search(problem_.colors_of[kind], color);
}

}  // namespace rainbowpath::ordering
