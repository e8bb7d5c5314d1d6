"""Direct CP-SAT models, on all cores."""

import time
from collections import defaultdict

from ortools.sat.python import cp_model

from benchmarks.instance import Answer, Instance, Query
from rainbowpath.model.limits import cores

_MOST_ARCS = 100_000


def timed(model: cp_model.CpModel, limit: float) -> tuple[cp_model.CpSolver, int, float]:
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = cores()
    solver.parameters.max_time_in_seconds = limit
    began = time.perf_counter()
    status = solver.solve(model)
    return solver, status, time.perf_counter() - began


def solve(instance: Instance, query: Query, limit: float) -> Answer | None:
    """None where no direct model fits: windows need a node's step, and clauses a small r."""
    if len(instance.tails) > _MOST_ARCS or instance.on_edges:
        return None
    model, steps = cp_model.CpModel(), _steps(instance, query)
    taken = {arc: model.new_bool_var("") for arcs in instance.leaving for arc in arcs}
    if steps is not None:
        _add_windows(model, instance, query, taken, steps)
    elif all(each.kind == "path" and each.r == 2 for each in instance.queries):
        _add_circuit(model, instance, query, taken)
    else:
        return None
    model.minimize(sum(instance.weights[arc] * literal for arc, literal in taken.items()))
    solver, status, seconds = timed(model, limit)
    if status != cp_model.OPTIMAL:
        return Answer(seconds, status == cp_model.INFEASIBLE)
    chosen = {instance.tails[arc]: arc for arc, literal in taken.items() if solver.value(literal)}
    arcs = [chosen[query.source]]
    while instance.heads[arcs[-1]] != query.target:
        arcs.append(chosen[instance.heads[arcs[-1]]])
    return Answer(seconds, True, arcs)


def _steps(instance: Instance, query: Query) -> dict[int, int] | None:
    """The step at which each node is reached, if that is the same on every route."""
    steps, reached = {query.source: 0}, [query.source]
    for node in reached:
        for head in (instance.heads[arc] for arc in instance.leaving[node]):
            if head not in steps:
                steps[head] = steps[node] + 1
                reached.append(head)
            elif steps[head] != steps[node] + 1:
                return None
    return steps


def _add_windows(model, instance: Instance, query: Query, taken, steps: dict[int, int]) -> None:
    """A unit of flow, with at most one node of a color in each window."""
    entering, carriers = defaultdict(list), defaultdict(list)
    for arc, literal in taken.items():
        entering[instance.heads[arc]].append(literal)
    for node, arcs in enumerate(instance.leaving):
        visited = model.new_bool_var("")
        model.add(visited == (1 if node == query.source else sum(entering[node])))
        model.add(visited == (1 if node == query.target else sum(taken[arc] for arc in arcs)))
        carriers[instance.colors[node], steps.get(node)].append(visited)
    for color in set(instance.colors):
        for first in range(max(1, max(steps.values()) - query.r + 1)):
            window = range(first, first + query.r + 1)
            model.add_at_most_one(each for step in window for each in carriers[color, step])


def _add_circuit(model, instance: Instance, query: Query, taken) -> None:
    """A circuit with optional nodes, and a clause for each two arcs between equal colors."""
    ends = query.source, query.target
    circuit = [
        (instance.tails[arc], instance.heads[arc], literal) for arc, literal in taken.items()
    ]
    circuit += [(v, v, model.new_bool_var("")) for v in range(instance.nodes) if v not in ends]
    model.add_circuit([*circuit, (query.target, query.source, True)])
    for arc in taken:
        for after in instance.leaving[instance.heads[arc]]:
            if instance.colors[instance.tails[arc]] == instance.color_of(after):
                model.add_bool_or([~taken[arc], ~taken[after]])
