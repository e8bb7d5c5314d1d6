// Gives each item a slot of its zone, whatever the rules, or shows that this cannot be done.
//
// An item that finds no vacant slot displaces another, which may displace a third, and so on. If a
// search for such a chain has seen all slots that its items may take and none was vacant, those
// items are one more than those slots. By Hall's theorem nothing else can stand in the way.
#pragma once

#include <optional>
#include <set>
#include <vector>

#include "meter.hpp"
#include "places.hpp"

namespace rainbowpath::ordering {

class Matching {
 public:
  // Each kind of `places` is one item, and there are as many as slots.
  Matching(const Places& places, Meter& meter);

  // Gives the item a slot near its wish. It fails if not all items so far can have one.
  bool add(int item, int wish);

  // By slot, or -1.
  const std::vector<int>& items() const { return item_at_; }
  // After `add` has failed, some slots that more items are confined to than there are of them.
  const std::vector<int>& crowded() const { return seen_; }

 private:
  using Slots = std::vector<std::set<int>>;  // By demand.

  bool search(int item);
  bool settle(int item);
  int nearest(const Slots& slots, int item) const;

  const Places& places_;
  Meter& meter_;
  Slots vacant_, unseen_;
  std::vector<int> item_at_, wanted_by_;  // By slot.
  std::vector<int> slot_of_, wishes_;     // By item.
  std::vector<int> seen_, reached_;
};

// Such slots, ascending. Nothing if all items can be placed, or if the meter stops.
std::optional<std::vector<int>> crowded_slots(const Places& places, const std::vector<int>& counts,
                                              const Pins& pins, Meter& meter);

}  // namespace rainbowpath::ordering
