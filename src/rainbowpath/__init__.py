"""Best routes and sequences in which no color comes back too soon, with proof."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from rainbowpath import theory
    from rainbowpath.base.errors import InputError, InputWarning
    from rainbowpath.batch import BatchProgress, solve_many
    from rainbowpath.checks.plans import check_plan
    from rainbowpath.checks.routes import check
    from rainbowpath.formats.graphs import read_graph
    from rainbowpath.journeys import best_journey
    from rainbowpath.model.graph import Graph
    from rainbowpath.model.quota import Quota
    from rainbowpath.model.rule import Rule
    from rainbowpath.networks import disjoint_paths, separator, steiner_tree
    from rainbowpath.orders import arrange
    from rainbowpath.plans import plan
    from rainbowpath.plans.fields import plan_fields
    from rainbowpath.plots import plot
    from rainbowpath.results.explanation import Explanation
    from rainbowpath.results.farms import Farm
    from rainbowpath.results.journeys import Journey
    from rainbowpath.results.networks import DisjointPaths, Separator, SteinerTree
    from rainbowpath.results.plans import Plan
    from rainbowpath.results.result import Result
    from rainbowpath.results.routes import Route
    from rainbowpath.results.status import Status
    from rainbowpath.results.tours import Tour
    from rainbowpath.results.track import Violation
    from rainbowpath.results.verdict import Verdict
    from rainbowpath.routes import (
        explain,
        shortest_path,
        shortest_paths,
        shortest_walk,
        shortest_walks,
    )
    from rainbowpath.routes.certificates import verify
    from rainbowpath.runtime.limits import Progress
    from rainbowpath.tours import best_tour

__version__ = "0.1.0"

__all__ = [
    "BatchProgress",
    "DisjointPaths",
    "Explanation",
    "Farm",
    "Graph",
    "InputError",
    "InputWarning",
    "Journey",
    "Plan",
    "Progress",
    "Quota",
    "Result",
    "Route",
    "Rule",
    "Separator",
    "Status",
    "SteinerTree",
    "Tour",
    "Verdict",
    "Violation",
    "arrange",
    "best_journey",
    "best_tour",
    "check",
    "check_plan",
    "disjoint_paths",
    "explain",
    "plan",
    "plan_fields",
    "plot",
    "read_graph",
    "separator",
    "shortest_path",
    "shortest_paths",
    "shortest_walk",
    "shortest_walks",
    "solve_many",
    "steiner_tree",
    "theory",
    "verify",
]

# Names are imported on first use, so that a command loads only what it needs.
_HOMES = {
    "orders": ("arrange",),
    "batch": ("BatchProgress", "solve_many"),
    "routes.certificates": ("verify",),
    "formats.graphs": ("read_graph",),
    "checks.plans": ("check_plan",),
    "checks.routes": ("check",),
    "base.errors": ("InputError", "InputWarning"),
    "model.graph": ("Graph",),
    "results.explanation": ("Explanation",),
    "results.farms": ("Farm",),
    "results.journeys": ("Journey",),
    "results.networks": ("DisjointPaths", "Separator", "SteinerTree"),
    "results.result": ("Result",),
    "results.tours": ("Tour",),
    "results.track": ("Violation",),
    "results.verdict": ("Verdict",),
    "runtime.limits": ("Progress",),
    "results.plans": ("Plan",),
    "results.routes": ("Route",),
    "results.status": ("Status",),
    "model.rule": ("Rule",),
    "networks": ("disjoint_paths", "separator", "steiner_tree"),
    "plans": ("plan",),
    "plans.fields": ("plan_fields",),
    "model.quota": ("Quota",),
    "plots": ("plot",),
    "routes": ("explain", "shortest_path", "shortest_paths", "shortest_walk", "shortest_walks"),
    "journeys": ("best_journey",),
    "tours": ("best_tour",),
}

if not TYPE_CHECKING:  # A type checker should still see a misspelt name.

    def __getattr__(name: str) -> Any:
        if name == "theory":
            return import_module("rainbowpath.theory")
        for home, names in _HOMES.items():
            if name in names:
                globals()[name] = getattr(import_module(f"rainbowpath.{home}"), name)
                return globals()[name]
        raise AttributeError(f"module 'rainbowpath' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
