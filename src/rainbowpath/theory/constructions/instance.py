"""What both constructions share: the instance that they return, and a way to build its graph."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise, product
from typing import Any

from rainbowpath.base.arguments import in_order
from rainbowpath.base.errors import InputError
from rainbowpath.checks.routes import check
from rainbowpath.model.graph import Graph
from rainbowpath.results.routes import Route

_MOST_EDGES = 20_000_000


@dataclass(frozen=True)
class Instance:
    """A question for an r-rainbow route.

    Attributes:
        graph: Its nodes have text as ids, and the attribute `color`.
        source: Where the route starts.
        target: Where it ends.
        r: Equal colors must lie more than this many steps apart.
        length: The paper's ℓ: the length of the shortest solution, if there is one.
    """

    graph: Graph
    source: str
    target: str
    r: int
    length: int

    def _nodes_of(self, route: Route | Iterable[str]) -> list[str]:
        """The nodes of a route, which must be an r-rainbow walk from source to target."""
        if isinstance(route, Route) and not route:
            raise InputError(f"There is no route to decode: its status is {route.status}.")
        nodes = route.nodes if isinstance(route, Route) else in_order(route, "The route")
        if nodes[:1] != [self.source] or nodes[-1] != self.target:
            raise InputError(f"The route must lead from {self.source!r} to {self.target!r}.")
        for violation in check(self.graph, nodes, r=self.r):
            raise InputError(f"The route is not a solution. {violation}")
        return nodes


class Builder:
    """Collects colored nodes and arcs."""

    def __init__(self) -> None:
        self.colors: dict[str, int] = {}
        self.arcs: list[tuple[str, str]] = []

    def node(self, name: str, color: int) -> str:
        """Add a node, unless it exists, and return its name."""
        self.colors.setdefault(name, color)
        return name

    def path(self, *nodes: str) -> None:
        self.arcs += pairwise(nodes)

    def join(self, tails: Iterable[str], heads: Iterable[str]) -> None:
        """Add an arc from each of the tails to each of the heads."""
        self.arcs += product(tails, heads)

    def graph(self) -> Graph:
        edges = {"source": [u for u, _ in self.arcs], "target": [v for _, v in self.arcs]}
        nodes: dict[str, Any] = {"id": list(self.colors), "color": list(self.colors.values())}
        return Graph.from_tables(edges, nodes)


def require_room(edges: int) -> None:
    """Refuse a graph that would fill the memory, before any of it is built."""
    if edges > _MOST_EDGES:
        raise InputError(
            f"The graph would have about {edges:,} edges, and the most that is supported "
            f"is {_MOST_EDGES:,}."
        )


def members(values: Any, name: str) -> list[Any]:
    """The members of a list or of a set."""
    return (
        sorted(values, key=repr) if isinstance(values, set | frozenset) else in_order(values, name)
    )
