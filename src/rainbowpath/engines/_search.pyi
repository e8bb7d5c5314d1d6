from collections.abc import Callable, Sequence
from typing import Literal, final, type_check_only

import numpy as np
from numpy.typing import NDArray

@type_check_only
class _NanobindType(type): ...

@final
class Network(metaclass=_NanobindType):
    def __init__(
        self,
        nodes: int,
        tails: NDArray[np.int32],
        heads: NDArray[np.int32],
        weights: NDArray[np.int64] | NDArray[np.float64],
        sets: NDArray[np.int32],
        back_sets: NDArray[np.int32],
        names: NDArray[np.int32],
        r: Sequence[int],
        at_most: Sequence[int],
        set_colors: Sequence[Sequence[int]],
        rests: Sequence[int],
        clocks: Sequence[int],
        penalties: NDArray[np.int64] | NDArray[np.float64],
        spans: NDArray[np.int64],
        probed: Sequence[int],
        check: Callable[[], None],
    ) -> None: ...
    @property
    def acyclic(self) -> bool: ...

@final
class Query(metaclass=_NanobindType):
    source: int
    target: int
    via: list[int]
    expected_labels: int
    least_costs: list[int | float]
    is_path: bool
    source_name: int
    sweeps: bool
    backward: bool
    evidence: bool
    most_length: int
    exact: bool
    opening: list[tuple[int, int]]
    back_opening: list[tuple[int, int]]
    history: list[tuple[int, int]]
    horizon: int
    lazy_from: int
    two_suffice: bool
    def __init__(self) -> None: ...

@final
class Tuning(metaclass=_NanobindType):
    forward: bool
    backward: bool
    sweep: bool
    dive: bool
    parking: bool
    pairs: bool
    suffixes: bool
    guides: bool
    prices: bool
    most_scanned: int
    first_width: int
    head_start: int
    guide_after: int
    poll_always: bool
    def __init__(self) -> None: ...

@final
class Evidence(metaclass=_NanobindType):
    def __init__(self, *args: object, **kwargs: object) -> None: ...  # Only a search makes one.
    @property
    def backward(self) -> bool: ...
    @property
    def layered(self) -> bool: ...
    @property
    def nodes(self) -> NDArray[np.uint32]: ...
    @property
    def palette(self) -> NDArray[np.uint32]: ...
    @property
    def places(self) -> NDArray[np.uint32]: ...
    @property
    def lengths(self) -> NDArray[np.uint32]: ...
    @property
    def sizes(self) -> NDArray[np.uint32]: ...
    @property
    def costs(self) -> NDArray[np.int64]: ...
    @property
    def colors(self) -> NDArray[np.uint32]: ...
    @property
    def lives(self) -> NDArray[np.uint32]: ...
    @property
    def parents(self) -> NDArray[np.uint32]: ...
    @property
    def hosts(self) -> NDArray[np.uint32]: ...
    @property
    def priced_colors(self) -> NDArray[np.uint32]: ...
    @property
    def priced_steps(self) -> NDArray[np.uint32]: ...
    @property
    def prices(self) -> NDArray[np.float64]: ...

@final
class Search(metaclass=_NanobindType):
    def __init__(self, network: Network, query: Query, tuning: Tuning, memory: int) -> None: ...
    def use_threads(self, count: int) -> None: ...
    def run(
        self, ceiling: float | None, patience: int, poll: Callable[[], bool]
    ) -> Literal["proven", "paused", "stopped", "memory", "overflow"]: ...
    @property
    def route(self) -> list[int] | None: ...
    @property
    def cost(self) -> int | float | None: ...
    @property
    def bound(self) -> int | float | None: ...
    @property
    def evidence(self) -> Evidence | None: ...
    @property
    def labels(self) -> int: ...
    @property
    def rounds(self) -> int: ...
    @property
    def engine(self) -> str: ...
    @property
    def peak_bytes(self) -> int: ...
    @property
    def repeats_forbidden(self) -> int: ...
