"""The one home of CP-SAT: loading it, its limits, and exact numbers.

OR-Tools takes about a second to load. Call `load` before importing anything that needs it.
"""

import sys
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from importlib import import_module

POLL_SECONDS = 0.02
_SOLVER = "rainbowpath.engines.cpsat.solver"


def load(check: Callable[[], None]) -> None:
    """Import OR-Tools while `check`, which may raise, is called.

    It runs on another thread, so that the limits hold meanwhile. Nor can Ctrl-C reach it there,
    which its compiled modules would turn into an ImportError.
    """
    if hasattr(sys.modules.get(_SOLVER), "run"):
        return
    check()
    pool = ThreadPoolExecutor(1)
    loading = pool.submit(import_module, _SOLVER)
    pool.shutdown(wait=False)
    while not wait([loading], POLL_SECONDS).done:
        check()
    loading.result()
