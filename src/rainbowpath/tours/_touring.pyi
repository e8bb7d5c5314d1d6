from collections.abc import Callable, Sequence
from typing import TypeAlias, final, type_check_only

import numpy as np
from numpy.typing import NDArray

_Ints: TypeAlias = NDArray[np.int32]
_Costs: TypeAlias = NDArray[np.int64]

@type_check_only
class _NanobindType(type): ...

@final
class PointTree(metaclass=_NanobindType):
    def __init__(self, points: NDArray[np.float64]) -> None: ...
    def fill_nearest(self, points: NDArray[np.float64], rows: _Ints) -> None: ...

@final
class Problem(metaclass=_NanobindType):
    def __init__(
        self,
        tails: _Ints,
        heads: _Ints,
        costs: _Costs,
        sets: _Ints,
        origins: _Ints,
        values: Sequence[float],
        r: Sequence[int],
        at_most: Sequence[int],
        members: Sequence[Sequence[int]],
        opening: Sequence[tuple[int, int]],
        source: int,
        target: int,
        budget: int,
    ) -> None: ...
    def anneal(
        self,
        start: Sequence[int],
        work: int,
        heat: float,
        slack: float,
        lures: int,
        shortening: bool,
        detours: bool,
        seed: int,
        poll: Callable[[], bool],
    ) -> list[int]: ...

# Of the nodes, tails, heads, costs, start and budget. stubtest takes it for no function.
budget_left: Callable[[int, _Ints, _Ints, _Costs, int, int], list[int]]
