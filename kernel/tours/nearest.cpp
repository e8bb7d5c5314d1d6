#include "nearest.hpp"

#include <algorithm>
#include <span>

namespace rainbowpath::touring {

PointTree::PointTree(const std::vector<Point>& points) {
  for (const Point& point : points) entries_.push_back({point, size(), 0});
  split(0, size());
}

void PointTree::split(int first, int end) {
  if (end - first < 2) return;
  const auto range = std::span(entries_).subspan(first, end - first);
  auto along = [](int axis) { return [axis](const Entry& entry) { return entry.point[axis]; }; };
  Point widths;
  for (int axis = 0; axis < 3; ++axis) {
    const auto [low, high] = std::ranges::minmax(range, {}, along(axis));
    widths[axis] = high.point[axis] - low.point[axis];
  }
  const int axis = static_cast<int>(std::ranges::max_element(widths) - widths.begin());
  const int middle = first + (end - first) / 2;
  std::ranges::nth_element(range, range.begin() + (middle - first), {}, along(axis));
  entries_[middle].axis = axis;
  split(first, middle);
  split(middle + 1, end);
}

PointTree::Found PointTree::nearest(const Point& point, int count) const {
  Found heap;
  heap.reserve(count + 1);
  search(0, size(), point, count, heap);
  std::ranges::sort_heap(heap);
  return heap;
}

void PointTree::search(int first, int end, const Point& point, int count, Found& heap) const {
  if (first == end) return;
  const int middle = first + (end - first) / 2;
  const Entry& entry = entries_[middle];
  auto helps = [&](double square) { return std::ssize(heap) < count || square < heap[0].first; };
  Point gaps;
  for (int axis = 0; axis < 3; ++axis) gaps[axis] = point[axis] - entry.point[axis];
  const double gap = gaps[entry.axis];
  gap < 0 ? search(first, middle, point, count, heap) : search(middle + 1, end, point, count, heap);
  if (!helps(gap * gap)) return;
  const double square = gaps[0] * gaps[0] + gaps[1] * gaps[1] + gaps[2] * gaps[2];
  if (helps(square)) {
    heap.emplace_back(square, entry.number);
    std::ranges::push_heap(heap);
  }
  if (std::ssize(heap) > count) {
    std::ranges::pop_heap(heap);
    heap.pop_back();
  }
  gap < 0 ? search(middle + 1, end, point, count, heap) : search(first, middle, point, count, heap);
}

}  // namespace rainbowpath::touring
