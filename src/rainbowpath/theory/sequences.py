"""Color sequences: r-compatibility, and the two maps that turn it into disjointness."""

from collections.abc import Hashable, Iterable, Sequence
from typing import Any, TypeVar

from rainbowpath.base.arguments import in_order, is_hashable, whole_number
from rainbowpath.base.errors import InputError

C = TypeVar("C", bound=Hashable)


def compatible(before: Iterable[Hashable], after: Iterable[Hashable], r: int) -> bool:
    """Whether no color of `after` comes within `r` steps of the same color in `before`.

    If both sequences are r-rainbow, this says that one followed by the other is too.

    >>> compatible(["wheat", "beet"], ["pea", "wheat"], 2)
    True
    >>> compatible(["wheat", "beet"], ["wheat", "pea"], 2)
    False
    """
    sigma, rho, r = sequence(before, "before"), sequence(after, "after"), whole_number(r, "r")
    return not any(b in last(sigma, r - i + 1) for i, b in enumerate(rho[:r], 1))


def pi(before: Iterable[C], r: int) -> frozenset[tuple[C, int]]:
    """The map π: the pairs (color, i) such that `before` bars the color from the i-th next step.

    >>> sorted(pi(["a", "b"], 2))
    [('a', 1), ('b', 1), ('b', 2)]
    """
    return frozenset(barred(sequence(before, "before"), whole_number(r, "r")))


def pi_prime(after: Iterable[C], r: int) -> frozenset[tuple[C, int]]:
    """The map π′: the pairs (color, i) such that the i-th step of `after` has the color, i ≤ r.

    Two sequences are compatible exactly if `pi(before, r)` and `pi_prime(after, r)` are disjoint.

    >>> sorted(pi_prime(["c", "a", "b"], 2))
    [('a', 2), ('c', 1)]
    """
    rho, r = sequence(after, "after"), whole_number(r, "r")
    return frozenset((b, i) for i, b in enumerate(rho[:r], 1))


def barred(sigma: Sequence[C], r: int) -> list[tuple[C, int]]:
    """π(σ) in a fixed order, and without checks on the arguments."""
    return [(a, i) for i in range(1, r + 1) for a in last(sigma, r - i + 1)]


def last(sigma: Sequence[C], count: int) -> tuple[C, ...]:
    """The last `count` entries, or all if there are fewer."""
    return tuple(sigma[-count:]) if count else ()


def sequence(values: Any, name: str) -> tuple[Any, ...]:
    """Check a sequence of colors. Here, as on paper, "abc" is three colors."""
    entries = tuple(values if isinstance(values, str) else in_order(values, name))
    if not is_hashable(entries):
        raise InputError(f"{name} may hold text, numbers and tuples, not {values!r}.")
    return entries
