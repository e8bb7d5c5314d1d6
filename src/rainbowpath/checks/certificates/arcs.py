"""The arcs that a rival could take. Each method says why no rival takes those that it drops.

A *place* is a node in one leg of the route, and an *arc* is an edge that is taken between places.
A leg ends at the first visit to its waypoint, so each route is one walk from `start` to `goal`.

Without a history, a rule says that no `r + 1` steps in a row have a color more than `at_most`
times. That reads the same in both directions, so a backward proof just turns the arcs round.
"""

import math

import numpy as np

from rainbowpath.checks.certificates.arrays import FOREVER, Array, Refused, distances, starts_of
from rainbowpath.checks.certificates.colors import Occurrences, Palette
from rainbowpath.model.query import Query
from rainbowpath.runtime.pacing import heed_limits

_MOST_ARCS = 2**28


class Arcs:
    """`tails`, `heads` and `edges` have an entry for each arc."""

    def __init__(self, query: Query) -> None:
        graph, self._query = query.graph, query
        self.nodes, self.stops = len(graph.nodes), [query.source, *query.via, query.target]
        legs = len(self.stops) - 1
        if legs * (self.nodes + len(graph.tails)) > _MOST_ARCS:
            raise Refused("There are too many waypoints for a graph of this size.")
        self.places = legs * self.nodes
        self.start, self.goal = query.source, self.places - self.nodes + query.target
        tails, heads = graph.tails.astype(np.int64), graph.heads.astype(np.int64)
        edges = np.arange(len(tails))
        if not graph.directed:
            tails, heads, edges = (
                np.append(tails, heads),
                np.append(heads, tails),
                np.tile(edges, 2),
            )
        leg = np.repeat(np.arange(legs), len(edges))
        tails, heads, self.edges = np.tile(tails, legs), np.tile(heads, legs), np.tile(edges, legs)
        self._leg_ends = np.array(self.stops[1:])
        ends_leg = (heads == self._leg_ends[leg]) & (leg + 1 < legs)
        self.tails, self.heads = tails + self.nodes * leg, heads + self.nodes * (leg + ends_leg)
        self._keep(~np.isin(tails, list(query.avoid)) & ~np.isin(heads, list(query.avoid)))

    def _keep(self, kept: Array) -> None:
        heed_limits()
        self.tails, self.heads, self.edges = self.tails[kept], self.heads[kept], self.edges[kept]

    def from_start(self, weights: Array, far: int) -> Array:
        return distances(self.places, self.start, self.tails, self.heads, weights, far)

    def to_goal(self, weights: Array, far: int) -> Array:
        return distances(self.places, self.goal, self.heads, self.tails, weights, far)

    def hops_to_goal(self) -> Array:
        return self.to_goal(np.ones_like(self.edges), FOREVER)

    def drop_clashes(self, palette: Palette) -> None:
        """The two ends share a color that may not come twice in a row."""
        clash, own = np.zeros(len(self.edges), dtype=bool), palette.on_nodes
        for arcs, at in own.of(self.tails % self.nodes):
            shared = own.life(self.heads[arcs] % self.nodes, own.colors[at], 1) > 0
            clash[arcs[shared & (palette.at_most[own.colors[at]] == 1)]] = True
        self._keep(~clash)

    def drop_returns(self) -> None:
        """A path is at each of its stops only once: when the leg that ends there is over."""
        leg, tails = np.divmod(self.tails, self.nodes)
        heads, ends = self.heads % self.nodes, self._leg_ends[leg]
        self._keep((tails != ends) & ((heads == ends) | ~np.isin(heads, self.stops)))

    def drop_dear(self, weights: Array, most: int) -> None:
        """Even without rules, each route through the arc costs more than `most`."""
        own = weights[self.edges]
        if (own >= 0).all():
            before, after = self.from_start(own, most + 1), self.to_goal(own, most + 1)
            self._keep(before[self.tails] + own + after[self.heads] <= most)

    def drop_long(self, limit: int) -> None:
        """Even without rules, each route through the arc has more than `limit` edges."""
        before = self.from_start(np.ones_like(self.edges), FOREVER)
        self._keep(before[self.tails] + 1 + self.hops_to_goal()[self.heads] <= limit)

    def finish(self, palette: Palette, backward: bool) -> tuple[Array, Occurrences]:
        """Where each place's arcs begin, and each arc's colors: its edge's and its head's."""
        if backward:
            self.tails, self.heads = self.heads, self.tails
            self.start, self.goal = self.goal, self.start
        self._keep(np.argsort(self.tails, kind="stable"))
        parts = [np.zeros((2, 0), dtype=np.int64)]
        for own, rows in (
            (palette.on_edges, self.edges),
            (palette.on_nodes, self.heads % self.nodes),
        ):
            parts += [np.stack([arcs, own.colors[at]]) for arcs, at in own.of(rows)]
        arcs, colors = np.concatenate(parts, axis=1)
        found = Occurrences(len(self.edges), arcs, colors, palette.r[colors])
        return starts_of(self.tails, self.places), found

    def longest(self, palette: Palette, colors: Occurrences) -> float:
        """No valid route on these arcs has more edges.

        A path enters no node twice. And if each arc has a color, any `supply + 1` steps in a row
        have one too often, unless its `r` is shorter than they are.
        """
        most = len(_distinct(self.heads % self.nodes)) if self._query.is_path else math.inf
        ruled = colors.colors >= self.nodes
        used = _distinct(colors.colors[ruled])
        supply = int(palette.at_most[used].sum())
        all_colored = len(_distinct(colors.owners[ruled])) == len(self.edges)
        return min(most, supply) if all_colored and (palette.r[used] > supply).all() else most


def _distinct(numbers: Array) -> Array:
    return np.flatnonzero(np.bincount(numbers))
