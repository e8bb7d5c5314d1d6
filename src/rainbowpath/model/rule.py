"""Rules."""

from collections.abc import Callable, Collection, Hashable, Iterable, Mapping
from dataclasses import KW_ONLY, dataclass, fields, replace
from functools import cache, lru_cache
from typing import Any, Literal, cast

from rainbowpath.base.arguments import amount, in_order, is_hashable, whole_number
from rainbowpath.base.errors import InputError
from rainbowpath.tables.cells import colors_of, is_missing
from rainbowpath.tables.frames import entries_of
from rainbowpath.tables.times import (
    CLOCK,
    as_minutes,
    as_seconds,
    has_unit,
    minutes_of,
    on_either_clock,
)

PLAIN = ("at_most", "on")
"""The parts of a rule that every solver supports."""
SOFT_AND_TIMED = (*PLAIN, "history", "penalty", "time", "at_least")
"""Those that the checkers, the search and `arrange` support."""


@dataclass(frozen=True)
class Rule:
    """A step may carry a color only if fewer than `at_most` of the `r` steps before it do.

    In general, a step's *rest* is the time from the end of its color's `at_most`-th occurrence
    before it to its own start. It is *early* by `r` less that rest, if this is positive.

    Args:
        color: The attribute that holds the colors.
        r: One number, or a mapping from color to number in which unlisted colors are free.
        at_most: How often a color may occur in any `r + 1` steps in a row.
        at_least: Turns the rule around: of any `r + 1` steps in a row, at least so many carry the
            color. It is from 1 to `r`, and excludes `at_most` and `time`.
        on: Whether the attribute is one of `"nodes"` or of `"edges"`.
        history: The colors just before the start, oldest first.
        penalty: What each unit of earliness costs. Without it, no step may be early.
        time: The attribute that says how long each step takes. `r` is then in its unit.

    >>> print(Rule("crop", 2))
    crop: at most 1 in any 3
    >>> print(Rule("family", {"cereal": 4}, at_most=2, penalty=50))
    family: cereal at most 2 in any 5, penalty 50
    >>> print(Rule("family", {"legume": 3}, at_least=1))
    family: legume at least 1 in any 4
    >>> print(Rule("artist", "1:00:00", time="seconds"))
    artist: break 3600 by seconds
    """

    color: Hashable
    r: Any
    _: KW_ONLY
    at_most: int = 1
    on: Literal["nodes", "edges"] = "nodes"
    history: Iterable[Any] = ()
    penalty: float | None = None
    time: Hashable | None = None
    at_least: int | None = None

    def __post_init__(self) -> None:
        if self.color is None or not is_hashable(self.color):
            raise InputError(f"A rule's color must name one attribute, not {self.color!r}.")
        if self.on not in ("nodes", "edges"):
            raise InputError(
                f"A rule is on 'nodes' or on 'edges', not on {self.on!r}.", argument="on"
            )
        if not is_hashable(self.time) or isinstance(self.time, bool):
            raise InputError(f"A rule's time must name one attribute, not {self.time!r}.")
        object.__setattr__(self, "r", _checked_r(self.r, self.time))
        object.__setattr__(self, "at_most", whole_number(self.at_most, "at_most", least=1))
        object.__setattr__(self, "history", tuple(in_order(self.history, "history")))
        if self.penalty is not None:
            object.__setattr__(self, "penalty", amount(self.penalty, "penalty"))
        if self.at_least is not None:
            object.__setattr__(self, "at_least", _checked_at_least(self))
        for value in self.history:
            colors_of(value)
        if self.history and self.time is not None:
            raise InputError(
                f"The rule on {self.color!r} counts time, and the colors of its history take none.",
                remedy="Give the history as items, to plan or arrange.",
            )

    def __eq__(self, other: object) -> bool:
        """On a timetable, half an hour is not the plain number of its seconds."""
        if not isinstance(other, Rule) or type(other) is not type(self):
            return NotImplemented
        if vars(self) != vars(other) and record_of(self) != record_of(other):
            return False
        if self.time != CLOCK:
            return True
        colors = self.r if isinstance(self.r, dict) else [None]
        return all(minutes_of(r_of(self, c)) == minutes_of(r_of(other, c)) for c in colors)

    def __hash__(self) -> int:
        r = frozenset(self.r.items()) if isinstance(self.r, dict) else self.r
        return hash((self.color, r, self.at_most, self.on, self.penalty, self.time, self.at_least))

    def __str__(self) -> str:
        if isinstance(self.r, dict):
            text = ", ".join(f"{color} {self._limit(r)}" for color, r in self.r.items()) or "free"
        else:
            text = self._limit(self.r)
        by = "" if self.time is None else f" by {self.time}"
        said = *PLAIN, "history", "time", "at_least"
        rest = (f", {name} {own}" for name, own in parts_of(self).items() if name not in said)
        return f"{self.color}: {text}{by}{''.join(rest)}"

    def _limit(self, r: float) -> str:
        if self.at_least is not None:
            return f"at least {self.at_least} in any {r + 1}" if r else "free"
        if self.time is None:
            return f"at most {self.at_most} in any {r + 1}"
        span = r if minutes_of(r) == r else f"{minutes_of(r)} minutes"
        return f"break {span}" if self.at_most == 1 else f"at most {self.at_most} in any {span}"


def r_of(rule: Rule, color: Hashable) -> Any:
    """The `r` that a rule gives one color. It is whole unless the rule counts time."""
    return rule.r.get(color, 0) if isinstance(rule.r, dict) else rule.r


def all_r(rule: Rule) -> list[Any]:
    """Each `r` that a rule gives to some color."""
    return list(rule.r.values()) if isinstance(rule.r, dict) else [rule.r]


def with_each_r(rule: Rule, change: Callable[[Any], Any]) -> Rule:
    """The rule with each of its `r` changed."""
    if isinstance(rule.r, dict):
        return replace(rule, r={color: change(r) for color, r in rule.r.items()})
    return replace(rule, r=change(rule.r))


def restricts(rule: Rule, color: Hashable) -> bool:
    """Whether a step with this color can be early at all."""
    r = r_of(rule, color)
    return bool(r >= rule.at_most if rule.time is None else r > 0)


def most_of(rule: Rule, color: Hashable) -> int:
    """How many steps of a window may carry a color or, under `at_least`, may lack it.

    The solvers know only the first kind of rule, and are given the lack as a color of its own.
    """
    return rule.at_most if rule.at_least is None else r_of(rule, color) + 1 - rule.at_least


def is_break(rule: Rule) -> bool:
    """Whether it is hard, and lets no color that it restricts come twice in a row."""
    return rule.at_most == 1 and rule.penalty is None and rule.at_least is None


def record_of(rule: Rule) -> dict[str, Any]:
    """All that a rule is, by the names of its arguments."""
    return {field.name: getattr(rule, field.name) for field in fields(rule)}


def parts_of(rule: Rule) -> dict[str, Any]:
    """What a rule has beyond its color and its `r`: the arguments that are not at their default."""
    defaults = _defaults(cast(Hashable, type(rule)))
    if defaults.items() <= vars(rule).items():
        return {}
    return {name: own for name in defaults if (own := getattr(rule, name)) != defaults[name]}


@cache
def _defaults(kind: Any) -> dict[str, Any]:
    return {field.name: field.default for field in fields(kind) if field.kw_only}


def require_parts(rules: Iterable[Rule], user: str, supported: Collection[str]) -> None:
    """Refuse any other part of a rule by name, so that a new one is never ignored in silence."""
    for rule in rules:
        for name in (name for name in parts_of(rule) if name not in supported):
            part = name if name.startswith("at_") else f"a {name}"
            message = f"{user} takes no rule with {part}, such as ({rule})."
            raise InputError(message, argument="rules")


def _checked_at_least(rule: Rule) -> int:
    least = whole_number(rule.at_least, "at_least", least=1)
    if rule.at_most != 1 or rule.time is not None:
        other = "at_most" if rule.time is None else "time"
        raise InputError(
            f"The rule on {rule.color!r} has both at_least and {other}, which exclude each other.",
            remedy="Give a rule for each." if rule.time is None else "Count steps instead.",
            argument="at_least",
        )
    # In a mapping, 0 leaves a color free.
    for r in (r for r in all_r(rule) if r < least and (r or not isinstance(rule.r, dict))):
        raise InputError(
            f"The rule on {rule.color!r} asks for at least {least} in any {r + 1}, which leaves no "
            "room for anything else. at_least must be from 1 to r.",
            argument="at_least",
        )
    return least


def _checked_r(r: Any, time: Hashable | None) -> float | dict[Hashable, float]:
    def checked(number: Any, name: str) -> float:
        if time is None:
            return whole_number(number, name)
        seconds, minutes = amount(as_seconds(number), name), minutes_of(as_minutes(number))
        if time != CLOCK or minutes is number:
            return seconds
        return number if has_unit(number) else on_either_clock(seconds, minutes)

    if not hasattr(r, "items"):
        return checked(r, "r")
    return {
        color: checked(number, f"r for the color {key!r}")
        for key, number in entries_of(r)
        for color in colors_of(key)
        if not is_missing(number)
    }


def gather_rules(
    r: int | Mapping[Any, int] | None,
    color: Hashable | None,
    edge_color: Hashable | None,
    rules: Rule | Iterable[Rule],
) -> tuple[Rule, ...]:
    """Join `rules` with those that `r`, `color` and `edge_color` are short for."""
    given = [rules] if isinstance(rules, Rule) else in_order(rules, "rules")
    for rule in given:
        if not isinstance(rule, Rule):
            raise InputError(f"rules must hold Rule objects, not {rule!r}.")
    if r is None:
        if color is not None or edge_color is not None:
            raise InputError("A color needs r: the number of steps before it may come back.")
        return tuple(given)
    is_usual = type(r) is int and {type(color), type(edge_color)} <= {str, type(None)}
    return (*(_kept_short_rules if is_usual else _short_rules)(r, color, edge_color), *given)


def _short_rules(r: Any, color: Hashable | None, edge_color: Hashable | None) -> list[Rule]:
    short = []
    if color is not None or edge_color is None:
        short.append(Rule("color" if color is None else color, r))
    if edge_color is not None:
        short.append(Rule(edge_color, r, on="edges"))
    return short


# Making a rule, and comparing it with those that a graph is prepared for, slows an easy query.
_kept_short_rules = lru_cache(maxsize=64)(_short_rules)


def take_rules(arguments: dict[str, Any]) -> tuple[Rule, ...]:
    """Remove the four arguments that give rules from those of a call, and join them."""
    r, color, edge_color = (arguments.pop(name, None) for name in ("r", "color", "edge_color"))
    return gather_rules(r, color, edge_color, arguments.pop("rules", ()))
