#include "weighed.hpp"

#include <algorithm>
#include <numeric>

namespace rainbowpath::ordering {
namespace {

// A move that misplaces an item mostly does so within this many slots of its ends.
constexpr int kGlance = 4;

std::vector<double> mean_takes(const Problem& problem) {
  std::vector<double> means;
  for (size_t clock = 0; clock <= problem.takes.size(); ++clock)
    means.push_back(problem.mean_take(clock));
  return means;
}

// The dearest soft colors first, since they refuse the most moves. Hard ones are often loose.
std::vector<int> colors_in(const Problem& problem, Focus focus, const std::vector<double>& ticks) {
  const auto weight = [&](int color) {
    return problem.rests[color].penalty * ticks[problem.rests[color].clock];
  };
  std::vector<int> colors(problem.colors.size());
  std::iota(colors.begin(), colors.end(), 0);
  std::erase_if(colors,
                [&](int color) { return weight(color) > 0 && weight(color) < focus.lightest; });
  const auto tightness = [&](int id) {
    const Color& color = problem.colors[id];
    return std::pair(weight(id), double(color.count) * color.window / color.at_most);
  };
  std::ranges::stable_sort(colors, std::greater(), tightness);
  return colors;
}

}  // namespace

Weighed::Weighed(const Problem& problem, const Transitions* transitions,
                 const std::vector<int>& kinds, Focus focus)
    : problem_(problem),
      focus_(focus),
      order_(problem, transitions, kinds),
      ticks_(mean_takes(problem)),
      watched_(colors_in(problem, focus, ticks_)),
      tracks_(order_, watched_),
      weights_(problem.colors.size()),
      is_hard_(problem.colors.size()) {
  const Score score = order_.transition_score();
  forbidden_ = score.faults;
  cost_ = focus.transitions ? score.cost : 0;
  for (int color : watched_) {
    const Rest& rest = problem.rests[color];
    is_hard_[color] = rest.penalty == 0;
    weights_[color] = is_hard_[color] ? 1 / ticks_[rest.clock] : rest.penalty;
    (is_hard_[color] ? hard_earliness_ : cost_) += weights_[color] * tracks_.earliness(color);
    faulty_colors_ += is_hard_[color] && tracks_.earliness(color);
    least_penalty_ += rest.penalty * rest.least;
  }
  if (focus.uses && !problem.use_costs.empty()) {
    for (int kind : kinds) cost_ += problem.use_costs[kind];
  }
  list_early_colors();
  if (problem.pins.empty()) return;
  pins_before_.resize(problem.length + 1);
  for (auto [slot, kind] : problem.pins) pins_before_[slot + 1] = 1;
  std::partial_sum(pins_before_.begin(), pins_before_.end(), pins_before_.begin());
}

bool Weighed::attempt(const Move& move, double tolerated, const Terms& terms, Meter& meter) {
  const double price = terms.price;
  if (!pins_before_.empty() && moves_a_pin(move)) return false;
  const bool limited = problem_.places.limited();
  if (limited && misplaces(move, kGlance, meter)) return false;
  const Score joins = order_.transition_change(move, meter);
  double dearer = focus_.transitions ? joins.cost : 0, faultier = 0;
  if (move.type == Move::kReplace && focus_.uses) {
    dearer += problem_.use_costs[order_.spares()[move.middle]] -
              problem_.use_costs[order_.kinds()[move.first]];
  }
  tolerated -= price * joins.faults;
  if (dearer > tolerated + terms.hopeless) return false;
  const auto colors = tracks_.affected(move, meter);
  const auto weight = [&](int color) {
    return is_hard_[color] ? price * weights_[color] : weights_[color];
  };
  // What the colors that are still to be judged could save at most.
  double savings = 0;
  int left = 0;
  for (int color : colors.size() == watched_.size() && colors.size() <= kFewColors
                       ? std::span<const int>(early_colors_)
                       : colors) {
    savings += weight(color) * tracks_.earliness(color);
    left += tracks_.earliness(color) > 0;
  }
  for (int color : colors) {
    if (dearer + price * faultier - (left ? savings : 0) > tolerated) return false;
    if (const int64_t early = tracks_.earliness(color)) {
      --left;
      savings -= weight(color) * early;
    }
    if (const int64_t change = tracks_.change(color, move, meter)) {
      (is_hard_[color] ? faultier : dearer) += weights_[color] * change;
    }
  }
  if (dearer + price * faultier > tolerated) return false;
  if (terms.evenness && !joins.cost &&
      dearer + price * faultier + terms.evenness * order_.evenness_change(move, meter) > tolerated)
    return false;
  // Only a move that would be made is looked at in full, and making it takes as long anyway.
  if (limited && misplaces(move, problem_.length, meter)) return false;
  cost_ += dearer;
  hard_earliness_ += faultier;
  forbidden_ += joins.faults;
  apply(move, colors, meter);
  return true;
}

void Weighed::apply(const Move& move, std::span<const int> colors, Meter& meter) {
  const auto faulty = [&](int color) { return is_hard_[color] && tracks_.earliness(color); };
  faulty_colors_ -= std::ranges::count_if(colors, faulty);
  tracks_.apply(move, colors, meter);
  faulty_colors_ += std::ranges::count_if(colors, faulty);
  order_.apply(move);
  if (!colors.empty() || !problem_.takes.empty()) tracks_.recount(move, meter);
  list_early_colors();
  meter.spend(move.type == Move::kSwap ? 2 : (move.end - move.first) / 4);
}

bool Weighed::agrees_with(const Weighed& other) const {
  const auto same = [&](int color) {
    return tracks_.earliness(color) == other.tracks_.earliness(color);
  };
  return forbidden_ == other.forbidden_ && faulty_colors_ == other.faulty_colors_ &&
         std::ranges::all_of(watched_, same);
}

void Weighed::list_early_colors() {
  early_colors_.clear();
  if (watched_.size() > kFewColors) return;
  for (int color : watched_) {
    if (tracks_.earliness(color)) early_colors_.push_back(color);
  }
}

bool Weighed::moves_a_pin(const Move& move) const {
  const auto pins = [&](int first, int end) { return pins_before_[end] - pins_before_[first]; };
  if (move.type != Move::kSwap) return pins(move.first, move.end);
  return pins(move.first, move.first + 1) + pins(move.end - 1, move.end);
}

bool Weighed::misplaces(const Move& move, int depth, Meter& meter) const {
  const auto fits = [&](int slot) {
    return problem_.places.allows(order_.kind_after(move, slot), slot);
  };
  depth = move.type == Move::kSwap ? 1 : std::min(depth, (move.end - move.first + 1) / 2);
  int done = 0;
  while (done < depth && fits(move.first + done) && fits(move.end - 1 - done)) ++done;
  meter.spend(done);
  return done < depth;
}

void Weighed::list_early(double heaviest, std::vector<int>& slots, Meter& meter) const {
  slots.clear();
  for (int color : watched_) {
    const Rest& rest = problem_.rests[color];
    const bool counts = faultless() ? !is_frozen(color, heaviest) : is_hard_[color];
    if (!counts || tracks_.earliness(color) <= (is_hard_[color] ? 0 : rest.least)) continue;
    tracks_.list_early(color, slots);
    meter.spend(problem_.colors[color].count / 2);
  }
  for (int cut = 0; forbidden_ && cut <= problem_.length; ++cut) {
    if (!order_.is_forbidden(cut)) continue;
    slots.push_back(std::max(cut - 1, 0));
    slots.push_back(std::min(cut, problem_.length - 1));
  }
  meter.spend(std::ssize(watched_) / 4 + (forbidden_ ? problem_.length : 0));
}

}  // namespace rainbowpath::ordering
