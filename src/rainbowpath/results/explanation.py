"""What `explain` returns."""

from dataclasses import dataclass
from typing import Any, Literal

from rainbowpath.model.rule import Rule

Cause = Literal["none", "unreachable", "length", "repeats", "rule", "unknown"]


@dataclass(frozen=True)
class Explanation:
    """Why there is no route. Printing it gives the message.

    Attributes:
        cause: The first that applies of `"none"` (there is a route), `"unreachable"`, `"length"`
            (the length limit), `"repeats"` (there is a walk but no path) and `"rule"`. It is
            `"unknown"` if a limit stopped the search for one.
        message: Every cause that was found, a line each, with what would give a route.
        length: If the limit is a cause, the length of the shortest route without it.
        rule: A rule that is too strict, if there is one.
        r: The largest `r` for that rule that gives a route, or under `at_least` the smallest.
    """

    cause: Cause
    message: str
    length: int | None = None
    rule: Rule | None = None
    r: int | None = None

    def __str__(self) -> str:
        return self.message

    @property
    def reason(self) -> str | None:
        """The message, unless there is a route."""
        return None if self.cause == "none" else self.message

    def to_table(self) -> dict[str, list[Any]]:
        """`to_dict` as one row."""
        return {name: [cell] for name, cell in self.to_dict().items()}

    def to_dict(self) -> dict[str, Any]:
        """The attributes, with the rule as text."""
        return vars(self) | {"rule": None if self.rule is None else str(self.rule)}
