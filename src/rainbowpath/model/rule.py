"""Rules, and what counts as a color."""

import unicodedata
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import KW_ONLY, dataclass
from typing import Any, Literal

import numpy as np

from rainbowpath.model.errors import InputError, whole_number

Colors = tuple[Hashable, ...]


def is_missing(value: Any) -> bool:
    """Whether this is None, NaN, or the missing value of pandas."""
    try:
        return value is None or bool(value != value)
    except (TypeError, ValueError):  # Neither pandas.NA nor an array has a truth value.
        return type(value).__name__ == "NAType"


def colors_of(value: Any) -> Colors:
    """The distinct colors that an attribute's value stands for, in a repeatable order."""
    if isinstance(value, str):
        return (unicodedata.normalize("NFC", value),)
    if isinstance(value, np.ndarray):
        return colors_of(value.tolist())
    if isinstance(value, list | set | frozenset):
        members = sorted(value, key=repr) if isinstance(value, set | frozenset) else value
        return tuple(dict.fromkeys(color for member in members for color in colors_of(member)))
    if is_missing(value):
        return ()
    try:
        hash(value)
    except TypeError:
        raise InputError(f"{value!r} cannot be a color. Use text, a number or a tuple.") from None
    return (value,)


@dataclass(frozen=True)
class Rule:
    """A step may carry a color only if fewer than `at_most` of the `r` steps before it do.

    Args:
        color: The attribute that holds the colors.
        r: One number, or a mapping from color to number in which unlisted colors are free.
        at_most: How often a color may occur in any `r + 1` steps in a row.
        on: Whether the attribute is one of `"nodes"` or of `"edges"`.
        history: The colors just before the start, oldest first.

    >>> print(Rule("crop", 2))
    crop: at most 1 in any 3
    >>> print(Rule("family", {"cereal": 4}, at_most=2))
    family: cereal at most 2 in any 5
    """

    color: Hashable
    r: int | Mapping[Any, int]
    _: KW_ONLY
    at_most: int = 1
    on: Literal["nodes", "edges"] = "nodes"
    history: Iterable[Any] = ()

    def __post_init__(self) -> None:
        if self.color is None or not isinstance(self.color, Hashable):
            raise InputError(f"A rule's color must name one attribute, not {self.color!r}.")
        if self.on not in ("nodes", "edges"):
            raise InputError(f"A rule is on 'nodes' or on 'edges', not on {self.on!r}.")
        object.__setattr__(self, "r", _checked_r(self.r))
        object.__setattr__(self, "at_most", whole_number(self.at_most, "at_most", least=1))
        object.__setattr__(self, "history", tuple(in_order(self.history, "history")))
        for value in self.history:
            colors_of(value)

    def __hash__(self) -> int:
        r = self.r if isinstance(self.r, int) else frozenset(self.r.items())
        return hash((self.color, r, self.at_most, self.on))

    def __str__(self) -> str:
        if isinstance(self.r, int):
            return f"{self.color}: at most {self.at_most} in any {self.r + 1}"
        parts = (f"{color} at most {self.at_most} in any {r + 1}" for color, r in self.r.items())
        return f"{self.color}: {', '.join(parts) or 'free'}"


def r_of(rule: Rule, color: Hashable) -> int:
    """The `r` that a rule gives one color."""
    return rule.r if isinstance(rule.r, int) else rule.r.get(color, 0)


def in_order(values: Any, name: str) -> list[Any]:
    """The members of a sequence. Text is refused, since its letters are never what is meant."""
    if isinstance(values, str | bytes | set | frozenset | Mapping) or not isinstance(
        values, Iterable
    ):
        raise InputError(f"{name} must be a list, not {values!r}.")
    return list(values)


def _checked_r(r: Any) -> int | dict[Hashable, int]:
    if not hasattr(r, "items"):
        return whole_number(r, "r")
    return {
        color: whole_number(number, f"r for the color {key!r}")
        for key, number in r.items()
        for color in colors_of(key)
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
    short = []
    if color is not None or edge_color is None:
        short.append(Rule("color" if color is None else color, r))
    if edge_color is not None:
        short.append(Rule(edge_color, r, on="edges"))
    return (*short, *given)
