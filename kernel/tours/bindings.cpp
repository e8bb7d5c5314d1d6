// The only file that knows of Python. It checks what it is given, so the library need not.
#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/vector.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <tuple>

#include "anneal.hpp"
#include "nearest.hpp"

namespace nb = nanobind;
using namespace nb::literals;
using namespace rainbowpath::touring;

namespace {

template <class T>
using Array = nb::ndarray<const T, nb::ndim<1>, nb::c_contig, nb::device::cpu>;
using Ints = Array<int32_t>;
using Points = nb::ndarray<const double, nb::shape<-1, 3>, nb::c_contig, nb::device::cpu>;
using Rows = nb::ndarray<int32_t, nb::ndim<2>, nb::c_contig, nb::device::cpu>;

void require(bool condition, const char* fault) {
  if (!condition) throw std::invalid_argument(fault);
}

bool within(int number, std::size_t count) { return number >= 0 && std::size_t(number) < count; }

std::vector<Arc> read_arcs(std::size_t nodes, Ints tails, Ints heads, Array<int64_t> costs) {
  require(tails.size() == heads.size() && tails.size() == costs.size(), "the arcs differ in size");
  std::vector<Arc> arcs(tails.size());
  for (std::size_t id = 0; id < arcs.size(); ++id) {
    require(within(tails(id), nodes) && within(heads(id), nodes) && costs(id) >= 0,
            "an arc is out of range");
    arcs[id] = {tails(id), heads(id), 0, 0, costs(id)};
  }
  return arcs;
}

void check_coloring(Coloring& coloring) {
  const std::size_t colors = coloring.r.size();
  require(coloring.at_most.size() == colors, "each color needs r and at_most");
  for (std::size_t color = 0; color < colors; ++color) {
    require(coloring.r[color] >= 0 && coloring.at_most[color] > 0, "a rule is out of range");
  }
  for (const auto& set : coloring.sets) {
    for (int color : set) require(within(color, colors), "a color is out of range");
  }
  for (auto [color, age] : coloring.opening) {
    require(within(color, colors) && age >= 0 && age <= coloring.r[color],
            "an age is out of range");
  }
  std::ranges::sort(coloring.opening, std::greater(), &std::pair<int, int>::second);
}

void create(Problem* problem, Ints tails, Ints heads, Array<int64_t> costs, Ints sets, Ints origins,
            std::vector<double> values, std::vector<int> r, std::vector<int> at_most,
            std::vector<std::vector<int>> members, std::vector<std::pair<int, int>> opening,
            int source, int target, int64_t budget) {
  std::vector<Arc> arcs = read_arcs(values.size(), tails, heads, costs);
  require(sets.size() == arcs.size() && origins.size() == arcs.size(), "the arcs differ in size");
  for (std::size_t id = 0; id < arcs.size(); ++id) {
    require(within(sets(id), members.size()), "a set is out of range");
    require(tails(id) != heads(id) && tails(id) != target && heads(id) != source,
            "no path can take an arc");
    arcs[id].set = sets(id);
    arcs[id].origin = origins(id);
  }
  auto rank = [](const Arc& arc) { return std::tuple(arc.tail, arc.head, arc.cost); };
  require(std::ranges::is_sorted(arcs, {}, rank), "the arcs are not sorted");
  require(within(source, values.size()) && within(target, values.size()) && source != target &&
              budget >= 0,
          "the query is out of range");
  Coloring coloring{std::move(r), std::move(at_most), std::move(members), std::move(opening)};
  check_coloring(coloring);
  const nb::gil_scoped_release released;
  new (problem)
      Problem(std::move(arcs), std::move(values), std::move(coloring), source, target, budget);
}

void check_path(const Problem& problem, const std::vector<int>& arcs) {
  std::vector<bool> visited(problem.nodes());
  int node = problem.source;
  for (int id : arcs) {
    require(within(id, problem.arcs.size()) && problem.arcs[id].tail == node, "arcs do not join");
    node = problem.arcs[id].head;
    require(!visited[node], "a node repeats");
    visited[node] = true;
  }
  require(node == problem.target, "the tour does not end at the target");
}

std::vector<int> run(const Problem& problem, std::vector<int> start, int64_t work, double heat,
                     double slack, int lures, bool shortening, bool detours, uint64_t seed,
                     const nb::callable& poll) {
  require(0 <= work && work < int64_t{1} << 60 && heat > 0, "the schedule is out of range");
  check_path(problem, start);
  Meter meter([&] {
    const nb::gil_scoped_acquire acquired;
    return nb::cast<bool>(poll());
  });
  const nb::gil_scoped_release released;
  return anneal(problem, std::move(start), {work, heat, slack, lures, shortening, detours, seed},
                meter);
}

std::vector<int64_t> left(int nodes, Ints tails, Ints heads, Array<int64_t> costs, int start,
                          int64_t budget) {
  require(nodes > 0 && within(start, nodes) && budget >= 0, "the query is out of range");
  const std::vector<Arc> arcs = read_arcs(nodes, tails, heads, costs);
  const nb::gil_scoped_release released;
  return budget_left(nodes, arcs, start, budget);
}

std::vector<Point> read_points(Points given) {
  std::vector<Point> points(given.shape(0));
  for (std::size_t row = 0; row < points.size(); ++row) {
    points[row] = {given(row, 0), given(row, 1), given(row, 2)};
    for (double each : points[row]) require(std::isfinite(each), "a point is out of range");
  }
  return points;
}

void create_tree(PointTree* tree, Points given) {
  const std::vector<Point> points = read_points(given);
  const nb::gil_scoped_release released;
  new (tree) PointTree(points);
}

void fill_nearest(const PointTree& tree, Points given, Rows rows) {
  const std::vector<Point> points = read_points(given);
  require(rows.shape(0) == points.size() && rows.shape(1) > 0 &&
              rows.shape(1) <= std::size_t(tree.size()),
          "the rows do not fit");
  const nb::gil_scoped_release released;
  int32_t* cell = rows.data();
  for (const Point& point : points) {
    for (auto found : tree.nearest(point, static_cast<int>(rows.shape(1)))) *cell++ = found.second;
  }
}

}  // namespace

NB_MODULE(_touring, module) {
  module.def("budget_left", &left, "nodes"_a, "tails"_a, "heads"_a, "costs"_a, "start"_a,
             "budget"_a);
  nb::class_<PointTree>(module, "PointTree", nb::is_final())
      .def("__init__", &create_tree, "points"_a)
      .def("fill_nearest", &fill_nearest, "points"_a, "rows"_a.noconvert());
  nb::class_<Problem>(module, "Problem", nb::is_final())
      .def("__init__", &create, "tails"_a, "heads"_a, "costs"_a, "sets"_a, "origins"_a, "values"_a,
           "r"_a, "at_most"_a, "members"_a, "opening"_a, "source"_a, "target"_a, "budget"_a)
      .def("anneal", &run, "start"_a, "work"_a, "heat"_a, "slack"_a, "lures"_a, "shortening"_a,
           "detours"_a, "seed"_a, "poll"_a);
}
