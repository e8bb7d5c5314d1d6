// The items are first queued so that each color is spread evenly. A greedy pass then fills the
// slots from that queue. It passes over items that the rules block, and serves first the colors
// that can hardly wait: a color that is as frequent as its rule allows never makes up for a delay.
#include "construct.hpp"

#include <algorithm>
#include <functional>
#include <map>
#include <numeric>
#include <queue>
#include <set>
#include <tuple>
#include <utility>

#include "bookings.hpp"

namespace rainbowpath::ordering {
namespace {

constexpr int kNone = -1;
constexpr int kDeepestGrouping = 6;
constexpr int kUrgentColorsTried = 16;
constexpr int kItemsCompared = 48;
constexpr int kItemsTried = 1000;

// Merges lists so that each is spread evenly. Lists of one size get evenly staggered offsets,
// which keeps the density of the whole even too.
std::vector<int> interleave(std::vector<std::vector<int>> lists, Random& random) {
  for (int i = std::ssize(lists) - 1; i > 0; --i) lists[i].swap(lists[random.below(i + 1)]);
  std::ranges::stable_sort(lists, {}, [](const auto& list) { return list.size(); });
  std::vector<std::pair<double, int>> timed;
  for (size_t first = 0, end = 0; first < lists.size(); first = end) {
    const size_t size = lists[first].size();
    while (end < lists.size() && lists[end].size() == size) ++end;
    const double shift = (random.below(1000) + 0.5) / 1000;
    for (size_t i = first; i < end; ++i) {
      const double offset = (i - first + shift) / (end - first);
      for (size_t k = 0; k < size; ++k) timed.emplace_back((k + offset) / size, lists[i][k]);
    }
  }
  std::ranges::stable_sort(timed, {}, &std::pair<double, int>::first);
  std::vector<int> merged;
  for (const auto& [time, kind] : timed) merged.push_back(kind);
  return merged;
}

// Spreads the colors of the rule with the most frequent color, within each of them those of the
// next rule, and so on. Thus an artist comes before its albums.
class Spreader {
 public:
  Spreader(const Problem& problem, Random& random, Meter& meter)
      : problem_(problem), random_(random), meter_(meter) {
    std::map<std::pair<int, int>, int> most;
    for (const Color& color : problem.colors) {
      int& count = most[{color.window, color.at_most}];
      count = std::max(count, color.count);
    }
    for (const Color& color : problem.colors) {
      ranks_.emplace_back(-most[{color.window, color.at_most}], -color.count, ranks_.size());
    }
  }

  // The items of `kinds`, which share the color `above`.
  std::vector<int> spread(const std::vector<int>& kinds, int above, int depth) {
    if (meter_.stopped()) return {};
    if (kinds.size() == 1) return std::vector<int>(problem_.counts[kinds[0]], kinds[0]);
    std::vector<std::pair<int, int>> keyed;
    for (int kind : kinds) {
      keyed.emplace_back(depth < kDeepestGrouping ? next_color(kind, above) : kNone, kind);
      meter_.spend(30 * problem_.counts[kind]);
    }
    std::ranges::sort(keyed);
    std::vector<std::vector<int>> lists;
    for (size_t i = 0; i < keyed.size();) {
      const int color = keyed[i].first;
      std::vector<int> group{keyed[i++].second};
      while (color != kNone && i < keyed.size() && keyed[i].first == color) {
        group.push_back(keyed[i++].second);
      }
      lists.push_back(spread(group, color, depth + 1));
    }
    return interleave(std::move(lists), random_);
  }

 private:
  int next_color(int kind, int above) const {
    int best = kNone;
    for (int color : problem_.colors_of[kind]) {
      if (above != kNone && ranks_[color] <= ranks_[above]) continue;
      if (best == kNone || ranks_[color] < ranks_[best]) best = color;
    }
    return best;
  }

  const Problem& problem_;
  Random& random_;
  Meter& meter_;
  std::vector<std::tuple<int, int, size_t>> ranks_;
};

// Items in the order of the queue. Those that are placed are dropped when a scan meets them.
class Waiting {
 public:
  // Items must come in descending order.
  void add(int item) { items_.push_back(item); }

  // Shows `visit` the first `most` items that are not placed, until it returns true.
  template <class Visit>
  void scan(const std::vector<char>& placed, int most, Visit visit) {
    auto seen = items_.end();
    while (seen != items_.begin() && most > 0) {
      if (placed[*--seen]) continue;
      most = visit(*seen) ? 0 : most - 1;
    }
    items_.erase(std::remove_if(seen, items_.end(), [&](int item) { return placed[item]; }),
                 items_.end());
  }

 private:
  std::vector<int> items_;
};

// An item is a place in the queue.
class Greedy {
 public:
  Greedy(const Problem& problem, const Transitions* transitions, std::vector<int> queue,
         Bookings* bookings, Meter& meter)
      : problem_(problem),
        transitions_(transitions),
        bookings_(bookings),
        meter_(meter),
        queue_(std::move(queue)),
        placed_(queue_.size()),
        of_group_(problem.groups),
        of_zone_(bookings ? bookings->zones() : 0),
        colors_(problem.colors.size()) {
    for (int item = problem.length - 1; item >= 0 && !meter.stopped(); --item) {
      all_.add(item);
      if (bookings) of_zone_[bookings->zone_of(item)].add(item);
      of_group_[group_of(item)].add(item);
      for (int color : colors_of(item)) colors_[color].waiting.add(item);
    }
    for (int color = 0; color < std::ssize(colors_); ++color) {
      colors_[color].slots = problem.colors[color].past;
      schedule(color);
    }
  }

  std::vector<int> run() {
    for (; now_ < problem_.length; ++now_) {
      if (meter_.stopped()) return {};
      wake_colors();
      int item = most_urgent();
      if (item == kNone) item = cheapest();
      if (item == kNone) item = bookings_ ? first_booked() : first_in_queue();
      place(item);
    }
    return std::move(order_);
  }

 private:
  struct State {
    Waiting waiting;
    std::vector<int> slots;
    int64_t ready = 0;     // The first slot that the color may take next,
    int64_t deadline = 0;  // and the last that leaves room for the rest of it.
  };
  using Alarm = std::tuple<int64_t, int, size_t>;  // A slot, a color, and its slots so far.

  std::span<const int> colors_of(int item) {
    const auto colors = problem_.colors_of[queue_[item]];
    meter_.spend(4 + 4 * std::ssize(colors));
    return colors;
  }

  int group_of(int item) const { return problem_.group_of[queue_[item]]; }
  int previous() const {
    return order_.empty() ? problem_.groups : problem_.group_of[order_.back()];
  }

  bool allowed(int item) {
    if (bookings_ && !bookings_->permits(item, now_)) return false;
    for (int color : colors_of(item)) {
      if (colors_[color].ready > now_) return false;
    }
    if (!transitions_ || (problem_.cyclic && now_ == 0)) return true;
    return transitions_->cost(previous(), group_of(item)) != kForbidden;
  }

  void schedule(int id) {
    const Color& color = problem_.colors[id];
    State& state = colors_[id];
    const int seen = std::ssize(state.slots);
    const int left = color.count + std::ssize(color.past) - seen;
    if (left == 0) return;
    if (seen >= color.at_most) state.ready = state.slots[seen - color.at_most] + color.window;
    const int64_t windows = (left - 1) / color.at_most;
    const int rest = (left - 1) % color.at_most;
    state.deadline = problem_.length - 1 - windows * color.window - rest;
    // In a cycle, the last occurrences must also keep their distance from the first.
    if (const int first = color.at_most - 1 - rest; problem_.cyclic && first < seen) {
      const int64_t next_lap = state.slots[first] + problem_.length;
      state.deadline = std::min(state.deadline, next_lap - (windows + 1) * color.window);
    }
    if (state.deadline >= problem_.length - left) return;
    alarms_.emplace(std::max(state.ready, state.deadline - color.window + 1), id, seen);
  }

  void wake_colors() {
    for (; !alarms_.empty() && std::get<0>(alarms_.top()) <= now_; alarms_.pop()) {
      const auto [slot, color, seen] = alarms_.top();
      if (seen == colors_[color].slots.size()) urgent_.emplace(colors_[color].deadline, color);
    }
  }

  // How much room the item's colors still need.
  int64_t urgency(int item) {
    int64_t room = 0;
    for (int color : colors_of(item)) room += problem_.length - colors_[color].deadline;
    return room;
  }

  int most_urgent() {
    int best = kNone, tried = 0;
    int64_t best_urgency = 0;
    for (const auto& [deadline, color] : urgent_) {
      int seen = 0;
      colors_[color].waiting.scan(placed_, transitions_ ? kItemsCompared : kItemsTried,
                                  [&](int item) {
                                    if (allowed(item) && urgency(item) > best_urgency) {
                                      best = item;
                                      best_urgency = urgency(item);
                                    }
                                    return ++seen >= kItemsCompared && best != kNone;
                                  });
      if (best != kNone || ++tried == kUrgentColorsTried) break;
    }
    return best;
  }

  int cheapest() {
    if (!transitions_) return kNone;
    int found = kNone;
    const int tried = problem_.groups == problem_.kinds() ? 1 : kItemsCompared;
    for (int group : transitions_->successors(previous())) {
      meter_.spend(3);
      if (group == problem_.groups) continue;
      of_group_[group].scan(placed_, tried, [&](int item) {
        if (allowed(item)) found = item;
        return found != kNone;
      });
      if (found != kNone) break;
    }
    return found;
  }

  // The first item that is allowed, or else the first of all.
  int first_in_queue() {
    int found = kNone;
    all_.scan(placed_, transitions_ ? 1 : kItemsTried, [&](int item) {
      const bool fits = allowed(item);
      if (fits || found == kNone) found = item;
      return fits;
    });
    return found;
  }

  // The first that is allowed of the zone that has booked the slot, or of any other. If none is,
  // the first of that zone.
  int first_booked() {
    int first = kNone, found = kNone;
    const auto visit = [&](int item) {
      if (first == kNone) first = item;
      if (allowed(item)) found = item;
      return found != kNone;
    };
    of_zone_[bookings_->zone_at(now_)].scan(placed_, transitions_ ? 1 : kItemsTried, visit);
    if (found == kNone) all_.scan(placed_, kItemsCompared, visit);
    return found == kNone ? first : found;
  }

  void place(int item) {
    if (bookings_) bookings_->take(item, now_);
    meter_.spend(50);
    placed_[item] = true;
    order_.push_back(queue_[item]);
    for (int color : colors_of(item)) {
      urgent_.erase({colors_[color].deadline, color});
      colors_[color].slots.push_back(now_);
      schedule(color);
    }
  }

  const Problem& problem_;
  const Transitions* transitions_;
  Bookings* bookings_;  // Null unless the places are limited.
  Meter& meter_;
  std::vector<int> queue_;  // Each item's kind.
  std::vector<char> placed_;
  Waiting all_;
  std::vector<Waiting> of_group_, of_zone_;
  std::vector<State> colors_;
  std::priority_queue<Alarm, std::vector<Alarm>, std::greater<>> alarms_;
  std::set<std::pair<int64_t, int>> urgent_;  // Colors that are ready, by deadline.
  std::vector<int> order_;
  int now_ = 0;
};

// Brings each pinned kind to its slot, from the nearest one that has it and is not pinned yet.
void obey_pins(const Problem& problem, std::vector<int>& order) {
  std::vector<char> pinned(order.size());
  for (auto [slot, kind] : problem.pins) {
    const auto has_it = [&](int at) {
      return at >= 0 && at < problem.length && order[at] == kind && !pinned[at];
    };
    int distance = 0;
    while (!has_it(slot - distance) && !has_it(slot + distance)) ++distance;
    std::swap(order[slot], order[has_it(slot - distance) ? slot - distance : slot + distance]);
    pinned[slot] = true;
  }
}

}  // namespace

std::vector<int> construct(const Problem& problem, const Transitions* transitions, Random& random,
                           Meter& meter) {
  std::vector<int> kinds(problem.kinds());
  std::iota(kinds.begin(), kinds.end(), 0);
  std::vector<int> queue = Spreader(problem, random, meter).spread(kinds, kNone, 0);
  if (meter.stopped()) return {};
  if (problem.places.limited()) {
    bring_into_range(problem.places, queue, random);
    Bookings bookings(problem, queue, random, meter);
    if (meter.stopped()) return {};
    return Greedy(problem, transitions, std::move(queue), &bookings, meter).run();
  }
  std::vector<int> order = Greedy(problem, transitions, std::move(queue), nullptr, meter).run();
  if (!order.empty()) obey_pins(problem, order);
  return order;
}

}  // namespace rainbowpath::ordering
