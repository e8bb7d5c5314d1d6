#include "tour.hpp"

#include <algorithm>

namespace rainbowpath::touring {

Tour::Tour(const Problem& problem, std::vector<int> arcs)
    : problem_(problem),
      values_(problem.values),
      arcs_(std::move(arcs)),
      positions_(problem.nodes(), kNone) {
  for (int at_most : problem.coloring.at_most) {
    rings_.push_back({static_cast<int>(steps_.size()), at_most, 0});
    steps_.resize(steps_.size() + at_most);
  }
  stops_.push_back({problem.source, 0, 0, 0, 0});
  positions_[problem.source] = 0;
  add_stops(0);
  violations_ = count_violations(0, arcs_, length());
}

void Tour::set_values(std::vector<double> values) {
  values_ = std::move(values);
  add_stops(0);
}

void Tour::add_stops(int from) {
  stops_.resize(arcs_.size() + 1);
  for (int at = from; at < length(); ++at) {
    const Arc& arc = problem_.arcs[arcs_[at]];
    const int back = problem_.reverse(arcs_[at]);
    const Stop& last = stops_[at];
    stops_[at + 1] = {arc.head, last.one_way + (back == kNone), last.cost + double(arc.cost),
                      last.back_cost + (back == kNone ? 0 : double(problem_.arcs[back].cost)),
                      last.value + values_[arc.head]};
    positions_[arc.head] = at + 1;
  }
}

int Tour::added_violations(const Change& change, Meter& meter) {
  if (rings_.empty()) return 0;
  const auto old = std::span(arcs_).subspan(change.from, change.to - change.from);
  meter.spend((std::ssize(change.arcs) + 2 * std::min(problem_.longest_r, length())) *
              (violations_ ? 2 : 1));
  return count_violations(change.from, change.arcs, change.to) -
         (violations_ ? count_violations(change.from, old, change.to) : 0);
}

void Tour::apply(const Change& change, int added_violations, Meter& meter) {
  for (int at = change.from + 1; at < change.to; ++at) positions_[node(at)] = kNone;
  const auto gap = arcs_.erase(arcs_.begin() + change.from, arcs_.begin() + change.to);
  arcs_.insert(gap, change.arcs.begin(), change.arcs.end());
  add_stops(change.from);
  violations_ += added_violations;
  meter.spend(10 + length() - change.from);
}

// Counts the early steps in `middle` and in those after it that can see it.
int Tour::count_violations(int from, std::span<const int> middle, int to) {
  const int reach = problem_.longest_r, first = std::max(0, from - reach);
  now_ += 2 * int64_t{reach} + 2;  // All that earlier counts have left in the rings expires.
  if (first == 0) {
    for (auto [color, age] : problem_.coloring.opening) occur(color, now_ - age);
  }
  auto take = [&](std::span<const int> arcs) {
    int early = 0;
    for (int id : arcs) {
      ++now_;
      for (int color : problem_.coloring.sets[problem_.arcs[id].set]) early += occur(color, now_);
    }
    return early;
  };
  const std::span<const int> all(arcs_);
  take(all.subspan(first, from - first));
  const int early = take(middle);
  return early + take(all.subspan(to, std::min(reach, length() - to)));
}

// Returns whether the color is early.
bool Tour::occur(int color, int64_t step) {
  Ring& ring = rings_[color];
  const int64_t before = std::exchange(steps_[ring.first + ring.oldest], step);
  ring.oldest = ring.oldest + 1 == ring.size ? 0 : ring.oldest + 1;
  return step - before <= problem_.coloring.r[color];
}

}  // namespace rainbowpath::touring
