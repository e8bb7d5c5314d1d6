"""From a search to its certificate, and from a certificate to a verdict."""

import math
import os
from dataclasses import replace
from typing import Any

import numpy as np

from rainbowpath.base.errors import InputError
from rainbowpath.engines import _search
from rainbowpath.engines.colors import LONGEST_R
from rainbowpath.engines.flat import Task
from rainbowpath.formats.certificates import (
    RULE_PARTS,
    read_certificate,
    require_storable,
    write_certificate,
)
from rainbowpath.formats.output import check_writable
from rainbowpath.formats.sizes import within_memory
from rainbowpath.formats.text import FilePath, name_of
from rainbowpath.model.certificate import ARRAYS, Certificate, Claim, Color, Evidence
from rainbowpath.model.graph import data_of
from rainbowpath.model.query import Query
from rainbowpath.model.rule import all_r, require_parts, restricts
from rainbowpath.results.backing import backing
from rainbowpath.results.routes import Route
from rainbowpath.results.verdict import Verdict
from rainbowpath.routes.flatten import without_history
from rainbowpath.runtime.limits import Limits
from rainbowpath.tables.cells import colors_of

_SPARE = 2**16
"""The kernel's bounds have one part in this many to spare, for the rounding of the prices."""


def verify(graph: Any, certificate: FilePath, *, time_limit: float | None = None) -> Verdict:
    """Judge a certificate of `shortest_path` or `shortest_walk` against a graph.

    The result is true if the certificate holds on this graph, and `str()` of it says what is
    proven, or what fails. It has the proven `status`, `cost` and `nodes`. After `time_limit`
    seconds the check ends without a judgement, and the result's `stopped` says so.

    Raises:
        InputError: If the file cannot be read, or is damaged.

    >>> import networkx as nx, tempfile
    >>> from rainbowpath import shortest_path
    >>> G = nx.cycle_graph(5)
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     route = shortest_path(G, 0, 2, certificate=f"{folder}/proof.gz")
    ...     print(verify(G, f"{folder}/proof.gz"))
    Proven: the cheapest path from 0 to 2 costs 2 with 1 for each edge.
    Rules: none.
    Graph: 5 nodes, 5 undirected edges.
    """
    from rainbowpath.checks.certificates import judge

    limits = Limits(time_limit)
    with limits.stopping():
        data = data_of(graph)
        with within_memory(name_of(certificate)):
            return judge(data, read_certificate(certificate))
    cause = "The time limit" if limits.stopped == "time" else "Ctrl-C"
    message = f"Not checked. {cause} stopped the check, so the certificate may still hold."
    return limits.deliver(Verdict(message, stopped=limits.stopped))


def require_covered(query: Query, method: str, path: FilePath) -> None:
    """Fail before a long search, not after it."""
    name_of(path)
    if os.fspath(path) == "-":
        raise InputError("A certificate is written to a file.", remedy="Give its name, not '-'.")
    if method not in ("auto", "search"):
        raise InputError(f"method={method!r} gives no certificate.", remedy="Use method='search'.")
    require_parts(query.rules, "A certificate", RULE_PARTS)
    graph = query.graph
    if query.weight is not None and graph.weights(query.weight).dtype.kind != "i":
        raise InputError(
            f"A certificate needs integer weights, and {query.weight!r} holds floats.",
            remedy="Scale them to whole numbers, written without a decimal mark.",
        )
    graph.prepared("storable ids", lambda: require_storable(graph.nodes.ids, "node"))
    require_storable([query.weight, *(rule.color for rule in query.rules)], "attribute")
    for rule in query.rules:
        require_storable(list(rule.r) if isinstance(rule.r, dict) else [], "color")
        require_storable([color for value in rule.history for color in colors_of(value)], "color")
    check_writable(path)


def with_evidence(query: Query, task: Task) -> Task:
    """That two labels suffice is no argument that the checker knows, and parking does as well.

    Nor does it know the arcs that fill a route up to an exact length, so they must come last.
    """
    coloring = task.flat.coloring
    query.graph.prepared(
        ("storable colors", *without_history(query.rules)),
        lambda: require_storable([color for _, color in coloring.ids], "color"),
    )
    unbounded = not task.is_path and task.most_length is None and task.longest is None
    if unbounded and LONGEST_R in coloring.r:
        # The search takes such a color to never come back, though a walk could wait for it.
        r = max(r for rule in query.rules for r in all_r(rule))
        raise InputError(f"A certificate for a walk with r={r:,} needs a limit on the length.")
    is_padded = task.exact and query.length is None
    return replace(task, evidence=True, two_suffice=False, backward=not is_padded)


def write(
    path: FilePath, query: Query, route: Route, task: Task | None, found: _search.Evidence | None
) -> None:
    """Without a task, the checker sees by itself that there is no route."""
    if task is None or found is None:
        nothing = dict.fromkeys(ARRAYS, np.zeros(0, dtype=np.int64))
        evidence = Evidence(False, False, [], [], 1, [], **nothing)
    else:
        evidence = _evidence(query, task, found)
    write_certificate(path, Certificate(_claim(query, route), evidence))


def _claim(query: Query, route: Route) -> Claim:
    ids = query.graph.nodes.ids
    colors: list[list[Color]] = [[] for _ in route.edges]
    for index, (rule, track) in enumerate(zip(query.rules, backing(route).tracks, strict=False)):
        for own, names in zip(colors, track.colors if rule.on == "edges" else (), strict=False):
            own += [(index, name) for name in names if restricts(rule, name)]
    limits = {name: getattr(query, name) for name in ("max_length", "length", "max_detour")}
    return Claim(
        is_path=query.is_path,
        source=ids[query.source],
        target=ids[query.target],
        via=[ids[node] for node in query.via],
        avoid=[ids[node] for node in sorted(query.avoid)],
        rules=query.rules,
        weight=query.weight,
        limit={name: most for name, most in limits.items() if most is not None},
        cost=None if route.cost is None else int(route.cost),
        nodes=route.nodes,
        edges=list(zip(map(int, backing(route).costs), colors, strict=True)),
    )


def _evidence(query: Query, task: Task, found: _search.Evidence) -> Evidence:
    ids, coloring = query.graph.nodes.ids, task.flat.coloring
    legs, nodes = np.divmod(found.nodes, len(ids))
    # Nodes that only fill a route up lie beyond the last leg, where the checker has no place.
    ruled, real = list(coloring.ids), len(ids) * (len(query.via) + 1)

    def named(color: int) -> Color:
        node = color - len(ruled)
        return ruled[color] if node < 0 else (None, ids[node % len(ids)] if node < real else None)

    # A price that is rounded up charges no less, and refunds less than `at_most / scale` more.
    priced = found.palette[found.priced_colors].tolist()
    scale = _SPARE << sum(coloring.at_most[color] for color in priced).bit_length() if priced else 1
    prices = [math.ceil(price * scale) for price in found.prices.tolist()]
    windows = zip(found.priced_colors.tolist(), found.priced_steps.tolist(), prices, strict=True)
    return Evidence(
        backward=found.backward,
        layered=found.layered,
        nodes=list(map(ids.__getitem__, nodes.tolist())),
        palette=list(map(named, found.palette.tolist())),
        scale=scale,
        prices=list(windows),
        legs=legs,
        **{name: getattr(found, name) for name in ARRAYS if name != "legs"},
    )
