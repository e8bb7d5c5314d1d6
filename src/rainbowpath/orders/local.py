"""The kernel's local search, fed from the problem."""

import math
from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from rainbowpath.engines.colors import LONGEST_R
from rainbowpath.engines.incumbent import Incumbent
from rainbowpath.model.places import Places
from rainbowpath.orders import _ordering
from rainbowpath.orders.problem import Arcs, Integers, Problem
from rainbowpath.runtime.limits import cores
from rainbowpath.runtime.pacing import paced

_SAMPLE = 20_000
_BITS_OF_CHEAP_ARC = 16
_MOST_AT_MOST = LONGEST_R >> 2
_HEAVIEST = Fraction(10**200)
# Of the time that is left, so that the last cooling can end and its order be checked.
_SHARE_OF_TIME = 0.98


def memory_needed(problem: Problem) -> int:
    """A generous estimate, in bytes, for one search and the arrays that feed it."""
    occurrences = sum(color.items for color in problem.colors)
    arcs = 0 if problem.arcs is None else len(problem.arcs)
    kinds_and_colors = len(problem.counts) + len(problem.colors)
    each_slot = 120 if problem.places is None else 400
    return each_slot * problem.length + 32 * occurrences + 250 * kinds_and_colors + 200 * arcs


def local_search(
    problem: Problem,
    arcs: Arcs | None,
    seed: int | None,
    least_earliness: Sequence[int] = (),
    spares: Sequence[int] = (),
    use_costs: NDArray[np.float64] | None = None,
) -> tuple[_ordering.Search, int]:
    """The search, and its unit of cost in the problem's. No arc may cost less than 0.

    It may swap items for the `spares`, which are kinds, and pays `use_costs` for each use of one.
    """
    extras = _ordering.Extras()
    extras.least_earliness, extras.spares = list(least_earliness), list(spares)
    shift = 0 if arcs is None else _shift(arcs, problem.depot)
    if use_costs is not None:
        extras.use_costs = np.ldexp(use_costs, -shift).tolist()
    extras.groups, extras.takes = problem.groups or [], list(problem.takes)
    extras.pins = list(problem.pins.items())
    if problem.places is not None:
        extras.places = kernel_places(problem.places)
    if not all(color.is_plain for color in problem.colors):
        extras.clocks = [color.clock for color in problem.colors]
        extras.penalties = [as_weight(color.penalty, 1 << shift) for color in problem.colors]
    if arcs is not None and arcs.unlisted is not None:
        extras.unlisted = min(-(-arcs.unlisted >> shift), _ordering.DEAREST)
    color_sizes, colors = end_to_end(problem.colors_of)
    past_sizes, past = end_to_end([color.past for color in problem.colors])
    search = _ordering.Search(
        counts=integers(problem.counts),
        color_sizes=color_sizes,
        colors=colors,
        windows=integers(color.window for color in problem.colors),
        at_most=integers(min(color.at_most, _MOST_AT_MOST) for color in problem.colors),
        past_sizes=past_sizes,
        past=past,
        cyclic=problem.cyclic,
        arcs=None if arcs is None else _rows(arcs, shift),
        seed=1 if seed is None else int(np.random.default_rng(seed).integers(2**63)),
        extras=extras,
    )
    return search, 1 << shift


def kernel_places(places: Places) -> _ordering.Places:
    meets = end_to_end(places.meets)
    return _ordering.Places(places.firsts, places.lasts, *meets, places.zone_of, places.demand_at)


def as_weight(cost: int, unit: int) -> float:
    """A cost in the search's units. One that is not 0 stays so, since 0 would make a color hard."""
    weight = min(Fraction(cost, unit), _HEAVIEST)
    return float(max(weight, 1 / _HEAVIEST) if cost > 0 else max(weight, -_HEAVIEST))


class Annealing:
    """Runs of the annealer. Under a time limit, the last one that fits takes all that is left."""

    def __init__(self, search: _ordering.Search, problem: Problem, best: Incumbent) -> None:
        self._search, self._best = search, best
        self._memory, self._seconds_a_work = memory_needed(problem), 0.0

    def run(self, work: int, least_joins: float, target: float, may_be_last: bool) -> None:
        limits = self._best.limits
        began, left = limits.seconds(), self._best.seconds_left() * _SHARE_OF_TIME
        is_last = may_be_last and 4 * work * self._seconds_a_work > left
        self._search.anneal(
            work=2**62 if is_last else work,
            seconds=max(left, 1e-3) if is_last else math.inf,
            least_joins=least_joins,
            target=target,
            threads=max(1, min(limits.threads, cores(), limits.memory // self._memory)),
            poll=self._best.poll,
        )
        self._seconds_a_work = (limits.seconds() - began) / work


def integers(values: Iterable[int]) -> Integers:
    return np.fromiter(values, np.int64)


def end_to_end(lists: Sequence[Sequence[int]]) -> tuple[Integers, Integers]:
    return integers(map(len, paced(lists))), integers(chain.from_iterable(paced(lists)))


def _shift(arcs: Arcs, groups: int) -> int:
    """Costs beyond the kernel's range are scaled so that the cheap ones stay apart, and cut off."""
    costs = arcs.costs if arcs.unlisted is None else np.append(arcs.costs, [arcs.unlisted])
    if (largest := int(np.max(costs, initial=0))) <= _ordering.DEAREST:
        return 0
    positive = costs[costs > 0]
    stride = 1 + len(positive) // _SAMPLE
    cheap = int(sorted(positive[::stride].tolist())[: 1 + groups // stride][-1])
    needed = (largest // _ordering.DEAREST).bit_length()
    return min(needed, max(0, cheap.bit_length() - _BITS_OF_CHEAP_ARC))


def _rows(arcs: Arcs, shift: int) -> Integers:
    costs = np.minimum(-(-arcs.costs >> shift), _ordering.DEAREST)
    return np.column_stack([arcs.tails, arcs.heads, costs.astype(np.int64)])
