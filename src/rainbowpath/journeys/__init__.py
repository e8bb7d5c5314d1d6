"""The best journey on a timetable."""

from collections.abc import Hashable, Iterable, Mapping
from typing import Any, Literal

from rainbowpath.doubts.journeys import doubt_journey
from rainbowpath.engines.calls import Call, Solver
from rainbowpath.journeys.arguments import read_journey
from rainbowpath.journeys.explaining import why_no_journey
from rainbowpath.journeys.solving import solve
from rainbowpath.model.rule import PLAIN, Rule
from rainbowpath.reading.journeys import journey_reading
from rainbowpath.results.journeys import Journey
from rainbowpath.runtime.limits import ProgressArgument

JOURNEYS = Solver(
    "best_journey",
    (*PLAIN, "history", "time"),
    Journey,
    read_journey,
    solve,
    why_no_journey,
    reading=journey_reading,
    doubt=doubt_journey,
    stats={"method": "search"},
)


def best_journey(
    graph: Any,
    source: Hashable,
    target: Hashable,
    *,
    depart: Hashable = "depart",
    arrive: Hashable | None = "arrive",
    start: Any = None,
    deadline: Any = None,
    min_wait: Any = 0,
    max_wait: Any = None,
    weight: Hashable | None = None,
    kind: Literal["walk", "path"] = "walk",
    r: int | Mapping[Any, int] | None = None,
    color: Hashable | None = None,
    edge_color: Hashable | None = None,
    rules: Rule | Iterable[Rule] = (),
    time_limit: float | None = None,
    memory_limit: float | None = None,
    threads: int | None = None,
    progress: ProgressArgument = None,
) -> Journey:
    """Find the earliest or the cheapest route that takes each edge at its time.

    Times are numbers, times of day, or dates and times. With the last two, all spans are
    minutes. A rule counts steps or, with `time="clock"`, the timetable's time. It has no penalty.

    Args:
        graph: A `Graph`, or any NetworkX graph, with an edge for each connection.
        source: The node to start at.
        target: The node to end at.
        depart: The attribute of the edges that says when they leave.
        arrive: The attribute that says when they arrive. None is for contacts, which take no time.
        start: The first edge does not leave before this. By default the earliest departure of all.
        deadline: The last edge does not arrive after this.
        min_wait: The least time between two edges: a number, or a span such as `"10 min"`.
        max_wait: The most time between two edges.
        weight: The attribute of the edges that adds up to the cost. Without it, the cost is the
            arrival less `start`.
        kind: Whether nodes may repeat, as in a `"walk"`, or not, as in a `"path"`.

    >>> from rainbowpath import Graph
    >>> trains = {"source": ["a", "b", "b"], "target": ["b", "c", "c"], "line": ["S1", "S1", "S2"]}
    >>> trains |= {"depart": ["8:00", "8:35", "8:50"], "arrive": ["8:30", "9:00", "9:20"]}
    >>> journey = best_journey(Graph.from_tables(trains), "a", "c", r=1, edge_color="line")
    >>> journey.cost, journey.departures, journey.waits
    (80, ['8:00', '8:50'], [0, 20])
    """
    return Call(JOURNEYS, **locals()).result()
