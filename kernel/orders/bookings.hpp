// Keeps a slot for each item that a greedy pass has yet to place, so that it cannot get stuck.
//
// Each slot is booked for a zone. An item of another zone may take it only if the two zones can
// trade bookings.
#pragma once

#include <functional>
#include <queue>
#include <vector>

#include "meter.hpp"
#include "problem.hpp"
#include "random.hpp"

namespace rainbowpath::ordering {

// An item is a place in the queue, and slots are taken from the first to the last.
class Bookings {
 public:
  // The items must have a matching. If the meter stops, the bookings are of no use.
  Bookings(const Problem& problem, const std::vector<int>& queue, Random& random, Meter& meter);

  int zones() const { return places_.zones.size(); }
  int zone_of(int item) const { return places_.zone_of[item]; }
  int zone_at(int slot) const { return zone_at_[slot]; }
  bool permits(int item, int slot) const;
  void take(int item, int slot);

 private:
  Places places_;
  std::vector<int> zone_at_;
  std::vector<std::priority_queue<int, std::vector<int>, std::greater<>>> booked_;  // By zone.
};

// Moves each item that is queued outside its range to a random place within it.
void bring_into_range(const Places& places, std::vector<int>& queue, Random& random);

}  // namespace rainbowpath::ordering
