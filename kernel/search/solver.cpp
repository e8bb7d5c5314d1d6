#include "solver.hpp"

#include <future>

#include "dive.hpp"
#include "labels.hpp"
#include "sweep.hpp"

namespace rainbow {
namespace {

constexpr Work kLongestTurn = 8'000'000;
constexpr Index kManyRepeats = 8;
// See wants_guides.
constexpr Work kWorkANode = 40;
constexpr std::size_t kSparse = 8, kBytesANode = 128;
constexpr double kWeakBound = 1.02;
constexpr Work kLongWorkANode = 1500;
constexpr const char* kNames[] = {"forward", "backward", "sweep", "dive", "dive"};

Query renumbered(Query query, Indexes numbers) {
  query.source = numbers[query.source];
  query.target = numbers[query.target];
  for (Index& node : query.via) node = numbers[node];
  return query;
}

}  // namespace

template <class Cost>
Solver<Cost>::Solver(const Network<Cost>& network, Query query, Tuning tuning, std::size_t memory)
    : query_(renumbered(std::move(query), network.numbers)),
      tuning_(tuning),
      budget_(memory, tuning.poll_always),
      subgraph_(network, query_, budget_),
      rules_(network.coloring, query_, network.nodes, network.names) {
  workers_[kForwardSearch].ended = !tuning.forward;
  // At its goal, a backward search can test the history, but not charge for it.
  bool one_way = network.coloring.timed() && !query_.history.empty();
  workers_[kBackwardSearch].ended = !tuning.backward || !query_.backward || one_way;
  bool layered = query_.sweeps && query_.via.empty() && (subgraph_.limited() || network.acyclic);
  workers_[kSweep].ended = !tuning.sweep || !layered;
  workers_[kForwardDive].ended = workers_[kBackwardDive].ended = !tuning.dive;
}

template <class Cost>
Solver<Cost>::~Solver() = default;

template <class Cost>
Ending Solver<Cost>::run(Cost ceiling, Work patience, std::function<bool()> should_stop) {
  ceiling_ = std::min(ceiling_, ceiling);
  budget_.start(std::move(should_stop));
  try {
    if (!rounds) {
      rounds = 1;
      Clock clock(budget_);
      if (subgraph_.limited()) subgraph_.count_hops(clock);
    }
    for (Work began = work_;;) {
      take_turns(next_shares());
      if (auto ending = gather()) return *ending;
      if (budget_.stopped()) return Ending::kStopped;
      if (!guides_[kForward] && wants_guides()) make_guides();
      if (guides_[kForward]) exchange();
      bool stuck = !query_.is_path || repeats_forbidden() >= kManyRepeats;
      if (stuck && work_ - began > patience) return Ending::kPaused;
    }
  } catch (const Stopped&) {
    return Ending::kStopped;
  } catch (const std::bad_alloc&) {
    return Ending::kMemory;
  }
}

// Another engine must first compute distances of its own, which is all that an easy query takes.
template <class Cost>
bool Solver<Cost>::looks_easy() const {
  if (hard_work_ || !tuning_.head_start || workers_[kForwardSearch].ended) return false;
  const auto& ahead = workers_[kForwardSearch].engine;
  if (!ahead || !ahead->warm_up) return rounds < 3;
  if (labels < query_.expected_labels) return true;
  Work searched = ahead->clock.now() - *ahead->warm_up;
  return searched < std::max<Work>(tuning_.head_start, *ahead->warm_up / 2);
}

// Most queries are easy, so the engines join one after another. Turns grow with the work so far,
// which keeps both their overhead and the work after the finish small.
template <class Cost>
auto Solver<Cost>::next_shares() -> Shares {
  Work start = tuning_.head_start;
  Work turn = std::clamp(round_work_ / 8, std::max<Work>(start, 50), kLongestTurn);
  if (!looks_easy()) hard_work_ += turn;
  auto joins = [&](Role role, Work after) { return !workers_[role].ended && hard_work_ > after; };
  Shares shares{};
  if (joins(kSweep, 2 * start)) shares[kSweep] = turn;
  if (!workers_[kForwardSearch].ended) shares[kForwardSearch] = shares[kSweep] ? turn / 3 : turn;
  if (joins(kBackwardSearch, 0)) shares[kBackwardSearch] = shares[kSweep] ? turn / 3 : turn;
  for (auto [search, dive] : kPairs) {
    if (joins(dive, 16 * start)) shares[dive] = shares[search] / dive_divisor();
    shares[search] -= shares[dive];
  }
  work_ += turn;
  round_work_ += turn;
  return shares;
}

// Guided searches usually meet before a dive arrives. If not, a route becomes urgent.
template <class Cost>
Work Solver<Cost>::dive_divisor() const {
  if (route) return 24;
  if (!guides_[kForward]) return 6;
  return round_work_ < kLongWorkANode * subgraph_.network.nodes ? 32 : 2;
}

// A dive shares the heuristic of the search in its direction, so the two are on the same thread.
// The sweep stays on this thread, whose caches hold its layer.
template <class Cost>
void Solver<Cost>::take_turns(const Shares& shares) {
  auto work_on = [&](bool second) {
    for (Role role : kAll) {
      bool apart = shares[kSweep] ? role != kSweep : direction_of(role) == kBackward;
      if (apart == second) take_turn(role, shares[role]);
    }
  };
  if (shares[kSweep] || shares[kBackwardSearch]) return on_two_threads(work_on);
  work_on(false);
  work_on(true);
}

// Calls `work_on` with false on this thread, and with true on another if there is one.
template <class Cost>
void Solver<Cost>::on_two_threads(const std::function<void(bool)>& work_on) {
  std::future<void> helper;
  if (threads > 1) {
    try {
      helper = std::async(std::launch::async, work_on, true);
    } catch (const std::system_error&) {  // No thread is to be had, so this one does it all.
    }
  }
  work_on(false);
  if (!helper.valid()) work_on(true);
  if (helper.valid()) {
    while (helper.wait_for(Budget::kPollEvery) != std::future_status::ready) budget_.stopped();
    helper.get();
  }
}

template <class Cost>
void Solver<Cost>::take_turn(Role role, Work work) {
  Worker& worker = workers_[role];
  if (!work || worker.ended) return;
  try {
    if (!worker.engine) worker.engine = make_engine(role);
    worker.engine->advance(work, ceiling_);
    worker.ended = worker.engine->exhausted;
  } catch (const Stopped&) {
    abandon(role);
  } catch (const std::bad_alloc&) {  // The others may still manage with what this one frees.
    abandon(role);
  }
}

// An engine that was cut short may have left the heuristic that it shares half updated.
template <class Cost>
void Solver<Cost>::abandon(Role role) {
  workers_[role].ended = true;
  if (role == kSweep) return;
  auto [search, dive] = kPairs[direction_of(role)];
  workers_[search].ended = workers_[dive].ended = true;
}

template <class Cost>
std::unique_ptr<Engine<Cost>> Solver<Cost>::make_engine(Role role) {
  if (role == kSweep) {
    if (!priced_) priced_ = std::make_shared<PricedLayers<Cost>>(subgraph_);
    return make_sweep(subgraph_, priced_, rules_, tuning_);
  }
  Heuristic<Cost>& own = heuristic(direction_of(role));
  if (role >= kForwardDive) return std::make_unique<Dive<Cost>>(subgraph_, own, rules_, tuning_);
  return make_label_search(subgraph_, own, rules_, tuning_);
}

template <class Cost>
Heuristic<Cost>& Solver<Cost>::heuristic(Direction direction) {
  auto& heuristic = heuristics_[direction];
  if (!heuristic && query_.exact)
    heuristic = std::make_unique<StepHeuristic<Cost>>(subgraph_, direction);
  if (!heuristic && !subgraph_.network.order.empty())
    heuristic = std::make_unique<OrderHeuristic<Cost>>(subgraph_, direction);
  if (!heuristic) heuristic = std::make_unique<NodeHeuristic<Cost>>(subgraph_, direction);
  return *heuristic;
}

template <class Cost>
std::optional<Ending> Solver<Cost>::gather() {
  std::optional<Faults> faults;
  for (Role role : kAll) {
    Worker& worker = workers_[role];
    if (!worker.engine) continue;
    const Engine<Cost>& found = *worker.engine;
    labels += found.labels - std::exchange(worker.counted, found.labels);
    bound = std::max(bound, found.bound);
    Faults own = found.route ? consider(*found.route) : Faults{};
    if (bound == kOverflow<Cost> && ceiling_ == kInfinite<Cost>) return Ending::kOverflow;
    if ((bound >= ceiling_ && !query_.evidence) || (found.finished && own.none())) {
      if (query_.evidence) {
        auto* priced = role == kSweep ? priced_.get() : nullptr;
        evidence_ = evidence_of(subgraph_, rules_, *worker.engine, priced, ceiling_);
      }
      engine = kNames[role];
      return cost == kOverflow<Cost> ? Ending::kOverflow : Ending::kProven;
    }
    if (found.finished && !faults) faults = std::move(own);
    if (worker.ended) release(role);
  }
  if (faults) {
    for (Role role : {kForwardSearch, kBackwardSearch, kSweep}) release(role);
    for (auto& guide : guides_) guide.reset();
    rules_.tighten(*faults);
    round_work_ = 0;
    ++rounds;
  }
  bool hopeless =
      workers_[kForwardSearch].ended && workers_[kBackwardSearch].ended && workers_[kSweep].ended;
  if (hopeless) return budget_.stopped() ? Ending::kStopped : Ending::kMemory;
  return std::nullopt;
}

// Guides cost a pass over all nodes, and make a label queue all its successors. They pay where the
// graph is sparse, and the rules have raised the bound well above the distance.
template <class Cost>
bool Solver<Cost>::wants_guides() const {
  const Network<Cost>& network = subgraph_.network;
  if (!tuning_.guides || query_.evidence || network.coloring.timed()) return false;
  if (query_.exact || !query_.via.empty() || !network.order.empty()) return false;
  for (auto [search, dive] : kPairs) {
    if (!workers_[search].engine || !workers_[search].engine->warm_up) return false;
  }
  if (!tuning_.guide_after) return true;
  const Engine<Cost>& ahead = *workers_[kForwardSearch].engine;
  std::size_t nodes = network.nodes;
  return ahead.clock.now() - *ahead.warm_up >
             std::max<Work>(tuning_.guide_after, kWorkANode * nodes) &&
         network.sides[kForward].arcs.size() <= kSparse * nodes &&
         budget_.room() > kBytesANode * nodes &&
         double(bound) > kWeakBound * double(by_node(kForward).known(query_.source));
}

template <class Cost>
NodeHeuristic<Cost>& Solver<Cost>::by_node(Direction direction) const {
  return static_cast<NodeHeuristic<Cost>&>(*heuristics_[direction]);
}

template <class Cost>
void Solver<Cost>::make_guides() {
  on_two_threads([&](bool second) {
    Clock clock(budget_);
    by_node(Direction(second)).widen(clock);
  });
  on_two_threads([&](bool second) {
    Clock clock(budget_);
    guides_[second] = std::make_unique<Guide<Cost>>(subgraph_, by_node(kForward),
                                                    by_node(kBackward), Direction(second), clock);
  });
}

template <class Cost>
void Solver<Cost>::exchange() {
  on_two_threads([&](bool second) {
    auto& search = workers_[kPairs[second].search].engine;
    if (search) search->exchange(*guides_[second], *guides_[!second]);
  });
}

// Keeps the route if it is valid and the best so far.
template <class Cost>
Faults Solver<Cost>::consider(const std::vector<Index>& arcs) {
  Cost total = subgraph_.cost_of(rules_, arcs);
  if (total >= ceiling_) return {};
  Faults faults = subgraph_.faults(rules_, arcs);
  if (faults.none()) {
    route = arcs;
    ceiling_ = cost = total;
  }
  return faults;
}

template <class Cost>
void Solver<Cost>::release(Role role) {
  workers_[role].engine.reset();
  workers_[role].counted = 0;
  if (!workers_[role].ended) return;
  if (role == kSweep) priced_.reset();
  for (auto [search, dive] : kPairs) {
    if (workers_[search].ended && !workers_[search].engine && !workers_[dive].engine) {
      heuristics_[direction_of(search)].reset();
    }
  }
}

template class Solver<std::int64_t>;
template class Solver<double>;

}  // namespace rainbow
