from collections.abc import Callable
from typing import TypeAlias, final, type_check_only

import numpy as np
from numpy.typing import NDArray

_Array: TypeAlias = NDArray[np.int64]

DEAREST: int
HIGHEST_CEILING: int
LONGEST_WALK: int

@type_check_only
class _NanobindType(type): ...

@final
class Places(metaclass=_NanobindType):
    def __init__(
        self,
        firsts: _Array,
        lasts: _Array,
        demand_sizes: _Array,
        demands: _Array,
        zone_of: _Array,
        demand_at: _Array,
    ) -> None: ...
    def crowded_slots(
        self, counts: _Array, pins: list[tuple[int, int]], poll: Callable[[], bool]
    ) -> list[int] | None: ...

@final
class Extras(metaclass=_NanobindType):
    groups: list[int]
    clocks: list[int]
    spares: list[int]
    penalties: list[float]
    use_costs: list[float]
    least_earliness: list[int]
    takes: list[list[int]]
    pins: list[tuple[int, int]]
    places: Places
    unlisted: int
    def __init__(self) -> None: ...

@final
class Search(metaclass=_NanobindType):
    def __init__(
        self,
        counts: _Array,
        color_sizes: _Array,
        colors: _Array,
        windows: _Array,
        at_most: _Array,
        past_sizes: _Array,
        past: _Array,
        cyclic: bool,
        arcs: _Array | None,
        seed: int,
        extras: Extras | None = None,
    ) -> None: ...
    def repair(self, work: int, poll: Callable[[], bool]) -> None: ...
    def improve(self, work: int, poll: Callable[[], bool]) -> None: ...
    def anneal(
        self,
        work: int,
        seconds: float,
        least_joins: float,
        target: float,
        threads: int,
        poll: Callable[[], bool],
    ) -> None: ...
    def shuffle(self, poll: Callable[[], bool]) -> None: ...
    def offer(self, order: _Array) -> bool: ...
    def best(self) -> list[int]: ...

@final
class Sweep(metaclass=_NanobindType):
    def __init__(
        self,
        counts: _Array,
        kinds: _Array,
        head_sizes: _Array,
        heads: _Array,
        arcs: _Array,
        root: int,
        grain: int,
        widest: int,
        open: list[int] = ...,
    ) -> None: ...
    def run(self, ceiling: int, work: int, poll: Callable[[], bool]) -> bool: ...
    def best(self) -> list[int]: ...
    def bound(self) -> int: ...
