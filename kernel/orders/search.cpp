#include "search.hpp"

#include <algorithm>
#include <array>
#include <cassert>
#include <cmath>
#include <future>
#include <utility>

#include "construct.hpp"
#include "shuffle.hpp"

namespace rainbowpath::ordering {
namespace {

constexpr int kWorkOfProposal = 30;
constexpr int kStepsInStage = 128;
// In faults, and in typical costs of one transition. No one temperature suits every problem.
constexpr std::array kRepairTemperatures{0.12, 0.2, 0.08, 0.3};
constexpr std::array kFirstTemperatures{0.5, 1.0, 0.2, 2.0};
constexpr double kTemperatureOfOffer = 0.3;
constexpr double kCooling = 0.1;

constexpr int64_t kWorthAThread = 3'000'000;
constexpr uint64_t kSeedStride = 0xD1342543DE82EF95;

// Runs each index on a thread of its own, while this one polls. Returns what either has thrown.
std::exception_ptr in_parallel(int count, Meter& meter, std::atomic<bool>& stopped, auto run) {
  std::vector<std::future<void>> running;
  try {
    for (int index = 0; index < count; ++index)
      running.push_back(std::async(std::launch::async, run, index));
    for (auto& future : running) {
      while (future.wait_for(std::chrono::milliseconds(10)) != std::future_status::ready) {
        if (!stopped) stopped = meter.poll();
      }
      future.get();
    }
  } catch (...) {
    stopped = true;
    return std::current_exception();  // Each future then waits for its thread.
  }
  return nullptr;
}

}  // namespace

Search::Search(Problem problem, std::optional<std::vector<Arc>> arcs, int64_t unlisted,
               uint64_t seed)
    : problem_(std::move(problem)),
      arcs_(std::move(arcs)),
      unlisted_(unlisted),
      seed_(seed),
      random_(seed),
      moves_(problem_, random_) {}

void Search::repair(int64_t work, Meter& meter) {
  if (!best_.empty() || !prepare(meter)) return;
  const std::vector<int> order = construct(problem_, transitions_.get(), random_, meter);
  if (order.empty()) return;
  Sequence sequence(problem_, transitions_.get(), order);
  const double temperature = kRepairTemperatures[repairs_++ % kRepairTemperatures.size()];
  const int64_t end = meter.spent() + work;
  while (sequence.score().faults > 0) {
    if (meter.spent() >= end || meter.stopped()) return;
    meter.spend(kWorkOfProposal);
    int slot = sequence.faulty_slot(random_, meter);
    // The items around a fault may have to make room first.
    if (random_.percent(30)) {
      slot = std::clamp(slot + random_.below(2 * moves_.reach() + 1) - moves_.reach(), 0,
                        problem_.length - 1);
    }
    if (const auto move = moves_.propose(sequence, slot)) {
      const Score change = sequence.transition_change(*move, meter);
      sequence.attempt(*move, change, temperature * random_.exponential(), meter);
    }
  }
  remember(sequence, meter);
}

// Tight rules leave no faultless way from one good order to the next, so faults are allowed at a
// price. The price rises while there are faults, and falls while there are none.
void Search::improve(int64_t work, Meter& meter) {
  if (best_.empty() || !transitions_ || best_cost_ == 0) return;
  const bool offered = !offered_.empty();
  Sequence sequence(problem_, transitions_.get(), offered ? std::exchange(offered_, {}) : best_);
  const double unit = typical_cost(sequence);
  const double first = offered ? kTemperatureOfOffer
                               : kFirstTemperatures[improvements_++ % kFirstTemperatures.size()];
  const int64_t start = meter.spent();
  double price = 4 * unit;
  while (meter.spent() - start < work && best_cost_ > 0) {
    const double done = static_cast<double>(meter.spent() - start) / work;
    const double temperature = unit * first * std::pow(kCooling, done);
    for (int step = 0; step < kStepsInStage; ++step) {
      if (meter.stopped()) return;
      meter.spend(kWorkOfProposal);
      const bool mends = sequence.score().faults > 0 && random_.percent(30);
      const int slot =
          mends ? sequence.faulty_slot(random_, meter) : random_.below(problem_.length);
      const auto move = moves_.propose(sequence, slot);
      if (!move) continue;
      const Score change = sequence.transition_change(*move, meter);
      const double tolerated = (temperature * random_.exponential() - change.cost) / price;
      // The colors are the dear part of a move, and one that is not aimed at a fault mends few.
      if (!mends && change.faults > tolerated) continue;
      if (sequence.attempt(*move, change, tolerated, meter)) remember(sequence, meter);
    }
    price *= sequence.score().faults > 0 ? 1.03 : 0.97;
    price = std::clamp(price, temperature, 4.0 * kDearest);
  }
}

void Search::anneal(Effort effort, int threads, Meter& meter) {
  if (!prepare(meter)) return;
  if (effort.work < kWorthAThread) threads = 1;
  while (std::ssize(annealers_) < threads) {
    const int index = annealers_.size();
    annealers_.emplace_back(problem_, transitions_.get(), seed_ + index * kSeedStride, index);
  }
  std::atomic<bool> stopped = false;
  std::atomic<int64_t> finish = INT64_MAX;
  const auto error = in_parallel(threads, meter, stopped, [&](int index) {
    Meter own([&] { return stopped.load(); });
    annealers_[index].run(best_, effort, own, finish);
  });
  // The first to reach the target, by counted work, wins. So the order does not depend on timing.
  for (int index = 0; index < threads; ++index) {
    const Annealer& annealer = annealers_[index];
    const bool counts = finish == INT64_MAX || annealer.found_after == finish;
    if (counts && !annealer.found.empty()) keep(annealer.found);
  }
  if (error) std::rethrow_exception(error);
}

void Search::shuffle(Meter& meter) {
  if (!best_.empty()) best_ = shuffled(problem_, transitions_.get(), best_, random_, meter);
}

bool Search::keep(const std::vector<int>& order) {
  const Weighed weighed(problem_, transitions_.get(), order);
  if (weighed.faultless() && (best_.empty() || weighed.cost() < best_cost_)) {
    best_ = order;
    best_cost_ = weighed.cost();
  }
  return weighed.faultless();
}

bool Search::offer(const std::vector<int>& order, Meter& meter) {
  if (!prepare(meter)) return false;
  if (!problem_.plain()) return keep(order);
  const Sequence sequence(problem_, transitions_.get(), order);
  remember(sequence, meter);
  if (sequence.score().faults > 0) offered_ = order;
  return sequence.score().faults == 0;
}

bool Search::prepare(Meter& meter) {
  if (!arcs_) return true;
  auto transitions = std::make_unique<Transitions>(problem_.groups, *arcs_, unlisted_, meter);
  if (meter.stopped()) return false;
  transitions_ = std::move(transitions);
  arcs_.reset();
  return true;
}

void Search::remember(const Sequence& sequence, Meter& meter) {
  const Score score = sequence.score();
  if (score.faults > 0 || (!best_.empty() && score.cost >= best_cost_)) return;
  best_ = sequence.kinds();
  best_cost_ = score.cost;
  meter.spend(problem_.length / 16);
  assert(Sequence(problem_, transitions_.get(), best_).score().cost == score.cost);
  assert(Sequence(problem_, transitions_.get(), best_).score().faults == 0);
}

}  // namespace rainbowpath::ordering
