"""Judge a certificate against the users' own graph.

The claim is that a route is valid at some cost, and that there is no *rival*: a valid route that
costs less. The claim that there is no route at all is the same with each weight 0 and a cost of 1.
So it holds whatever the weights are.

This file checks the route. `arcs.py` keeps the edges that a rival could take, `bounds.py` says what
the rest of one must cost, and `labels.py` shows that there is none. Each opens with its argument.
Nothing in the evidence is believed: it only suggests what to try.
"""

import math
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import replace
from itertools import groupby, pairwise
from typing import Any

import numpy as np

from rainbowpath.base.errors import InputError, marked
from rainbowpath.base.terms import plain
from rainbowpath.checks.certificates.arcs import Arcs
from rainbowpath.checks.certificates.arrays import FOREVER, Array, Refused
from rainbowpath.checks.certificates.colors import UNKNOWN, Names, Palette, palette_of
from rainbowpath.checks.certificates.labels import rule_out_rivals
from rainbowpath.checks.certificates.verdict import proven, refused
from rainbowpath.checks.routes import route_fault
from rainbowpath.model.certificate import Certificate, Claim
from rainbowpath.model.graph import GraphData
from rainbowpath.model.query import Query
from rainbowpath.results.verdict import Verdict


def judge(graph: GraphData, certificate: Certificate) -> Verdict:
    claim = certificate.claim
    positions = graph.prepared("checker's nodes", lambda: Names(graph.nodes.positions))
    try:
        asked = _query(graph, claim, positions)
        query, palette = _without_detour(asked), palette_of(asked)
        weights, route = np.zeros(len(graph.tails), dtype=np.int64), []
        if claim.cost is not None:
            weights, route = _exact_weights(query), _known(claim.nodes, positions)
            _check_route(query, route, claim, weights, palette)
        weights = _rounded_down(weights)
        rule_out_rivals(query, palette, weights, claim.cost, certificate.evidence, positions)
    except (Refused, InputError) as fault:  # The graph may lack an attribute, for example.
        return refused(plain(marked(fault)))
    return proven(asked, claim.cost, route)


def _known(names: Iterable[Hashable], positions: Names) -> list[int]:
    found = []
    for name in names:
        if (position := positions[name]) == UNKNOWN:
            raise Refused(f"The graph has no node {name!r}.")
        found.append(position)
    return found


def _query(graph: GraphData, claim: Claim, positions: Names) -> Query:
    stops = _known([claim.source, *claim.via, claim.target], positions)
    via = tuple(node for node, _ in groupby(stops))[1:-1]
    avoid = frozenset(positions[name] for name in claim.avoid) - {UNKNOWN}
    others: dict[str, Any] = {"via": via, "avoid": avoid, **claim.limit}
    return Query(graph, stops[0], stops[-1], claim.rules, claim.weight, claim.is_path, **others)


def _without_detour(query: Query) -> Query:
    """If the target is out of reach, one limit is as good as another."""
    if query.max_detour is None:
        return query
    fewest = int(Arcs(query).hops_to_goal()[query.source]) % FOREVER
    return replace(query, max_detour=None, max_length=fewest + query.max_detour)


def _exact_weights(query: Query) -> Array:
    """As they were given. Beside a float, a large integer would else be rounded."""
    weights = query.graph.weights(query.weight)
    if weights.dtype.kind == "i":
        return weights
    return np.array(query.graph.edge_table.measured(query.weight).cells, dtype=object)


def _rounded_down(weights: Array) -> Array:
    """That makes no rival dearer."""
    return np.array(list(map(math.floor, weights)), object) if weights.dtype == object else weights


def _check_route(
    query: Query, nodes: Sequence[int], claim: Claim, weights: Array, palette: Palette
) -> None:
    """Of parallel edges with the listed weight, it takes the one most like the listed colors."""
    graph, edges = query.graph, []
    for ends, (weight, colors) in zip(pairwise(nodes), claim.edges, strict=True):
        pair = tuple(graph.nodes.ids[end] for end in ends)
        if not (parallels := graph.edges_between(*ends)):
            raise Refused(f"The route takes the edge {pair!r}, which the graph does not have.")
        if not (alike := [edge for edge in parallels if weights.item(edge) == weight]):
            raise Refused(f"The route takes an edge {pair!r} that costs {weight:,}, and none does.")
        listed = set(palette.numbers_of(colors, Names({})).tolist())
        edges.append(min(alike, key=lambda edge: len(listed ^ palette.on_edges.colors_of(edge))))
    if fault := route_fault(query, nodes, edges):
        raise Refused(f"The route is not valid: {fault.removesuffix('.')}.")
    if (total := sum(weight for weight, _ in claim.edges)) != claim.cost:
        raise Refused(f"The route costs {total:,}, not {claim.cost:,}.")
