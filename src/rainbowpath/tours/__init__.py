"""The best tour within a budget."""

from collections.abc import Hashable, Iterable, Mapping
from datetime import timedelta
from typing import Any

from rainbowpath.doubts.tours import doubt_tour
from rainbowpath.engines.calls import Call, Solver
from rainbowpath.model.rule import PLAIN, Rule
from rainbowpath.reading.tours import tour_reading
from rainbowpath.results.status import Status
from rainbowpath.results.tours import Tour
from rainbowpath.runtime.limits import ProgressArgument
from rainbowpath.tours.arguments import read_tour
from rainbowpath.tours.explaining import why_no_tour
from rainbowpath.tours.home import why_at_home
from rainbowpath.tours.rounds import solve

TOURS = Solver(
    "best_tour",
    (*PLAIN, "history", "at_least"),
    Tour,
    read_tour,
    solve,
    why_no_tour,
    reading=tour_reading,
    doubt=doubt_tour,
    surprise=lambda tour: why_at_home if tour.status == Status.OPTIMAL and not tour.edges else None,
    stats={"method": "search"},
)


def best_tour(
    graph: Any,
    source: Hashable,
    target: Hashable | None = None,
    *,
    budget: float | str | timedelta,
    value: Hashable = "value",
    weight: Hashable | None = None,
    stay: Hashable | None = None,
    r: int | Mapping[Any, int] | None = None,
    color: Hashable | None = None,
    edge_color: Hashable | None = None,
    rules: Rule | Iterable[Rule] = (),
    time_limit: float | None = None,
    memory_limit: float | None = None,
    threads: int | None = None,
    progress: ProgressArgument = None,
) -> Tour:
    """Find the path that collects the most value at a cost of at most `budget`.

    The rules and limits are those of `shortest_path`, without `penalty` and `time`. Without a
    time limit, the run also ends when a set amount of work brings no progress.

    Args:
        graph: A `Graph`, or any NetworkX graph.
        source: The node to start at.
        target: The node to end at. Without one, the tour returns to the source, which earns once.
        budget: The most that the weights and the stays may add up to. It may have a unit: `"3 h"`.
        value: The attribute of the nodes that is collected. A missing value is 0.
        weight: The attribute of the edges that adds up to the cost. None counts the edges.
        stay: The attribute that each node between the ends adds to the cost.

    >>> from rainbowpath import Graph
    >>> places = {"id": ["inn", "fort", "keep", "lake"], "x": [0, 3, 3, 0], "y": [0, 0, 4, 4]}
    >>> places |= {"value": [0, 9, 8, 2], "kind": [None, "castle", "castle", "nature"]}
    >>> graph = Graph.from_points(places)
    >>> tour = best_tour(graph, "inn", budget=15, weight="distance", r=1, color="kind")
    >>> sorted(tour.nodes[1:-1]), tour.value, tour.cost
    (['fort', 'lake'], 11, 12.0)
    """
    return Call(TOURS, **locals()).result()
