"""Among many places: those that a tour can reach. No way to a place beats the straight one."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from rainbowpath.model.graph import GraphData
from rainbowpath.model.point_graph import PointGraph
from rainbowpath.model.questions import TourQuery
from rainbowpath.tours.parameters import TourParameters

SLACK = 1e-6
"""Distances may miss the triangle inequality by this share. Near antipodes they lose 8 digits."""

_BYTES_A_PAIR = 400


def many_places(query: TourQuery) -> PointGraph | None:
    """The graph, if it is one of points and too large for all its pairs."""
    graph = query.path.graph
    if not isinstance(graph, PointGraph) or any(rule.on == "edges" for rule in query.path.rules):
        return None
    return graph if len(graph.nodes) > TourParameters.current().most_joined else None


class Reach:
    """`places` has the ends, and every place that some tour within the budget visits."""

    def __init__(self, query: TourQuery, graph: PointGraph) -> None:
        self.query, self.graph = query, graph
        self.ends = [query.path.source, query.path.target]
        self.stays = np.zeros(len(graph.nodes)) if query.stays is None else query.stays * 1.0
        with np.errstate(over="ignore"):
            least = self._legs_from(self.ends[0]) + self.stays + self._legs_from(self.ends[1])
        self._least = least * (1 - SLACK)
        self._least[self.ends] = 0
        self.places = np.flatnonzero(self._least <= float(min(query.budget, 1e308)))

    def _legs_from(self, end: int) -> NDArray[np.float64]:
        weight, places = self.query.path.weight, np.arange(len(self.graph.nodes))
        if weight is None:
            return np.ones(len(places))
        return self.graph.points.between(np.array([end]), places, weight)

    def is_small(self) -> bool:
        return len(self.places) <= TourParameters.current().most_joined

    def pairs(self) -> int:
        return len(self.places) * (len(self.places) - 1) // 2

    def memory_needed(self) -> int:
        """To solve on all pairs of the places, in bytes."""
        return _BYTES_A_PAIR * self.pairs()

    def nearest(self) -> tuple[TourQuery, float]:
        """The question on the places nearest to the way, and the least cost over any other."""
        order = np.argsort(self._least, kind="stable")
        places = np.union1d(order[: TourParameters.current().most_joined // 4], self.ends)
        horizon = np.delete(self._least, places).min(initial=math.inf)
        return self.query.on(self.graph.among(places)), float(horizon)

    def stops_along(self, part: GraphData, edges: Sequence[int]) -> list[int]:
        stops = self.ends[:1]
        for edge in edges:
            stops.append(part.tails.item(edge) + part.heads.item(edge) - stops[-1])
        return stops
