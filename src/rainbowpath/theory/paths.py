"""Algorithm 2: r-rainbow paths of length ℓ, in time r^O(r + ℓ) · m.

It is Algorithm 1 with more to remember: a member is the set X of a path's nodes together with π(σ)
for its last colors σ. A continuation is a set of at most ℓ − p nodes together with π′(ρ), and fits
exactly if the two are disjoint. So a representative for such sets is all that must be kept.
"""

import math
from collections.abc import Iterable, Iterator

from rainbowpath.theory.families import color_slots
from rainbowpath.theory.greedy import Element
from rainbowpath.theory.problem import Arc, Problem
from rainbowpath.theory.run import Run
from rainbowpath.theory.sequences import barred
from rainbowpath.theory.table import Label, Table, first_label


def algorithm_2(problem: Problem, length: int, run: Run) -> list[int] | None:
    """The edges of an r-rainbow path with exactly this length, or None."""
    for p, _, family in extend(problem, [first_label(problem)], 0, problem.s, 0, length, run):
        if p == length:
            return family[0].edges()
    return None


def extend(
    problem: Problem, starts: Iterable[Label], p: int, u: int, level: int, limit: int, run: Run
) -> Iterator[tuple[int, int, list[Label]]]:
    """Continue routes of length p from u, by paths in G_(u,v), to each node v with d(v) = level.

    Yields each cell of such a node, as its length, v and its family. With u = s and level 0, v is
    t and G_(u,v) is the whole graph. Algorithm 3 asks for the other cases.
    """
    r, d = problem.r, problem.d
    ceiling = math.inf if u == problem.s else d[u]

    def as_set(label: Label) -> list[Element]:
        return [(node, 0) for node in label.visited] + barred(label.colors, r)

    def continued(family: list[Label], arc: Arc, q: int) -> Iterator[Label]:
        """The recurrence, for one arc from a cell of length q."""
        for label in family:
            if arc.head not in label.visited and arc.color not in label.colors:
                # A node that is too far from t to be visited again need not be remembered.
                near = (node for node in label.visited if table.has_cell(q + 2, node))
                yield label.then(arc, r, frozenset([*near, arc.head]))

    table = Table(problem, limit, run.poll)
    table.add(p, u, [label._replace(visited=frozenset([u])) for label in starts])
    for q, v, candidates in table:  # The candidates are the paper's Q^q_v, the family its P̂^q_v.
        nodes_left = 0 if d[v] == level else limit - level - q
        family = run.prune(candidates, as_set, {0: nodes_left, **color_slots(r)})
        # d falls by at most 1 an arc, so no path gets below the level without ending on it.
        if d[v] == level:
            yield q, v, family
            continue
        for arc in problem.graph.arcs[v]:
            if d.get(arc.head, math.inf) < ceiling:
                table.add(q + 1, arc.head, continued(family, arc, q))
