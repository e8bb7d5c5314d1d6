"""Algorithm 1: r-rainbow walks, in time O((r·e)^(ωr) · ℓm).

What may follow a walk depends only on its last node and its last r colors. For each length p and
node v the algorithm keeps an ordered representative of these color sequences.

Unless the length is exact, a shorter walk to v serves as well as a longer one. Then v has one
family for all lengths, which a sequence joins only if it is not yet represented. That family has
the same size bound, so the algorithm ends without any ℓ.
"""

from collections import defaultdict
from collections.abc import Iterator

from rainbowpath.theory.families import color_slots
from rainbowpath.theory.problem import Arc, Problem
from rainbowpath.theory.run import Run
from rainbowpath.theory.sequences import barred
from rainbowpath.theory.table import Label, Table, first_label


def algorithm_1(problem: Problem, run: Run) -> list[int] | None:
    """The edges of a shortest r-rainbow walk within the problem's limit, or None."""
    r, room = problem.r, color_slots(problem.r)
    shorter: dict[int, dict[tuple[int, ...], Label]] = defaultdict(dict)
    table = Table(problem, problem.limit, run.poll)
    table.add(0, problem.s, [first_label(problem)])
    for p, v, candidates in table:  # The candidates are the paper's N^p_v, the family its Ŵ^p_v.
        run.raise_bound(p + problem.d[v])
        new = [label for label in candidates if label.colors not in shorter[v]]
        if not new:
            continue
        settled = list(shorter[v].values())
        family = run.prune(new, lambda label: barred(label.colors, r), room, settled)
        if v == problem.t and (p == problem.limit or not problem.exact):
            return family[0].edges()
        if not problem.exact:
            shorter[v].update((label.colors, label) for label in family)
        for arc in problem.graph.arcs[v]:
            table.add(p + 1, arc.head, _continued(family, arc, r))
    return None


def _continued(family: list[Label], arc: Arc, r: int) -> Iterator[Label]:
    """The recurrence, for one arc."""
    return (label.then(arc, r) for label in family if arc.color not in label.colors)
