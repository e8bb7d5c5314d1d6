"""Algorithm 3: r-rainbow paths of length ℓ = d(s) + k, in time r^O(r + k) · ℓn²m.

A *distance separator* of a path is a node that is nearer to t than all before it, and farther than
all after it. The parts on its two sides cannot meet, so there the visited nodes may be forgotten,
and only the last r colors matter, as for walks. Separators are at most 2k + 1 steps apart, which is
near enough for Algorithm 2 to find the segments between them.
"""

from rainbowpath.theory.families import color_slots
from rainbowpath.theory.paths import extend
from rainbowpath.theory.problem import Problem
from rainbowpath.theory.run import Run
from rainbowpath.theory.sequences import barred
from rainbowpath.theory.table import Table, first_label


def algorithm_3(problem: Problem, length: int, run: Run) -> list[int] | None:
    """The edges of an r-rainbow path with exactly this length, or None."""
    r, d, room = problem.r, problem.d, color_slots(problem.r)
    table = Table(problem, length, run.poll)
    table.add(0, problem.s, [first_label(problem)])
    for p, u, candidates in table:  # The candidates are the paper's S^p_u, the family its R̂^p_u.
        family = run.prune(candidates, lambda label: barred(label.colors, r), room)
        if u == problem.t and p == length:
            return family[0].edges()
        # The next separator v has d(v) < d(u). Every level between them is visited twice, or it
        # would hold a separator. With a detour of k left, v is thus at most k + 1 levels down, and
        # at most 2k + 1 steps away.
        k = length - p - d[u]
        for level in range(max(d[u] - k - 1, 0), d[u]):
            for q, v, segments in extend(problem, family, p, u, level, length, run):
                table.add(q, v, [label._replace(visited=frozenset()) for label in segments])
    return None
