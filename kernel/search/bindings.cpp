// The only file of the search that knows of Python.
#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/variant.h>
#include <nanobind/stl/vector.h>

#include <exception>
#include <stdexcept>
#include <variant>

#include "evidence.hpp"
#include "solver.hpp"

namespace nb = nanobind;
using namespace nb::literals;
using namespace rainbow;

namespace {

template <class T>
using Array = nb::ndarray<const T, nb::ndim<1>, nb::c_contig, nb::device::cpu>;
using Ints = Array<std::int32_t>;

template <template <class> class Kind>
using Either = std::variant<std::unique_ptr<Kind<std::int64_t>>, std::unique_ptr<Kind<double>>>;

void require(bool condition, const char* fault) {
  if (!condition) throw std::invalid_argument(fault);
}

Indexes below(const Ints& array, std::size_t limit) {
  Indexes indexes(reinterpret_cast<const Index*>(array.data()), array.size());
  require(std::ranges::all_of(indexes, [&](Index i) { return i < limit; }), "index out of range");
  return indexes;
}

Coloring coloring_of(std::vector<Index> r, std::vector<Index> at_most,
                     const std::vector<std::vector<Index>>& sets) {
  require(r.size() == at_most.size(), "r and at_most differ in length");
  Coloring coloring{std::move(r), std::move(at_most), {0}, {}};
  for (const auto& set : sets) {
    for (Index color : set) require(color < coloring.r.size(), "color out of range");
    coloring.set_colors.insert(coloring.set_colors.end(), set.begin(), set.end());
    coloring.set_starts.push_back(static_cast<Index>(coloring.set_colors.size()));
  }
  return coloring;
}

using Spans = nb::ndarray<const std::int64_t, nb::shape<-1, -1, 2>, nb::c_contig, nb::device::cpu>;

template <class Cost>
void add_time(Network<Cost>& network, const std::vector<Time>& rests,
              const std::vector<Index>& clocks, Array<Cost> penalties, const Spans& spans) {
  Coloring& coloring = network.coloring;
  coloring.clocks = spans.shape(1);
  if (!coloring.timed()) return;
  for (std::size_t size : {rests.size(), clocks.size(), penalties.size()}) {
    require(size == coloring.r.size(), "the arrays of colors differ in length");
  }
  require(spans.shape(0) + 1 == coloring.set_starts.size(), "each set needs its spans");
  for (std::size_t color = 0; color < rests.size(); ++color) {
    require(clocks[color] < coloring.clocks && penalties(color) >= 0, "a color is out of range");
    coloring.rests.push_back({rests[color], clocks[color], penalties(color) > 0});
    network.penalties.push_back(penalties(color));
  }
  for (std::size_t at = 0; at < spans.size(); at += 2) {
    coloring.spans.push_back({Time(spans.data()[at]), Time(spans.data()[at + 1])});
  }
}

struct AnyNetwork {
  template <class Cost>
  AnyNetwork(Index nodes, Ints tails, Ints heads, Array<Cost> weights, Ints sets, Ints back_sets,
             Ints names, std::vector<Index> r, std::vector<Index> at_most,
             const std::vector<std::vector<Index>>& set_colors, const std::vector<Time>& rests,
             const std::vector<Index>& clocks, Array<Cost> penalties, Spans spans,
             std::vector<Index> probed, nb::callable check) {
    nb::gil_scoped_release release;
    for (const Ints* array : {&tails, &heads, &sets, &back_sets}) {
      require(array->size() == weights.size(), "the arrays of arcs differ in length");
    }
    require(names.size() == 0 || names.size() == nodes, "names must be empty or one a node");
    ArcList list{below(tails, nodes), below(heads, nodes), below(sets, set_colors.size()),
                 below(back_sets, set_colors.size())};
    auto made = std::make_unique<Network<Cost>>(
        nodes, list, std::span(weights.data(), weights.size()),
        coloring_of(std::move(r), std::move(at_most), set_colors), below(names, nodes), [&] {
          nb::gil_scoped_acquire acquire;
          check();
        });
    add_time(*made, rests, clocks, penalties, spans);
    for (Index color : probed) require(color < made->coloring.r.size(), "a probe is out of range");
    made->coloring.probed = std::move(probed);
    network = std::move(made);
  }

  Either<Network> network;
};

template <class Cost>
std::optional<Number> number(Cost cost) {
  if (cost == kInfinite<Cost> || cost == kNoBound<Cost>) return std::nullopt;
  return cost;
}

constexpr const char* kEndings[] = {"proven", "paused", "stopped", "memory", "overflow"};

class Search {
 public:
  Search(const AnyNetwork& any, const Query& query, const Tuning& tuning, std::size_t memory) {
    std::visit([&](const auto& network) { create(*network, query, tuning, memory); }, any.network);
  }

  // An exception from `poll`, such as KeyboardInterrupt, stops the search and is raised here.
  const char* run(std::optional<Number> ceiling, Work patience, nb::callable poll) {
    std::exception_ptr error;
    auto should_stop = [&] {
      nb::gil_scoped_acquire acquire;
      try {
        return nb::cast<bool>(poll());
      } catch (...) {
        error = std::current_exception();
        return true;
      }
    };
    Ending ending = visit([&]<class Cost>(Solver<Cost>& solver) {
      nb::gil_scoped_release release;
      auto as_cost = [](auto value) { return static_cast<Cost>(value); };
      return solver.run(ceiling ? std::visit(as_cost, *ceiling) : kInfinite<Cost>, patience,
                        should_stop);
    });
    if (error) std::rethrow_exception(error);
    return kEndings[static_cast<int>(ending)];
  }

  template <class Use>
  std::invoke_result_t<Use, Solver<double>&> visit(Use use) const {
    return std::visit([&](const auto& solver) { return use(*solver); }, solver_);
  }

 private:
  template <class Cost>
  void create(const Network<Cost>& network, const Query& query, const Tuning& tuning,
              std::size_t memory) {
    require(query.source < network.nodes && query.target < network.nodes, "node out of range");
    require(query.source_name == kNone || query.source_name < network.nodes, "name out of range");
    require(query.least_costs.size() <= query.via.size() + 1, "too many costs for the legs");
    for (Index node : query.via) require(node < network.nodes, "node out of range");
    require(query.via.empty() || (query.most_length == kNone && network.order.empty() &&
                                  (query.via.size() + 1) * network.nodes < kNone),
            "these waypoints must be unrolled");
    require(!query.exact || query.most_length != kNone, "an exact length is missing");
    for (const Ages* ages : {&query.opening, &query.back_opening, &query.history}) {
      for (auto [color, age] : *ages) require(color < network.coloring.r.size(), "unknown color");
    }
    solver_ = std::make_unique<Solver<Cost>>(network, query, tuning, memory);
  }

  Either<Solver> solver_;
};

template <class Cost>
void def_network_init(nb::class_<AnyNetwork>& network) {
  network.def(
      nb::init<Index, Ints, Ints, Array<Cost>, Ints, Ints, Ints, std::vector<Index>,
               std::vector<Index>, const std::vector<std::vector<Index>>&, const std::vector<Time>&,
               const std::vector<Index>&, Array<Cost>, Spans, std::vector<Index>, nb::callable>(),
      "nodes"_a, "tails"_a, "heads"_a, "weights"_a.noconvert(), "sets"_a, "back_sets"_a, "names"_a,
      "r"_a, "at_most"_a, "set_colors"_a, "rests"_a, "clocks"_a, "penalties"_a.noconvert(),
      "spans"_a, "probed"_a, "check"_a);
}

void def_reader(nb::class_<Search>& search, const char* name, auto read) {
  search.def_prop_ro(name, [read](const Search& self) { return self.visit(read); });
}

// The array keeps the evidence alive, and that keeps the search alive.
template <class T>
void def_array(nb::class_<Evidence>& evidence, const char* name, Buffer<T> Evidence::* member) {
  evidence.def_prop_ro(name, [member](const Evidence& self) {
    static constexpr T kNothing{};
    const Buffer<T>& buffer = self.*member;
    return nb::ndarray<nb::numpy, const T, nb::ndim<1>>(buffer.empty() ? &kNothing : buffer.begin(),
                                                        {buffer.size()});
  });
}

void def_evidence(nb::module_& module) {
  nb::class_<Evidence> evidence(module, "Evidence", nb::is_final());
  evidence.def_ro("backward", &Evidence::backward).def_ro("layered", &Evidence::layered);
  def_array(evidence, "nodes", &Evidence::nodes);
  def_array(evidence, "palette", &Evidence::palette);
  def_array(evidence, "places", &Evidence::places);
  def_array(evidence, "lengths", &Evidence::lengths);
  def_array(evidence, "sizes", &Evidence::sizes);
  def_array(evidence, "costs", &Evidence::costs);
  def_array(evidence, "colors", &Evidence::colors);
  def_array(evidence, "lives", &Evidence::lives);
  def_array(evidence, "parents", &Evidence::parents);
  def_array(evidence, "hosts", &Evidence::hosts);
  def_array(evidence, "priced_colors", &Evidence::priced_colors);
  def_array(evidence, "priced_steps", &Evidence::priced_steps);
  def_array(evidence, "prices", &Evidence::prices);
}

}  // namespace

NB_MODULE(_search, module) {
  // A graph that a daemon thread or a module still holds at exit is no leak.
  nb::set_leak_warnings(false);

  nb::class_<AnyNetwork> network(module, "Network", nb::is_final());
  def_network_init<std::int64_t>(network);
  def_network_init<double>(network);
  network.def_prop_ro("acyclic", [](const AnyNetwork& self) {
    return std::visit([](const auto& either) { return either->acyclic; }, self.network);
  });

  nb::class_<Query>(module, "Query", nb::is_final())
      .def(nb::init<>())
      .def_rw("source", &Query::source)
      .def_rw("target", &Query::target)
      .def_rw("via", &Query::via)
      .def_rw("least_costs", &Query::least_costs)
      .def_rw("expected_labels", &Query::expected_labels)
      .def_rw("source_name", &Query::source_name)
      .def_rw("sweeps", &Query::sweeps)
      .def_rw("backward", &Query::backward)
      .def_rw("evidence", &Query::evidence)
      .def_rw("is_path", &Query::is_path)
      .def_rw("most_length", &Query::most_length)
      .def_rw("exact", &Query::exact)
      .def_rw("opening", &Query::opening)
      .def_rw("back_opening", &Query::back_opening)
      .def_rw("history", &Query::history)
      .def_rw("horizon", &Query::horizon)
      .def_rw("lazy_from", &Query::lazy_from)
      .def_rw("two_suffice", &Query::two_suffice);

  nb::class_<Tuning>(module, "Tuning", nb::is_final())
      .def(nb::init<>())
      .def_rw("forward", &Tuning::forward)
      .def_rw("backward", &Tuning::backward)
      .def_rw("sweep", &Tuning::sweep)
      .def_rw("dive", &Tuning::dive)
      .def_rw("parking", &Tuning::parking)
      .def_rw("pairs", &Tuning::pairs)
      .def_rw("suffixes", &Tuning::suffixes)
      .def_rw("guides", &Tuning::guides)
      .def_rw("prices", &Tuning::prices)
      .def_rw("most_scanned", &Tuning::most_scanned)
      .def_rw("first_width", &Tuning::first_width)
      .def_rw("head_start", &Tuning::head_start)
      .def_rw("guide_after", &Tuning::guide_after)
      .def_rw("poll_always", &Tuning::poll_always);

  def_evidence(module);

  nb::class_<Search> search(module, "Search", nb::is_final());
  search
      .def(nb::init<const AnyNetwork&, const Query&, const Tuning&, std::size_t>(), "network"_a,
           "query"_a, "tuning"_a, "memory"_a, nb::keep_alive<1, 2>())
      .def("run", &Search::run, "ceiling"_a.none(), "patience"_a, "poll"_a)
      .def(
          "use_threads",
          [](Search& self, int count) {
            self.visit([&](auto& solver) { solver.threads = count; });
          },
          "count"_a);
  def_reader(search, "route", [](auto& solver) { return solver.route; });
  def_reader(search, "cost", [](auto& solver) { return number(solver.cost); });
  def_reader(search, "bound", [](auto& solver) { return number(solver.bound); });
  def_reader(search, "evidence", [](auto& solver) { return solver.evidence(); });
  def_reader(search, "labels", [](auto& solver) { return solver.labels; });
  def_reader(search, "rounds", [](auto& solver) { return solver.rounds; });
  def_reader(search, "engine", [](auto& solver) { return solver.engine; });
  def_reader(search, "peak_bytes", [](auto& solver) { return solver.peak_bytes(); });
  def_reader(search, "repeats_forbidden", [](auto& solver) { return solver.repeats_forbidden(); });
}
