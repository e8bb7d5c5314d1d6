"""The one home of CP-SAT: loading it, its limits, and exact numbers.

OR-Tools takes about a second to load. Call `load` before importing anything that needs it.
"""

from collections.abc import Callable
from importlib import import_module
from typing import Any

from rainbowpath.runtime.limits import POLL_SECONDS

_SOLVER = "rainbowpath.engines.cpsat.solver"
_loaded: dict[str, Any] = {}


def load(check: Callable[[], None]) -> None:
    """Import CP-SAT while `check`, which may raise, is called."""
    imported(_SOLVER, check)


def imported(module: str, check: Callable[[], None]) -> Any:
    """A module that needs OR-Tools.

    It is imported on another thread, so that the limits hold meanwhile. Nor can Ctrl-C reach it
    there, which the compiled modules would turn into an ImportError.
    """
    if module not in _loaded:
        check()
        from concurrent.futures import ThreadPoolExecutor, wait

        pool = ThreadPoolExecutor(1)
        loading = pool.submit(import_module, module)
        pool.shutdown(wait=False)
        while not wait([loading], POLL_SECONDS).done:
            check()
        _loaded[module] = loading.result()
    return _loaded[module]
