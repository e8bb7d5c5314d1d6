"""The cases that take linear time: r ≤ 1, and walks with r = 2, with colors on the nodes.

With r ≤ 1, whether an arc may be taken does not depend on what came before. A breadth-first search
over the allowed arcs finds a shortest walk, and that is a path.

With r = 2, a walk to v bars just one color beside v's own: that of the node before. Two walks that
bar different colors allow every next step between them, so the search keeps the first two such. It
needs no symmetry.
"""

from collections import defaultdict, deque

from rainbowpath.theory.problem import Problem
from rainbowpath.theory.run import Run
from rainbowpath.theory.table import first_label


def applies(problem: Problem, is_path: bool) -> bool:
    most_r = 1 if is_path else 2
    return problem.r <= most_r and problem.graph.node_colors is not None and not problem.exact


def breadth_first(problem: Problem, run: Run) -> list[int] | None:
    """The edges of a shortest r-rainbow walk within the problem's limit, or None."""
    size = 2 if problem.r == 2 else 1
    families: dict[int, set[tuple[int, ...]]] = defaultdict(set)
    queue = deque([(0, problem.s, first_label(problem))])
    while queue:
        run.poll()
        p, v, label = queue.popleft()
        if problem.limit is not None and p > problem.limit:
            break
        run.raise_bound(p)
        family = families[v]
        if label.colors in family:
            continue
        if len(family) == size:
            run.pruned += 1
            continue
        family.add(label.colors)
        run.labels += 1
        run.largest_family = max(run.largest_family, len(family))
        if v == problem.t:
            return label.edges()
        for arc in problem.graph.arcs[v]:
            run.poll()
            if arc.color not in label.colors:
                queue.append((p + 1, arc.head, label.then(arc, problem.r)))
    return None
