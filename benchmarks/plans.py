"""`plan` against a direct CP-SAT model: the farm's queries, and 30 periods of 42 crops."""

import random
import time
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path

from ortools.sat.python import cp_model

import rainbowpath as rp
from benchmarks.instance import read_rows
from benchmarks.peers.cpsat import timed
from benchmarks.report import OURS, Run


def farm(data: Path, limit: float) -> Iterator[Run]:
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
        yield from _compare("farm", number, problem | {"history": history}, limit, query["total"])


def crops(data: Path, limit: float, seed: int) -> Iterator[Run]:
    """Real succession scores with made-up margins. A score point off 8 is worth 5% of a margin."""
    scores, rng = _matrix(data / "layers" / "succession-scores.csv"), random.Random(seed)
    items = {crop: {"crop": crop, "value": rng.randint(200, 1400)} for crop, _ in scores}
    transitions = {
        pair: round(0.05 * (score - 8) * items[pair[1]]["value"]) for pair, score in scores.items()
    }
    problem = {"items": items, "periods": 30, "transitions": transitions, "history": []}
    problem["rules"] = [rp.Rule("crop", dict.fromkeys(items, 8))]
    for cyclic, shape in ((False, "open"), (True, "cyclic")):
        yield from _compare(f"42 crops, r = 8, {shape}", 0, problem | {"cyclic": cyclic}, limit)


def _compare(workload: str, number: int, problem: dict, limit: float, total=None) -> Iterator[Run]:
    totals = set() if total is None else {int(total)}
    for solver, solve in ((OURS, _ours), ("CP-SAT", _direct)):
        order, seconds = solve(limit, **problem)
        if order:
            totals.add(_total(order, **problem))
        assert len(totals) <= 1, f"{solver} disagrees on {workload} {number}: {totals}"
        yield workload, f"{workload} {number}", solver, seconds if order else limit, bool(order)


def _ours(limit: float, **problem) -> tuple[list[str] | None, float]:
    plan, began = rp.plan, time.perf_counter()
    best = plan(**problem, time_limit=limit)
    return best.items if best.status == "optimal" else None, time.perf_counter() - began


def _direct(limit, items, periods, rules, transitions, cyclic, history):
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
