from collections.abc import Callable
from typing import TypeAlias, final, type_check_only

import numpy as np
from numpy.typing import NDArray

_Array: TypeAlias = NDArray[np.int64]

DEAREST: int

@type_check_only
class _NanobindType(type): ...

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
    ) -> None: ...
    def repair(self, work: int, poll: Callable[[], bool]) -> None: ...
    def improve(self, work: int, poll: Callable[[], bool]) -> None: ...
    def offer(self, order: _Array) -> bool: ...
    def best(self) -> list[int]: ...
