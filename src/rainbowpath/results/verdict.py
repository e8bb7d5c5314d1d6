"""What `verify` returns."""

from dataclasses import dataclass, field
from typing import Any

from rainbowpath.results.result import as_json_data
from rainbowpath.results.status import Status


@dataclass(frozen=True)
class Verdict:
    """True if the certificate holds. As text, it says what is proven, or what fails.

    Attributes:
        message: That text.
        status: `optimal` or `infeasible`, and `unknown` if nothing is proven.
        cost: That of the route that is proven best, or None.
        nodes: Its nodes.
        stopped: `"time"` or `"interrupt"` if that ended the check, which then says nothing of
            the certificate. Otherwise None.
    """

    message: str
    status: Status = Status.UNKNOWN
    cost: int | None = None
    nodes: list[Any] = field(default_factory=list, repr=False)
    stopped: str | None = field(default=None, repr=False)

    def __bool__(self) -> bool:
        return self.status != Status.UNKNOWN

    def __str__(self) -> str:
        return self.message

    @property
    def reason(self) -> str | None:
        """Why nothing is proven. Otherwise None."""
        return None if self else self.message

    def to_dict(self) -> dict[str, Any]:
        """What the command prints as JSON."""
        shown = {name: getattr(self, name) for name in ("status", "cost", "nodes", "message")}
        record: dict[str, Any] = as_json_data({"valid": bool(self)} | shown)
        return record

    def to_table(self) -> dict[str, list[Any]]:
        """The same as one row."""
        return {name: [cell] for name, cell in self.to_dict().items()}
