"""Run rainbowpath and its peers on the queries of one instance, and check every answer."""

import gc
import statistics
import sys
import time
from collections.abc import Iterator

import rainbowpath as rp
from benchmarks.instance import UNKNOWN, Answer, Instance, Query
from benchmarks.peers import cpsat, didp, highs, plain
from benchmarks.report import OURS, Run, Settings

PEERS = {
    "didppy": didp.solve,
    "CP-SAT": cpsat.solve,
    "HiGHS": highs.solve,
    "Python A*": plain.a_star,
}
COLORLESS = "SciPy"


def find(instance: Instance, query: Query, **limits) -> rp.Route:
    function = rp.shortest_path if query.kind == "path" else rp.shortest_walk
    color = {"edge_color" if instance.on_edges else "color": "color"}
    ends = query.source, query.target
    return function(instance.graph, *ends, r=query.r, weight="weight", **color, **limits)


def prepare(instance: Instance) -> None:
    """The counterpart of building a peer's model."""
    for r in {query.r for query in instance.queries}:
        find(instance, Query("walk", 0, 0, r))


def ours(instance: Instance, query: Query, limit: float, progress=None) -> Answer:
    began = time.perf_counter()
    route = find(instance, query, time_limit=limit, memory_limit=2**30, progress=progress)
    seconds = time.perf_counter() - began
    arcs = [instance.between[edge[:2]][edge[2] if edge[2:] else 0] for edge in route.edges]
    return Answer(seconds, route.status in ("optimal", "infeasible"), arcs if route else None)


def compare(instance: Instance, settings: Settings) -> Iterator[Run]:
    prepare(instance)
    limit = settings.limit
    for number, query in settings.sample(list(enumerate(instance.queries))):
        workload, name = _workload(instance, query), f"{instance.name} {number}"
        costs = set() if query.cost == UNKNOWN else {query.cost}
        if workload.endswith("walks, r = 2") and COLORLESS in settings.peers:
            yield from _against_colorless(instance, query, name, limit)
        for solver, solve in settings.solvers(ours, PEERS):
            # The paths on roads are there to be proven. Nothing is claimed of peers on them.
            if solver != OURS and workload.endswith("paths"):
                continue
            answer = _without_collector(solve, instance, query, limit)
            if answer is not None:
                if answer.proven:
                    costs.add(instance.cost_of(query, answer.arcs))
                assert len(costs) <= 1, f"{solver} disagrees on {name}: {costs}"
                yield (
                    workload,
                    name,
                    solver,
                    answer.seconds if answer.proven else limit,
                    answer.proven,
                )


def deep(instance: Instance, r: int, settings: Settings) -> Iterator[Run]:
    """Walks between the ends of the listed queries, under a rule that few routes obey.

    The second workload has the time until progress first tells of a route, or of a proof.
    """
    find(instance, Query("walk", 0, 0, r))
    for number, listed in settings.sample(list(enumerate(instance.queries))):
        query, reports = Query("walk", listed.source, listed.target, r), []
        answer = _without_collector(ours, instance, query, settings.limit, reports.append)
        cost, name = instance.cost_of(query, answer.arcs), f"{instance.name} {number}, r = {r}"
        print(name, cost, "proven" if answer.proven else "unproven", file=sys.stderr)
        first = next((each.seconds for each in reports if each.best is not None), answer.seconds)
        workload = f"{instance.name}, walks, r = {r}"
        yield workload, name, OURS, answer.seconds, answer.proven
        yield f"{workload}, first answer", name, OURS, first, answer.proven or cost is not None


def _against_colorless(instance: Instance, query: Query, name: str, limit: float) -> Iterator[Run]:
    """These runs are short, so each time is the median of five, taken in turns."""
    pairs = [
        (ours(instance, query, limit).seconds, plain.colorless_seconds(instance, query))
        for _ in range(5)
    ]
    for solver, times in zip((OURS, COLORLESS), zip(*pairs, strict=True), strict=True):
        workload = f"{instance.name}, r = 2 against no colors"
        yield workload, f"{name} plain", solver, statistics.median(times), True


def _without_collector(solve, *arguments) -> Answer | None:
    """Python's cycle collector would charge a solver for the size of the instance's lists."""
    gc.disable()
    try:
        return solve(*arguments)
    finally:
        gc.enable()


def _workload(instance: Instance, query: Query) -> str:
    if "layers" in instance.name:
        return f"{instance.name}, r = {query.r}"
    if "roads" not in instance.name:
        return instance.name.partition(",")[0]
    if query.kind == "path":
        return f"{instance.name}, paths"
    return f"{instance.name}, walks, r = {'6 and 8' if query.r in (6, 8) else query.r}"
