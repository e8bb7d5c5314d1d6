// A k-d tree. SciPy has one, but takes a good part of a short time limit to load.
#pragma once

#include <array>
#include <utility>
#include <vector>

namespace rainbowpath::touring {

using Point = std::array<double, 3>;

class PointTree {
 public:
  using Found = std::vector<std::pair<double, int>>;  // squared distances, with the points' numbers

  explicit PointTree(const std::vector<Point>& points);

  int size() const { return static_cast<int>(entries_.size()); }
  // Nearest first. `count` is at least 1.
  Found nearest(const Point& point, int count) const;

 private:
  // The middle entry of each range splits it along its `axis`.
  struct Entry {
    Point point;
    int number, axis;
  };

  void split(int first, int end);
  void search(int first, int end, const Point& point, int count, Found& heap) const;

  std::vector<Entry> entries_;
};

}  // namespace rainbowpath::touring
