// The rules that a round of search enforces: a relaxation of the query, tightened on demand.
//
// At first nodes may repeat, and lazy colors are free. If the best route of the relaxation is
// valid, it is optimal. If not, what it breaks is enforced from then on. A node that may not
// repeat gets a guard: a color of its own that never expires.
#pragma once

#include <vector>

#include "network.hpp"
#include "query.hpp"

namespace rainbow {

inline constexpr Index kForever = kNone;

// What keeps a route from being valid.
struct Faults {
  std::vector<Index> colors, names;
  bool turns_back = false;  // a node comes again within two steps

  bool none() const { return colors.empty() && names.empty(); }
};

class ActiveRules {
 public:
  ActiveRules(const Coloring& coloring, const Query& query, Index nodes, Indexes names);

  // For how many steps an occurrence counts: 0 for a color that is not enforced yet.
  Index life(Index color) const { return rules_[color].life; }
  // The same on the color's own clock, for one that is not kForever.
  Time rest(Index color) const {
    return coloring.plain(color) ? life(color) : coloring.rests[color].time;
  }
  Index at_most(Index color) const { return rules_[color].at_most; }
  Index colors() const { return static_cast<Index>(rules_.size()); }
  Index longest_life() const;  // among those that are not kForever

  bool guarded() const { return !guards_.empty(); }
  Index guard(Index node) const { return guarded() ? guards_[name(node)] : kNone; }
  Index repeats_forbidden() const { return forbidden_; }

  // Judges a route by the whole query. It is given by the sets and heads of its arcs.
  Faults faults(Indexes sets, Indexes heads) const;
  void tighten(const Faults& faults);

  const Coloring& coloring;

 private:
  struct Rule {
    Index life, at_most;
  };

  Index name(Index node) const {
    if (node == query_.source && query_.source_name != kNone) return query_.source_name;
    return names_.empty() ? node : names_[node];
  }
  Index full_life(Index color) const;
  Index add_guard(Index name);

  const Query& query_;
  Index nodes_;
  Indexes names_;
  std::vector<Rule> rules_;
  std::vector<Index> guards_;
  Index forbidden_ = 0, enforced_ = 0;
  bool turning_forbidden_ = false;
};

}  // namespace rainbow
