"""From a query to a verified result."""

from collections.abc import Callable
from typing import TypeVar

from rainbowpath.checks.networks import verified_paths, verified_separator, verified_tree
from rainbowpath.model.query import Outcome
from rainbowpath.model.questions import DisjointQuery, SeparatorQuery, TreeQuery
from rainbowpath.networks import disjoint, separators, trees
from rainbowpath.networks.incumbent import NetworkIncumbent
from rainbowpath.results.networks import DisjointPaths, Separator, SteinerTree
from rainbowpath.runtime.limits import Limits

Q = TypeVar("Q")


def best_paths(query: DisjointQuery, limits: Limits) -> DisjointPaths:
    return limits.deliver(verified_paths(query, _outcome(disjoint.solve, query, limits)))


def best_tree(query: TreeQuery, limits: Limits) -> SteinerTree:
    return limits.deliver(verified_tree(query, _outcome(trees.solve, query, limits)))


def best_separator(query: SeparatorQuery, limits: Limits) -> Separator:
    return limits.deliver(verified_separator(query, _outcome(separators.solve, query, limits)))


def _outcome(solve: Callable[[Q, NetworkIncumbent], None], query: Q, limits: Limits) -> Outcome:
    best = NetworkIncumbent(limits)
    with limits.stopping():
        solve(query, best)
    return best.outcome()
