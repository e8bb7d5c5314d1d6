#include "bookings.hpp"

#include <numeric>
#include <stdexcept>

#include "matching.hpp"

namespace rainbowpath::ordering {

// Items come in a random order, so that no end of the sequence gets all that were left over.
Bookings::Bookings(const Problem& problem, const std::vector<int>& queue, Random& random,
                   Meter& meter)
    : places_(problem.places.of_items(queue, problem.pins)), booked_(places_.zones.size()) {
  std::vector<int> items(queue.size());
  std::iota(items.begin(), items.end(), 0);
  for (int i = std::ssize(items) - 1; i > 0; --i) std::swap(items[i], items[random.below(i + 1)]);
  Matching matching(places_, meter);
  for (int item : items) {
    if (meter.stopped()) return;
    if (!matching.add(item, item)) throw std::invalid_argument("the items do not fit their places");
  }
  for (int item : matching.items()) {
    booked_[zone_of(item)].push(zone_at_.size());
    zone_at_.push_back(zone_of(item));
  }
}

bool Bookings::permits(int item, int slot) const {
  const int own = zone_of(item), other = zone_at_[slot];
  return own == other || (places_.holds(own, slot) && places_.holds(other, booked_[own].top()));
}

void Bookings::take(int item, int slot) {
  const int own = zone_of(item), other = zone_at_[slot], traded = booked_[own].top();
  booked_[own].pop();
  if (own == other) return;
  booked_[other].pop();
  booked_[other].push(traded);
  zone_at_[traded] = other;
}

void bring_into_range(const Places& places, std::vector<int>& queue, Random& random) {
  std::vector<std::pair<int, int>> timed;
  for (int at = 0; at < std::ssize(queue); ++at) {
    const Zone& zone = places.zones[places.zone_of[queue[at]]];
    const bool stays = (zone.first <= at && at <= zone.last) || zone.first > zone.last;
    timed.emplace_back(stays ? at : zone.first + random.below(zone.last - zone.first + 1),
                       queue[at]);
  }
  std::ranges::stable_sort(timed, {}, &std::pair<int, int>::first);
  for (size_t at = 0; at < queue.size(); ++at) queue[at] = timed[at].second;
}

}  // namespace rainbowpath::ordering
