"""The algorithms and constructions of *Locally Rainbow Paths*, in the paper's own notation."""

from rainbowpath.theory.constructions.hitting_set import (
    hitting_set_instance,
    random_hitting_set_instance,
)
from rainbowpath.theory.constructions.sat import sat_instance

__all__ = [
    "hitting_set_instance",
    "random_hitting_set_instance",
    "sat_instance",
]
