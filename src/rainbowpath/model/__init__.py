"""Rules, graphs and checked questions."""

import sys
from importlib import import_module
from types import ModuleType
from typing import Any

# A pickle names the module of each class. These held classes that users have pickled.
_FORMER_MODULES = {
    "errors": ["base.errors"],
    "limits": ["runtime.limits"],
    "results": ["results.routes", "results.plans"],
    "farm": ["results.farms"],
    **{name: [f"tables.{name}"] for name in ("ids", "table")},
    **{name: [f"results.{name}"] for name in ("details", "status", "track")},
    **{name: [f"results.{name}"] for name in ("journeys", "networks", "tours")},
}


class _Former(ModuleType):
    """Finds a class where it is now, and loads nothing until a pickle asks for one."""

    def __getattr__(self, name: str) -> Any:
        homes = _FORMER_MODULES[self.__name__.rpartition(".")[2]] if name[0].isupper() else []
        for home in (import_module(f"rainbowpath.{home}") for home in homes):
            if hasattr(home, name):
                return getattr(home, name)
        raise AttributeError(f"module {self.__name__!r} has no attribute {name!r}")


sys.modules.update({f"{__name__}.{n}": _Former(f"{__name__}.{n}") for n in _FORMER_MODULES})
