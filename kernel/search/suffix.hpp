// The state under the plainest rules: each step has at most one color, a color's number fits in a
// byte, and all have the same small r. The state is then just the colors of the last steps, and a
// set of its occurrences is a mask.
#pragma once

#include <array>

#include "active_rules.hpp"

#ifdef __SSE2__
#include <emmintrin.h>
#endif

namespace rainbow {

class Suffix {
 public:
  using Color = std::uint8_t;
  using Mask = std::uint32_t;  // of ages: bit 0 is the last step
  static constexpr Index kLength = 16;
  static constexpr Color kBlank = std::numeric_limits<Color>::max();  // a step without a color

  static Mask younger_than(Index age) { return (Mask{1} << age) - 1; }
  static Color color_in(Indexes set) { return set.empty() ? kBlank : static_cast<Color>(set[0]); }

  Suffix() = default;
  explicit Suffix(const Ages& opening) : Suffix(kBlank) {
    if (!opening.empty()) colors_[0] = static_cast<Color>(opening[0].first);
  }

  Color operator[](Index age) const { return colors_[age]; }
  std::span<const Color> newest(Index count) const { return {colors_.data(), count}; }
  Mask ages_of(Color color) const { return alike(Suffix(color)); }
  bool agrees(const Suffix& other, Index count) const {
    return !(~alike(other) & younger_than(count));
  }

  // Which of the kLength colors from `row` on are among the `count` newest. A blank never is.
  Mask blocks(const Color* row, Index count) const {
    Suffix others;
    std::copy_n(row, kLength, others.colors_.begin());
    Mask found = 0;
    for (Color color : newest(count)) found |= others.ages_of(color);
    return found & ~others.ages_of(kBlank);
  }

  Suffix then(Color color) const {
    Suffix next;
#ifdef __SSE2__
    __m128i all = _mm_or_si128(_mm_slli_si128(word(), 1), _mm_cvtsi32_si128(color));
    _mm_storeu_si128(reinterpret_cast<__m128i*>(next.colors_.data()), all);
#else
    next.colors_[0] = color;
    std::copy_n(colors_.begin(), kLength - 1, next.colors_.begin() + 1);
#endif
    return next;
  }

 private:
  explicit Suffix(Color all) { colors_.fill(all); }

#ifdef __SSE2__
  __m128i word() const { return _mm_loadu_si128(reinterpret_cast<const __m128i*>(colors_.data())); }
#endif

  Mask alike(const Suffix& other) const {
#ifdef __SSE2__
    return _mm_movemask_epi8(_mm_cmpeq_epi8(word(), other.word()));
#else
    Mask ages = 0;
    for (Index age = 0; age < kLength; ++age) ages |= Mask{colors_[age] == other[age]} << age;
    return ages;
#endif
  }

  std::array<Color, kLength> colors_;
};

// Whether a Suffix holds the states of this query. The r of all colors is then `rules.life(0)`.
inline bool fits_suffix(const Query& query, const ActiveRules& rules) {
  const Coloring& coloring = rules.coloring;
  if (coloring.timed() || rules.guarded() || !query.history.empty()) return false;
  if (!rules.colors() || rules.colors() > Suffix::kBlank) return false;
  for (const Ages* ages : {&query.opening, &query.back_opening}) {
    if (ages->size() > 1 || (!ages->empty() && ages->front().second)) return false;
  }
  for (Index set = 0; set + 1 < coloring.set_starts.size(); ++set) {
    if (coloring.set(set).size() > 1) return false;
  }
  Index r = rules.life(0);
  for (Index color = 0; color < rules.colors(); ++color) {
    if (rules.life(color) != r || rules.at_most(color) != 1) return false;
  }
  return 0 < r && r <= Suffix::kLength;
}

}  // namespace rainbow
