"""Check a sequence of items against the users' own attributes."""

from collections import Counter
from collections.abc import Sequence

from rainbowpath.checks.common import checked_sum, require, require_rules
from rainbowpath.model.items import Sequencing
from rainbowpath.model.query import Outcome
from rainbowpath.model.results import Plan
from rainbowpath.model.rule import colors_of
from rainbowpath.model.status import status_of
from rainbowpath.model.table import Number, Numbers
from rainbowpath.model.track import Track


def verified_plan(
    problem: Sequencing,
    outcome: Outcome,
    *,
    values: Numbers | None = None,
    periods: int | None = None,
    counts: Sequence[int] | None = None,
) -> Plan:
    """`outcome.steps` are items. A plan gives `values` and `periods`, an arrangement `counts`."""
    order = outcome.steps
    status = status_of(order is not None, outcome.proven)
    if order is None:
        return Plan(status, bound=None if outcome.proven else outcome.bound, stats=outcome.stats)
    require(periods in (None, len(order)), "it has the wrong number of periods")
    if counts is not None:
        require(Counter(order) == Counter(dict(enumerate(counts))), "its counts are wrong")
    tracks = []
    for rule in problem.rules:
        cells = problem.table.column(rule.color)
        history = [colors_of(value) for value in problem.history_of(rule)]
        tracks.append(Track(rule, [colors_of(cells[item]) for item in order], history))
    require_rules(tracks, order, problem.cyclic)
    earned = [] if values is None else values[order].tolist()
    transitions = _transitions(problem, order)
    total = checked_sum([*earned, *transitions])
    bound = total if outcome.proven else outcome.bound
    items = [problem.items.ids[item] for item in order]
    return Plan(
        status, items, total, bound, outcome.stats, tracks, earned, transitions, problem.cyclic
    )


def _transitions(problem: Sequencing, order: list[int]) -> list[Number]:
    if problem.transitions is None or not order:
        return []
    numbers = problem.transitions.by_pair()
    before = order[-1:] if problem.cyclic else list(problem.history[-1:])
    pairs = list(zip([*before, *order], order if before else order[1:], strict=False))
    require(all(pair in numbers for pair in pairs), "it takes a forbidden transition")
    return [*([] if before else [0]), *(numbers[pair] for pair in pairs)]
