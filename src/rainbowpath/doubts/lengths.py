"""Lengths of items that cannot be meant, beside the break that counts them."""

import numpy as np

from rainbowpath.base.errors import warn
from rainbowpath.base.terms import column, word
from rainbowpath.base.words import number
from rainbowpath.model.items import Sequencing
from rainbowpath.model.rule import Rule, all_r
from rainbowpath.tables.units import HOURS, MINUTES, SECONDS, Unit

_TOO_LONG = 4
"""Breaks that a usual item may outlast. Hours that were meant as minutes give six or more."""
_TOO_SHORT = 100
"""Usual items that one break may take, where all of them together do not fill it."""


def doubt_lengths(given: Sequencing, rule: Rule) -> None:
    times, r = given.times(rule.time), max(all_r(rule), default=0)
    times = times[times > 0]
    if len(times) < 2 or not r:
        return
    usual = np.sort(times)[len(times) // 2].item()
    reads = f"The column {column(rule.time)} of {given.table.name} is read as lengths"
    sizes = f"a usual {word('item')} takes {number(usual)}, and the break only {number(r)}"
    if len(times) > 2 and (np.diff(times) > 0).all() and times[0] >= _TOO_LONG * r:
        cause = f"{reads}, but it rises as the times of a clock do. So {sizes}."
        remedy = f"Give the rule a column with the length of each {word('item')}."
    elif usual >= _TOO_LONG * r:
        cause = f"{reads}. In one unit, {sizes}, so any one {word('item')} fills the break."
        remedy = (
            "Check the unit: these may be milliseconds, or hours and minutes that were meant as "
            "minutes and seconds."
        )
    elif usual * _TOO_SHORT < r and times.sum() < r and _are_used_once(given):
        cause = f"{reads}. In one unit, they add up to {number(times.sum().item())}, which is less "
        cause += f"than one break of {number(r)}."
        remedy = "Check the unit: these may be minutes that are read as seconds."
    elif r % 60 == 0 and times.sum() < r and (unit := _coarse_unit(given, rule)):
        cause = f"{reads} in {unit.name}, so the break is {number(r)} {unit.name}, which is more "
        cause += "than all of them together."
        remedy = (
            f"A span such as 5:00 counts in seconds, so give the break as a number of {unit.name}."
        )
    else:
        return
    warn(cause, remedy=remedy, argument="rules")


def _coarse_unit(given: Sequencing, rule: Rule) -> Unit | None:
    """That of a heading, if it is coarser than the seconds that a span becomes."""
    _, unit, is_written = given.table.measured(rule.time, SECONDS, "time")
    return unit if unit in (MINUTES, HOURS) and _are_used_once(given) and not is_written else None


def _are_used_once(given: Sequencing) -> bool:
    """Otherwise, repeats may fill a break that is longer than all items together."""
    return given.counts is not None and set(given.counts) <= {0, 1}
