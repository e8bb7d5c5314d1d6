"""The numbers that tune a solver. They change how long it takes, and never what it may claim."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, replace
from typing import Any, ClassVar, Self, dataclass_transform


@dataclass_transform(frozen_default=True)
class Parameters:
    """Each subclass is a frozen dataclass, whose defaults hold outside any `using` block."""

    _current: ClassVar[ContextVar[Any]]

    def __init_subclass__(cls) -> None:
        defaults = dataclass(frozen=True)(cls)()
        cls._current = ContextVar(cls.__name__, default=defaults)

    @classmethod
    def current(cls) -> Self:
        found: Self = cls._current.get()
        return found

    @classmethod
    @contextmanager
    def using(cls, **changes: Any) -> Iterator[None]:
        """Solves that start in this block, on this thread, get these values. Blocks may nest."""
        token = cls._current.set(replace(cls._current.get(), **changes))
        try:
            yield
        finally:
            cls._current.reset(token)
