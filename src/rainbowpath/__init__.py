"""Best routes and sequences in which no color comes back too soon, with proof."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from rainbowpath import theory
    from rainbowpath.base.errors import InputError, InputWarning
    from rainbowpath.batch import solve_many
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
    from rainbowpath.results.plans import Plan
    from rainbowpath.results.routes import Route
    from rainbowpath.results.status import Status
    from rainbowpath.routes import shortest_path, shortest_paths, shortest_walk, shortest_walks
    from rainbowpath.routes.certificates import verify
    from rainbowpath.routes.explaining import explain
    from rainbowpath.tours import best_tour

__version__ = "0.1.0"

__all__ = [
    "Graph",
    "InputError",
    "InputWarning",
    "Plan",
    "Quota",
    "Route",
    "Rule",
    "Status",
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
    "batch": ("solve_many",),
    "routes.certificates": ("verify",),
    "routes.explaining": ("explain",),
    "formats.graphs": ("read_graph",),
    "checks.plans": ("check_plan",),
    "checks.routes": ("check",),
    "base.errors": ("InputError", "InputWarning"),
    "model.graph": ("Graph",),
    "results.plans": ("Plan",),
    "results.routes": ("Route",),
    "results.status": ("Status",),
    "model.rule": ("Rule",),
    "networks": ("disjoint_paths", "separator", "steiner_tree"),
    "plans": ("plan",),
    "plans.fields": ("plan_fields",),
    "model.quota": ("Quota",),
    "plots": ("plot",),
    "routes": ("shortest_path", "shortest_paths", "shortest_walk", "shortest_walks"),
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
