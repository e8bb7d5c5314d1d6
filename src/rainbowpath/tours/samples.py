"""Among many places: a few that promise to improve a tour, and the edges between them."""

import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rainbowpath.engines.flat import Ints
from rainbowpath.model.graph import GraphData
from rainbowpath.tours import _touring
from rainbowpath.tours.parameters import TourParameters
from rainbowpath.tours.reach import SLACK, Reach

_QUERIES_BETWEEN_POLLS = 5_000
_NOISES = (0.01, 0.05, 0.3)
# What rounding may add to a line between two places, as a share of the largest coordinate.
_BLUR = 1e-14

_Floats = NDArray[np.float64]


class Samples:
    """`kinds` has each place's set of colors."""

    def __init__(self, reach: Reach, kinds: Ints, check: Callable[[], None]) -> None:
        self._reach, self._kinds, self._check = reach, kinds[reach.places], check
        self._random, self._params = np.random.default_rng(0), TourParameters.current()
        space = reach.graph.points.in_space()
        # The tree squares distances, which must not overflow.
        self._unit = float(abs(space).max()) or 1.0
        self._space = space / self._unit
        gains = np.maximum(reach.query.values[reach.places], 0.0)
        gains /= gains.max() or 1
        # A place without value may still serve to keep two of a kind apart.
        self._gains = gains + (0.01 * gains.mean() or 1)

    def least_legs(self) -> _Floats:
        """For each place within reach, a cost that no leg to it falls short of."""
        return self._gaps(self._reach.places, rank=2)

    def _gaps(self, others: NDArray[Any], rank: int) -> _Floats:
        """From each place within reach to the nearest of the others, or the second nearest."""
        places, weight = self._reach.places, self._reach.query.path.weight
        if weight is None:
            return np.ones(len(places))
        nearest = self._nearest(places, others, rank)[:, -1]
        lines = np.linalg.norm(self._space[places] - self._space[nearest], axis=1)
        distances = np.maximum(lines * (1 - SLACK) - _BLUR, 0) * self._unit
        return self._reach.graph.points.measured(distances, weight)

    def _nearest(self, places: NDArray[Any], others: NDArray[Any], count: int) -> NDArray[Any]:
        """A row for each place, with the nearest of the others in order."""
        tree = _touring.PointTree(self._space[others])
        rows = np.empty((len(places), min(count, len(others))), dtype=np.int32)
        for first in range(0, len(places), _QUERIES_BETWEEN_POLLS):
            self._check()
            some = slice(first, first + _QUERIES_BETWEEN_POLLS)
            tree.fill_nearest(self._space[places[some]], rows[some])
        return others[rows]

    def around(self, stops: Sequence[int], leg: float, pull: float) -> tuple[GraphData, list[int]]:
        """A graph that holds the stops, and the edges that join these in order.

        `leg` is what a usual leg costs, and `pull` how much a place's distance from the stops
        counts against it.
        """
        route, params = np.array(stops), self._params
        kept = np.union1d(route, self._reach.ends)
        places = np.union1d(kept, self._promising(kept, leg, pull))
        wanted = max(params.sample_edges // len(places), params.fewest_neighbors)
        count = min(wanted + 1, len(places))
        neighbors = self._nearest(places, places, count)
        tails = np.concatenate([route[:-1], places.repeat(count), np.tile(places, 2)])
        ends = np.repeat(self._reach.ends, len(places))
        heads = np.concatenate([route[1:], neighbors.ravel(), ends])
        part, edges = self._reach.graph.joining(tails[tails != heads], heads[tails != heads])
        return part, edges[: len(stops) - 1].tolist()

    def _promising(self, stops: NDArray[Any], leg: float, pull: float) -> NDArray[Any]:
        """Those that give most for their cost, with some chance in it."""
        places, params = self._reach.places, self._params
        costs = self._reach.stays[places] + leg + pull * self._gaps(stops, rank=1)
        scores = np.log(self._gains) - np.log(np.maximum(costs, math.ulp(0)))
        scores += self._random.choice(_NOISES) * self._random.gumbel(size=len(places))
        order = np.argsort(-scores)
        order = order[~np.isin(places[order], stops)]
        count = max(params.fewest_places - len(stops), (params.places_a_stop - 1) * len(stops))
        # The rules may call for every kind, so half of the places are the best of their kinds.
        by_kind = np.argsort(_ranks_within(self._kinds[order]), kind="stable")[: count // 2]
        rest = np.delete(order, by_kind)[: count - len(by_kind)]
        chosen: NDArray[Any] = places[np.concatenate([order[by_kind], rest])]
        return chosen


def _ranks_within(kinds: Ints) -> NDArray[np.intp]:
    """For each entry, how many of its kind come before it."""
    order = np.argsort(kinds, kind="stable")
    ranks = np.empty(len(kinds), dtype=np.intp)
    ranks[order] = np.arange(len(kinds)) - kinds[order].searchsorted(kinds[order])
    return ranks
