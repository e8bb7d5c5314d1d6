// Which slots each kind may take.
//
// Each slot has a *demand*: what the pattern asks for there. A *zone* is the set of slots that lie
// within a range and have one of some demands. A pinned item has a zone of a single slot.
#pragma once

#include <algorithm>
#include <utility>
#include <vector>

namespace rainbowpath::ordering {

using Pins = std::vector<std::pair<int, int>>;  // A slot and its kind.

struct Zone {
  int first, last;
  std::vector<int> demands;  // Those that it meets, ascending.
};

struct Places {
  std::vector<Zone> zones;     // None if each kind may take each slot.
  std::vector<int> zone_of;    // By kind.
  std::vector<int> demand_at;  // By slot.
  int demands = 0;

  bool limited() const { return !zones.empty(); }
  bool holds(int zone, int slot) const {
    const Zone& own = zones[zone];
    return own.first <= slot && slot <= own.last &&
           (std::ssize(own.demands) == demands ||
            std::ranges::binary_search(own.demands, demand_at[slot]));
  }
  bool allows(int kind, int slot) const { return holds(zone_of[kind], slot); }

  // The same with each of these items as a kind of its own, and a zone for each pin.
  Places of_items(const std::vector<int>& kinds, const Pins& pins) const;
};

}  // namespace rainbowpath::ordering
