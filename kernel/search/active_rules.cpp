#include "active_rules.hpp"

#include <unordered_map>

namespace rainbow {

ActiveRules::ActiveRules(const Coloring& coloring, const Query& query, Index nodes, Indexes names)
    : coloring(coloring), query_(query), nodes_(nodes), names_(names), rules_(coloring.r.size()) {
  for (Index color = 0; color < rules_.size(); ++color) {
    bool lazy = coloring.r[color] >= query.lazy_from && !coloring.timed();
    rules_[color] = {lazy ? 0 : full_life(color), coloring.at_most[color]};
  }
}

Index ActiveRules::full_life(Index color) const {
  bool lasts = coloring.r[color] >= query_.horizon && coloring.plain(color);
  return lasts ? kForever : coloring.r[color];
}

Index ActiveRules::longest_life() const {
  Index longest = 0;
  for (const Rule& rule : rules_) {
    if (rule.life != kForever) longest = std::max(longest, rule.life);
  }
  return longest;
}

Faults ActiveRules::faults(Indexes sets, Indexes heads) const {
  Faults faults;
  std::unordered_map<Index, std::vector<std::int64_t>> steps_of;
  for (auto [color, age] : query_.opening) steps_of[color].push_back(-std::int64_t(age));
  for (auto& [color, steps] : steps_of) std::sort(steps.begin(), steps.end());
  std::unordered_map<Index, std::int64_t> visited{{name(query_.source), 0}};
  for (std::int64_t step = 1; step <= std::ssize(sets); ++step) {
    for (Index color : coloring.set(sets[step - 1])) {
      if (life(color)) continue;
      auto& steps = steps_of[color];
      Index most = at_most(color);
      if (steps.size() >= most && step - steps[steps.size() - most] <= coloring.r[color]) {
        faults.colors.push_back(color);
      }
      steps.push_back(step);
    }
    if (!query_.is_path) continue;
    auto [visit, is_new] = visited.try_emplace(name(heads[step - 1]), step);
    if (!is_new) {
      faults.names.push_back(visit->first);
      faults.turns_back |= step - std::exchange(visit->second, step) <= 2;
    }
  }
  return faults;
}

void ActiveRules::tighten(const Faults& faults) {
  // Enforcing at most as many as are enforced already keeps states small, and the rounds few.
  Index most_enforced = 2 * enforced_ + 16;
  for (Index color : faults.colors) {
    if (life(color) || enforced_ == most_enforced) continue;
    rules_[color].life = full_life(color);
    ++enforced_;
  }
  // Where walks turn on the spot again and again, forbidding it node by node takes many rounds.
  if (faults.turns_back && guarded() && !std::exchange(turning_forbidden_, true)) {
    for (Index name = 0; name < nodes_; ++name) add_guard(name);
  }
  for (Index name : faults.names) {
    forbidden_ += std::exchange(rules_[add_guard(name)].life, kForever) != kForever;
  }
}

Index ActiveRules::add_guard(Index name) {
  guards_.resize(nodes_, kNone);
  if (guards_[name] == kNone) {
    guards_[name] = colors();
    rules_.push_back({2, 1});
  }
  return guards_[name];
}

}  // namespace rainbow
