// One question about a network.
#pragma once

#include <utility>
#include <variant>
#include <vector>

#include "budget.hpp"
#include "numbers.hpp"

namespace rainbow {

// Colors, each with the time on its clock since it occurred.
using Ages = std::vector<std::pair<Index, Time>>;

using Number = std::variant<std::int64_t, double>;

// What the tests switch on and off. None of it changes the optimum.
struct Tuning {
  bool forward = true, backward = true, sweep = true, dive = true;  // the engines
  bool parking = true;  // or else only equal states are merged
  bool pairs = true;
  bool suffixes = true;
  bool guides = true;
  bool prices = true;
  Index most_scanned = 64;       // labels at a place that are tried as hosts
  Index first_width = 8;         // of the sweep's beam
  Index head_start = 300'000;    // work before a second engine joins
  Work guide_after = 2'000'000;  // the least work before guides; with 0 they come in any case
  bool poll_always = false;
};

struct Query {
  Index source = 0, target = 0;
  std::vector<Index> via;             // nodes to visit in this order; not with a length limit
  std::vector<Number> least_costs;    // with `via`: no leg costs less, whatever comes before it
  std::uint64_t expected_labels = 0;  // until then, the first engine works alone
  bool is_path = false;
  Index source_name = kNone;  // if it is not that of the source's node
  bool sweeps = true;         // false where arcs are no steps, so that layers would be of no use
  bool backward = true;       // whether a search may start from the target
  bool evidence = false;      // whether one engine must give the whole proof; see evidence.hpp
  Index most_length = kNone;
  bool exact = false;  // whether the length must be most_length

  Ages opening;       // what is live at the source, with its own colors at age 0
  Ages back_opening;  // the target's own colors
  Ages history;       // what a backward search must fit at its end, by rising age from 1

  Index horizon = kNone;     // a color whose r is at least this never expires on any route
  Index lazy_from = kNone;   // a color whose r is at least this is ignored until a route breaks it
  bool two_suffice = false;  // see Parking::find_host
};

}  // namespace rainbow
