#include "annealer.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "judge.hpp"
#include "moves.hpp"

namespace rainbowpath::fields {
namespace {

constexpr int64_t kPeriodsBetweenPolls = 1 << 19;
constexpr int kStages = 2000;
constexpr double kRise = 1.02, kFall = 0.998;  // Of a fine, in each stage.
constexpr double kHighestFine = 1e12;          // As a multiple of the least.
constexpr int kNeighbors = 6;

double temperature(const Schedule& schedule, double done) {
  return schedule.hot * std::pow(schedule.cold / schedule.hot, done);
}

// Of a few that are drawn.
auto nearest(auto draw, auto distance) {
  auto best = draw();
  double least = distance(best);
  for (int tries = 1; tries < kNeighbors; ++tries) {
    const auto each = draw();
    if (const double own = distance(each); own < least) {
      least = own;
      best = each;
    }
  }
  return best;
}

class Annealer {
 public:
  Annealer(const Farm& farm, std::vector<Plan> plans, const Menus& menus,
           std::span<const double> fines, uint64_t seed)
      : farm_(farm),
        menus_(menus),
        judge_(farm),
        moves_(farm, seed),
        plans_(std::move(plans)),
        best_(plans_) {
    for (size_t at = 0; at < fines.size(); ++at) {
      rows_.push_back({farm.quotas[at / farm.periods], fines[at], fines[at]});
    }
    for (int field = 0; field < std::ssize(plans_); ++field) {
      worths_.push_back(judge_.worth(kind(field), plans_[field]));
      total_ += double(area(field)) * worths_[field];
      for (int at = 0; at < farm.periods; ++at) shift(at, plans_[field][at], area(field));
    }
    settle(true);
    missed_ = std::ranges::count_if(rows_, [](const Row& row) { return row.miss(row.area) > 0; });
    by_area_.resize(plans_.size());
    std::iota(by_area_.begin(), by_area_.end(), 0);
    std::ranges::stable_sort(by_area_, {}, [&](int field) { return area(field); });
    is_unsaved_.resize(plans_.size());
    keep_if_best();
  }

  std::optional<std::vector<Plan>> run(const Schedule& schedule, const Poll& poll) {
    const int64_t moves = 1 + schedule.moves / kStages;
    int64_t unpolled = 0;
    for (int stage = 0; stage < kStages && best_total_ < schedule.target; ++stage) {
      const double heat = temperature(schedule, double(stage) / kStages);
      for (int64_t move = 0; move < moves; ++move) {
        propose();
        consider(heat * moves_.allowance());
        if ((unpolled += farm_.periods) < kPeriodsBetweenPolls) continue;
        if (poll()) return best();
        unpolled = 0;
      }
      for (Row& row : rows_) {
        row.fine = std::clamp(row.fine * (row.miss(row.area) ? kRise : kFall), row.least_fine,
                              row.least_fine * kHighestFine);
      }
    }
    return best();
  }

 private:
  // One quota in one period.
  struct Row {
    Quota quota;
    double fine, least_fine;
    int64_t area = 0, change = 0;
    bool is_touched = false;

    int64_t miss(int64_t used) const {
      return std::max<int64_t>(0, used - quota.most) + std::max<int64_t>(0, quota.least - used);
    }
  };

  struct Change {
    int field;
    Plan plan;
    int64_t worth;
  };

  const Kind& kind(int field) const { return farm_.kinds[farm_.fields[field].kind]; }
  int64_t area(int field) const { return farm_.fields[field].area; }

  std::optional<std::vector<Plan>> best() const {
    return std::isfinite(best_total_) ? std::optional(best_) : std::nullopt;
  }

  bool add(int field) {
    for (const Change& change : std::span(changes_.data(), changed_)) {
      if (change.field == field) return false;
    }
    changes_[changed_].field = field;
    changes_[changed_++].plan = plans_[field];
    return true;
  }

  int near(int rank) {
    const int low = std::max(0, rank - kNeighbors);
    return by_area_[low +
                    moves_.below(std::min<int>(by_area_.size(), rank + kNeighbors + 1) - low)];
  }

  // Fields trade with those of about their area, or with two that add up to it.
  void propose() {
    const int rank = moves_.below(plans_.size()), field = by_area_[rank], choice = moves_.below(8);
    changed_ = 0;
    add(field);
    if (moves_.below(6) == 0) return order_from_menu(rank);
    change_or_trade(rank, choice);
    for (Change& change : std::span(changes_.data(), changed_)) {
      moves_.mend_stands(change.plan, kind(change.field).carried);
    }
  }

  void change_or_trade(int rank, int choice) {
    const int field = by_area_[rank];
    if (choice < 3 || !add(choice < 6 ? near(rank) : by_area_[moves_.below(rank + 1)])) {
      return moves_.change(changes_[0].plan, plans_[moves_.below(plans_.size())]);
    }
    if (choice >= 6) {
      const auto rest = std::ranges::lower_bound(by_area_, area(field) - area(changes_[1].field),
                                                 {}, [&](int each) { return area(each); });
      if (add(near(rest - by_area_.begin()))) {
        return moves_.trade(changes_[0].plan, changes_[1].plan, changes_[2].plan);
      }
    }
    moves_.trade(changes_[0].plan, changes_[1].plan);
  }

  const Plan& from_menu(int field) {
    const auto& menu = menus_[farm_.fields[field].kind];
    return menu[moves_.below(menu.size())];
  }

  // A field takes a whole new plan. One whose plan is like that may take one like the old.
  void order_from_menu(int rank) {
    const int field = by_area_[rank];
    const Plan& plan = changes_[0].plan = from_menu(field);
    if (moves_.below(3) == 0) return;
    const int other =
        nearest([&] { return near(rank); }, [&](int each) { return distance(plan, plans_[each]); });
    if (!add(other)) return;
    changes_[1].plan = *nearest([&] { return &from_menu(other); },
                                [&](const Plan* each) { return distance(*each, plans_[field]); });
  }

  // By the fines of the rows in which they differ.
  double distance(const Plan& one, const Plan& other) const {
    double sum = 0;
    for (int at = 0; at < farm_.periods; ++at) {
      if (one[at] == other[at]) continue;
      for (int item : {one[at], other[at]})
        for (size_t quota : farm_.items[item].quotas) sum += rows_[quota * farm_.periods + at].fine;
    }
    return sum;
  }

  // The rules take longest to judge and can only take away, so they come last.
  void consider(double allowance) {
    const std::span changes(changes_.data(), changed_);
    if (changes[0].plan == plans_[changes[0].field]) return;
    double gain = 0;
    for (Change& change : changes) {
      change.worth = judge_.gain(kind(change.field), change.plan);
      if (change.worth == kForbidden) return;
      gain += double(area(change.field)) * (change.worth - worths_[change.field]);
    }
    const double fined = more_fines(changes);
    for (Change& change : changes) {
      if (gain - fined < -allowance) return settle(false);
      const int64_t penalty = judge_.penalty(kind(change.field), change.plan);
      if (penalty == kForbidden) return settle(false);
      change.worth -= penalty;
      gain -= double(area(change.field)) * penalty;
    }
    if (gain - fined < -allowance) return settle(false);
    settle(true);
    total_ += gain;
    for (Change& change : changes) {
      plans_[change.field].swap(change.plan);
      worths_[change.field] = change.worth;
      if (!std::exchange(is_unsaved_[change.field], true)) unsaved_.push_back(change.field);
    }
    keep_if_best();
  }

  double more_fines(std::span<const Change> changes) {
    for (const Change& change : changes) {
      const Plan& old = plans_[change.field];
      for (int at = 0; at < farm_.periods; ++at) {
        if (old[at] == change.plan[at]) continue;
        shift(at, old[at], -area(change.field));
        shift(at, change.plan[at], area(change.field));
      }
    }
    double sum = 0;
    for (const Row* row : touched_) {
      sum += row->fine * (row->miss(row->area + row->change) - row->miss(row->area));
    }
    return sum;
  }

  void shift(int period, int item, int64_t area) {
    for (size_t quota : farm_.items[item].quotas) {
      Row& row = rows_[quota * farm_.periods + period];
      row.change += area;
      if (!std::exchange(row.is_touched, true)) touched_.push_back(&row);
    }
  }

  void settle(bool is_taken) {
    for (Row* row : touched_) {
      if (is_taken) {
        missed_ += (row->miss(row->area + row->change) > 0) - (row->miss(row->area) > 0);
        row->area += row->change;
      }
      row->change = 0;
      row->is_touched = false;
    }
    touched_.clear();
  }

  void keep_if_best() {
    if (missed_ || total_ <= best_total_) return;
    best_total_ = total_;
    for (int field : unsaved_) {
      best_[field] = plans_[field];
      is_unsaved_[field] = false;
    }
    unsaved_.clear();
  }

  const Farm& farm_;
  const Menus& menus_;
  Judge judge_;
  Moves moves_;
  std::vector<Plan> plans_, best_;
  std::vector<int64_t> worths_;
  std::vector<int> by_area_, unsaved_;
  std::vector<char> is_unsaved_;
  std::vector<Row> rows_;
  std::vector<Row*> touched_;
  std::array<Change, 3> changes_;
  int changed_ = 0;
  int64_t missed_ = 0;
  double total_ = 0, best_total_ = -INFINITY;
};

}  // namespace

std::optional<std::vector<Plan>> anneal(const Farm& farm, std::vector<Plan> plans,
                                        const Menus& menus, std::span<const double> fines,
                                        const Schedule& schedule, const Poll& poll) {
  return Annealer(farm, std::move(plans), menus, fines, schedule.seed).run(schedule, poll);
}

void improve(const Farm& farm, std::vector<Plan>& plans, std::span<const double> prices,
             const Schedule& schedule, const Poll& poll) {
  Judge judge(farm);
  Moves moves(farm, schedule.seed);
  const auto price = [&](const Plan& plan) {
    double sum = 0;
    for (int at = 0; at < farm.periods; ++at) sum += prices[at * farm.items.size() + plan[at]];
    return sum;
  };
  const double cooling = std::pow(schedule.cold / schedule.hot, 1.0 / schedule.moves);
  int64_t unpolled = 0;
  for (size_t number = 0; number < plans.size(); ++number) {
    const Kind& kind = farm.kinds[number];
    Plan current = plans[number], next;
    double net = judge.worth(kind, current) - price(current), best = net, heat = schedule.hot;
    for (int64_t move = 0; move < schedule.moves; ++move, heat *= cooling) {
      if ((unpolled += farm.periods) >= kPeriodsBetweenPolls) {
        if (poll()) return;
        unpolled = 0;
      }
      // What suits one kind at these prices mostly suits the others too.
      const Plan& example = plans[moves.below(plans.size())];
      moves.change(next = current, example);
      moves.mend_stands(next, kind.carried);
      const double least = net - heat * moves.allowance(), paid = price(next);
      const int64_t gain = judge.gain(kind, next);
      if (gain == kForbidden || gain - paid < least) continue;
      const int64_t penalty = judge.penalty(kind, next);
      if (penalty == kForbidden || gain - penalty - paid < least) continue;
      current.swap(next);
      net = gain - penalty - paid;
      if (net > best) {
        best = net;
        plans[number] = current;
      }
    }
  }
}

}  // namespace rainbowpath::fields
