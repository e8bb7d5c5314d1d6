"""Construction 2: from satisfiability to r-rainbow paths, for every r ≥ 2.

A path first crosses a gadget for each variable, along the branch of the literal that it makes
*false*. It then crosses a gadget for each clause, along the path of one literal. That literal path
shares one node with the literal's branch, so it is free only if the literal is true.

Colors count up through the variables (1, 2, ..., r + 1, 1, ...) and down through the clauses. At a
shared node, the wrong way out therefore has the color of the node just left, and r ≥ 2 forbids it.

With r = 2, and each literal in exactly two clauses of three, this is the paper's graph.
"""

import operator
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from rainbowpath.base.arguments import is_whole, whole_number
from rainbowpath.base.errors import InputError
from rainbowpath.results.routes import Route
from rainbowpath.theory.constructions.instance import Builder, Instance, members, require_room

Clause = tuple[int, ...]


@dataclass(frozen=True, repr=False)
class SatInstance(Instance):
    """Has an r-rainbow path exactly if `clauses` can be satisfied. A walk proves nothing."""

    clauses: tuple[Clause, ...]

    def decode(self, route: Route | Iterable[str]) -> dict[int, bool]:
        """The value that a path, or its nodes, gives each variable that occurs in a clause."""
        nodes = self._nodes_of(route)
        if len(set(nodes)) < len(nodes):
            raise InputError("The route repeats a node. Only a path stands for an assignment.")
        after = dict(pairwise(nodes))
        return {
            x: after[start] == _branch_node(-x, 1) for x, start in _starts(self.clauses).items()
        }


def sat_instance(clauses: Iterable[Iterable[int]], r: int = 2) -> SatInstance:
    """Build the graph for a formula in conjunctive normal form.

    As in DIMACS files, the literal 3 is the third variable and -3 is its negation. Clauses may have
    any number of literals, and a literal may occur any number of times.

    >>> instance = sat_instance([[1, 2], [-1, 2], [1, -2], [-1, -2]])
    >>> instance.graph, instance.length
    (<rainbowpath.Graph: 31 nodes, 44 directed edges>, 26)
    """
    r = whole_number(r, "r", least=2)
    formula = tuple(_clause(c, j) for j, c in enumerate(members(clauses, "clauses"), 1))
    uses = Counter(literal for clause in formula for literal in clause)
    starts = _starts(formula)
    # One lap through the colors has r nodes to share. The paper needs just one lap.
    laps = {x: -(-max(uses[x], uses[-x]) // r) for x in starts}
    require_room((r + 1) * (2 * sum(laps.values()) + len(laps) + uses.total() + 1))

    builder = Builder()
    spine = [builder.node("s", 1)]  # One way from s to w_1, which gives the length.
    free: dict[int, Iterator[str]] = {}
    for x, start in starts.items():
        if start != "s":
            builder.path(spine[-1], builder.node(start, 1))
            spine.append(start)
        spine += _add_variable(builder, r, x, start, laps[x], free)
    hubs = [*(f"w{j}" for j in range(1, len(formula) + 1)), "t"]
    spine += _add_bridge(builder, r, spine[-1], hubs[0])
    for j, clause in enumerate(formula, 1):
        for literal in clause:
            _add_literal_path(builder, r, f"c{j}", hubs[j - 1], hubs[j], next(free[literal]))
        builder.node(hubs[j], 1)
    length = len(spine) - 1 + (r + 1) * len(formula)
    return SatInstance(builder.graph(), "s", "t", r, length, formula)


def _add_variable(
    builder: Builder, r: int, x: int, start: str, laps: int, free: dict[int, Iterator[str]]
) -> list[str]:
    """Add v → (two branches) → y → v′, and return the nodes after v on one way through."""
    steps = range(1, laps * (r + 1))
    for literal in (x, -x):
        branch = [builder.node(_branch_node(literal, i), i % (r + 1) + 1) for i in steps]
        builder.path(start, *branch, f"y{x}")
        free[literal] = iter([node for node in branch if builder.colors[node] != 1])
    tail = [builder.node(f"y{x}", 1), *(builder.node(f"y{x}_{c}", c) for c in range(2, r + 2))]
    builder.path(*tail)
    return branch + tail


def _add_bridge(builder: Builder, r: int, start: str, end: str) -> list[str]:
    """Pass r − 1 colors that occur nowhere else, so that the others may turn their order round."""
    colors = [*range(r + 2, 2 * r + 1), 2]
    bridge = [builder.node(f"b{i}", color) for i, color in enumerate(colors, 1)]
    builder.path(start, *bridge, builder.node(end, 1))
    return [*bridge, end]


def _add_literal_path(
    builder: Builder, r: int, clause: str, start: str, end: str, shared: str
) -> None:
    """Add a path with the inner colors r + 1, ..., 2, of which `shared` supplies its own."""
    inner = [
        shared
        if color == builder.colors[shared]
        else builder.node(f"{clause}_{shared}_{color}", color)
        for color in range(r + 1, 1, -1)
    ]
    builder.path(start, *inner, end)


def _starts(clauses: Iterable[Clause]) -> dict[int, str]:
    """The first node of each variable's gadget. A variable that is in no clause has none."""
    variables = sorted({abs(literal) for clause in clauses for literal in clause})
    return {x: f"v{x}" if x > variables[0] else "s" for x in variables}


def _branch_node(literal: int, step: int) -> str:
    return f"x{literal}_{step}" if literal > 0 else f"not{-literal}_{step}"


def _clause(clause: Any, j: int) -> Clause:
    literals = members(clause, f"Clause {j}")
    for literal in literals:
        if not is_whole(literal) or literal == 0:
            raise InputError(
                f"Clause {j}: a literal is a whole number other than 0, not {literal!r}."
            )
    return tuple(dict.fromkeys(map(operator.index, literals)))
