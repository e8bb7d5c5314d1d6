"""`arrange` on cycles: those of TSPLIB without a rule, and points in the plane under one.

Solved means proven. Answers are checked here, with no code of the library.
"""

import math
import random
import time
from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise, permutations
from pathlib import Path
from typing import NamedTuple

import networkx as nx
from ortools.sat.python import cp_model

import rainbowpath as rp
from benchmarks.peers.cpsat import timed
from benchmarks.peers.highs import Program
from benchmarks.report import Run, Settings

PUBLISHED_OPTIMA = {"br17": 39, "ftv33": 1286, "ry48p": 14422, "ft53": 6905}
POINTS, COLORS, R, INSTANCES = 26, 6, 3, 8


class Cycle(NamedTuple):
    colors: list[int]
    """By city."""
    r: int
    costs: dict[tuple[int, int], float]


def tours(data: Path, settings: Settings) -> Iterator[Run]:
    for name, optimum in PUBLISHED_OPTIMA.items():
        text = (data / "tsplib" / f"{name}.atsp").read_text()
        numbers = text.split("EDGE_WEIGHT_SECTION")[1].replace("EOF", "").split()
        size = math.isqrt(len(numbers))
        costs = {(a, b): int(numbers[a * size + b]) for a, b in permutations(range(size), 2)}
        yield from _compare("tours", name, Cycle([*range(size)], 0, costs), settings, [optimum])


def points(settings: Settings, seed: int) -> Iterator[Run]:
    """Whole and float distances take turns, and so do balanced and random colors."""
    for number in settings.sample(range(INSTANCES)):
        rng = random.Random(seed * INSTANCES + number)
        spots = [(rng.uniform(0, 1000), rng.uniform(0, 1000)) for _ in range(POINTS)]
        colors = [city % COLORS for city in range(POINTS)]
        while number % 4 > 1:
            colors = rng.choices(range(COLORS), k=POINTS)
            if max(map(colors.count, colors)) <= POINTS // (R + 1):
                break
        measure, pairs = float if number % 2 else round, permutations(range(POINTS), 2)
        costs = {(a, b): measure(math.dist(spots[a], spots[b])) for a, b in pairs}
        workload = f"points, {POINTS} with r = {R}"
        yield from _compare(workload, f"points {number}", Cycle(colors, R, costs), settings, [])


def _compare(workload, name, cycle: Cycle, settings: Settings, totals: list) -> Iterator[Run]:
    for solver, solve in settings.solvers(_ours, {"CP-SAT": _cp_sat, "HiGHS": _highs}):
        order, seconds = solve(cycle, settings.limit)
        if order:
            totals.append(_total(cycle, order))
            assert math.isclose(totals[0], totals[-1], rel_tol=1e-6), f"{solver} errs on {name}"
        yield workload, name, solver, seconds if order else settings.limit, bool(order)


def _total(cycle: Cycle, order: list[int]) -> float:
    assert sorted(order) == list(range(len(cycle.colors)))
    colors = [cycle.colors[city] for city in order * 2]
    assert all(colors[at] not in colors[at + 1 : at + 1 + cycle.r] for at in range(len(order)))
    return sum(cycle.costs[pair] for pair in pairwise([*order, order[0]]))


def _ours(cycle: Cycle, limit: float) -> tuple[list[int], float]:
    items = {city: {"color": color} for city, color in enumerate(cycle.colors)}
    rules = [rp.Rule("color", cycle.r)] if cycle.r else []
    arrange, began = rp.arrange, time.perf_counter()
    plan = arrange(items, rules=rules, transitions=cycle.costs, cyclic=True, time_limit=limit)
    return plan.items if plan.status == "optimal" else [], time.perf_counter() - began


def _flow(cycle: Cycle) -> tuple[dict, list]:
    """The steps between states, by their pair of cities; and by state, those in and those out.

    A state is a city with the last r colors. Without a rule, there is one step for each pair.
    """
    by_pair, balances = defaultdict(list), defaultdict(lambda: ([], []))
    for tail, head in cycle.costs:
        own, new = cycle.colors[tail], cycle.colors[head]
        others = set(cycle.colors) - {own, new}
        for past in permutations(others, cycle.r - 1) if cycle.r and own != new else ():
            by_pair[tail, head].append(step := (tail, head, past))
            balances[head, (*past, own)[1:]][0].append(step)
            balances[tail, past][1].append(step)
    return by_pair, list(balances.values())


def _cp_sat(cycle: Cycle, limit: float) -> tuple[list[int], float]:
    """A circuit, over a flow that remembers the colors."""
    model, (by_pair, balances) = cp_model.CpModel(), _flow(cycle)
    taken = {pair: model.new_bool_var("") for pair in by_pair or cycle.costs}
    steps = {step: model.new_bool_var("") for own in by_pair.values() for step in own}
    for pair, own in by_pair.items():
        model.add(sum(map(steps.get, own)) == taken[pair])
    for entering, leaving in balances:
        model.add(sum(map(steps.get, entering)) == sum(map(steps.get, leaving)))
    model.add_circuit([(*pair, x) for pair, x in taken.items()])
    model.minimize(sum(cycle.costs[pair] * x for pair, x in taken.items()))
    solver, status, seconds = timed(model, limit)
    if status != cp_model.OPTIMAL:
        return [], seconds
    return _loops([pair for pair, x in taken.items() if solver.value(x)])[0], seconds


def _highs(cycle: Cycle, limit: float) -> tuple[list[int], float]:
    """The same flow. SciPy has no callbacks, so it is solved again with a cut for each loop."""
    program, (by_pair, balances) = Program(), _flow(cycle)
    pairs = list(by_pair or cycle.costs)
    program.costs.update((pair, cycle.costs[pair]) for pair in pairs)
    for city in range(len(cycle.colors)):
        for end in (0, 1):
            program.row({pair: 1 for pair in pairs if pair[end] == city}, 1, 1)
    for pair, own in by_pair.items():
        program.add_up(own, pair)
        program.continuous.update(own)
    for entering, leaving in balances:
        program.row(dict.fromkeys(entering, 1) | dict.fromkeys(leaving, -1), 0, 0)
    seconds = 0.0
    while seconds < limit:
        found = program.solve(limit - seconds)
        seconds += found.seconds
        if not found.proven:
            break
        loops = _loops([name for name in found.chosen if name in cycle.costs])
        if len(loops) == 1:
            return loops[0], seconds
        for loop in loops:
            inside = [pair for pair in permutations(loop, 2) if pair in program.costs]
            program.at_most(inside, len(loop) - 1)
    return [], seconds


def _loops(pairs: list[tuple[int, int]]) -> list[list[int]]:
    return list(nx.simple_cycles(nx.DiGraph(pairs)))
