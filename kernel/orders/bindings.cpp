// The only file that knows of Python. It checks what it is given, so the library need not.
#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/vector.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>
#include <stdexcept>

#include "matching.hpp"
#include "search.hpp"
#include "sweep.hpp"

namespace nb = nanobind;
using namespace nb::literals;
using namespace rainbowpath::ordering;

namespace {

using Array = nb::ndarray<const int64_t, nb::ndim<1>, nb::c_contig, nb::device::cpu>;
using Rows = nb::ndarray<const int64_t, nb::shape<-1, 3>, nb::c_contig, nb::device::cpu>;

constexpr int64_t kMostSlots = 1 << 20;
constexpr int64_t kLongestWindow = 1 << 29;
constexpr int64_t kLongestTime = int64_t{1} << 61;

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

std::vector<int64_t> wide(const Array& array, size_t size, int64_t least, int64_t most) {
  require(array.size() == size, "the sizes do not match");
  const std::span values(array.data(), array.size());
  require(std::ranges::all_of(values, [&](int64_t x) { return least <= x && x <= most; }),
          "a number is out of range");
  return {values.begin(), values.end()};
}

// What only some problems have. An array that is left empty means that there is nothing of its
// kind.
struct Extras {
  std::vector<int> groups, clocks, spares;
  std::vector<double> penalties, use_costs;
  std::vector<int64_t> least_earliness;
  std::vector<std::vector<int64_t>> takes;
  Pins pins;
  Places places;
  int64_t unlisted = kForbidden;
};

void count_items(Problem& problem) {
  for (int count : problem.counts) {
    problem.length += count;
    require(problem.length <= kMostSlots, "there are too many items");
  }
  require(problem.length > 0, "the number of items is out of range");
}

void create_places(Places* places, const Array& firsts, const Array& lasts,
                   const Array& demand_sizes, const Array& demands, const Array& zone_of,
                   const Array& demand_at) {
  const int64_t zones = firsts.size(), length = demand_at.size();
  require(zones > 0 && length > 0 && lasts.size() == firsts.size(), "the sizes do not match");
  Places read{{}, numbers(zone_of, 0, zones - 1), numbers(demand_at, 0, length - 1)};
  read.demands = std::ranges::max(read.demand_at) + 1;
  const auto from = numbers(firsts, 0, length), until = numbers(lasts, 0, length - 1);
  const Lists met = lists(demand_sizes, demands, zones, 0, read.demands - 1);
  for (int zone = 0; zone < zones; ++zone)
    read.zones.push_back({from[zone], until[zone], {met[zone].begin(), met[zone].end()}});
  new (places) Places(std::move(read));
}

void read_places(Problem& problem, const Places& places, const Pins& pins) {
  problem.places = places;
  require(!places.limited() || (std::ssize(places.zone_of) == problem.kinds() &&
                                std::ssize(places.demand_at) == problem.length),
          "the places do not match");
  problem.pins = pins;
  std::vector<int> left = problem.counts;
  int last = -1;
  for (auto [slot, kind] : pins) {
    require(std::exchange(last, slot) < slot && slot < problem.length && 0 <= kind &&
                kind < problem.kinds() && left[kind]-- > 0,
            "a pin is out of range");
  }
}

void read_kinds(Problem& problem, const Extras& extras) {
  const auto by_kind = [&](const auto& values) { return std::ssize(values) == problem.kinds(); };
  const auto is_kind = [&](int kind) { return 0 <= kind && kind < problem.kinds(); };
  problem.group_of = extras.groups;
  for (int kind = extras.groups.size(); kind < problem.kinds(); ++kind)
    problem.group_of.push_back(kind);
  require(by_kind(problem.group_of) && std::ranges::all_of(problem.group_of, is_kind),
          "a group is out of range");
  problem.groups = std::ranges::max(problem.group_of) + 1;
  problem.takes = extras.takes;
  problem.spares = extras.spares;
  problem.use_costs = extras.use_costs;
  require(std::ranges::all_of(problem.takes, by_kind) &&
              std::ranges::all_of(problem.spares, is_kind) &&
              (by_kind(problem.use_costs) || (problem.use_costs.empty() && problem.spares.empty())),
          "the kinds do not match");
  read_places(problem, extras.places, extras.pins);
}

void read_colors(Problem& problem, const Array& windows, const Array& at_most,
                 const Array& past_sizes, const Array& past, Extras extras) {
  const size_t count = windows.size();
  const auto times = wide(windows, count, 1, kLongestTime),
             most = wide(at_most, count, 1, kLongestWindow);
  const auto sizes = wide(past_sizes, count, 0, kLongestWindow);
  const auto lasts = wide(past, std::reduce(sizes.begin(), sizes.end()), -kLongestTime, -1);
  extras.clocks.resize(count);
  extras.penalties.resize(count);
  extras.least_earliness.resize(count);
  std::vector<double> means;
  for (size_t clock = 0; clock <= problem.takes.size(); ++clock)
    means.push_back(problem.mean_take(clock));
  auto next = lasts.begin();
  for (size_t i = 0; i < count; ++i) {
    require(sizes[i] <= most[i] && size_t(extras.clocks[i]) < means.size(),
            "a color is out of range");
    const auto in_slots = [&](int64_t ticks) {
      return int(std::min<double>(std::ceil(ticks / means[extras.clocks[i]]), kLongestWindow));
    };
    Color color{1 + in_slots(times[i] - 1), int(most[i]), 0, {}};
    Rest rest{times[i] - 1, {}, extras.clocks[i], extras.penalties[i], extras.least_earliness[i]};
    for (int64_t last : std::span(next, sizes[i])) {
      color.past.push_back(-1 - in_slots(-1 - last));
      rest.past.push_back(last + 1);
    }
    next += sizes[i];
    problem.colors.push_back(std::move(color));
    problem.rests.push_back(std::move(rest));
  }
  for (int kind = 0; kind < problem.kinds(); ++kind) {
    for (int color : problem.colors_of[kind]) problem.colors[color].count += problem.counts[kind];
  }
  const auto fits_cycle = [](const Color& color) { return color.count > color.at_most; };
  require(!problem.cyclic || (lasts.empty() && (!problem.plain() ||
                                                std::ranges::all_of(problem.colors, fits_cycle))),
          "a color in a cycle must have no past, and in a plain one exceed at_most");
}

std::optional<std::vector<Arc>> read_arcs(const std::optional<Rows>& rows, const Problem& problem) {
  if (!rows) return std::nullopt;
  const int nodes = problem.groups + (problem.cyclic ? 0 : 1);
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
            bool cyclic, const std::optional<Rows>& arcs, uint64_t seed,
            const std::optional<Extras>& given) {
  const Extras extras = given.value_or(Extras());
  Problem problem;
  problem.cyclic = cyclic;
  problem.counts = numbers(counts, extras.spares.empty() ? 1 : 0, kMostSlots);
  problem.colors_of = lists(color_sizes, colors, counts.size(), 0, int64_t(windows.size()) - 1);
  count_items(problem);
  read_kinds(problem, extras);
  read_colors(problem, windows, at_most, past_sizes, past, extras);
  require(kForbidden <= extras.unlisted && extras.unlisted <= kDearest, "a cost is out of range");
  auto checked = read_arcs(arcs, problem);
  new (search) Search(std::move(problem), std::move(checked), extras.unlisted, seed);
}

void without_gil(const nb::callable& poll, auto step) {
  Meter meter([&] {
    const nb::gil_scoped_acquire acquired;
    return nb::cast<bool>(poll());
  });
  const nb::gil_scoped_release released;
  step(meter);
}

void anneal(Search& search, int64_t work, double seconds, double least_joins, double target,
            int threads, const nb::callable& poll) {
  require(work > 0 && seconds > 0 && threads > 0, "the effort is out of range");
  without_gil(poll, [&](Meter& meter) {
    search.anneal({work, seconds, least_joins, target}, threads, meter);
  });
}

std::optional<std::vector<int>> crowded(const Places& places, const Array& counts, const Pins& pins,
                                        const nb::callable& poll) {
  Problem problem;
  problem.counts = numbers(counts, 0, kMostSlots);
  count_items(problem);
  read_places(problem, places, pins);
  require(places.limited(), "there are no places");
  std::optional<std::vector<int>> found;
  without_gil(poll,
              [&](Meter& meter) { found = crowded_slots(places, problem.counts, pins, meter); });
  return found;
}

void shuffle(Search& search, const nb::callable& poll) {
  without_gil(poll, [&](Meter& meter) { search.shuffle(meter); });
}

template <void (Search::*step)(int64_t, Meter&)>
void run(Search& search, int64_t work, const nb::callable& poll) {
  require(0 <= work && work < int64_t{1} << 60, "the work is out of range");
  require(search.problem().plain(), "this needs a plain problem");
  without_gil(poll, [&](Meter& meter) { (search.*step)(work, meter); });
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

void create_sweep(Sweep* sweep, const Array& counts, const Array& kinds, const Array& head_sizes,
                  const Array& heads, const Rows& arcs, int root, int64_t grain, int64_t widest,
                  const std::vector<uint64_t>& open) {
  Automaton automaton;
  automaton.counts = numbers(counts, 1, kLongestWalk);
  int bits = 0;
  for (unsigned count : automaton.counts) {
    automaton.length += count;
    bits += std::bit_width(count);
    require(automaton.length <= kLongestWalk && bits <= 64, "there are too many items");
  }
  const int depot = automaton.depot();
  require(depot > 0 && 0 <= root && root <= depot && 0 < grain && grain <= kHighestCeiling &&
              0 < widest && widest <= 1 << 28,
          "a number is out of range");
  require(open.empty() || (root == depot && std::ssize(open) == automaton.length),
          "only the slots of a line can be limited");
  automaton.root = root;
  automaton.kind_of = numbers(kinds, 0, depot);
  automaton.heads = lists(head_sizes, heads, kinds.size(), 0, int64_t(kinds.size()) - 1);
  for (int head : automaton.heads.values)
    require(automaton.kind_of[head] != depot, "a step leads to the depot");
  automaton.costs.assign((depot + 1) * (depot + 1), kNoWalk);
  for (size_t i = 0; i < arcs.shape(0); ++i) {
    const int64_t tail = arcs(i, 0), head = arcs(i, 1), cost = arcs(i, 2);
    require(std::min({tail, head, cost}) >= 0 && std::max(tail, head) <= depot &&
                cost <= kHighestCeiling,
            "an arc is out of range");
    automaton.costs[automaton.pair(tail, head)] = cost;
  }
  new (sweep) Sweep(std::move(automaton), open, grain, widest);
}

bool run_sweep(Sweep& sweep, int64_t ceiling, int64_t work, const nb::callable& poll) {
  require(0 <= ceiling && ceiling <= kHighestCeiling && 0 <= work && work < int64_t{1} << 60,
          "the effort is out of range");
  bool goes_on = true;
  without_gil(poll, [&](Meter& meter) { goes_on = sweep.run(ceiling, work, meter); });
  return goes_on;
}

}  // namespace

NB_MODULE(_ordering, module) {
  module.attr("DEAREST") = kDearest;
  nb::class_<Places>(module, "Places", nb::is_final())
      .def("__init__", &create_places, "firsts"_a, "lasts"_a, "demand_sizes"_a, "demands"_a,
           "zone_of"_a, "demand_at"_a)
      .def("crowded_slots", &crowded, "counts"_a, "pins"_a, "poll"_a);
  nb::class_<Extras>(module, "Extras", nb::is_final())
      .def(nb::init<>())
      .def_rw("groups", &Extras::groups)
      .def_rw("clocks", &Extras::clocks)
      .def_rw("spares", &Extras::spares)
      .def_rw("penalties", &Extras::penalties)
      .def_rw("use_costs", &Extras::use_costs)
      .def_rw("least_earliness", &Extras::least_earliness)
      .def_rw("takes", &Extras::takes)
      .def_rw("pins", &Extras::pins)
      .def_rw("places", &Extras::places)
      .def_rw("unlisted", &Extras::unlisted);
  nb::class_<Search>(module, "Search", nb::is_final())
      .def("__init__", &create, "counts"_a, "color_sizes"_a, "colors"_a, "windows"_a, "at_most"_a,
           "past_sizes"_a, "past"_a, "cyclic"_a, "arcs"_a.none(), "seed"_a, "extras"_a = nb::none())
      .def("repair", &run<&Search::repair>, "work"_a, "poll"_a)
      .def("improve", &run<&Search::improve>, "work"_a, "poll"_a)
      .def("anneal", &anneal, "work"_a, "seconds"_a, "least_joins"_a, "target"_a, "threads"_a,
           "poll"_a)
      .def("shuffle", &shuffle, "poll"_a)
      .def("offer", &offer, "order"_a)
      .def("best", &Search::best);
  module.attr("HIGHEST_CEILING") = kHighestCeiling;
  module.attr("LONGEST_WALK") = kLongestWalk;
  nb::class_<Sweep>(module, "Sweep", nb::is_final())
      .def("__init__", &create_sweep, "counts"_a, "kinds"_a, "head_sizes"_a, "heads"_a, "arcs"_a,
           "root"_a, "grain"_a, "widest"_a, "open"_a = std::vector<uint64_t>())
      .def("run", &run_sweep, "ceiling"_a, "work"_a, "poll"_a)
      .def("best", &Sweep::best)
      .def("bound", &Sweep::bound);
}
