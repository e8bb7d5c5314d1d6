#include "annealer.hpp"

#include <algorithm>
#include <cmath>
#include <future>

#include "construct.hpp"

namespace rainbowpath::ordering {
namespace {

// Between two exchanges. A chain that starts anew must first go through the whole order.
constexpr int64_t kWorkOfTurn = 3'000'000, kTurnsWorkPerSlot = 20;
constexpr int kFewestTurns = 32;
constexpr int64_t kWorthAThread = 100'000;
constexpr double kLeastShare = 1.0 / 16;

}  // namespace

Annealer::Annealer(const Problem& problem, const Transitions* transitions, Random& random)
    : problem_(problem), transitions_(transitions), random_(random) {}

void Annealer::run(std::vector<int>& best, Effort effort, Meter& meter) {
  effort_ = effort;
  began_ = std::chrono::steady_clock::now();
  chains_.clear();
  const int threads = effort.work / kFewestTurns < kWorthAThread ? 1 : effort.threads;
  // The seeds of later runs do not depend on the number of threads.
  Random seeds(random_.seed(), true);
  for (int index = 0; index < threads; ++index)
    chains_.emplace_back(problem_, transitions_, seeds.seed());
  if (best.empty()) repair(best, meter);
  if (best.empty()) return;
  if (stages_.empty()) {
    for (const Level& level : levels_of(Order(problem_, transitions_, best)))
      stages_.push_back({level});
  }
  double shares = 0;
  for (const Stage& stage : stages_) shares += stage.share;
  bool heavier_improved = false;
  for (Stage& stage : stages_) {
    const double done = std::min(progress(meter), 1.0), share = stage.share / shares;
    shares -= stage.share;
    const bool improved = cool(best, stage.level, done + (1 - done) * share, meter);
    // A level that has stopped improving gets less of the next run, and so do all below one that
    // has not.
    stage.share =
        std::max(improved && !heavier_improved ? 1 : stage.share * TUNE(20, 0.25), kLeastShare);
    heavier_improved |= improved;
  }
}

// An order with cheap transitions is the better start, but only if it has no faults.
void Annealer::repair(std::vector<int>& best, Meter& meter) {
  std::vector<int> order = construct(problem_, transitions_, random_, meter);
  const auto faults = [&] {
    return Weighed(problem_, transitions_, order, {INFINITY, false, false}).faults();
  };
  if (transitions_ && !order.empty() && faults() > 0)
    order = construct(problem_, nullptr, random_, meter);
  if (order.empty()) return;
  for (Chain& chain : chains_) chain.start(order, std::nullopt);
  best = chains_.front().best;
  while (best.empty() && progress(meter) < 1) best = run_chains(TUNE(10, 0.1), 0, meter).best;
}

bool Annealer::cool(std::vector<int>& best, const Level& level, double until, Meter& meter) {
  const Weighed start(problem_, transitions_, best, level.focus);
  const double joins = level.focus.transitions ? effort_.least_joins : 0;
  const double target = level.focus.lightest == 0 ? effort_.target : start.least_penalty() + joins;
  const double hot = TUNE(11, 0.12) * level.heaviest, cold = TUNE(12, 0.04) * level.lightest,
               from = progress(meter);
  double least = start.cost();
  if (least <= target || from >= until) return false;
  for (Chain& chain : chains_) chain.start(best, level);
  for (double now = from; now < until && least > target; now = progress(meter)) {
    const Chain& leader =
        run_chains(hot * std::pow(cold / hot, (now - from) / (until - from)), target, meter);
    if (leader.least >= least) continue;
    least = leader.least;
    best = leader.best;
    for (Chain& chain : chains_) {
      if (chain.least > least) chain.start(best, level);
    }
  }
  return least < start.cost();
}

// Returns the one with the best order.
Chain& Annealer::run_chains(double temperature, double target, Meter& meter) {
  const int64_t work =
      std::min(kWorkOfTurn + kTurnsWorkPerSlot * problem_.length, 1 + effort_.work / kFewestTurns);
  std::vector<std::future<void>> running;
  for (size_t index = 1; index < chains_.size(); ++index) {
    // Where no thread is to be had, it runs on this one.
    const auto policy = std::launch::async | std::launch::deferred;
    running.push_back(std::async(policy, &Chain::run, &chains_[index], work, temperature, target));
  }
  chains_.front().run(work, temperature, target);
  for (auto& future : running) future.get();
  meter.spend(work);
  return *std::ranges::min_element(chains_, {}, &Chain::least);
}

double Annealer::progress(Meter& meter) const {
  if (meter.stopped()) return INFINITY;
  if (TUNE(99, 0)) {
    static thread_local double t0;
    timespec t;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &t);
    double n = t.tv_sec + t.tv_nsec * 1e-9;
    static thread_local auto b = began_ - std::chrono::seconds(1);
    if (b != began_) {
      b = began_;
      t0 = n;
    }
    return (n - t0) / effort_.seconds;
  }  // DEBUG
  const std::chrono::duration<double> passed = std::chrono::steady_clock::now() - began_;
  return std::max(double(meter.spent()) / effort_.work, passed.count() / effort_.seconds);
}

}  // namespace rainbowpath::ordering
