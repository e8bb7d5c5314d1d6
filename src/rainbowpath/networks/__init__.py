"""Questions about a whole network: disjoint paths, Steiner trees and separators."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any, Literal

from rainbowpath.doubts.graphs import doubt_costs, doubt_disjoint, doubt_separator
from rainbowpath.engines.calls import Call, Solver
from rainbowpath.model.rule import PLAIN, Rule
from rainbowpath.networks.arguments import read_disjoint, read_separator, read_tree
from rainbowpath.networks.explaining import why_no_paths, why_no_separator, why_no_tree
from rainbowpath.networks.solving import best_paths, best_separator, best_tree
from rainbowpath.reading.graphs import disjoint_reading, separator_reading, tree_reading
from rainbowpath.results.networks import DisjointPaths, Separator, SteinerTree
from rainbowpath.runtime.limits import ProgressArgument

DISJOINT_PATHS = Solver(
    "A set of disjoint paths",
    PLAIN,
    DisjointPaths,
    read_disjoint,
    best_paths,
    why_no_paths,
    disjoint_reading,
    doubt_disjoint,
)
TREES = Solver(
    "A Steiner tree",
    PLAIN,
    SteinerTree,
    read_tree,
    best_tree,
    why_no_tree,
    tree_reading,
    doubt_costs,
)
SEPARATORS = Solver(
    "A separator",
    PLAIN,
    Separator,
    read_separator,
    best_separator,
    why_no_separator,
    separator_reading,
    doubt_separator,
)


def disjoint_paths(
    graph: Any,
    pairs: Iterable[Sequence[Hashable]],
    *,
    disjoint: Literal["nodes", "edges"] = "nodes",
    weight: Hashable | None = None,
    r: int | Mapping[Any, int] | None = None,
    color: Hashable | None = None,
    edge_color: Hashable | None = None,
    rules: Rule | Iterable[Rule] = (),
    time_limit: float | None = None,
    memory_limit: float | None = None,
    threads: int | None = None,
    progress: ProgressArgument = None,
) -> DisjointPaths:
    """Find a path for each pair. They obey the rules, share no edge, and cost the least together.

    The rules and limits are `shortest_path`'s, without penalties, time and history.

    Args:
        graph: A `Graph`, or any NetworkX graph.
        pairs: Each is `(source, target)`. A pair may be given several times.
        disjoint: With `"nodes"`, two paths also share no node that is not an end of both.
        weight: The attribute of the edges that adds up to the cost. None counts the edges.

    >>> import networkx as nx
    >>> found = disjoint_paths(nx.cycle_graph(5), [(0, 2), (0, 2)])
    >>> [route.nodes for route in found.routes], found.cost
    ([[0, 1, 2], [0, 4, 3, 2]], 5)
    """
    return Call(DISJOINT_PATHS, **locals()).result()


def steiner_tree(
    graph: Any,
    terminals: Iterable[Hashable],
    *,
    weight: Hashable | None = None,
    r: int | Mapping[Any, int] | None = None,
    color: Hashable | None = None,
    edge_color: Hashable | None = None,
    rules: Rule | Iterable[Rule] = (),
    time_limit: float | None = None,
    memory_limit: float | None = None,
    threads: int | None = None,
    progress: ProgressArgument = None,
) -> SteinerTree:
    """Find the cheapest tree that joins the terminals, and in which every path obeys the rules.

    The rules and limits are `shortest_path`'s, without penalties, time and history.

    Args:
        graph: An undirected `Graph` or NetworkX graph.
        terminals: The nodes to join. One that is given twice counts once.
        weight: The attribute of the edges that adds up to the cost. None counts the edges.

    >>> import networkx as nx
    >>> G = nx.cycle_graph("abcde")
    >>> nx.set_node_attributes(G, dict(a="red", b="blue", c="red", d="blue", e="green"), "color")
    >>> steiner_tree(G, ["a", "c"], r=2).edges
    [('a', 'e'), ('e', 'd'), ('d', 'c')]
    """
    return Call(TREES, **locals()).result()


def separator(
    graph: Any,
    source: Hashable,
    target: Hashable,
    *,
    destroy: Literal["invalid", "valid"] = "invalid",
    cost: Hashable | None = None,
    r: int | Mapping[Any, int] | None = None,
    color: Hashable | None = None,
    edge_color: Hashable | None = None,
    rules: Rule | Iterable[Rule] = (),
    time_limit: float | None = None,
    memory_limit: float | None = None,
    threads: int | None = None,
    progress: ProgressArgument = None,
) -> Separator:
    """Find the cheapest nodes, other than the ends, whose removal leaves no path of one kind.

    The rules and limits are `shortest_path`'s, without penalties, time and history.

    Args:
        graph: A `Graph`, or any NetworkX graph.
        source: The node where the paths start.
        target: The node where they end.
        destroy: `"invalid"` for the paths that break a rule, `"valid"` for those that obey all.
        cost: The attribute of the nodes that says what removing one costs. None counts them.

    >>> import networkx as nx
    >>> G = nx.cycle_graph("satb")
    >>> nx.set_node_attributes(G, dict(s="red", a="red", b="blue", t="green"), "color")
    >>> separator(G, "s", "t", r=1).nodes, separator(G, "s", "t", r=1, destroy="valid").nodes
    (['a'], ['b'])
    """
    return Call(SEPARATORS, **locals()).result()
