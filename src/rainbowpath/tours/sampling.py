"""A tour among many places: annealing on one sample of them after another.

A sample only supplies tours. The bound comes from all places within reach, so what is proven holds
for all their pairs.
"""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import count

import numpy as np

from rainbowpath.engines.colors import Coloring
from rainbowpath.engines.cpsat.numbers import FINE_TOLERANCE, whole_numbers
from rainbowpath.engines.flat import Flat, Task
from rainbowpath.engines.incumbent import Incumbent
from rainbowpath.model.graph import GraphData
from rainbowpath.model.query import Outcome
from rainbowpath.routes.flatten import directed_edges, openings
from rainbowpath.runtime.limits import Limits
from rainbowpath.tours.knapsack import most_value
from rainbowpath.tours.local import COOL, HOT, WARM, LocalSearch, Run, first_tour, memory_needed
from rainbowpath.tours.parameters import TourParameters
from rainbowpath.tours.problem import Problem, problem_of
from rainbowpath.tours.reach import SLACK, Reach
from rainbowpath.tours.samples import Samples

_PAIRS_A_SECOND = 300_000  # A solve on all pairs of places gets through about so many.
_GUESSED_LEGS = 100  # Until there is a tour, it is taken to have so many legs.
_ROOM = 2**40  # The knapsack counts the budget as so many parts.

_Runs = Callable[[list[int], int, int], list[Run]]


def sampled_tour(reach: Reach, limits: Limits) -> Outcome:
    """The steps are the tour's stops. If it ends without a tour, only all pairs can decide."""
    sampling = _Sampling(reach, limits)
    with limits.stopping():
        sampling.solve()
    return sampling.outcome()


def _runs(start: list[int], work: int, turn: int) -> list[Run]:
    """Detours are for roads. Between points, the next place of value is one edge away."""
    return [
        Run(start, work, HOT, slack=0.3, lures=turn % 2, detours=False),
        Run(start, work, (WARM, COOL)[turn % 2], detours=False),
    ]


def _restarts(start: list[int], work: int, _: int) -> list[Run]:
    """A long tour seldom moves as a whole, though far places may be worth much more."""
    return [Run(start, work, HOT, slack=0.3, lures=lures, detours=False) for lures in (0, 1, 1, 2)]


def _shortenings(start: list[int], work: int, _: int) -> list[Run]:
    return [Run(start, work, heat, shortening=True, detours=False) for heat in (HOT, COOL)]


class _Sampling:
    """The incumbent's solution is a tour's stops, and its cost is the tour's value negated."""

    def __init__(self, reach: Reach, limits: Limits) -> None:
        self._reach, self._limits, path = reach, limits, reach.query.path
        self._coloring = Coloring()
        self._kinds = self._coloring.paint(path.graph.node_table, dict(enumerate(path.rules)))
        own = self._coloring.sets[self._kinds[path.source]]
        self._ages = openings(self._coloring, path.rules, own)
        self._values, scale = whole_numbers(reach.query.values, limits.check)
        self._best, self._params = Incumbent(limits), TourParameters.current()
        self._leg = 0.0  # A leg of the best tour costs about this much.
        self._best.use_scale(scale, FINE_TOLERANCE, negated=True)
        self._best.shown = None, None  # There is no bound yet.
        self._best.closed = self._ages is None  # The source breaks a rule by itself.

    def outcome(self) -> Outcome:
        best = self._best
        return Outcome(best.solution, best.proven, best.progress()[0], {"method": "local search"})

    def solve(self) -> None:
        if (best := self._best).closed:
            return
        samples = Samples(self._reach, self._kinds, self._best.check)
        best.bound, best.shown = -self._first_bound(samples), None
        fruitful, params = 0, self._params
        for turn in count():
            before, pull = best.cost, params.pulls[turn % len(params.pulls)]
            if turn % params.samples_a_restart == 0:
                self._improve(samples, [], 0.0, turn, _restarts)
            self._improve(samples, best.solution or [], pull, turn, _runs)
            fruitful = turn if best.cost < before else fruitful
            stalled = turn >= min(fruitful + params.fruitless_samples, params.samples_without_limit)
            if best.proven or (stalled and self._may_give_up()):
                break
        if best.solution:  # Of tours with equal value, users want a cheap one.
            turn += params.fruitless_samples
            self._improve(samples, best.solution, 1.0, turn, _shortenings)

    def _may_give_up(self) -> bool:
        """Without a time limit, nothing else might end the run."""
        seconds = self._limits.seconds_left()
        if self._best.solution:
            return math.isinf(seconds)
        return self._reach.pairs() < seconds * _PAIRS_A_SECOND

    def _first_bound(self, samples: Samples) -> int:
        """A knapsack, in which a place costs its stay and the way from its nearest neighbor."""
        reach, budget = self._reach, float(min(self._reach.query.budget, 1e308))
        costs = reach.stays[reach.places] + samples.least_legs()
        shares = np.minimum(costs, budget) / (budget or 1) * (1 - SLACK)
        ends = set(reach.places.searchsorted(reach.ends).tolist())
        sizes = (shares * _ROOM).astype(np.int64)
        return most_value(self._values[reach.places], sizes, _ROOM, ends)

    def _improve(
        self, samples: Samples, stops: list[int], pull: float, turn: int, runs: _Runs
    ) -> None:
        """Anneal from these stops, on a sample around them."""
        limits, params, budget = self._limits, self._params, min(self._reach.query.budget, 1e300)
        leg = self._leg or budget / _GUESSED_LEGS
        part, edges = samples.around(stops or self._reach.ends[:1], leg, pull)
        problem = problem_of(self._reach.query.on(part), self._task(part), limits)
        first = None if problem is None else self._start(problem, edges)
        if problem is None or first is None:
            return
        keep = partial(self._keep, part, problem)
        keep(first)
        limits.require_memory(memory_needed(problem, limits.threads))
        search = LocalSearch(problem, limits.threads, seed=10 * turn)
        growth = params.sample_growth ** min(turn, 100)
        effort = min(params.first_sample_work * growth, params.most_sample_work)
        work = min(round(effort * problem.task.flat.nodes), params.longest_sample_run)
        self._best.check()
        search.run(runs(first, work, turn), self._best.check, keep)

    def _task(self, part: GraphData) -> Task:
        """The places keep the colors that they were given once, among all places."""
        path, kinds = self._reach.query.path, self._kinds
        opening, history = self._ages or ((), ())
        edges, tails, heads = directed_edges(part, self._coloring, kinds)
        arcs = tails, heads, np.ones(len(edges), np.int64), kinds[heads], kinds[tails], edges
        flat = Flat(len(kinds), *arcs, self._coloring)
        last = [(color, 0) for color in self._coloring.sets[kinds[path.target]]]
        task = Task(flat, path.source, path.target, is_path=True)
        return replace(task, opening=opening, back_opening=last, history=history)

    def _start(self, problem: Problem, edges: list[int]) -> list[int] | None:
        """These edges as arcs of the sample or, if they are no tour, a first one."""
        flat, node, arcs = problem.task.flat, problem.task.source, []
        for edge in edges:
            leaving = flat.arcs_from(node)
            for arc in leaving[flat.origins[leaving] == edge].tolist():
                arcs.append(arc)
                node = flat.heads.item(arc)
        if node == problem.task.target and problem.cost(arcs) <= problem.budget:
            return arcs
        return first_tour(problem, self._limits, self._best.poll).steps

    def _keep(self, part: GraphData, problem: Problem, arcs: list[int]) -> None:
        reach, edges = self._reach, problem.task.flat.origins_of(arcs)
        stops = reach.stops_along(part, edges)
        value = sum(self._values[list(set(stops))].tolist())
        travel = float(part.weights(reach.query.path.weight)[edges].sum())
        cost = travel + reach.stays[stops[1:-1]].sum()
        if self._best.offer(stops, -value, tie=cost):
            self._leg = travel / len(stops)
