"""Best routes and sequences in which no color comes back too soon, with proof."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from rainbowpath import theory
    from rainbowpath.arranging import arrange
    from rainbowpath.batch import solve_many
    from rainbowpath.explaining import explain
    from rainbowpath.formats.graphs import read_graph
    from rainbowpath.model.checker import check
    from rainbowpath.model.errors import InputError, InputWarning
    from rainbowpath.model.graph import Graph
    from rainbowpath.model.results import Plan, Route, Status
    from rainbowpath.model.rule import Rule
    from rainbowpath.planning import plan
    from rainbowpath.plots import plot
    from rainbowpath.routes import shortest_path, shortest_paths, shortest_walk, shortest_walks

__version__ = "0.1.0"

__all__ = [
    "Graph",
    "InputError",
    "InputWarning",
    "Plan",
    "Route",
    "Rule",
    "Status",
    "arrange",
    "check",
    "explain",
    "plan",
    "plot",
    "read_graph",
    "shortest_path",
    "shortest_paths",
    "shortest_walk",
    "shortest_walks",
    "solve_many",
    "theory",
]

# Names are imported on first use, so that a command loads only what it needs.
_HOMES = {
    "arranging": ("arrange",),
    "batch": ("solve_many",),
    "explaining": ("explain",),
    "formats.graphs": ("read_graph",),
    "model.checker": ("check",),
    "model.errors": ("InputError", "InputWarning"),
    "model.graph": ("Graph",),
    "model.results": ("Plan", "Route", "Status"),
    "model.rule": ("Rule",),
    "planning": ("plan",),
    "plots": ("plot",),
    "routes": ("shortest_path", "shortest_paths", "shortest_walk", "shortest_walks"),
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
