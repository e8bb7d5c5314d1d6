"""`plan` against direct models: the farm's queries, and 30 periods of 42 crops."""

import random
import sys
import time
from collections import Counter
from collections.abc import Iterator
from itertools import pairwise, product
from pathlib import Path

from ortools.sat.python import cp_model

import rainbowpath as rp
from benchmarks.instance import read_rows
from benchmarks.peers.cpsat import timed
from benchmarks.peers.highs import Program
from benchmarks.report import OURS, Run, Settings


def farm(data: Path, settings: Settings) -> Iterator[Run]:
    rows = read_rows(data / "farm" / "crops.csv")
    items = {
        row["crop"]: {"crop": row["crop"], "family": row["family"], "value": int(row["margin"])}
        for row in rows
    }
    rules = [
        rp.Rule("crop", {row["crop"]: int(row["break_years"]) for row in rows}),
        rp.Rule("family", {"root": 1}),
        rp.Rule("family", {"cereal": 2}, at_most=2),
    ]
    transitions = _matrix(data / "farm" / "effects.csv")
    for number, query in enumerate(read_rows(data / "farm" / "queries.csv")):
        history = query["history"].split("|") if query["history"] else []
        problem = {"items": items, "periods": int(query["periods"]), "rules": rules}
        problem |= {"transitions": transitions, "cyclic": query["cyclic"] == "yes"}
        yield from _compare(
            "farm", number, problem | {"history": history}, settings, query["total"]
        )


def crops(data: Path, settings: Settings, seed: int) -> Iterator[Run]:
    problem = _crops(data, seed, spread=600)
    for cyclic, shape in ((False, "open"), (True, "cyclic")):
        yield from _compare(f"42 crops, r = 8, {shape}", 0, problem | {"cyclic": cyclic}, settings)


def near_ties(data: Path, settings: Settings, seed: int) -> Iterator[Run]:
    """Cycles with ever closer margins. The second workload is the time to a gap of 1%."""
    spreads = [spread for spread in (600, 300, 100, 20) for _ in range(8)]
    for number, spread in settings.sample(list(enumerate(spreads))):
        problem = _crops(data, seed + number % 8, spread) | {"cyclic": True}
        reports, began = [], time.perf_counter()
        plan = rp.plan(**problem, time_limit=settings.limit, progress=reports.append)
        seconds, name = time.perf_counter() - began, f"near ties {number}"
        assert not plan or _total(plan.items, **problem) == plan.total
        print(name, plan.status, plan.total, plan.bound, file=sys.stderr)
        yield "near ties", name, OURS, seconds, plan.status == "optimal"
        known = [(each.seconds, each.best, each.bound) for each in reports]
        known.append((seconds, plan.total, plan.bound))
        close = [when for when, best, bound in known if best and bound <= 1.01 * best]
        yield "near ties, within 1%", name, OURS, min(close, default=seconds), bool(close)


def _crops(data: Path, seed: int, spread: int) -> dict:
    """Real succession scores with made-up margins. A score point off 8 is worth 5% of a margin."""
    scores, rng = _matrix(data / "layers" / "succession-scores.csv"), random.Random(seed)
    margins = 800 - spread, 800 + spread
    items = {crop: {"crop": crop, "value": rng.randint(*margins)} for crop, _ in scores}
    transitions = {
        pair: round(0.05 * (score - 8) * items[pair[1]]["value"]) for pair, score in scores.items()
    }
    problem = {"items": items, "periods": 30, "transitions": transitions, "history": []}
    return problem | {"rules": [rp.Rule("crop", dict.fromkeys(items, 8))]}


def _compare(workload, number, problem: dict, settings: Settings, total=None) -> Iterator[Run]:
    totals, limit = set() if total is None else {int(total)}, settings.limit
    for solver, solve in settings.solvers(_ours, {"CP-SAT": _cp_sat, "HiGHS": _highs}):
        order, seconds = solve(limit, **problem)
        if order:
            totals.add(_total(order, **problem))
        assert len(totals) <= 1, f"{solver} disagrees on {workload} {number}: {totals}"
        yield workload, f"{workload} {number}", solver, seconds if order else limit, bool(order)


def _ours(limit: float, **problem) -> tuple[list[str] | None, float]:
    plan, began = rp.plan, time.perf_counter()
    best = plan(**problem, time_limit=limit)
    return best.items if best.status == "optimal" else None, time.perf_counter() - began


def _cp_sat(limit, items, periods, rules, transitions, cyclic, history):
    """A literal for each period and item, one for each transition, and a sum for each window."""
    model = cp_model.CpModel()
    picks = [{item: model.new_bool_var("") for item in items} for _ in range(periods)]
    past = [{item: int(item == known) for item in items} for known in history]
    gains = [items[item]["value"] * pick[item] for pick in picks for item in items]
    for pick in picks:
        model.add_exactly_one(pick.values())
    for before, after in pairwise([*(picks[-1:] if cyclic else past[-1:]), *picks]):
        pairs = {pair: model.new_bool_var("") for pair in transitions}
        gains += [transitions[pair] * literal for pair, literal in pairs.items()]
        for item in items:
            model.add(sum(pairs.get((item, other), 0) for other in items) == before[item])
            model.add(sum(pairs.get((other, item), 0) for other in items) == after[item])
    for rule in rules:
        for color, r in rule.r.items():
            carriers = [item for item in items if items[item][rule.color] == color]
            line = [*(picks * r if cyclic else past), *picks]
            for last in range(len(line) - periods, len(line)):
                window = line[max(0, last - r) : last + 1]
                model.add(sum(pick[item] for pick in window for item in carriers) <= rule.at_most)
    model.maximize(sum(gains))
    solver, status, seconds = timed(model, limit)
    if status != cp_model.OPTIMAL:
        return None, seconds
    return [next(item for item in items if solver.value(pick[item])) for pick in picks], seconds


def _highs(limit, items, periods, rules, transitions, cyclic, history):
    """The same as a flow, whose transitions need not be declared whole."""
    program = Program()
    for period in range(periods):
        program.costs.update(((period, item), -items[item]["value"]) for item in items)
        program.row({(period, item): 1 for item in items}, 1, 1)
    for period in range(0 if cyclic else 1, periods):
        steps = {(period, *pair): -gain for pair, gain in transitions.items()}
        program.costs.update(steps)
        program.continuous.update(steps)
        for item, end in product(items, (1, 2)):
            own = [step for step in steps if step[end] == item]
            program.add_up(own, ((period + end - 2) % periods, item))
    for item in items if history else ():
        program.costs[0, item] -= transitions.get((history[-1], item), 0)
        program.at_most([(0, item)], (history[-1], item) in transitions)
    for rule in rules:
        for (color, r), last in product(rule.r.items(), range(periods)):
            carriers = [item for item in items if items[item][rule.color] == color]
            window = range(last - r if cyclic else max(0, last - r), last + 1)
            used = sum(item in carriers for item in history[last - r :]) if last < r else 0
            picks = Counter((period % periods, item) for period in window for item in carriers)
            program.row(picks, 0, max(0, rule.at_most - used))
    found = program.solve(limit)
    picks = sorted(name for name in found.chosen if len(name) == 2)
    return [item for _, item in picks] if found.proven else None, found.seconds


def _total(order, items, periods, rules, transitions, cyclic, history) -> int:
    """The total of a plan, which must be valid."""
    assert len(order) == periods
    for rule in rules:
        line = [*(order * max(rule.r.values()) if cyclic else history), *order]
        colors = [items[item][rule.color] for item in line]
        for step in range(len(line) - periods, len(line)):
            r = rule.r.get(colors[step], 0)
            assert colors[max(0, step - r) : step].count(colors[step]) < rule.at_most
    pairs = pairwise([*(order if cyclic else history)[-1:], *order])
    return sum(items[item]["value"] for item in order) + sum(transitions[pair] for pair in pairs)


def _matrix(path: Path) -> dict[tuple[str, str], int]:
    return {
        (row["previous"], item): int(cell)
        for row in read_rows(path)
        for item, cell in row.items()
        if item != "previous" and cell
    }
