"""Rules and quotas as sentences."""

from collections.abc import Callable, Hashable
from typing import Any

from rainbowpath.base.words import counted, number
from rainbowpath.model.quota import Quota
from rainbowpath.model.rule import Rule
from rainbowpath.tables.cells import colors_of

_MOST_NAMED = 6
_UNITS: dict[float | None, str] = {60_000: "millisecond", 60: "second", 1: "minute"}


def rule_sentence(rule: Rule, step: str, minute: float | None = None, origin: str = "") -> str:
    """`step` is the users' word for one, and `minute` a minute in the unit of the rule's time.

    `origin` says where a limit for each color comes from.

    >>> rule_sentence(Rule("crop", 2), "year")
    'Each crop has a break of 2 years before it comes back.'
    >>> rule_sentence(Rule("family", {"cereal": 2}, at_most=2), "year")
    'The family “cereal” comes at most 2 times in any 3 years.'
    """

    def span(r: Any) -> str:
        if rule.time is None:
            return counted(r + (rule.at_most > 1 or rule.at_least is not None), step)
        if minute is None:
            return f"{number(r)} by the column “{rule.time}”"
        minutes = round(r / minute, 4)
        return f"{number(minutes)} minute{'s' * (minutes != 1)}"

    pause = "has a break of {} before it comes back"
    often = f"comes at most {rule.at_most} times in any {{}}"
    if rule.at_least is not None:
        times = "once" if rule.at_least == 1 else f"{rule.at_least} times"
        often = f"comes at least {times} in any {{}}"
    is_pause = rule.at_most == 1 and rule.at_least is None
    form = pause if is_pause else often
    if isinstance(rule.r, dict) and len(rule.r) != 1:
        own = "has its own break" if is_pause else often.format("span of its own")
        sentence = f"Each {rule.color} {own}{origin}: {_each(rule.r, span)}."
    else:
        subject, r = _subject(rule.color, rule.r)
        sentence = f"{subject} {form.format(span(r))}."
    if rule.history:
        past = (" and ".join(map(str, colors_of(each))) or "nothing" for each in rule.history)
        sentence += f" Before the start came {', '.join(past)}."
    if rule.penalty is not None:
        unit = step if rule.time is None else _UNITS.get(minute, "unit")
        fault = f"{unit} too soon" if rule.at_least is None else "that is missing from a window"
        sentence += f" Each {fault} costs {number(rule.penalty)}."
    return sentence


def quota_sentence(quota: Quota, origin: str = "") -> str:
    """
    >>> quota_sentence(Quota("crop", most={"potato": 0.25}, share=True))
    'The crop “potato” takes at most 25% of the farm in every year.'
    """

    def area(amount: float) -> str:
        return f"{number(amount * 100)}%" if quota.share else f"{number(amount)} ha"

    side = "most" if quota.least is None else "least"
    limit, whole = getattr(quota, side), " of the farm" * quota.share
    if isinstance(limit, dict) and len(limit) != 1:
        amounts = _each(limit, area)
        claim = f"each {quota.color} takes at {side} this much{whole}{origin}"
        return f"In every year, {claim}: {amounts}."
    subject, amount = _subject(quota.color, limit)
    return f"{subject} takes at {side} {area(amount)}{whole} in every year."


def _subject(attribute: Hashable, limit: Any) -> tuple[str, Any]:
    if not isinstance(limit, dict):
        return f"Each {attribute}", limit
    ((color, own),) = limit.items()
    return f"The {attribute} “{color}”", own


def _each(limits: dict[Hashable, Any], words: Callable[[Any], str]) -> str:
    named = [f"{color} {words(limit)}" for color, limit in list(limits.items())[:_MOST_NAMED]]
    rest = len(limits) - len(named)
    return (", ".join(named) or "none is given") + f", and {rest:,} more" * bool(rest)
