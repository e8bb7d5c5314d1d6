"""Why a question about a network has no solution."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from typing import TypeVar

from rainbowpath.engines.causes import STOPPED, share_of, solved, strict_rules
from rainbowpath.model.query import Query
from rainbowpath.model.questions import DisjointQuery, SeparatorQuery, TreeQuery
from rainbowpath.model.rule import Rule
from rainbowpath.networks.solving import best_paths, best_tree
from rainbowpath.results.result import Result
from rainbowpath.results.status import Status
from rainbowpath.routes.solving import best_route
from rainbowpath.runtime.limits import Limits

Q = TypeVar("Q", DisjointQuery, TreeQuery)


def why_no_paths(query: DisjointQuery, limits: Limits) -> str:
    shared = "a node or an edge" if query.by_nodes else "an edge"
    crowded = f"Whatever the rules, two of the paths would have to share {shared}."
    return "\n".join(_causes(query, query.pairs, best_paths, crowded, limits)) or STOPPED


def why_no_tree(query: TreeQuery, limits: Limits) -> str:
    pairs = [(query.terminals[0], node) for node in query.terminals[1:]]
    apart = "The terminals are not connected."
    return "\n".join(_causes(query, pairs, best_tree, apart, limits)) or STOPPED


def why_no_separator(query: SeparatorQuery, _: Limits) -> str:
    """Removing all other nodes would do, but for a path without any."""
    if query.source == query.target:
        return "The source is the target, and that path has no node to remove."
    kind = "obeys the rules" if query.destroys_valid else "breaks a rule"
    return f"An edge from the source to the target {kind}, and has no node to remove."


def _causes(
    query: Q,
    pairs: Iterable[tuple[int, int]],
    best: Callable[[Q, Limits], Result],
    without_rules: str,
    limits: Limits,
) -> Iterator[str]:
    def lacks_path(pair: tuple[int, int], rules: tuple[Rule, ...]) -> bool:
        alone = Query(query.graph, *pair, rules, None, is_path=True)
        return best_route(alone, "auto", share_of(limits)).status == Status.INFEASIBLE

    def solve(rules: Sequence[Rule]) -> Status:
        return best(replace(query, rules=tuple(rules), weight=None), share_of(limits)).status

    if pair := next((pair for pair in dict.fromkeys(pairs) if lacks_path(pair, query.rules)), None):
        source, target = (query.graph.nodes.ids[node] for node in pair)
        if lacks_path(pair, ()):
            yield f"Whatever the rules, {target!r} cannot be reached from {source!r}."
            return
        yield f"No path from {source!r} to {target!r} obeys the rules."
    status = solve(())
    if status == Status.INFEASIBLE:
        yield without_rules
    elif solved(status):
        yield from map(str, strict_rules(query.rules, solve))
