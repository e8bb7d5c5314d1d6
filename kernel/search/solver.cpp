#include "solver.hpp"

#include <future>

#include "dive.hpp"
#include "labels.hpp"
#include "sweep.hpp"

namespace rainbow {
namespace {

constexpr Work kLongestTurn = 8'000'000;
constexpr Index kManyRepeats = 8;
constexpr const char* kNames[] = {"forward", "backward", "sweep", "dive", "dive"};

Query renumbered(Query query, Indexes numbers) {
  query.source = numbers[query.source];
  query.target = numbers[query.target];
  return query;
}

}  // namespace

template <class Cost>
Solver<Cost>::Solver(const Network<Cost>& network, Query query, Tuning tuning, std::size_t memory)
    : query_(renumbered(std::move(query), network.numbers)),
      tuning_(tuning),
      budget_(memory, tuning.poll_always),
      terrain_(network, query_, budget_),
      rules_(network.palette, query_, network.nodes, network.names) {
  seats_[kAhead].gone = !tuning.forward;
  seats_[kBack].gone = !tuning.backward;
  seats_[kSweep].gone = !tuning.sweep || !(terrain_.limited() || network.acyclic);
  seats_[kDive].gone = seats_[kBackDive].gone = !tuning.dive;
}

template <class Cost>
Solver<Cost>::~Solver() = default;

template <class Cost>
Ending Solver<Cost>::run(Cost ceiling, Work patience, std::function<bool()> should_stop) {
  ceiling_ = std::min(ceiling_, ceiling);
  budget_.start(std::move(should_stop));
  try {
    if (!rounds++ && terrain_.limited()) {
      Clock clock(budget_);
      terrain_.count_hops(clock);
    }
    for (Work began = work_;;) {
      take_turns(next_shares());
      if (auto ending = gather()) return *ending;
      if (budget_.stopped()) return Ending::kStopped;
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
  if (hard_work_ || !tuning_.head_start || seats_[kAhead].gone) return false;
  const auto& ahead = seats_[kAhead].engine;
  if (!ahead || !ahead->warm_up) return rounds < 3;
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
  auto joins = [&](Role role, Work after) { return !seats_[role].gone && hard_work_ > after; };
  Shares shares{};
  if (joins(kSweep, 2 * start)) shares[kSweep] = turn;
  if (!seats_[kAhead].gone) shares[kAhead] = shares[kSweep] ? turn / 3 : turn;
  if (joins(kBack, 0)) shares[kBack] = shares[kSweep] ? turn / 3 : turn;
  for (auto [dive, search] : {std::pair(kDive, kAhead), std::pair(kBackDive, kBack)}) {
    if (joins(dive, 16 * start)) shares[dive] = shares[search] / (route ? 24 : 6);
    shares[search] -= shares[dive];
  }
  work_ += turn;
  round_work_ += turn;
  return shares;
}

// A dive shares the guide of the search in its direction, so the two are on the same thread.
// The sweep stays on this thread, whose caches hold its layer.
template <class Cost>
void Solver<Cost>::take_turns(const Shares& shares) {
  auto work_on = [&](bool second) {
    for (Role role : kAll) {
      bool apart = shares[kSweep] ? role != kSweep : direction_of(role) == kBackward;
      if (apart == second) take_turn(role, shares[role]);
    }
  };
  std::future<void> helper;
  if (threads > 1 && (shares[kSweep] || shares[kBack])) {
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
  Seat& seat = seats_[role];
  if (!work || seat.gone) return;
  try {
    if (!seat.engine) seat.engine = hire(role);
    seat.engine->advance(work, ceiling_);
    seat.gone = seat.engine->retired;
  } catch (const Stopped&) {
    abandon(role);
  } catch (const std::bad_alloc&) {  // The others may still manage with what this one frees.
    abandon(role);
  }
}

// An engine that was cut short may have left the guide that it shares half updated.
template <class Cost>
void Solver<Cost>::abandon(Role role) {
  for (Role other : kAll) {
    bool guided = role != kSweep && other != kSweep;
    if (other == role || (guided && direction_of(other) == direction_of(role))) {
      seats_[other].gone = true;
    }
  }
}

template <class Cost>
std::unique_ptr<Engine<Cost>> Solver<Cost>::hire(Role role) {
  if (role == kSweep) {
    if (!survey_) survey_ = std::make_shared<Survey<Cost>>(terrain_);
    return with_states<Sweep, Cost>(rules_, terrain_, survey_, rules_, tuning_);
  }
  Guide<Cost>& own = guide(direction_of(role));
  if (role >= kDive) return std::make_unique<Dive<Cost>>(terrain_, own, rules_, tuning_);
  return with_states<LabelSearch, Cost>(rules_, terrain_, own, rules_, tuning_);
}

template <class Cost>
Guide<Cost>& Solver<Cost>::guide(Direction direction) {
  auto& guide = guides_[direction];
  if (!guide && query_.exact) guide = std::make_unique<StepGuide<Cost>>(terrain_, direction);
  if (!guide) guide = std::make_unique<NodeGuide<Cost>>(terrain_, direction);
  return *guide;
}

template <class Cost>
std::optional<Ending> Solver<Cost>::gather() {
  std::optional<Faults> faults;
  for (Role role : kAll) {
    Seat& seat = seats_[role];
    if (!seat.engine) continue;
    const Engine<Cost>& worker = *seat.engine;
    labels += worker.labels - std::exchange(seat.counted, worker.labels);
    bound = std::max(bound, worker.bound);
    Faults own = worker.route ? consider(*worker.route) : Faults{};
    if (bound == kOverflow<Cost> && ceiling_ == kInfinite<Cost>) return Ending::kOverflow;
    if (bound >= ceiling_ || (worker.finished && own.none())) {
      engine = kNames[role];
      return cost == kOverflow<Cost> ? Ending::kOverflow : Ending::kProven;
    }
    if (worker.finished && !faults) faults = std::move(own);
    if (seat.gone) dismiss(role);
  }
  if (faults) {
    for (Role role : {kAhead, kBack, kSweep}) dismiss(role);
    rules_.tighten(*faults);
    round_work_ = 0;
    ++rounds;
  }
  bool hopeless = seats_[kAhead].gone && seats_[kBack].gone && seats_[kSweep].gone;
  if (hopeless) return budget_.stopped() ? Ending::kStopped : Ending::kMemory;
  return std::nullopt;
}

// Keeps the route if it is valid and the best so far.
template <class Cost>
Faults Solver<Cost>::consider(const std::vector<Index>& arcs) {
  const Network<Cost>& network = terrain_.network;
  Cost total = 0;
  for (Index arc : arcs) total = add(total, network.weights[arc]);
  if (total >= ceiling_) return {};
  Faults faults = terrain_.faults(rules_, arcs);
  if (faults.none()) {
    route = arcs;
    ceiling_ = cost = total;
  }
  return faults;
}

template <class Cost>
void Solver<Cost>::dismiss(Role role) {
  seats_[role].engine.reset();
  seats_[role].counted = 0;
  if (!seats_[role].gone) return;
  if (role == kSweep) survey_.reset();
  for (auto [dive, search] : {std::pair(kDive, kAhead), std::pair(kBackDive, kBack)}) {
    if (seats_[search].gone && !seats_[search].engine && !seats_[dive].engine) {
      guides_[direction_of(search)].reset();
    }
  }
}

template class Solver<std::int64_t>;
template class Solver<double>;

}  // namespace rainbow
