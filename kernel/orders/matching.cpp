#include "matching.hpp"

#include <cstdlib>
#include <numeric>

namespace rainbowpath::ordering {
namespace {

constexpr int kNoSlot = -1;
constexpr int kWorkOfLookup = 10;

}  // namespace

Matching::Matching(const Places& places, Meter& meter)
    : places_(places),
      meter_(meter),
      vacant_(places.demands),
      item_at_(places.demand_at.size(), -1),
      wanted_by_(item_at_),
      slot_of_(item_at_.size(), kNoSlot),
      wishes_(item_at_.size()) {
  for (int slot = 0; slot < std::ssize(item_at_); ++slot) {
    std::set<int>& own = vacant_[places.demand_at[slot]];
    own.insert(own.end(), slot);
  }
}

// What earlier searches have seen is passed over at first, since it seldom leads anywhere again.
// That keeps all searches together about linear, but only a fresh one proves anything.
bool Matching::add(int item, int wish) {
  wishes_[item] = wish;
  if (settle(item)) return true;
  if (unseen_.empty()) {
    unseen_.resize(places_.demands);
    seen_.resize(item_at_.size());
    std::iota(seen_.begin(), seen_.end(), 0);
  } else if (search(item)) {
    return true;
  }
  for (int slot : seen_) {
    std::set<int>& own = unseen_[places_.demand_at[slot]];
    own.insert(own.end(), slot);
  }
  seen_.clear();
  return search(item);
}

bool Matching::search(int item) {
  reached_ = {item};
  for (size_t next = 0; next < reached_.size(); ++next) {
    // None of these slots is vacant, or the item would have settled there.
    for (int slot; (slot = nearest(unseen_, reached_[next])) != kNoSlot;) {
      unseen_[places_.demand_at[slot]].erase(slot);
      seen_.push_back(slot);
      wanted_by_[slot] = reached_[next];
      reached_.push_back(item_at_[slot]);
      if (settle(reached_.back())) return true;
    }
  }
  return false;
}

// Moves the item to a vacant slot, and each item of the chain to the slot that it wanted.
bool Matching::settle(int item) {
  int slot = nearest(vacant_, item);
  if (slot == kNoSlot) return false;
  vacant_[places_.demand_at[slot]].erase(slot);
  for (;; item = wanted_by_[slot]) {
    item_at_[slot] = item;
    slot = std::exchange(slot_of_[item], slot);
    if (slot == kNoSlot) return true;
  }
}

int Matching::nearest(const Slots& slots, int item) const {
  const Zone& zone = places_.zones[places_.zone_of[item]];
  const int wish = std::max(zone.first, std::min(wishes_[item], zone.last));
  int best = kNoSlot;
  const auto consider = [&](int slot) {
    const bool is_nearer = best == kNoSlot || std::abs(slot - wish) < std::abs(best - wish);
    if (zone.first <= slot && slot <= zone.last && is_nearer) best = slot;
  };
  for (int demand : zone.demands) {
    meter_.spend(kWorkOfLookup);
    const auto after = slots[demand].lower_bound(wish);
    if (after != slots[demand].end()) consider(*after);
    if (after != slots[demand].begin()) consider(*std::prev(after));
  }
  return best;
}

// The item that is due first takes the earliest slot. Without a pattern, that displaces none.
std::optional<std::vector<int>> crowded_slots(const Places& places, const std::vector<int>& counts,
                                              const Pins& pins, Meter& meter) {
  std::vector<int> kinds;
  for (int kind = 0; kind < std::ssize(counts); ++kind)
    kinds.insert(kinds.end(), counts[kind], kind);
  const Places own = places.of_items(kinds, pins);
  std::vector<int> items(kinds.size());
  std::iota(items.begin(), items.end(), 0);
  std::ranges::stable_sort(items, {}, [&](int item) {
    const Zone& zone = own.zones[own.zone_of[item]];
    return std::pair(zone.last, zone.demands.size());
  });
  Matching matching(own, meter);
  for (int item : items) {
    if (meter.stopped()) break;
    if (matching.add(item, 0)) continue;
    std::vector<int> slots = matching.crowded();
    std::ranges::sort(slots);
    return slots;
  }
  return std::nullopt;
}

}  // namespace rainbowpath::ordering
