#include "moves.hpp"

#include <algorithm>
#include <array>

namespace rainbowpath::ordering {
namespace {

constexpr int kCheapSuccessors = 12;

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

std::optional<Move> Moves::far_move(const Order& order, int slot) {
  const int length = problem_.length, type = random_.below(100);
  const int distance =
      random_.percent(TUNE(0, 30)) ? 1 + random_.mostly_small(std::min(length, 32)) : 0;
  const int other =
      distance ? slot + (random_.percent(50) ? distance : -distance) : random_.below(length + 1);
  if (type < TUNE(1, 45)) return swapping(order, slot, other);
  if (type < TUNE(2, 90)) return reversing(order, slot + random_.below(2), other);
  return rotating(order, {slot, slot + 1 + random_.mostly_small(8), other});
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

// Of a few slots that `draw` gives, the first whose item has the colors of the one in this slot.
int Moves::alike(const Order& order, int slot, int tries, auto draw) {
  const auto marks = [&](int at) {
    return at < 0 || at >= problem_.length ? 0 : marks_[order.kinds()[at]];
  };
  int other = draw();
  while (--tries > 0 && marks(other) != marks(slot)) other = draw();
  return other;
}

std::optional<Move> Moves::run_move(const Order& order, int slot) {
  const int length = problem_.length, side = random_.below(2);
  const auto in_group = [&](int at) {
    return std::min(order.slot_of(order.group_at(at), random_), length - 1);
  };
  int type = random_.below(100);
  if ((type -= TUNE(30, 10)) < 0) {  // Whole runs turn round.
    return reversing(order, border_near(order, slot), border_near(order, random_.below(length)));
  }
  if ((type -= TUNE(31, 25)) < 0) {  // A run is joined to a part of another one of its group.
    const int cut = border_near(order, slot);
    return reversing(order, cut, alike(order, cut - side, TUNE(40, 2), [&] {
                                   return in_group(cut - side);
                                 }) + side);
  }
  if ((type -= TUNE(32, 45)) <
      0) {  // The item at the end of a run gives way to one of the next run's group.
    const int cut = border_near(order, slot), at = cut - 1 + side;
    const int other = alike(order, at, TUNE(41, 4), [&] { return in_group(cut - side); });
    return swapping(
        order, at,
        random_.percent(TUNE(42, 0)) ? border_near(order, other) - random_.below(2) : other);
  }
  if ((type -= TUNE(33, 3)) < 0)
    return reversing(order, slot + side,
                     alike(order, slot, TUNE(40, 2), [&] { return in_group(slot); }) + side);
  if ((type -= TUNE(34, 3)) < 0) return swapping(order, slot, in_group(slot));
  if ((type -= TUNE(35, 4)) < 0) return swapping(order, slot, slot + random_.below(13) - 6);
  if ((type -= TUNE(36, 5)) < 0) return reversing(order, slot, slot + random_.below(17) - 8);
  const int end = random_.percent(70) ? slot + 1 : border_near(order, slot);
  return rotating(order, {slot, end, in_group(slot) + side});
}

std::optional<Move> Moves::replacing(const Order& order, int slot, int spare) const {
  if (slot >= order.problem.length || order.kinds()[slot] == order.spares()[spare])
    return std::nullopt;
  return Move{Move::kReplace, slot, slot + 1, spare};
}

// The cut before or after the run that the slot is in.
int Moves::border_near(const Order& order, int slot) {
  const int length = order.problem.length, step = random_.percent(50) ? 1 : -1;
  slot = std::min(slot, length - 1);
  const int group = order.group_at(slot),
            last = std::clamp(slot + step * kLongestRun, 0, length - 1);
  while (slot != last && order.group_at(slot + step) == group) slot += step;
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
