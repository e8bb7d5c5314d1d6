"""The flat problem: arcs with a weight and a set of colors, and one question about them."""

import threading
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, cast

import numpy as np
from numpy.typing import NDArray

from rainbowpath.base.numbers import Number, Numbers
from rainbowpath.engines import _search
from rainbowpath.engines.colors import Coloring

Ints = NDArray[np.int32]
NO_ORIGIN = -1  # An arc that stands for no edge or item has this origin.
Ages = Sequence[tuple[int, int]]
"""Colors, each with the time on its clock since it occurred."""


@dataclass(eq=False)
class Flat:
    """Nodes and arcs are numbered from 0. All arrays but `names` have an entry for each arc."""

    nodes: int
    tails: Ints
    heads: Ints
    weights: Numbers
    sets: Ints
    """An arc's own colors, with those of its head."""
    back_sets: Ints
    """An arc's own colors, with those of its tail: what a backward search meets."""
    origins: Ints
    """The edge or item that an arc stands for."""
    coloring: Coloring
    names: Ints = field(default_factory=lambda: np.zeros(0, dtype=np.int32))
    """For each node, the node that it is a copy of. Empty if there are no copies."""
    _network: _search.Network | None = field(default=None, init=False)
    _lock: threading.Lock = field(default_factory=threading.Lock, init=False)

    def __post_init__(self) -> None:
        self.weights = self.coloring.costs_like(self.weights)

    def network(self, check: Callable[[], None]) -> _search.Network:
        """The compiled form. While it is built, `check` is called, and may raise."""
        with self._lock:
            if self._network is None:
                coloring = self.coloring
                self._network = _search.Network(
                    nodes=self.nodes,
                    tails=self.tails,
                    heads=self.heads,
                    weights=self.weights,
                    sets=self.sets,
                    back_sets=self.back_sets,
                    names=self.names,
                    r=coloring.r,
                    at_most=coloring.at_most,
                    set_colors=coloring.sets,
                    rests=coloring.rests,
                    clocks=coloring.clocks,
                    penalties=cast(Numbers, np.array(coloring.penalties, self.weights.dtype)),
                    spans=coloring.spans(),
                    probed=coloring.probed,
                    check=check,
                )
            return self._network

    @cached_property
    def weight_range(self) -> tuple[Number, Number]:
        return self.weights.min(initial=0).item(), self.weights.max(initial=0).item()

    def copy_of(
        self, arcs: NDArray[Any], nodes: int, tails: NDArray[Any], heads: NDArray[Any]
    ) -> "Flat":
        """A problem with copies of these arcs, between other nodes, which have no names yet."""
        kept = (array[arcs] for array in (self.weights, self.sets, self.back_sets, self.origins))
        weights, sets, back_sets, origins = kept
        ends = tails.astype(np.int32), heads.astype(np.int32)
        return Flat(nodes, *ends, weights, sets, back_sets, origins, self.coloring)

    def with_arcs(
        self,
        nodes: int,
        tails: NDArray[Any],
        heads: NDArray[Any],
        back_sets: NDArray[Any] | int = 0,
    ) -> "Flat":
        """A problem with more nodes, and more arcs that are free and stand for nothing."""
        old = self.tails, self.heads, self.weights, self.sets, self.back_sets, self.origins
        columns: list[Any] = [
            np.concatenate([column, np.broadcast_to(new, len(tails))], dtype=column.dtype)
            for column, new in zip(old, (tails, heads, 0, 0, back_sets, NO_ORIGIN), strict=True)
        ]
        tails, heads, weights, sets, back_sets, origins = columns
        names = np.append(self.node_names(), np.arange(self.nodes, nodes, dtype=np.int32))
        return Flat(nodes, tails, heads, weights, sets, back_sets, origins, self.coloring, names)

    def node_names(self) -> Ints:
        return self.names if len(self.names) else np.arange(self.nodes, dtype=np.int32)

    def origins_of(self, arcs: Sequence[int]) -> list[int]:
        return [origin for origin in map(self.origins.item, arcs) if origin != NO_ORIGIN]

    def arcs_from(self, node: int) -> NDArray[np.intp]:
        order, starts = self._by_tail
        return order[starts[node] : starts[node + 1]]

    @cached_property
    def _by_tail(self) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
        order = np.argsort(self.tails, kind="stable")
        return order, self.tails[order].searchsorted(np.arange(self.nodes + 1))


@dataclass(frozen=True)
class Task:
    """Find the cheapest route. The comments in kernel/search/query.hpp say more on each field."""

    flat: Flat
    source: int
    target: int
    is_path: bool = False
    most_length: int | None = None
    exact: bool = False
    opening: Ages = ()
    back_opening: Ages = ()
    history: Ages = ()
    longest: int | None = None
    """No route that obeys the colors is longer, whatever the limit."""
    lazy_from: int | None = None
    two_suffice: bool = False
    via: Sequence[int] = ()
    """Only the search for one route knows these. For all else they are unrolled."""
    via_colors: Sequence[Sequence[int]] = ()
    least_costs: Sequence[Number] = ()
    expected_labels: int = 0
    source_name: int | None = None
    sweeps: bool = True
    backward: bool = True
    evidence: bool = False

    def arcs_by_step(self) -> Iterator[NDArray[np.intp]]:
        """For each step of an exact length, the arcs that can be reached by then."""
        nodes = np.array([self.source])
        for _ in range(self.most_length or 0):
            arcs = np.flatnonzero(np.isin(self.flat.tails, nodes))
            nodes = self.flat.heads[arcs]
            yield arcs
