#include "anneal.hpp"

#include <algorithm>
#include <cmath>

#include "detours.hpp"
#include "moves.hpp"

namespace rainbowpath::touring {
namespace {

constexpr int kStages = 4000;
constexpr int kOpeningStages = 2000;  // the lures and the slack end with these
constexpr int kCoolingStages = 3200;  // the order is settled by then, and small values are not
constexpr double kCool = 0.05, kColdest = 0.003;
constexpr double kPriceStep = 1.005;
constexpr double kExcess = 0.2;
constexpr double kPriceRange = 1000;
constexpr double kRounding = 1e-12;
constexpr int kWorkOfMove = 12;

double typical_value(const Problem& problem) {
  double sum = 0, count = 0;
  for (double value : problem.values) {
    sum += std::abs(value);
    count += value != 0;
  }
  return count ? sum / count : 1;
}

// A price that stays within reach of its first guess.
class Price {
 public:
  explicit Price(double guess) : guess_(guess), price_(guess) {}

  double operator*(double amount) const { return price_ * amount; }
  void follow(bool broken) {
    price_ = std::clamp(broken ? price_ * kPriceStep : price_ / kPriceStep, guess_ / kPriceRange,
                        guess_ * kPriceRange);
  }

 private:
  double guess_, price_;
};

class Annealing {
 public:
  Annealing(const Problem& problem, std::vector<int> start, Schedule schedule, Meter& meter)
      : problem_(problem),
        schedule_(schedule),
        meter_(meter),
        random_(schedule.seed),
        tour_(problem, std::move(start)),
        moves_(problem, tour_, random_),
        detours_(problem, tour_, random_),
        budget_(double(problem.budget)),
        unit_(typical_value(problem)),
        per_cost_(first_price()),
        per_violation_(unit_) {
    remember();
  }

  std::vector<int> run() {
    const double pairs = double(problem_.nodes()) * problem_.nodes();
    const bool sparse = schedule_.detours && double(problem_.arcs.size()) < pairs / 3;
    const int64_t stage_work = 1 + schedule_.work / kStages;
    lay_lures();
    for (int stage = 0; stage < kStages && !meter_.stopped(); ++stage) {
      if (stage == kOpeningStages && std::exchange(lured_, false))
        tour_.set_values(problem_.values);
      const double opening = std::max(0.0, 1 - double(stage) / kOpeningStages);
      budget_ = double(problem_.budget) * (1 + schedule_.slack * opening);
      temperature_ = unit_ * heat_at(stage);
      const int64_t end = (stage + 1) * stage_work;
      while (sparse && meter_.spent() < end - stage_work / 4 && !meter_.stopped()) try_detour();
      while (meter_.spent() < end && !meter_.stopped()) try_move();
      if (!schedule_.shortening) per_cost_.follow(tour_.cost() > budget_);
      per_violation_.follow(tour_.violations() > 0);
    }
    return best_;
  }

 private:
  double heat_at(double stage) const {
    const double heat = schedule_.heat, late = stage - kCoolingStages;
    return late < 0 ? heat * std::pow(kCool / heat, stage / kCoolingStages)
                    : kCool * std::pow(kColdest / kCool, late / (kStages - kCoolingStages));
  }

  // At this price, a typical arc costs about what a node is worth.
  double first_price() const {
    if (schedule_.shortening) return unit_ * tour_.length() / std::max(1.0, tour_.cost());
    double total = 0;
    for (double value : problem_.values) total += std::max(0.0, value);
    return std::max(unit_, tour_.length() > 2 ? tour_.value() : total / 2) / std::max(1.0, budget_);
  }

  void lay_lures() {
    std::vector<int> missed;
    for (int node = 0; node < problem_.nodes(); ++node) {
      if (problem_.values[node] > 0 && tour_.position(node) == kNone) missed.push_back(node);
    }
    lured_ = schedule_.lures > 0 && !missed.empty();
    std::vector<double> values = problem_.values;
    for (int count = 0; lured_ && count < schedule_.lures; ++count) {
      values[missed[random_.below(static_cast<int>(missed.size()))]] = unit_ * problem_.nodes();
    }
    tour_.set_values(std::move(values));
  }

  void try_move() {
    meter_.spend(kWorkOfMove);
    if (!moves_.propose(change_)) return;
    if (const double room = draw_room(); room + per_violation_ * tour_.violations() >= 0) {
      moves_.spell_out(change_);
      settle(room);
    }
  }

  void try_detour() {
    meter_.spend(kWorkOfMove);
    if (detours_.propose(change_, meter_)) settle(draw_room());
  }

  // By how much the change is better than it need be, before its violations are counted.
  double draw_room() {
    if (schedule_.shortening && change_.value < -kRounding * std::abs(best_value_))
      return -HUGE_VAL;
    const double gain = change_.value - charge(tour_.cost() + change_.cost) + charge(tour_.cost());
    // Hardly any draw makes up for more, and the logarithm takes as long as the rest of a move.
    const bool hopeless = gain + per_violation_ * tour_.violations() < -12 * temperature_;
    return hopeless ? gain : gain + temperature_ * random_.exponential();
  }

  // The square keeps the tour near the budget while the price is still finding its level.
  double charge(double cost) const {
    const double excess = per_cost_ * std::max(0.0, cost - budget_);
    return per_cost_ * cost + kExcess * excess * excess / unit_;
  }

  void settle(double room) {
    const int added = tour_.added_violations(change_, meter_);
    if (per_violation_ * added > room) return;
    tour_.apply(change_, added, meter_);
    const double gain = tour_.value() - best_value_, noise = kRounding * std::abs(best_value_);
    const bool better = gain > noise || (gain >= -noise && tour_.cost() < best_cost_);
    if (better && !lured_ && !tour_.violations() && problem_.fits(tour_.arcs())) remember();
  }

  void remember() {
    best_ = tour_.arcs();
    best_value_ = tour_.value();
    best_cost_ = tour_.cost();
  }

  const Problem& problem_;
  const Schedule schedule_;
  Meter& meter_;
  Random random_;
  Tour tour_;
  Moves moves_;
  Detours detours_;
  Change change_;
  double budget_;  // with what is left of the slack
  const double unit_;
  Price per_cost_, per_violation_;
  double temperature_ = 0;
  bool lured_ = false;
  std::vector<int> best_;
  double best_value_ = 0, best_cost_ = 0;
};

}  // namespace

std::vector<int> anneal(const Problem& problem, std::vector<int> start, Schedule schedule,
                        Meter& meter) {
  return Annealing(problem, std::move(start), schedule, meter).run();
}

}  // namespace rainbowpath::touring
