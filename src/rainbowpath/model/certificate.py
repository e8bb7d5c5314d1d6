"""What a certificate holds. It names nodes and colors by the users' ids, never by position."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from numpy.typing import NDArray

from rainbowpath.model.rule import Rule

Color = tuple[int | None, Hashable]
"""A rule's index and one of its colors. Or None and a node, which a path may not repeat."""


@dataclass(frozen=True)
class Claim:
    """A query and its answer. Without a `cost`, the answer is that there is no route."""

    is_path: bool
    source: Hashable
    target: Hashable
    via: Sequence[Hashable]
    avoid: Sequence[Hashable]
    rules: tuple[Rule, ...]
    weight: Hashable | None
    limit: Mapping[str, int]
    """At most one of `max_length`, `length` and `max_detour`."""
    cost: int | None
    nodes: Sequence[Hashable]
    edges: Sequence[tuple[int, Sequence[Color]]]
    """The weight and the colors of each. Keys would depend on the order of parallel edges."""


@dataclass(frozen=True)
class Evidence:
    """Labels that leave no room for a better route. docs/certificates.md explains each field."""

    backward: bool
    layered: bool
    nodes: Sequence[Hashable]
    palette: Sequence[Color]
    scale: int
    prices: Sequence[Sequence[int]]
    # By entry of `nodes`.
    legs: NDArray[Any]
    # By label.
    places: NDArray[Any]
    costs: NDArray[Any]
    lengths: NDArray[Any]
    sizes: NDArray[Any]
    # By occurrence.
    colors: NDArray[Any]
    lives: NDArray[Any]
    # By link.
    parents: NDArray[Any]
    hosts: NDArray[Any]


ARRAYS = ("legs", "places", "costs", "lengths", "sizes", "colors", "lives", "parents", "hosts")


@dataclass(frozen=True)
class Certificate:
    claim: Claim
    evidence: Evidence
