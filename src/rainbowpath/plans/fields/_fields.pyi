from collections.abc import Callable, Sequence
from typing import final, type_check_only

FORBIDDEN: int

@type_check_only
class _NanobindType(type): ...

@final
class Schedule(metaclass=_NanobindType):
    def __init__(self, moves: int, hot: float, cold: float, target: float, seed: int) -> None: ...

@final
class Farm(metaclass=_NanobindType):
    def __init__(
        self,
        periods: int,
        groups: int,
        cyclic: bool,
        items: Sequence[tuple[int, int, Sequence[int], Sequence[int]]],
        transitions: Sequence[int],
        colors: Sequence[tuple[int, int, int, bool]],
        kinds: Sequence[tuple[Sequence[int], int, int, Sequence[Sequence[int]]]],
        fields: Sequence[tuple[int, int]],
        quotas: Sequence[tuple[int, int]],
    ) -> None: ...
    def worths(self, kinds: Sequence[int], plans: Sequence[Sequence[int]]) -> list[int]: ...
    def anneal(
        self,
        plans: Sequence[Sequence[int]],
        menus: Sequence[Sequence[Sequence[int]]],
        fines: Sequence[float],
        schedule: Schedule,
        poll: Callable[[], bool],
    ) -> list[list[int]] | None: ...
    def improve(
        self,
        plans: Sequence[Sequence[int]],
        prices: Sequence[float],
        schedule: Schedule,
        poll: Callable[[], bool],
    ) -> list[list[int]]: ...
