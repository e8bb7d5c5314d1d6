"""Why a problem of any kind has no solution. Each finding comes from an easier problem."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from rainbowpath.base.terms import word
from rainbowpath.model.rule import Rule, all_r, with_each_r
from rainbowpath.results.explanation import Explanation
from rainbowpath.results.status import Status
from rainbowpath.runtime.limits import Limits

Solve = Callable[[Sequence[Rule]], Status]

_MOST_DOUBLINGS = 6

STOPPED = "A limit stopped the search for the cause."


def share_of(limits: Limits) -> Limits:
    """Limits for one easier query. It gets half of the time, lest it starve the others."""
    return Limits(limits.seconds_left() / 2, limits.memory, limits.threads)


def rules_at_fault(rules: Sequence[Rule], solve: Solve) -> Iterator[int]:
    """The index of each hard rule without which there is a solution."""
    for index, rule in enumerate(rules):
        if rule.penalty is None and solved(solve([*rules[:index], *rules[index + 1 :]])):
            yield index


def hard_rules(rules: Sequence[Rule]) -> tuple[Rule, ...]:
    """Soft rules never stand in the way."""
    return tuple(rule for rule in rules if rule.penalty is None)


def strict_rules(rules: Sequence[Rule], solve: Solve) -> Iterator[Explanation]:
    """The rules that stand in the way, of a problem that has a solution without any."""
    rules, alone = hard_rules(rules), False
    for index in rules_at_fault(rules, solve):
        rule, alone = rules[index], True

        def with_rule(changed: Rule, index: int = index) -> Status:
            return solve([*rules[:index], changed, *rules[index + 1 :]])

        r: int | None
        if rule.at_least is None:
            r, advice = _largest_r([rule], lambda capped: with_rule(capped[0]))
        else:
            r, advice = _smallest_r(rule, with_rule)
        if rule.history and solved(with_rule(replace(rule, history=()))):
            advice += " It also works without its history."
        name = name_of(rule, rules)
        yield Explanation("rule", f"The rule {name} is too strict. {advice}", rule=rule, r=r)
    if not alone and len(rules) > 1:
        if any(rule.at_least for rule in rules):  # No one change of r eases both kinds.
            yield Explanation("rule", "The rules are too strict together.")
            return
        _, advice = _largest_r(rules, solve)
        yield Explanation("rule", f"The rules are too strict together. For all of them: {advice}")


def name_of(rule: Rule, rules: Sequence[Rule]) -> str:
    """What follows 'the rule', to tell it from the others."""
    twins = sum(other.color == rule.color for other in rules) > 1
    return word(f"'{rule}'" if twins else f"on {rule.color!r}")


def _largest_r(rules: Sequence[Rule], solve: Solve) -> tuple[int, str]:
    """Bisect between 0, which works, and the rules' own largest r, which does not."""
    largest = max((r for rule in rules for r in all_r(rule)), default=0)
    works, fails, sure = 0, math.ceil(largest), True
    while fails - works > 1:
        # Small values are tried first, since they are the quick ones.
        middle = min((works + fails) // 2, 2 * works + 1)
        status = solve([_capped(rule, middle) for rule in rules])
        works, fails = (middle, fails) if solved(status) else (works, middle)
        sure = sure if solved(status) else status == Status.INFEASIBLE
    if not sure:
        stop = f"a limit stopped the search for {word('a larger r')}"
        return works, f"It works with {word('r =')} {works}, and {stop}."
    has_several = any(isinstance(rule.r, dict) for rule in rules)
    each = f" {word('Colors with less keep theirs')}." if has_several else ""
    if any(rule.time is not None for rule in rules):
        return works, f"The {word('largest whole r', 'largest r')} that works is {works}.{each}"
    at_most = min(rule.at_most for rule in rules)
    if works < at_most:
        return works, f"The {word('largest r')} that works is {works}, which restricts nothing."
    if len(rules) > 1:
        return works, f"The {word('largest r')} that works is {works}.{each}"
    words = f"at most {at_most} in any {works + 1}" if at_most > 1 else f"a break of {works}"
    return works, f"{word(f'The largest r that works is {works}:', 'works with')} {words}.{each}"


def _smallest_r(rule: Rule, solve: Callable[[Rule], Status]) -> tuple[int | None, str]:
    """Under `at_least`, a longer window asks for less. In a cycle, none may be long enough."""

    def works_with(least: int) -> bool:
        return solved(solve(with_each_r(rule, lambda r: r and max(r, least))))

    fails = min(filter(None, all_r(rule)), default=1)
    windows = (max(all_r(rule), default=1) << doublings for doublings in range(1, _MOST_DOUBLINGS))
    if (works := next(filter(works_with, windows), None)) is None:
        return None, "What it asks for cannot come often enough."
    while works - fails > 1:
        middle = (works + fails) // 2
        works, fails = (middle, fails) if works_with(middle) else (works, middle)
    return works, f"It works with at least {rule.at_least} in any {works + 1}."


def _capped(rule: Rule, most: int) -> Rule:
    return with_each_r(rule, lambda r: min(r, most))


def solved(status: Status) -> bool:
    return status in (Status.OPTIMAL, Status.FEASIBLE)
