// A label's state: the occurrences of colors that can still block a step.
//
// Those that expire come first, newest first. Those that never do follow, by color, so that
// routes that took them in a different order have the same state.
#pragma once

#include <cstring>
#include <span>
#include <tuple>

#include "active_rules.hpp"

namespace rainbow {

template <class Color, class Life>
struct Occurrence {
  static constexpr Index kLasting = std::numeric_limits<Life>::max();
  static constexpr Index kColors = std::numeric_limits<Color>::max();

  static Occurrence of(Index color, Index life) {
    return {static_cast<Color>(color), static_cast<Life>(life),
            false};  // kForever becomes kLasting
  }
  bool lasting() const { return life == kLasting; }

  Occurrence aged() const {
    if constexpr (sizeof(Occurrence) == 4 && std::endian::native == std::endian::little) {
      // As one word, which saves three stores in the sweep's inner loop.
      auto word = std::bit_cast<std::uint32_t>(*this) & 0xFFFFFF;
      return std::bit_cast<Occurrence>(word - (word < 0xFF0000 ? 0x10000 : 0));
    } else {
      return {color, static_cast<Life>(life - !lasting()), false};
    }
  }

  Color color;
  Life life;    // how many of the next steps it counts for
  bool blamed;  // see Parking
};

using Narrow = Occurrence<std::uint16_t, std::uint8_t>;
using Wide = Occurrence<std::uint32_t, std::uint32_t>;

inline bool fits_narrow(const ActiveRules& rules) {
  return rules.colors() <= Narrow::kColors && rules.longest_life() < Narrow::kLasting;
}

// The colors that one move adds.
struct Step {
  Indexes colors;
  Index guard;

  std::size_t size() const { return colors.size() + 1; }

  Index count(Index color) const {
    Index count = color == guard;
    for (Index other : colors) count += other == color;
    return count;
  }

  void for_each(auto visit) const {
    for (Index color : colors) visit(color);
    if (guard != kNone) visit(guard);
  }

  // Whether `test` holds for some color, given with how often the step has it.
  bool any_of(auto test) const {
    for (std::size_t first = 0, last = 0; first < colors.size(); first = last) {
      while (last < colors.size() && colors[last] == colors[first]) ++last;
      if (test(colors[first], static_cast<Index>(last - first))) return true;
    }
    return guard != kNone && test(guard, 1);
  }
};

// Writes the state after a step, which needs room for both, and returns its size.
template <class Occ>
inline Index extend(const ActiveRules& rules, std::span<const Occ> before, Step step,
                    Occ* __restrict after) {
  Index size = 0;
  Index lasting = 0;
  step.for_each([&](Index color) {
    Index life = rules.life(color);
    lasting += life == kForever;
    after[size] = Occ::of(color, life);
    size += life != 0 && life != kForever;
  });
  for (Occ old : before) {
    after[size] = old.aged();
    size += old.life != 1;
  }
  if (!lasting) return size;
  // The step's colors are sorted too, so those that last are merged in from the back.
  Index end = size + lasting, next = end;
  for (std::size_t left = step.size(); next > size;) {
    Index color = --left == step.colors.size() ? step.guard : step.colors[left];
    if (color == kNone || rules.life(color) != kForever) continue;
    while (size && after[size - 1].lasting() && after[size - 1].color > color) {
      after[--next] = after[--size];
    }
    after[--next] = Occ::of(color, kForever);
  }
  return end;
}

template <class Occ>
std::vector<Occ> first_state(const ActiveRules& rules, Ages ages, Index start) {
  if (rules.guard(start) != kNone) ages.emplace_back(rules.guard(start), 0);
  auto rank = [&](auto pair) {
    return std::tuple(rules.life(pair.first) == kForever ? kForever : pair.second, pair.first);
  };
  std::sort(ages.begin(), ages.end(), [&](auto a, auto b) { return rank(a) < rank(b); });
  std::vector<Occ> state;
  for (auto [color, age] : ages) {
    Index life = rules.life(color);
    if (life > age) state.push_back(Occ::of(color, life == kForever ? life : life - age));
  }
  return state;
}

// Whether at least `count` occurrences of a color have at least this much life.
template <class Occ>
bool holds(std::span<const Occ> state, Index color, Index count, Index life) {
  Index found = 0;
  for (Occ occurrence : state) found += (occurrence.color == color) & (occurrence.life >= life);
  return found >= count;
}

template <class Occ>
bool same_state(std::span<const Occ> a, std::span<const Occ> b) {
  auto same = [](Occ x, Occ y) { return x.color == y.color && x.life == y.life; };
  return std::equal(a.begin(), a.end(), b.begin(), b.end(), same);
}

template <class Occ>
std::uint32_t hash_state(std::span<const Occ> state, Index place) {
  std::uint64_t hash = place;
  for (Occ occurrence : state) {
    hash = std::rotl(hash, 21) * 5 + (std::uint64_t{occurrence.life} << 32 | occurrence.color);
  }
  hash = (hash ^ hash >> 32) * 0x9E3779B97F4A7C15;
  return static_cast<std::uint32_t>((hash ^ hash >> 29) * 0xBF58476D1CE4E5B9 >> 32);
}

}  // namespace rainbow
