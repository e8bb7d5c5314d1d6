"""Keep CP-SAT's presolve away from the numbers that it gets wrong.

In OR-Tools 9.15, the part that looks for constraints within other constraints loses solutions once
a linear constraint has coefficients of about 32 bits. CP-SAT then proves a false optimum, or calls
a model infeasible that is not. See https://github.com/google/or-tools/issues/5293.
"""

from typing import Any

from rainbowpath.engines.cpsat.model import Model

_LARGE = 2**30


def safe_presolve(model: Model, largest_sum: int) -> dict[str, Any]:
    """CP-SAT's parameters for a model in whose constraints no sum exceeds `largest_sum`.

    The costs count too, since `minimize` turns large ones into a constraint between its passes.
    """
    is_large = largest_sum >= _LARGE or any(abs(term.cost) >= _LARGE for term in model.terms)
    return {"presolve_inclusion_work_limit": 0} if is_large else {}
