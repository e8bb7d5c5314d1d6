#include "moves.hpp"

#include <algorithm>
#include <array>
#include <bit>

namespace rainbowpath::ordering {
namespace {

constexpr int kCheapSuccessors = 12;
constexpr int kTries = 8;

std::optional<Move> swapping(const Order& order, int slot, int other) {
  const auto [first, last] = std::minmax(slot, other);
  if (first < 0 || last >= order.problem.length) return std::nullopt;
  if (order.kinds()[first] == order.kinds()[last]) return std::nullopt;
  return Move{Move::kSwap, first, last + 1};
}

std::optional<Move> reversing(const Order& order, int cut, int other) {
  const auto [first, end] = std::minmax(cut, other);
  if (first < 0 || end > order.problem.length || end - first < 2) return std::nullopt;
  return Move{Move::kReverse, first, end};
}

// The two stretches between three cuts change places.
std::optional<Move> rotating(const Order& order, std::array<int, 3> cuts) {
  std::ranges::sort(cuts);
  if (cuts[0] < 0 || cuts[2] > order.problem.length) return std::nullopt;
  if (cuts[0] == cuts[1] || cuts[1] == cuts[2]) return std::nullopt;
  return Move{Move::kRotate, cuts[0], cuts[2], cuts[1]};
}

}  // namespace

Moves::Moves(const Problem& problem, Random& random) : problem_(problem), random_(random) {
  for (const Color& color : problem.colors) {
    reach_ = std::max(reach_, 2 * std::min(color.window, problem.length));
  }
}

std::optional<Move> Moves::propose(const Order& order, int slot) {
  if (order.transitions && random_.percent(order.problem.colors.empty() ? 90 : 60)) {
    return joining_move(order, slot + random_.below(2));
  }
  return any_move(order, slot);
}

// Most moves are short. They are quick to judge, and they keep the colors spread.
std::optional<Move> Moves::any_move(const Order& order, int slot) {
  const int length = order.problem.length;
  const int choice = random_.below(100);
  const int distance = 1 + (choice < 75   ? random_.below(reach_)
                            : choice < 85 ? random_.mostly_small(length)
                                          : random_.below(std::min(length, 32 * reach_)));
  int other = random_.percent(50) ? slot + distance : slot - distance;
  if (order.problem.cyclic) other = (other % length + length) % length;
  if (other < 0 || other >= length || other == slot) return std::nullopt;
  const int first = std::min(slot, other), end = std::max(slot, other) + 1;
  const int type = random_.below(100);
  if (type < 60) {
    if (order.kinds()[slot] == order.kinds()[other]) return std::nullopt;
    return Move{Move::kSwap, first, end};
  }
  if (type < 80) return Move{Move::kReverse, first, end};
  const int moved = 1 + random_.mostly_small(end - first - 1);
  return Move{Move::kRotate, first, end, random_.percent(50) ? first + moved : end - moved};
}

// A move that puts a cheap successor after the item before the cut.
std::optional<Move> Moves::joining_move(const Order& order, int cut) {
  const int length = order.problem.length;
  const int second = cheap_successor(order, cut);
  if (second == cut) return std::nullopt;
  if (second > length) return replacing(order, cut, second - length - 1);
  const int type = random_.below(100);
  if (type < 10) {
    if (std::max(cut, second) == length) return std::nullopt;
    return Move{Move::kSwap, std::min(cut, second), std::max(cut, second) + 1};
  }
  if (type < (order.transitions->symmetric() ? 50 : 15)) {
    const int first = std::min(cut, second + 1), end = std::max(cut, second + 1);
    if (end > length || end - first < 2) return std::nullopt;
    if (!order.transitions->symmetric() && end - first > 8 * reach_) return std::nullopt;
    return Move{Move::kReverse, first, end};
  }
  const int third =
      random_.percent(60) ? cheap_successor(order, second) : second + 1 + random_.below(3);
  // Three cuts can be rejoined without a reversal only if they lie in this order round the cycle.
  if (third > length || (cut < second) + (second < third) + (third < cut) != 2) return std::nullopt;
  std::array cuts{cut, second, third};
  std::ranges::sort(cuts);
  return Move{Move::kRotate, cuts[0], cuts[2], cuts[1]};
}

// The slot of an item that could cheaply follow the one before the cut, or else the cut.
int Moves::cheap_successor(const Order& order, int cut) {
  const auto successors = order.transitions->successors(order.group_at(cut - 1));
  const int size = std::ssize(successors);
  if (size == 0) return cut;
  const int most = random_.percent(90) ? std::min(size, kCheapSuccessors) : size;
  return order.slot_of(successors[random_.below(1 + random_.below(most))], random_);
}

void Moves::tell_apart_by(std::span<const int> colors) {
  std::vector<uint64_t> bits(problem_.colors.size());
  size_t count = 0;
  for (int id : colors) {
    // A color that only limits the length of its runs is no reason to keep an item in its place.
    const Color& color = problem_.colors[id];
    if (color.at_most < 3 || color.window > color.at_most + 1)
      bits[id] = uint64_t{1} << count++ % kFewColors;
  }
  marks_.assign(problem_.kinds(), 0);
  for (int kind = 0; kind < problem_.kinds(); ++kind) {
    for (int color : problem_.colors_of[kind]) marks_[kind] |= bits[color];
  }
}

// Of a few slots that `draw` gives, the first whose item has the colors of the one in this slot, or
// else one that differs in a single color.
int Moves::alike(const Order& order, int slot, int tries, auto draw) {
  const auto marks = [&](int at) {
    return at < 0 || at >= problem_.length ? 0 : marks_[order.kinds()[at]];
  };
  int found = -1;
  for (;;) {
    const int other = draw();
    const uint64_t differing = marks(other) ^ marks(slot);
    if (!differing) return other;
    if (std::has_single_bit(differing)) found = other;
    if (--tries == 0) return found < 0 ? other : found;
  }
}

std::optional<Move> Moves::of_type(MoveType type, const Order& order, int slot) {
  const int length = problem_.length, side = random_.below(2), tries = kTries;
  const auto anywhere = [&] { return random_.below(length); };
  const auto nearby = [&](int most) {
    return slot + (side ? 1 : -1) * (1 + random_.mostly_small(most));
  };
  const auto in_group_of = [&](int at) {
    return [&, group = order.group_at(at)] {
      return std::min(order.slot_of(group, random_), length - 1);
    };
  };
  const int cut = type >= kTurnRuns ? border_near(order, slot) : slot + side;
  switch (type) {
    case kAnyMove:
      return any_move(order, slot);
    case kJoin:
      return joining_move(order, cut);
    case kUseSpare:
      return replacing(order, slot, random_.mostly_small(order.spares().size()));
    case kSwapNear:
      return swapping(order, slot, nearby(12));
    case kReverseNear:
      return reversing(order, slot, nearby(24));
    case kSwapFar:
      return swapping(order, slot, alike(order, slot, random_.percent(50) ? tries : 1, anywhere));
    case kReverseFar:
      return reversing(order, cut, random_.below(length + 1));
    case kShift:
      return rotating(order, {slot, slot + 1 + random_.mostly_small(8),
                              random_.percent(30) ? nearby(32) : anywhere()});
    case kSwapInGroup:
      return swapping(order, slot, alike(order, slot, tries, in_group_of(slot)));
    case kReverseInGroup:
      return reversing(order, cut, alike(order, slot, tries / 3, in_group_of(slot)) + side);
    case kShiftInGroup:
      return rotating(order, {slot, random_.percent(70) ? slot + 1 : border_near(order, slot),
                              in_group_of(slot)() + side});
    case kTurnRuns:
      return reversing(order, cut, border_near(order, anywhere()));
    case kJoinRuns:
      return reversing(order, cut,
                       alike(order, cut - side, tries / 3, in_group_of(cut - side)) + side);
    case kGrowRun:
      return swapping(order, cut - 1 + side,
                      alike(order, cut - 1 + side, tries, in_group_of(cut - side)));
    default:
      return swapping(order, cut - 1 + side,
                      border_near(order, in_group_of(cut - side)()) - random_.below(2));
  }
}

std::optional<Move> Moves::replacing(const Order& order, int slot, int spare) const {
  if (slot >= order.problem.length || order.kinds()[slot] == order.spares()[spare])
    return std::nullopt;
  return Move{Move::kReplace, slot, slot + 1, spare};
}

// The cut before or after the run that the slot is in.
int Moves::border_near(const Order& order, int slot) {
  const int step = random_.percent(50) ? 1 : -1;
  const int last = std::clamp(slot + step * kLongestRun, 0, problem_.length - 1);
  const int* groups = order.groups().data();
  while (slot != last && groups[slot + step] == groups[slot]) slot += step;
  return slot + (step > 0);
}

double typical_cost(const Order& order) {
  const Problem& problem = order.problem;
  std::vector<int64_t> extras;
  for (int slot = 0; slot < problem.length; ++slot) {
    const int group = order.group_at(slot);
    const auto successors = order.transitions->successors(group);
    if (successors.empty()) continue;
    // The depot is entered only once, so its arc says nothing about the others.
    const size_t first = successors[0] == problem.groups && successors.size() > 1 ? 1 : 0;
    const int64_t extra = order.transitions->cost(group, order.group_at(slot + 1)) -
                          order.transitions->cost(group, successors[first]);
    if (extra > 0) extras.push_back(extra);
  }
  if (extras.empty()) return std::max(1.0, double(order.transition_score().cost) / problem.length);
  const auto median = extras.begin() + (extras.size() - 1) / 2;
  std::ranges::nth_element(extras, median);
  return static_cast<double>(*median);
}

}  // namespace rainbowpath::ordering
