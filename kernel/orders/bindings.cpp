// The only file that knows of Python. It checks what it is given, so the library need not.
#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/vector.h>

#include <algorithm>
#include <functional>
#include <stdexcept>

#include "search.hpp"

namespace nb = nanobind;
using namespace nb::literals;
using namespace rainbowpath::ordering;

namespace {

using Array = nb::ndarray<const int64_t, nb::ndim<1>, nb::c_contig, nb::device::cpu>;
using Rows = nb::ndarray<const int64_t, nb::shape<-1, 3>, nb::c_contig, nb::device::cpu>;

constexpr int64_t kMostSlots = 1 << 20;
constexpr int64_t kLongestWindow = 1 << 29;

void require(bool condition, const char* fault) {
  if (!condition) throw std::invalid_argument(fault);
}

std::vector<int> numbers(const Array& array, int64_t least, int64_t most) {
  const std::span values(array.data(), array.size());
  require(std::ranges::all_of(values, [&](int64_t x) { return least <= x && x <= most; }),
          "a number is out of range");
  return {values.begin(), values.end()};
}

Lists lists(const Array& sizes, const Array& values, size_t count, int64_t least, int64_t most) {
  Lists result{{0}, numbers(values, least, most)};
  for (int size : numbers(sizes, 0, kLongestWindow)) {
    result.starts.push_back(result.starts.back() + size);
  }
  require(sizes.size() == count && result.starts.back() == std::ssize(result.values),
          "the sizes do not match the lists");
  for (size_t i = 0; i < count; ++i) {
    require(std::ranges::adjacent_find(result[i], std::greater_equal()) == result[i].end(),
            "a list does not ascend");
  }
  return result;
}

std::vector<Color> read_colors(const Array& windows, const Array& at_most, const Lists& past) {
  const std::vector<int> sizes = numbers(windows, 1, kLongestWindow);
  const std::vector<int> most = numbers(at_most, 1, kLongestWindow);
  require(sizes.size() == most.size(), "each color needs a window and at_most");
  std::vector<Color> colors;
  for (int i = 0; i < std::ssize(sizes); ++i) {
    require(std::ssize(past[i]) <= most[i], "a past is longer than at_most");
    colors.push_back({sizes[i], most[i], 0, {past[i].begin(), past[i].end()}});
  }
  return colors;
}

void count_items(Problem& problem) {
  for (int kind = 0; kind < problem.kinds(); ++kind) {
    problem.length += problem.counts[kind];
    require(problem.length <= kMostSlots, "there are too many items");
    for (int color : problem.colors_of[kind]) problem.colors[color].count += problem.counts[kind];
  }
  require(problem.length > 0, "there are no items");
  for (const Color& color : problem.colors) {
    require(!problem.cyclic || (color.count > color.at_most && color.past.empty()),
            "a color in a cycle must exceed at_most and have no past");
  }
}

std::optional<std::vector<Arc>> read_arcs(const std::optional<Rows>& rows, const Problem& problem) {
  if (!rows) return std::nullopt;
  const int nodes = problem.kinds() + (problem.cyclic ? 0 : 1);
  std::vector<Arc> arcs;
  arcs.reserve(rows->shape(0));
  for (size_t i = 0; i < rows->shape(0); ++i) {
    const int64_t tail = (*rows)(i, 0), head = (*rows)(i, 1), cost = (*rows)(i, 2);
    require(std::min({tail, head, cost}) >= 0 && std::max(tail, head) < nodes && cost <= kDearest,
            "an arc is out of range");
    arcs.push_back({static_cast<int>(tail), static_cast<int>(head), cost});
  }
  return arcs;
}

void create(Search* search, const Array& counts, const Array& color_sizes, const Array& colors,
            const Array& windows, const Array& at_most, const Array& past_sizes, const Array& past,
            bool cyclic, const std::optional<Rows>& arcs, uint64_t seed) {
  const int64_t last_color = static_cast<int64_t>(windows.size()) - 1;
  Problem problem{
      numbers(counts, 1, kMostSlots), lists(color_sizes, colors, counts.size(), 0, last_color),
      read_colors(windows, at_most, lists(past_sizes, past, windows.size(), -kLongestWindow, -1)),
      0, cyclic};
  count_items(problem);
  auto checked = read_arcs(arcs, problem);
  new (search) Search(std::move(problem), std::move(checked), seed);
}

template <void (Search::*step)(int64_t, Meter&)>
void run(Search& search, int64_t work, const nb::callable& poll) {
  require(0 <= work && work < int64_t{1} << 60, "the work is out of range");
  Meter meter([&] {
    const nb::gil_scoped_acquire acquired;
    return nb::cast<bool>(poll());
  });
  const nb::gil_scoped_release released;
  (search.*step)(work, meter);
}

bool offer(Search& search, const Array& array) {
  const std::vector<int> order = numbers(array, 0, search.problem().kinds() - 1);
  std::vector<int> counts(search.problem().kinds());
  for (int kind : order) ++counts[kind];
  require(counts == search.problem().counts, "the order has the wrong counts");
  Meter meter([] { return false; });
  const nb::gil_scoped_release released;
  return search.offer(order, meter);
}

}  // namespace

NB_MODULE(_ordering, module) {
  module.attr("DEAREST") = kDearest;
  nb::class_<Search>(module, "Search", nb::is_final())
      .def("__init__", &create, "counts"_a, "color_sizes"_a, "colors"_a, "windows"_a, "at_most"_a,
           "past_sizes"_a, "past"_a, "cyclic"_a, "arcs"_a.none(), "seed"_a)
      .def("repair", &run<&Search::repair>, "work"_a, "poll"_a)
      .def("improve", &run<&Search::improve>, "work"_a, "poll"_a)
      .def("offer", &offer, "order"_a)
      .def("best", &Search::best);
}
