"""didppy's A* on (node, last r colors), with the distance to the target as its dual bound.

A transition is the position of an arc among those that leave the node, so that a state tries only
as many as the largest degree. didppy's A* has no parallel form.
"""

import time

import didppy as dp

from benchmarks.instance import Answer, Instance, Query
from benchmarks.peers.rounds import in_rounds


def solve(instance: Instance, query: Query, limit: float) -> Answer:
    distances = instance.distances_to(query.target)

    def search(once: list[int], seconds: float) -> Answer:
        model = _model(instance, query, distances, once)
        solver = dp.CAASDy(model, time_limit=seconds, quiet=True, initial_registry_capacity=10_000)
        began = time.perf_counter()
        solution = solver.search()
        took = time.perf_counter() - began
        if not solution.is_optimal:
            return Answer(took, solution.is_infeasible)
        arcs, node = [], query.source
        for transition in solution.transitions:
            arcs.append(instance.leaving[node][int(transition.name)])
            node = instance.heads[arcs[-1]]
        return Answer(took, True, arcs)

    return in_rounds(instance, query, limit, search)


def _model(instance: Instance, query: Query, distances, once: list[int]) -> dp.Model:
    model, nothing = dp.Model(), max(instance.colors) + 1
    node = model.add_element_var(model.add_object_type(instance.nodes), target=query.source)
    palette = model.add_object_type(nothing + 1)
    start = [*instance.first_colors(query), *[nothing] * query.r][: query.r]
    recent = [model.add_element_var(palette, target=color) for color in start]
    degree = model.add_element_table(list(map(len, instance.leaving)))
    bits = {each: bit for bit, each in enumerate(once)}
    if once:
        bit_of = model.add_element_table([bits.get(v, len(once)) for v in range(instance.nodes)])
        visited = [bits[query.source]] if query.source in bits else []
        seen = model.add_set_var(model.add_object_type(len(once) + 1), target=visited)
    for slot, (heads, colors, weights) in enumerate(instance.by_slot):
        head, color = (model.add_element_table(column)[node] for column in (heads, colors))
        weight = model.add_int_table(weights)[node]
        conditions = [degree[node] > slot, *(color != earlier for earlier in recent)]
        effects = [(node, head), *zip(recent, [color, *recent], strict=False)]
        if once:
            conditions.append(~seen.contains(bit_of[head]))
            effects.append((seen, seen.add(bit_of[head]).remove(len(once))))
        cost = weight + dp.IntExpr.state_cost()
        model.add_transition(dp.Transition(str(slot), cost, conditions, effects))
    if None in distances:
        model.add_state_constr(model.add_bool_table([d is not None for d in distances])[node])
    model.add_base_case([node == query.target])
    model.add_dual_bound(model.add_int_table([distance or 0 for distance in distances])[node])
    return model
