// Runs the engines in turns on up to two threads, and tightens the rules between rounds.
//
// In a turn each engine does a set amount of work on its own. Bounds and routes are shared only
// between turns, in a fixed order. So no lock is needed, and the answer does not depend on timing
// or on the number of threads.
#pragma once

#include <array>
#include <functional>
#include <memory>
#include <optional>

#include "active_rules.hpp"
#include "engine.hpp"
#include "subgraph.hpp"

namespace rainbow {

template <class Cost>
class Heuristic;
template <class Cost>
class NodeHeuristic;
template <class Cost>
struct PricedLayers;

enum class Ending {
  kProven,    // the best route is optimal, or none is below the ceiling
  kPaused,    // its patience is used up; `run` may be called again
  kStopped,   // by the caller
  kMemory,    // every engine that could prove anything ran out of it
  kOverflow,  // every route costs more than a Cost can hold
};

template <class Cost>
class Solver {
 public:
  Solver(const Network<Cost>& network, Query query, Tuning tuning, std::size_t memory);
  ~Solver();

  // Looks for a route that costs less than `ceiling`. After `patience` work it may pause.
  Ending run(Cost ceiling, Work patience, std::function<bool()> should_stop);

  std::size_t peak_bytes() const { return budget_.peak(); }
  const Evidence* evidence() const { return evidence_.get(); }  // if asked for, and proven
  Index repeats_forbidden() const { return rules_.repeats_forbidden(); }

  int threads = 1;  // `should_stop` may change it

  std::optional<std::vector<Index>> route;
  Cost cost = kInfinite<Cost>;
  Cost bound = kNoBound<Cost>;
  std::uint64_t labels = 0;
  Index rounds = 0;
  const char* engine = "";  // the one that gave the proof

 private:
  enum Role { kForwardSearch, kBackwardSearch, kSweep, kForwardDive, kBackwardDive, kRoles };
  static constexpr Role kAll[] = {kForwardSearch, kBackwardSearch, kSweep, kForwardDive,
                                  kBackwardDive};
  // By direction, the two engines that share its heuristic.
  struct Pair {
    Role search, dive;
  };
  static constexpr Pair kPairs[] = {{kForwardSearch, kForwardDive},
                                    {kBackwardSearch, kBackwardDive}};
  static Direction direction_of(Role role) {
    return Direction(role == kPairs[kBackward].search || role == kPairs[kBackward].dive);
  }
  struct Worker {
    std::unique_ptr<Engine<Cost>> engine;
    bool ended = false;  // for good
    std::uint64_t counted = 0;
  };
  using Shares = std::array<Work, kRoles>;

  bool looks_easy() const;
  Shares next_shares();
  Work dive_divisor() const;
  void take_turns(const Shares& shares);
  void on_two_threads(const std::function<void(bool)>& work_on);
  void take_turn(Role role, Work work);
  std::unique_ptr<Engine<Cost>> make_engine(Role role);
  Heuristic<Cost>& heuristic(Direction direction);
  std::optional<Ending> gather();
  bool wants_guides() const;
  NodeHeuristic<Cost>& by_node(Direction direction) const;
  void make_guides();
  void exchange();
  Faults consider(const std::vector<Index>& arcs);
  void abandon(Role role);
  void release(Role role);

  const Query query_;
  const Tuning tuning_;
  Budget budget_;
  Subgraph<Cost> subgraph_;
  ActiveRules rules_;
  Cost ceiling_ = kInfinite<Cost>;
  Work work_ = 0, round_work_ = 0;
  Work hard_work_ = 0;  // since the forward search turned out not to be easy
  std::unique_ptr<Heuristic<Cost>> heuristics_[2];
  std::shared_ptr<PricedLayers<Cost>> priced_;
  std::unique_ptr<Guide<Cost>> guides_[2];
  std::array<Worker, kRoles> workers_;
  std::unique_ptr<Evidence> evidence_;
};

}  // namespace rainbow
