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
  static constexpr Life kLasting = std::numeric_limits<Life>::max();
  static constexpr Index kColors = std::numeric_limits<Color>::max();

  // In 32 bits or fewer, kForever becomes kLasting.
  static Occurrence of(Index color, Time life) {
    return {static_cast<Color>(color), static_cast<Life>(life), false};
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
  Life life;    // for how much longer it counts: the next steps, or time on its clock
  bool blamed;  // see Parking
};

using Narrow = Occurrence<std::uint16_t, std::uint8_t>;
using Wide = Occurrence<std::uint32_t, std::uint32_t>;
using Timed = Occurrence<std::uint32_t, Time>;  // for a timed coloring

template <class Occ>
inline constexpr bool kTimed = std::is_same_v<Occ, Timed>;

inline bool fits_narrow(const ActiveRules& rules) {
  return rules.colors() <= Narrow::kColors && rules.longest_life() < Narrow::kLasting;
}

// The colors that one move adds.
struct Step {
  Indexes colors;
  Index guard;
  Index set;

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

// The life that an occurrence must have before a step, so as to have this much after it.
template <class Occ>
Time life_before(const ActiveRules& rules, Step step, Occ after) {
  if (after.lasting()) return after.life;
  if constexpr (!kTimed<Occ>) return after.life + 1;
  Span span = rules.coloring.span(step.set, after.color);
  return after.life + span.before + span.during;
}

// The least life with which an occurrence still counts when the step begins.
template <class Occ>
Time life_to_block(const ActiveRules& rules, Step step, Index color) {
  return kTimed<Occ> ? rules.coloring.span(step.set, color).before + 1 : 1;
}

// Appends what outlives a step. Of a soft color, only the `at_most` newest can make one early.
inline Index age_timed(const ActiveRules& rules, std::span<const Timed> before, Step step,
                       Timed* after, Index size) {
  for (Timed old : before) {
    Span span = old.lasting() ? Span{} : rules.coloring.span(step.set, old.color);
    if (old.life <= span.before + span.during) continue;
    if (rules.coloring.soft(old.color) && step.count(old.color)) {
      auto newer =
          std::count_if(after, after + size, [&](Timed o) { return o.color == old.color; });
      if (newer >= rules.at_most(old.color)) continue;
    }
    after[size++] = Timed::of(old.color, old.life - span.before - span.during);
  }
  return size;
}

// Writes the state after a step, which needs room for both, and returns its size.
template <class Occ>
inline Index extend(const ActiveRules& rules, std::span<const Occ> before, Step step,
                    Occ* __restrict after) {
  Index size = 0;
  Index lasting = 0;
  step.for_each([&](Index color) {
    Index life = rules.life(color);
    lasting += life == kForever;
    after[size] = Occ::of(color, kTimed<Occ> ? rules.rest(color) : life);
    size += life != 0 && life != kForever;
  });
  if constexpr (kTimed<Occ>) {
    size = age_timed(rules, before, step, after, size);
  } else {
    for (Occ old : before) {
      after[size] = old.aged();
      size += old.life != 1;
    }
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
    after[--next] = Occ::of(color, Occ::kLasting);
  }
  return end;
}

template <class Occ>
std::vector<Occ> first_state(const ActiveRules& rules, Ages ages, Index start) {
  if (rules.guard(start) != kNone) ages.emplace_back(rules.guard(start), 0);
  auto rank = [&](auto pair) {
    return std::tuple(rules.life(pair.first) == kForever ? Timed::kLasting : pair.second,
                      pair.first);
  };
  std::sort(ages.begin(), ages.end(), [&](auto a, auto b) { return rank(a) < rank(b); });
  std::vector<Occ> state;
  for (auto [color, age] : ages) {
    if (rules.life(color) == kForever) {
      state.push_back(Occ::of(color, Occ::kLasting));
    } else if (rules.rest(color) > age) {
      state.push_back(Occ::of(color, rules.rest(color) - age));
    }
  }
  return state;
}

// Whether at least `count` occurrences of a color have at least this much life.
template <class Occ>
bool holds(std::span<const Occ> state, Index color, Index count, Time life) {
  if (life > Occ::kLasting) return count == 0;
  auto least = static_cast<decltype(Occ::life)>(life);
  Index found = 0;
  for (Occ occurrence : state) found += (occurrence.color == color) & (occurrence.life >= least);
  return found >= count;
}

// What the soft colors charge for a step. `on_early` is told each one that does.
template <class Cost>
Cost penalty_of(const Network<Cost>& network, std::span<const Timed> state, Step step,
                auto on_early) {
  const Coloring& coloring = network.coloring;
  Cost penalty = 0;
  for (Index color : step.colors) {
    if (!coloring.soft(color)) continue;
    Index left = coloring.at_most[color];
    auto found = std::ranges::find_if(state, [&](Timed o) { return o.color == color && !--left; });
    Time before = coloring.span(step.set, color).before;
    if (found == state.end() || found->life <= before) continue;
    penalty = add(penalty, times(network.penalties[color], found->life - before));
    on_early(color);
  }
  return penalty;
}

template <class Occ>
bool same_state(std::span<const Occ> a, std::span<const Occ> b) {
  auto same = [](Occ x, Occ y) { return x.color == y.color && x.life == y.life; };
  return std::equal(a.begin(), a.end(), b.begin(), b.end(), same);
}

inline std::uint32_t mixed(std::uint64_t hash) {
  hash = (hash ^ hash >> 32) * 0x9E3779B97F4A7C15;
  return static_cast<std::uint32_t>((hash ^ hash >> 29) * 0xBF58476D1CE4E5B9 >> 32);
}

template <class Occ>
std::uint32_t hash_state(std::span<const Occ> state, Index place) {
  std::uint64_t hash = place;
  for (Occ occurrence : state) {
    hash = std::rotl(hash, 21) * 5 + (std::rotl(Time{occurrence.life}, 32) ^ occurrence.color);
  }
  return mixed(hash);
}

}  // namespace rainbow
