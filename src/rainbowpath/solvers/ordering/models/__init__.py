"""The CP-SAT models. Importing them loads OR-Tools, which takes about a second."""

from rainbowpath.solvers.ordering.models.base import Model
from rainbowpath.solvers.ordering.models.circuit import Circuit
from rainbowpath.solvers.ordering.models.flow import Flow
from rainbowpath.solvers.ordering.models.objective import minimize
from rainbowpath.solvers.ordering.models.slots import Slots

__all__ = ["Circuit", "Flow", "Model", "Slots", "minimize"]
