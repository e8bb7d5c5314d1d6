"""The algorithms and constructions of *Locally Rainbow Paths*, in the paper's own notation.

The three algorithms themselves are methods of `shortest_walk` and `shortest_path`.
"""

from rainbowpath.theory.constructions.hitting_set import (
    hitting_set_instance,
    random_hitting_set_instance,
)
from rainbowpath.theory.constructions.sat import sat_instance
from rainbowpath.theory.families import ordered_representative, representative
from rainbowpath.theory.sequences import compatible, pi, pi_prime

__all__ = [
    "compatible",
    "hitting_set_instance",
    "ordered_representative",
    "pi",
    "pi_prime",
    "random_hitting_set_instance",
    "representative",
    "sat_instance",
]
