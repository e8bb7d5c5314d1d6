"""Doubts about the items and the rules of a plan, an order or a farm."""

import re
from collections import Counter
from collections.abc import Hashable

from rainbowpath.base.errors import warn
from rainbowpath.base.numbers import Numbers
from rainbowpath.base.terms import argument, column, option, verb, word
from rainbowpath.base.words import counted
from rainbowpath.doubts.colors import doubt_colors
from rainbowpath.doubts.lengths import doubt_lengths
from rainbowpath.doubts.transitions import doubt_diagonal, doubt_first_transition
from rainbowpath.model.items import Sequencing
from rainbowpath.model.rule import Rule, r_of, restricts
from rainbowpath.tables.cells import colors_of, is_missing
from rainbowpath.tables.contents import gives_limits, names_column, skeleton
from rainbowpath.tables.headings import likely
from rainbowpath.tables.table import Table

_LONGEST_STAND = 9
_FEWEST_ITEMS = 5
"""Among fewer, it is no surprise if nothing repeats."""


def doubt_items(given: Sequencing, is_order: bool = False) -> None:
    """What holds for every kind of sequence, also for one that is only checked."""
    for rule in given.rules:
        if not doubt_colors(given.table, rule) and is_order:
            _doubt_idle_rule(given, rule)
        if rule.time is not None:
            doubt_lengths(given, rule)
        elif given.durations is not None:
            _doubt_counted_stands(given, rule)
    _doubt_unread_breaks(given.table, given.rules)
    doubt_first_transition(given)
    _doubt_pattern(given)
    if (stand := cut_stand(given)) is not None:
        warn_of_cut_stand(given, *stand, "The history")


def doubt_order(given: Sequencing) -> None:
    """Each item occurs as often as its count says."""
    doubt_items(given, is_order=True)
    doubt_diagonal(given)


def doubt_plan(given: Sequencing, value: Hashable | None, values: Numbers) -> None:
    doubt_items(given)
    _doubt_unread_stands(given, value)
    table = given.table
    for role, key in given.roles.items():
        if role != "value" and value is not None and table.find(key) == table.find(value):
            warn(
                f"The column {column(key)} of {table.name} is both {argument(role)} and "
                f"{argument('value')}.",
                remedy="Name another for one of them.",
            )
    has_other_aim = given.transitions or any(rule.penalty for rule in given.rules)
    if value is not None and not has_other_aim and len(values) > 1 and not values.any():
        warn(
            f"Every {column(value)} in {table.name} is 0, so all plans are equally good.",
            remedy=f"Name what an {word('item')} earns with {option('value')}.",
        )


def cut_stand(given: Sequencing) -> tuple[int, int] | None:
    """The item whose stand the history leaves unfinished, and the periods that it has had."""
    if given.carry_over or not given.unfinished or given.last is None:
        return None
    return given.last, given.past_stands()[-1][1]


def warn_of_cut_stand(given: Sequencing, item: int, periods: int, subject: str) -> None:
    assert given.durations is not None
    warn(
        f"{subject} ends with {given.items.ids[item]!r} after {periods} of its "
        f"{counted(given.durations[item], word('period'))}. That stand counts as ended, and does "
        "not go on.",
        remedy=f"To let it go on, {verb('give', 'carry_over')} "
        f"{option('carry_over', 'True', 'carry-over')}.",
        argument="history",
    )


def _doubt_pattern(given: Sequencing) -> None:
    """A column that a rule reads has had its spellings doubted already."""
    if given.positions is None:
        return
    table = given.table
    ruled = {table.find(rule.color) for rule in given.rules}
    for attribute, colors in given.positions.pattern.items():
        asked = {skeleton(color): color for color in colors if color is not None}
        others = () if table.find(attribute) in ruled else table.distinct_colors(attribute)
        if twins := [color for color in others if color not in colors and skeleton(color) in asked]:
            warn(
                f"{twins[0]!r} of {column(attribute)} in {table.name} does not fit the pattern's "
                f"{asked[skeleton(twins[0])]!r}.",
                remedy="If they are one, spell them alike.",
                argument="pattern",
            )


def _doubt_counted_stands(given: Sequencing, rule: Rule) -> None:
    """'At most 3 in 4' sounds like years, but a ley of two years is one occurrence."""
    cells = given.table.column(rule.color) if rule.at_most > 1 else ()
    for item, (cell, periods) in enumerate(zip(cells, given.durations or (), strict=False)):
        limited = {color for color in colors_of(cell) if periods > 1 and restricts(rule, color)}
        if not limited:
            continue
        is_shared = sum(not limited.isdisjoint(colors_of(other)) for other in cells) > 1
        if is_shared or periods > rule.at_most or not given.are_kept_apart([item]):
            warn(
                f"The rule ({rule}) counts a stand of {given.items.ids[item]!r} once, although it "
                f"lasts {counted(periods, word('period'))}.",
                remedy=f"A rule with {word('at_least')} counts each {word('period')}, as in "
                "'family=legume: at least 1 in 4'.",
                argument="rules",
            )
            return


def _doubt_idle_rule(given: Sequencing, rule: Rule) -> None:
    """A rule on a column in which nothing repeats is probably on the wrong column."""
    cells, counts = given.table.column(rule.color), given.counts or []
    carried = given.table.distinct_colors(rule.color)
    if given.cyclic or given.history or rule.history or isinstance(rule.r, dict):
        return
    if len(carried) < max(len(cells), _FEWEST_ITEMS):
        return
    uses = Counter(color for cell in cells for color in colors_of(cell))
    if max(uses.values()) == max(filter(None, counts), default=0) == 1:
        warn(
            f"No {column(rule.color)} in {given.table.name} occurs twice, so its rule does "
            "nothing.",
            remedy="Check that the rule is on the column that you mean.",
            argument="rules",
        )


def _doubt_unread_stands(given: Sequencing, value: Hashable | None) -> None:
    table = given.table
    if "duration" in given.roles or not (table.file or table.is_frame):
        return
    used = set(map(table.find, (value, *given.roles.values())))
    for key in likely("stand", table.columns):
        cells = [1 if is_missing(cell) else cell for cell in table.measured(key).cells]
        # Most crops stand for one period. A column of such a name may also hold a track's minutes.
        if key in used or not all(cell in range(1, _LONGEST_STAND + 1) for cell in cells):
            continue
        longest = int(max(cells, default=1))
        if longest > 1 and 2 * cells.count(1) >= len(cells) and not _are_breaks(given, key):
            warn(
                f"The column {column(key)} of {table.name} is not read, so each {word('item')} "
                f"stands for one {word('period')}, not for up to {longest}.",
                remedy=f"If it says how long they stand, {verb('give', 'duration')} "
                f"{option('duration', str(key))}.",
                argument="duration",
            )


def _are_breaks(given: Sequencing, key: Hashable) -> bool:
    table, rules = given.table, given.rules
    return _is_ruled(rules, table, key) or any(
        gives_limits(table, key, rule.color, rule.r) for rule in rules
    )


def _is_ruled(rules: tuple[Rule, ...], table: Table, key: Hashable) -> bool:
    """Whether a rule takes its colors or its times from this column."""
    return any(key in (table.find(rule.color), table.find(rule.time)) for rule in rules)


def _doubt_unread_breaks(table: Table, rules: tuple[Rule, ...]) -> None:
    if rules and table.file is None:
        return  # A program has built its rules on purpose.
    for key in likely("breaks", table.columns):
        if not _is_read(rules, table, key):
            text = f"'{names_column(table)}: break from {key}'"
            rule = option("rule", text) if table.file else "a Rule whose r is a mapping"
            warn(
                f"No rule reads the column {column(key)} of {table.name}.",
                remedy=f"If it holds breaks, {verb('give', 'rule')} {rule}.",
                argument="rules",
            )


def _is_read(rules: tuple[Rule, ...], table: Table, key: Hashable) -> bool:
    """Whether a rule is on this column, or has taken its breaks or windows from it.

    One cell that agrees with a rule may be chance, unless it is the only one.
    """
    if _is_ruled(rules, table, key):
        return True
    digits = (re.match("[0-9]{1,18}", str(cell)) for cell in table.cells(key))
    numbers = {row: int(found[0]) for row, found in enumerate(digits) if found and int(found[0])}
    agreeing = {
        row
        for rule in rules
        if isinstance(rule.r, dict)
        for row, own in numbers.items()
        for color in colors_of(table.column(rule.color)[row])
        if color in rule.r and own - int(r_of(rule, color)) in (0, 1)
    }
    return len(agreeing) >= min(2, len(numbers))
