#include "places.hpp"

namespace rainbowpath::ordering {

Places Places::of_items(const std::vector<int>& kinds, const Pins& pins) const {
  Places items{zones, {}, demand_at, demands};
  std::vector<std::vector<int>> pinned(zone_of.size());
  for (auto [slot, kind] : pins) {
    pinned[kind].push_back(items.zones.size());
    items.zones.push_back({slot, slot, {}});
    if (allows(kind, slot)) items.zones.back().demands = {demand_at[slot]};
  }
  for (int kind : kinds) {
    items.zone_of.push_back(pinned[kind].empty() ? zone_of[kind] : pinned[kind].back());
    if (!pinned[kind].empty()) pinned[kind].pop_back();
  }
  return items;
}

}  // namespace rainbowpath::ordering
