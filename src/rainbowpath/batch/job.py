"""What all queries of a batch share, and how a worker answers one."""

import uuid
from collections.abc import Callable, Iterator, Mapping
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass, field, replace
from typing import Any

from rainbowpath.base.errors import InputError
from rainbowpath.base.words import suggestion
from rainbowpath.engines.calls import Call
from rainbowpath.model.graph import Graph, data_of
from rainbowpath.model.rule import gather_rules, require_parts
from rainbowpath.results.result import give_reason
from rainbowpath.results.routes import Route
from rainbowpath.results.status import Status
from rainbowpath.routes import ROUTES
from rainbowpath.routes.arguments import (
    RouteOptions,
    RouteQuestion,
    avoided_nodes,
    check_method,
    checked_lengths,
    waypoints,
)
from rainbowpath.runtime.limits import Limits
from rainbowpath.tables.cells import is_missing

_ARGUMENTS = ("kind", "source", "target", *RouteOptions.__annotations__)
# A batch has no reading and no doubts, since they would be paid for with each of its queries.
_QUIET = replace(ROUTES, reading=None, doubt=None)

installed: dict[str, "Job"] = {}
"""In a worker's process, the jobs that have been sent to it, by their token."""


@dataclass
class Job:
    graph: Graph
    shared: dict[str, Any]
    token: str = field(default_factory=lambda: uuid.uuid4().hex)

    def __post_init__(self) -> None:
        """Refuse shared arguments that would make every query fail."""
        _require_known(self.shared)
        # Every query reads them again, which an iterator would not allow.
        self.shared["rules"] = gather_rules(None, None, None, self.shared.get("rules", ()))
        for name in ("via", "avoid"):
            if isinstance(self.shared.get(name), Iterator):
                self.shared[name] = list(self.shared[name])
        get, data = self.shared.get, data_of(self.graph)
        self.limits()
        check_method(get("method", "auto"), is_path=True)
        checked_lengths(self.shared)
        waypoints(data, get("via"))
        avoided_nodes(data, get("avoid"))
        if get("r") is not None:
            gather_rules(get("r"), None, None, ())
        if get("weight") is not None:
            data.weights(get("weight"))
        named = get("color") is not None or get("edge_color") is not None
        rules = gather_rules(
            0 if named else None, get("color"), get("edge_color"), get("rules", ())
        )
        require_parts(rules, ROUTES.name, ROUTES.parts)
        for rule in rules:
            data.table_of(rule).column(rule.color)

    def limits(self) -> Limits:
        """Those of the whole batch on this machine."""
        return Limits(*map(self.shared.get, ("time_limit", "memory_limit", "threads")))

    def answer(
        self,
        query: Any,
        memory: int,
        poll: Callable[[Any], None] | None = None,
        running: Callable[[Limits], AbstractContextManager[Any]] = nullcontext,
    ) -> Route:
        """`poll` may raise to stop the query. `running` is entered with its limits."""
        try:
            call = self._call(query, memory_limit=memory, threads=1, progress=poll)
            with running(call.limits):
                route = call.result()
        except InputError as error:
            return failed(str(error))
        give_reason(route, None)  # It could not leave a worker without being looked for.
        return route

    def why_not(self, query: Any) -> list[str]:
        """For a query that is proven infeasible."""
        call = self._call(query)
        question = call.question()
        return [] if question is None else call.why_not(question, call.limits.seconds_left())

    def _call(self, query: Any, **limits: Any) -> Call[RouteQuestion, Route]:
        if not isinstance(query, Mapping):
            raise InputError(f"A query must be a dict of arguments, not {query!r}.")
        _require_known(query)
        options = {"kind": "path"} | self.shared | limits | _filled(query)
        for end in ("source", "target"):
            if options.get(end) is None:
                raise InputError(f"The query has no {end}.")
        return Call(_QUIET, graph=self.graph, **options)


def failed(message: str) -> Route:
    return Route(Status.UNKNOWN, error=message)


def _filled(query: Mapping[str, Any]) -> dict[str, Any]:
    """An empty cell of a data frame leaves its argument unsaid. None overrides a shared one."""
    return {
        name: value
        for name, value in query.items()
        if not is_missing(value) or (value is None and name not in ("kind", "method", "rules"))
    }


def _require_known(arguments: Mapping[str, Any]) -> None:
    for name in arguments:
        if name not in _ARGUMENTS:
            raise InputError(f"There is no argument {name!r}.{suggestion(name, _ARGUMENTS)}")
