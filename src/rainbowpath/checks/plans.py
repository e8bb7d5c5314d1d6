"""Check a sequence of items against the users' own attributes."""

from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import groupby
from typing import Any

from rainbowpath.base.arguments import in_order
from rainbowpath.base.errors import InputError
from rainbowpath.base.numbers import Number, Numbers
from rainbowpath.base.words import counted
from rainbowpath.checks.common import bound_of, charged, checked_sum, penalties, require
from rainbowpath.checks.positions import misplaced
from rainbowpath.checks.presence import asked_for, own_history
from rainbowpath.checks.rules import violations
from rainbowpath.doubts.sequences import doubt_items
from rainbowpath.doubts.transitions import doubt_diagonal
from rainbowpath.model.items import Sequencing, sequencing, with_most_uses
from rainbowpath.model.query import Outcome
from rainbowpath.model.rule import SOFT_AND_TIMED, Rule, require_parts, take_rules
from rainbowpath.model.transitions import Transitions
from rainbowpath.results.details import item_details
from rainbowpath.results.plans import Plan
from rainbowpath.results.status import status_of
from rainbowpath.results.track import Track, Violation
from rainbowpath.tables.cells import colors_of


def check_plan(
    items: Any,
    sequence: Iterable[Any],
    *,
    id: Hashable | None = None,
    r: int | Mapping[Any, int] | None = None,
    color: Hashable | None = None,
    rules: Rule | Iterable[Rule] = (),
    transitions: Any = None,
    transitions_by: Hashable | list[Any] | None = None,
    unlisted: float | None = None,
    cyclic: bool = False,
    history: Iterable[Any] = (),
    pins: Mapping[int, Any] | None = None,
    pattern: Mapping[Any, Iterable[Any]] | None = None,
    earliest: Hashable | None = None,
    latest: Hashable | None = None,
    count: int | Hashable | None = None,
    duration: Hashable | None = None,
    carry_over: bool = False,
) -> list[Violation]:
    """List where a sequence of item ids breaks the rules. The list is empty if nowhere.

    The arguments are those of `plan`, with `earliest` and `latest` of `arrange`. Forbidden
    transitions, missed pins, items that are out of place or used too often, and stands that are cut
    off are listed too. A violation of a soft rule has a `penalty`.

    >>> crops = {"wheat": {"family": "cereal"}, "pea": {"family": "legume"}}
    >>> soft = Rule("family", 2, penalty=40)
    >>> found = check_plan(crops, ["pea", "wheat", "pea"], rules=soft)
    >>> [(each.step, each.early, each.penalty) for each in found]
    [(2, 1, 40)]
    """
    arguments = dict(locals())
    sequence = arguments.pop("sequence")
    return judgment_of(read_checked(arguments), sequence)[0]


def read_checked(arguments: dict[str, Any]) -> Sequencing:
    """What a sequence is judged by, from the other arguments of `check_plan`."""
    rules, count = take_rules(arguments), arguments.pop("count")
    require_parts(rules, "check_plan", SOFT_AND_TIMED)
    given = with_most_uses(sequencing(rules=rules, **arguments), count)
    doubt_items(given)
    return given


def judgment_of(
    given: Sequencing, sequence: Iterable[Any]
) -> tuple[list[Violation], Number | None]:
    """The faults, and the sum of the transitions if there are some and all are allowed."""
    names = sequence.items if isinstance(sequence, Plan) else in_order(sequence, "sequence")
    if not names:
        raise InputError("There is nothing to check: the sequence has no items.")
    order = [given.items.position(name, "In the sequence,") for name in names]
    judged = _Judged(given, order, "Position" if given.durations is None else "Period")
    uses = Counter(order)
    if given.history or len(uses) == given.size:  # Then it is an order, as `arrange` gives one.
        doubt_diagonal(replace(given, counts=[uses[item] for item in range(len(given.items))]))
    allowed = [number for number in judged.transitions if number is not None]
    total = checked_sum(allowed) if len(allowed) == len(order) else None
    return sorted(judged.faults(), key=lambda violation: violation.step), total


def verified_plan(
    given: Sequencing,
    outcome: Outcome,
    *,
    values: Numbers | None = None,
    periods: int | None = None,
) -> Plan:
    """`outcome.steps` is the item of each period. A plan gives `values` and `periods`."""
    order = outcome.steps
    status = status_of(order is not None, outcome.proven)
    if order is None:
        return Plan(status, bound=bound_of(outcome, None), stats=outcome.stats)
    require(periods in (None, len(order)), "it has the wrong number of periods")
    if values is None:
        wanted = {item: count for item, count in enumerate(given.counts or ()) if count}
        require(dict(Counter(order)) == wanted, "its counts are wrong")
    judged = _Judged(given, order, "Position" if values is None else "Period")
    broken = charged(judged.faults())
    earned = [] if values is None else values[order].tolist()
    transitions = [number or 0 for number in judged.transitions]
    sign = 1 if values is None else -1
    total = checked_sum([*earned, *transitions, *(sign * each for each in penalties(broken))])
    return Plan(
        status,
        judged.names,
        total,
        bound_of(outcome, total),
        outcome.stats,
        judged.tracks,
        earned,
        transitions,
        given.cyclic,
        penalty=checked_sum(penalties(broken)),
        violations=broken,
        _parts=judged.parts if len(judged.parts) > 1 else (),
        _details=item_details(given.items, given.table, order),
    )


class _Judged:
    """A sequence with the item of each period. `noun` is what messages call a period."""

    def __init__(self, given: Sequencing, order: list[int], noun: str) -> None:
        self._given, self._order, self._noun = given, order, noun
        self.names = [given.items.ids[item] for item in order]
        self._past = [entry[0] if len(entry) == 1 else None for entry in given.history]
        if given.carry_over:
            both = _stands([*self._past, *order], given.durations)
            self._past_stands, self._stands = both[: len(self._past)], both[len(self._past) :]
        else:
            self._stands = (_cyclic_stands if given.cyclic else _stands)(order, given.durations)
            self._past_stands = _stands(self._past, given.durations)
        self.tracks = [self._track(rule) for rule in given.rules]
        self.parts = [(each.by, self._transitions(each)) for each in given.transition_parts]
        self.transitions = list(map(_sum, zip(*(own for _, own in self.parts), strict=True)))

    def faults(self) -> Iterator[Violation]:
        for track in self.tracks:
            found = violations(track, self.names, self._given.cyclic, self._place, self._given.when)
            yield from (replace(each, _in_sequence=True) for each in found)
        out_of_place = (*self._unpinned(), *misplaced(self._given, self._order))
        for step, fault in (*self._forbidden(), *out_of_place, *self._misused(), *self._cut()):
            message = f"{self._place(step)} ({self.names[step]!r}): {fault}."
            yield Violation(step, message, _in_sequence=True)

    def _place(self, step: int) -> str:
        return f"{self._noun} {step + 1}"

    def _track(self, rule: Rule) -> Track:
        given, cells = self._given, self._given.table.column(rule.color)
        if len(cells) < len(self._order):
            by_item = list(map(colors_of, cells))
            colors = [by_item[item] for item in self._order]
        else:
            colors = [colors_of(cells[item]) for item in self._order]
        if rule.at_least is not None:
            wanted = asked_for(rule, cells[: given.size])
            known = ([colors_of(cells[i]) for i in e if i is not None] for e in given.history)
            had = [tuple(c for c in wanted if all(c in own for own in each)) for each in known]
            return Track(rule, colors, own_history(rule, wanted) + had, wanted=wanted)
        past = ([cells[item] for item in entry if item is not None] for entry in given.history)
        history = [colors_of(value) for value in (*rule.history, *past)]
        return Track(rule, colors, history, self._times(rule))

    def _times(self, rule: Rule) -> list[tuple[Number, Number] | None] | None:
        """For the history and then the sequence. A stand takes all its time in its first period."""
        if rule.time is None and self._given.durations is None:
            return None
        stands = [1 for _ in rule.history] + self._past_stands + self._stands
        if rule.time is None:
            return [(0, periods) if periods else None for periods in stands]
        takes = self._given.times(rule.time).tolist()
        # Under a rule that counts time, each entry of the history is one item.
        items = [item for item in (*self._past, *self._order) if item is not None]
        pairs = zip(items, stands, strict=True)
        return [(0, takes[item]) if periods else None for item, periods in pairs]

    def _each_period(self) -> Iterator[tuple[int, int]]:
        return zip(self._order, self._stands, strict=True)

    def _transitions(self, pairs: Transitions) -> list[Number | None]:
        """Into each period. None is forbidden."""
        given = self._given
        if not self._order:
            return []
        numbers, groups = pairs.by_pair(), pairs.groups.tolist()
        before = [self._order[-1] if given.cyclic else given.last, *self._order]
        return [
            numbers.get((groups[last], groups[item]), pairs.unlisted)
            if periods and last is not None
            else 0
            for last, (item, periods) in zip(before, self._each_period(), strict=False)
        ]

    def _forbidden(self) -> Iterator[tuple[int, str]]:
        for step, number in enumerate(self.transitions):
            if number is None:
                last = self._given.last
                before = self._order[step - 1] if step or last is None else last
                lacking = next(by for by, numbers in self.parts if numbers[step] is None)
                whose = f" of {lacking}" if self.parts[1:] and lacking is not None else ""
                name = self._given.items.ids[before]
                yield step, f"no transition{whose} leads to it from {name!r}"

    def _unpinned(self) -> Iterator[tuple[int, str]]:
        for step, item in self._given.pinned(len(self._order)).items():
            if self._order[step] != item:
                yield step, f"{self._given.items.ids[item]!r} is pinned there"

    def _cut(self) -> Iterator[tuple[int, str]]:
        """Where a stand that is carried over from the history ends too soon."""
        given, last = self._given, self._past[-1] if self._past else None
        if given.carry_over and given.durations and last is not None:
            had = next(filter(None, reversed(self._past_stands)))
            step = next((at for at, periods in enumerate(self._stands) if periods), None)
            if step is not None and had < (whole := given.durations[last]):
                yield (
                    step,
                    f"{given.items.ids[last]!r} still stands, after {had} of its {whole} periods",
                )

    def _misused(self) -> Iterator[tuple[int, str]]:
        counts, durations = self._given.counts, self._given.durations
        uses = [0] * len(self._given.items)
        for step, (item, periods) in enumerate(self._each_period()):
            if durations and 0 < periods < durations[item]:
                yield step, f"it stands for {counted(periods, 'period')} of its {durations[item]}"
            uses[item] += periods > 0
            if periods and counts and (most := counts[item]) is not None and uses[item] > most:
                yield step, f"this is use {uses[item]:,} of it, and its count is {most:,}"


def _sum(parts: tuple[Number | None, ...]) -> Number | None:
    """A transition that one part forbids is forbidden."""
    allowed = [number for number in parts if number is not None]
    return (
        None
        if len(allowed) < len(parts)
        else allowed[0]
        if len(parts) == 1
        else checked_sum(allowed)
    )


def _stands(order: Sequence[int | None], durations: Sequence[int] | None) -> list[int]:
    """By period, the length of the stand that begins there, or 0 where one goes on.

    None is a period of the history that does not hold just one item. It is a step by itself.
    """
    if durations is None:
        return [1] * len(order)
    stands = []
    for item, run in groupby(order):
        length, full = len(list(run)), 1 if item is None else durations[item]
        stands += [0 if at % full else min(full, length - at) for at in range(length)]
    return stands


def _cyclic_stands(order: list[int], durations: Sequence[int] | None) -> list[int]:
    """The same in a cycle, where a run at the end goes on at the start.

    The cycle is cut open where its item first changes or, if it never does, at its start.
    """
    cut = next((at for at, item in enumerate(order) if item != order[at - 1]), 0)
    stands = _stands(order[cut:] + order[:cut], durations)
    return stands[len(order) - cut :] + stands[: len(order) - cut]
