#include "transitions.hpp"

#include <algorithm>

namespace rainbowpath::ordering {

Transitions::Transitions(int groups, std::span<const Arc> arcs, int64_t unlisted, Meter& meter)
    : nodes_(groups + 1), unlisted_(unlisted), rows_(nodes_), successors_(nodes_) {
  for (const Arc& arc : arcs) rows_[arc.tail].push_back(arc);
  const bool dense = unlisted == kForbidden && nodes_ * nodes_ <= 4 * arcs.size() + (1 << 16);
  if (dense) matrix_.assign(nodes_ * nodes_, kForbidden);
  for (size_t tail = 0; tail < nodes_ && !meter.stopped(); ++tail) {
    std::vector<Arc>& row = rows_[tail];
    meter.spend(30 * std::ssize(row));
    std::ranges::stable_sort(row, {}, &Arc::cost);
    for (const Arc& arc : row) successors_[tail].push_back(arc.head);
    if (dense) {
      for (const Arc& arc : row) matrix_[tail * nodes_ + arc.head] = arc.cost;
      row = std::vector<Arc>();
    }
    std::ranges::sort(row, {}, &Arc::head);
  }
  symmetric_ = std::ranges::all_of(arcs, [&](const Arc& arc) {
    meter.spend(5);
    if (meter.stopped()) return false;
    return arc.tail == groups || arc.head == groups || cost(arc.head, arc.tail) == arc.cost;
  });
}

int64_t Transitions::look_up(int tail, int head) const {
  const auto found = std::ranges::lower_bound(rows_[tail], head, {}, &Arc::head);
  if (found != rows_[tail].end() && found->head == head) return found->cost;
  return size_t(std::max(tail, head)) + 1 == nodes_ ? kForbidden : unlisted_;
}

}  // namespace rainbowpath::ordering
