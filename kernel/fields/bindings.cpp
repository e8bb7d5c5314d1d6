// The only file that knows of Python. It checks what it is given, so the library need not.
#include <nanobind/nanobind.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include <algorithm>
#include <stdexcept>

#include "annealer.hpp"
#include "judge.hpp"

namespace nb = nanobind;
using namespace nb::literals;
using namespace rainbowpath::fields;

namespace {

template <class... Members>
using Rows = const std::vector<std::tuple<Members...>>&;
using Ints = std::vector<int>;
using Wide = std::vector<int64_t>;

void require(bool condition, const char* fault) {
  if (!condition) throw std::invalid_argument(fault);
}

bool all_below(const Ints& numbers, size_t count) {
  return std::ranges::all_of(numbers, [&](int number) { return size_t(number) < count; });
}

void create(Farm* place, int periods, int groups, bool cyclic, Rows<int, int, Ints, Ints> items,
            const Wide& transitions, Rows<int64_t, int64_t, int64_t, bool> colors,
            Rows<Wide, int, int, std::vector<Wide>> kinds, Rows<int, int64_t> fields,
            Rows<int64_t, int64_t> quotas) {
  require(periods > 0 && !items.empty() && !fields.empty(), "the farm is empty");
  require(groups > 0 && transitions.size() == size_t(groups) * groups, "the groups do not match");
  Farm farm{periods, groups, cyclic, {}, transitions, {}, {}, {}, {}};
  for (const auto& [stands, group, own_colors, own_quotas] : items) {
    require(0 < stands && stands <= periods + 1 && 0 <= group && group < groups &&
                all_below(own_colors, colors.size()) && all_below(own_quotas, quotas.size()),
            "an item is out of range");
    Item item{stands, group, {}, own_quotas, {}};
    for (int color : own_colors) {
      (std::get<3>(colors[color]) ? item.period_colors : item.colors).push_back(color);
    }
    farm.items.push_back(std::move(item));
  }
  for (const auto& [rest, at_most, penalty, per_period] : colors) {
    require(at_most > 0, "a color is out of range");
    farm.colors.push_back({rest, at_most, penalty});
    farm.counts_periods |= per_period;
  }
  for (const auto& [values, last, carried, past] : kinds) {
    require(values.size() == periods * items.size() && last < groups && 0 <= carried &&
                carried <= (cyclic ? 0 : periods) && past.size() == colors.size(),
            "a kind is out of range");
    farm.kinds.push_back({values, last, carried, past});
  }
  for (const auto& [kind, area] : fields) {
    require(size_t(kind) < kinds.size() && area >= 0, "a field is out of range");
    farm.fields.push_back({kind, area});
  }
  for (const auto& [least, most] : quotas) farm.quotas.push_back({least, most});
  new (place) Farm(std::move(farm));
}

Wide worths(const Farm& farm, const Ints& kinds, const std::vector<Plan>& plans) {
  require(kinds.size() == plans.size() && all_below(kinds, farm.kinds.size()),
          "the plans do not match the kinds");
  Judge judge(farm);
  Wide found;
  for (size_t i = 0; i < plans.size(); ++i) {
    require(std::ssize(plans[i]) == farm.periods && all_below(plans[i], farm.items.size()),
            "a plan is out of range");
    found.push_back(judge.worth(farm.kinds[kinds[i]], plans[i]));
  }
  return found;
}

void require_allowed(const Farm& farm, const Ints& kinds, const std::vector<Plan>& plans) {
  require(!std::ranges::count(worths(farm, kinds, plans), kForbidden), "a plan is not allowed");
}

Poll with_gil(const nb::callable& poll) {
  return [&] {
    const nb::gil_scoped_acquire acquired;
    return nb::cast<bool>(poll());
  };
}

auto anneal_farm(const Farm& farm, std::vector<Plan> plans, const Menus& menus,
                 const std::vector<double>& fines, const Schedule& schedule,
                 const nb::callable& poll) {
  Ints kinds;
  for (const Field& field : farm.fields) kinds.push_back(field.kind);
  require_allowed(farm, kinds, plans);
  require(menus.size() == farm.kinds.size(), "the menus do not match");
  for (size_t kind = 0; kind < menus.size(); ++kind) {
    require(!menus[kind].empty(), "a menu is empty");
    require_allowed(farm, Ints(menus[kind].size(), kind), menus[kind]);
  }
  require(fines.size() == farm.quotas.size() * farm.periods, "the fines do not match");
  const nb::gil_scoped_release released;
  return anneal(farm, std::move(plans), menus, fines, schedule, with_gil(poll));
}

auto improve_kinds(const Farm& farm, std::vector<Plan> plans, const std::vector<double>& prices,
                   const Schedule& schedule, const nb::callable& poll) {
  Ints kinds;
  while (kinds.size() < farm.kinds.size()) kinds.push_back(kinds.size());
  require_allowed(farm, kinds, plans);
  require(prices.size() == farm.items.size() * farm.periods, "the prices do not match");
  const nb::gil_scoped_release released;
  improve(farm, plans, prices, schedule, with_gil(poll));
  return plans;
}

}  // namespace

NB_MODULE(_fields, module) {
  module.attr("FORBIDDEN") = kForbidden;
  nb::class_<Schedule>(module, "Schedule", nb::is_final())
      .def(nb::init<int64_t, double, double, double, uint64_t>(), "moves"_a, "hot"_a, "cold"_a,
           "target"_a, "seed"_a);
  nb::class_<Farm>(module, "Farm", nb::is_final())
      .def("__init__", &create, "periods"_a, "groups"_a, "cyclic"_a, "items"_a, "transitions"_a,
           "colors"_a, "kinds"_a, "fields"_a, "quotas"_a)
      .def("worths", &worths, "kinds"_a, "plans"_a)
      .def("anneal", &anneal_farm, "plans"_a, "menus"_a, "fines"_a, "schedule"_a, "poll"_a)
      .def("improve", &improve_kinds, "plans"_a, "prices"_a, "schedule"_a, "poll"_a);
}
