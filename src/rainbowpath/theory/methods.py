"""Answer a query with one of the paper's algorithms."""

from dataclasses import replace

from rainbowpath.base.errors import InputError
from rainbowpath.model.query import Outcome, Query
from rainbowpath.runtime.limits import Limits, Stopped
from rainbowpath.theory import linear
from rainbowpath.theory.detours import algorithm_3
from rainbowpath.theory.paths import algorithm_2
from rainbowpath.theory.problem import Problem, problem_of, rule_of
from rainbowpath.theory.run import Run
from rainbowpath.theory.walks import algorithm_1


def solve(query: Query, method: str, limits: Limits) -> Outcome:
    """`method` is "representative", "detour" or "matching". The outcome's steps are edges."""
    _require_setting(query, method)
    run = Run(limits, bound=query.length or 0)
    try:
        edges = _find_route(query, method, run)
    except KeyboardInterrupt:
        limits.stopped = "interrupt"
    except MemoryError:
        limits.stopped = "memory"
    except Stopped:
        pass
    else:
        return Outcome(edges, True, stats={"method": method, **run.stats()})
    return Outcome(None, False, run.bound, {"method": method, **run.stats()})


def _find_route(query: Query, method: str, run: Run) -> list[int] | None:
    """The edges of a shortest route, or None if there is none."""
    problem = problem_of(query, method, run.poll)
    if method == "matching":
        _require_symmetry(query, problem, run)
    if problem.s not in problem.d:
        return None
    run.raise_bound(problem.d[problem.s])
    if method == "representative" and (not query.is_path or linear.applies(problem, True)):
        return _shortest_walk(problem, run)
    if method == "matching":
        from rainbowpath.theory import matching

        return matching.shortest_path(problem, run)
    # Both algorithms are exponential in the length or the detour, so they try the least first.
    algorithm = algorithm_3 if method == "detour" else algorithm_2
    for length in _path_lengths(problem, run):
        run.raise_bound(length)
        edges = algorithm(problem, length, run)
        if edges is not None:
            return edges
    return None


def _shortest_walk(problem: Problem, run: Run) -> list[int] | None:
    algorithm = linear.breadth_first if linear.applies(problem, False) else algorithm_1
    return algorithm(problem, run)


def _path_lengths(problem: Problem, run: Run) -> range:
    """The lengths that the answer may have. No path is shorter than the shortest walk."""
    longest = len(problem.d) - 1 if problem.s != problem.t else 0
    if problem.limit is not None:
        longest = min(longest, problem.limit)
        if problem.exact:
            return range(problem.limit, longest + 1)
    walk = _shortest_walk(replace(problem, limit=longest), run)
    return range(0) if walk is None else range(len(walk), longest + 1)


def _require_setting(query: Query, method: str) -> None:
    rule = rule_of(query, method)
    if method != "representative" and not query.is_path:
        raise InputError(f"The method {method!r} finds paths. For walks, use 'representative'.")
    if method != "matching":
        return
    if rule is None or rule.r != 2:
        raise _not_for_matching(f"needs r = 2, not {rule.r if rule else 0}")
    if rule.on != "nodes":
        raise _not_for_matching("needs colors on the nodes")
    if query.length is not None:
        raise _not_for_matching("finds a shortest path, and takes no exact length")


def _require_symmetry(query: Query, problem: Problem, run: Run) -> None:
    from rainbowpath.theory import matching

    arc = matching.one_way_arc(problem.graph, run.poll)
    if arc is not None:
        ends = tuple(query.graph.nodes.ids[node] for node in arc)
        raise _not_for_matching(f"needs a symmetric graph, and the edge {ends!r} has no reverse")


def _not_for_matching(fault: str) -> InputError:
    return InputError(
        f"The method 'matching' {fault}. Use the method 'representative', 'detour' or 'auto'."
    )
