"""Direct CP-SAT models, on all cores."""

import os
import time
from collections import defaultdict

from ortools.sat.python import cp_model

from benchmarks.instance import Answer, Instance, Query
from benchmarks.peers import shapes


def timed(model: cp_model.CpModel, limit: float) -> tuple[cp_model.CpSolver, int, float]:
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = len(os.sched_getaffinity(0))
    solver.parameters.max_time_in_seconds = limit
    began = time.perf_counter()
    status = solver.solve(model)
    return solver, status, time.perf_counter() - began


def solve(instance: Instance, query: Query, limit: float) -> Answer | None:
    """None where no direct model fits."""
    if not shapes.has_direct_model(instance, query):
        return None
    model, steps = cp_model.CpModel(), shapes.steps(instance, query)
    taken = {arc: model.new_bool_var("") for arcs in instance.leaving for arc in arcs}
    if steps is None:
        _add_circuit(model, instance, query, taken)
    else:
        _add_windows(model, instance, query, taken, steps)
    model.minimize(sum(instance.weights[arc] * literal for arc, literal in taken.items()))
    solver, status, seconds = timed(model, limit)
    if status != cp_model.OPTIMAL:
        return Answer(seconds, status == cp_model.INFEASIBLE)
    arcs = [arc for arc, literal in taken.items() if solver.value(literal)]
    return Answer(seconds, True, shapes.route(instance, query, arcs))


def _add_windows(model, instance: Instance, query: Query, taken, steps: dict[int, int]) -> None:
    """A unit of flow, with at most one node of a color in each window."""
    entering, visits = defaultdict(list), [model.new_bool_var("") for _ in instance.leaving]
    for arc, literal in taken.items():
        entering[instance.heads[arc]].append(literal)
    for node, (visited, arcs) in enumerate(zip(visits, instance.leaving, strict=True)):
        model.add(visited == (1 if node == query.source else sum(entering[node])))
        model.add(visited == (1 if node == query.target else sum(taken[arc] for arc in arcs)))
    for nodes in shapes.windows(instance, query, steps):
        model.add_at_most_one(visits[node] for node in nodes)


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
