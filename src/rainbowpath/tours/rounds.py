"""A first tour, and then annealing and CP-SAT by turns, with more effort in each round."""

import math
from dataclasses import replace
from itertools import count
from typing import TYPE_CHECKING

from rainbowpath.checks.tours import verified_stops, verified_tour
from rainbowpath.engines import cpsat
from rainbowpath.engines.cpsat.numbers import FINE_TOLERANCE
from rainbowpath.engines.incumbent import Incumbent
from rainbowpath.model.point_graph import PointGraph
from rainbowpath.model.query import Outcome
from rainbowpath.model.questions import TourQuery
from rainbowpath.results.tours import Tour
from rainbowpath.runtime.limits import Limits
from rainbowpath.tours.knapsack import least_loss
from rainbowpath.tours.local import COOL, HOT, WARM, LocalSearch, Run, first_tour, memory_needed
from rainbowpath.tours.parameters import TourParameters
from rainbowpath.tours.problem import Problem, tour_problem
from rainbowpath.tours.reach import Reach, many_places
from rainbowpath.tours.sampling import sampled_tour

if TYPE_CHECKING:
    from rainbowpath.tours.circuit import TourModel

_BYTES_AN_ARC = 10_000


def solve(query: TourQuery, limits: Limits) -> Tour:
    graph = many_places(query)
    outcome = _best(query, limits) if graph is None else _best_stops(query, graph, limits)
    outcome.stats |= limits.stats()
    tour = verified_tour(query, outcome) if graph is None else verified_stops(query, graph, outcome)
    return limits.deliver(tour)


def _best(query: TourQuery, limits: Limits) -> Outcome:
    """Return the best tour as edges, with a bound on its value."""
    rounds = None
    with limits.stopping():
        if (problem := tour_problem(query, limits)) is not None:
            rounds = _Rounds(problem, limits)
            rounds.solve()
    if rounds is None:
        return Outcome(None, not limits.stopped, stats={"method": "search"})
    return rounds.outcome()


def _best_stops(query: TourQuery, graph: PointGraph, limits: Limits) -> Outcome:
    """The best tour among many places, as its stops. Only those within reach can matter."""
    outcome = Outcome(None, False, stats={"method": "search"})
    with limits.stopping():
        reach = Reach(query, graph)
        if not reach.is_small():
            outcome = sampled_tour(reach, limits)
            if outcome.steps or outcome.proven or limits.stopped:
                return outcome
            # No sample had a path that obeys the rules, and only all pairs can tell if one exists.
            limits.require_memory(reach.memory_needed())
        part = graph.among(reach.places)
        found = _best(query.on(part), limits)
        stops = None if found.steps is None else reach.stops_along(part, found.steps)
        return replace(found, steps=stops)
    return outcome


def _longest_run(nodes: int, params: TourParameters) -> int:
    return min(params.longest_run_a_pair * nodes**2, params.longest_run)


class _Rounds:
    """The incumbent's solution is a tour's arcs, and its cost is the tour's loss."""

    def __init__(self, problem: Problem, limits: Limits) -> None:
        self._problem, self._limits, self._best = problem, limits, Incumbent(limits)
        self._best.use_scale(problem.scale, FINE_TOLERANCE, negated=True)
        self._best.bound = least_loss(problem)
        self._method, self._params = "local search", TourParameters.current()
        self._model: TourModel | None = None

    def outcome(self) -> Outcome:
        best, flat = self._best, self._problem.task.flat
        edges = None if best.solution is None else flat.origins_of(best.solution)
        return Outcome(edges, best.proven, best.in_units(best.bound), {"method": self._method})

    def solve(self) -> None:
        problem, limits, best, params = self._problem, self._limits, self._best, self._params
        first = first_tour(problem, limits, best.poll)
        if first.steps is None:
            best.closed, self._method = first.proven, first.stats["method"]
            return
        self._first = first.steps
        self._keep(first.steps)
        limits.require_memory(memory_needed(problem, limits.threads))
        self._search = LocalSearch(problem, limits.threads)
        for turn in count():
            before, effort = best.cost, params.growth ** min(turn, params.last_growing_round)
            self._anneal(effort)
            if not best.proven:
                self._run_model(effort)
            if best.proven:
                self._shorten(_longest_run(len(best.solution or []), params) // 2)
                return
            # Without a time limit, nothing else might end the run.
            stalled = best.cost == before or turn >= params.rounds_without_limit
            if stalled and turn and math.isinf(limits.seconds_left()):
                return

    def _anneal(self, effort: int) -> None:
        """Runs grow from very short ones, so that there is a good tour whenever a limit comes."""
        nodes, params = self._problem.task.flat.nodes, self._params
        longest = _longest_run(nodes, params) * effort
        shortest = params.shortest_run_a_node * min(nodes, 1000)
        work = shortest if effort == 1 else longest // params.growth
        spent = fruitful = 0
        for step in count():
            # The round ends early once its last four fifths, and some more work, gained nothing.
            stalled = spent > 5 * fruitful + params.patience * effort
            if work > longest or stalled or self._best.proven:
                return
            first, best, loss = self._first, self._best.solution or [], self._best.cost
            self._run(
                Run(first, work, WARM, slack=0.2 * (step % 3)),
                Run(first, work, HOT, slack=0.6),
                Run(first, work, HOT, slack=0.2, lures=1 << step % 4),
                Run(best, work, HOT, slack=0.3),
                Run(best, work, (WARM, COOL)[step % 2]),
                Run(best, work, WARM, slack=0.1, lures=1),
            )
            self._shorten(work // 4)
            spent += work
            fruitful = spent if self._best.cost < loss else fruitful
            work = round(work * (params.run_growth if work > longest // 16 else 2))

    def _shorten(self, work: int) -> None:
        """Of tours with equal value, users want the cheapest, though none is promised."""
        self._run(*[Run(self._best.solution or [], work, HOT, shortening=True)] * 2)

    def _run(self, *runs: Run) -> None:
        if self._params.annealing:
            self._best.check()
            self._search.run(runs, self._best.check, self._keep)

    def _run_model(self, effort: int) -> None:
        problem, limits, best, params = self._problem, self._limits, self._best, self._params
        arcs, room = len(problem.task.flat.tails), limits.memory // limits.threads
        if arcs > params.most_arcs_for_cp_sat or arcs * _BYTES_AN_ARC > room:
            return
        cpsat.load(self._best.check)
        from rainbowpath.engines.cpsat.objective import FOR_BOUNDS, minimize
        from rainbowpath.tours.circuit import TourModel

        self._model = self._model or TourModel(problem, limits)
        while True:
            found = minimize(
                self._model,
                lambda bound, _: limits.poll(best.in_units(best.raised(bound)), best.progress()[1]),
                to_beat=best.to_beat,
                bound=best.bound,
                cutoff=best.cutoff,
                max_deterministic_time=params.first_cp_sat_time * effort,
                subsolvers=["max_lp", "pseudo_costs"],
                **FOR_BOUNDS,
            )
            self._method = "cp-sat"
            fits = found.steps is None or problem.cost(found.steps) <= problem.budget
            best.raise_bound(found.bound)
            if found.steps is not None and not fits:
                self._model.forbid(found.steps)
            elif found.steps is not None:
                self._keep(found.steps)
            if fits or best.poll():
                return

    def _keep(self, arcs: list[int]) -> None:
        self._best.offer(arcs, self._problem.loss(arcs), tie=self._problem.cost(arcs))
