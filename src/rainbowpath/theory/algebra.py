"""Representative families by linear algebra (Fomin, Lokshtanov, Panolan and Saurabh).

Give each element x the vector (1, x, x², ...) with p + q entries, over a prime field. Any p + q of
these are independent, as they form a Vandermonde matrix. So a p-set X and a q-set Y are disjoint
exactly if the determinant of all their vectors is not zero.

By Laplace's expansion, that determinant is a linear function of the p×p minors of X's vectors. If
the minors of X are a combination of those of other sets, it is therefore not zero for one of those
either. A row basis of the matrix of minors is thus a q-representative, and it has no more rows than
that matrix has columns: C(p + q, p). Nothing here is random or rounded.
"""

from collections.abc import Callable, Sequence
from functools import lru_cache
from itertools import combinations
from math import comb

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.int64]

PRIME = 2**31 - 1
"""The product of two residues fits in 64 bits."""

_BATCH = 128


def select(sets: Sequence[Sequence[int]], q: int, poll: Callable[[], object]) -> list[int]:
    """The indices of a q-representative for sets of equally many residues. Early ones win."""
    columns = comb(len(sets[0]) + q, q)
    kept: list[int] = []
    basis = np.empty((0, columns), dtype=np.int64)
    # Batches bound the memory and the time between two polls.
    for start in range(0, len(sets), _BATCH):
        poll()
        batch = np.array(sets[start : start + _BATCH], dtype=np.int64)
        rows = np.vstack([basis, minors(batch, q)])
        indices = [*kept, *range(start, start + len(batch))]
        independent = _row_basis(rows)
        kept, basis = [indices[row] for row in independent], rows[independent]
        if len(kept) == columns:
            break
    return kept


def minors(sets: Array, q: int) -> Array:
    """For each row of `sets`, the C(p + q, p) minors of its p × (p + q) Vandermonde matrix.

    A matrix and its kernel have the same minors, but for a common factor, their order and their
    signs. None of these changes which sets are independent, so the one with fewer rows is used.
    """
    p = sets.shape[1]
    return maximal_minors(vandermonde(sets, q) if p <= q else vandermonde_kernel(sets, q))


def vandermonde(sets: Array, q: int) -> Array:
    """For each set, a matrix with the row (1, x, ..., x^(p + q − 1)) for each element x."""
    count, p = sets.shape
    matrices = np.ones((count, p, p + q), dtype=np.int64)
    for power in range(1, p + q):
        matrices[:, :, power] = matrices[:, :, power - 1] * sets % PRIME
    return matrices


def vandermonde_kernel(sets: Array, q: int) -> Array:
    """For each set, the coefficients of f, z·f, ..., z^(q − 1)·f, where f(z) = ∏ (z − x)."""
    count, p = sets.shape
    f = np.zeros((count, p + 1), dtype=np.int64)
    f[:, 0] = 1
    for x in sets.T:
        f = (np.roll(f, 1, axis=1) - x[:, None] * f) % PRIME
    matrices = np.zeros((count, q, p + q), dtype=np.int64)
    for row in range(q):
        matrices[:, row, row : row + p + 1] = f
    return matrices


def maximal_minors(matrices: Array) -> Array:
    """Each matrix's determinants on all choices of columns, expanded one row at a time."""
    count, rows, width = matrices.shape
    found = np.ones((count, 1), dtype=np.int64)
    for row in range(rows):
        columns, rests = _choices(width, row + 1)
        larger = np.zeros((count, len(columns)), dtype=np.int64)
        for k in range(row + 1):
            term = matrices[:, row, columns[:, k]] * found[:, rests[:, k]] % PRIME
            larger += -term if (row + k) % 2 else term
        found = larger % PRIME
    return found


@lru_cache(maxsize=128)
def _choices(width: int, size: int) -> tuple[Array, Array]:
    """Each choice of `size` columns and, for each column in it, the index of the rest."""
    index = {rest: i for i, rest in enumerate(combinations(range(width), size - 1))}
    choices = list(combinations(range(width), size))
    rests = [[index[choice[:k] + choice[k + 1 :]] for k in range(size)] for choice in choices]
    return np.array(choices, dtype=np.int64), np.array(rests, dtype=np.int64)


def _row_basis(rows: Array) -> list[int]:
    """The rows that do not depend on earlier ones: the pivots of the transposed matrix."""
    from flint import nmod_mat

    echelon, rank = nmod_mat(rows.T.tolist(), PRIME).rref()
    pivots, column = [], 0
    for row in range(rank):
        while not int(echelon[row, column]):
            column += 1
        pivots.append(column)
    return pivots
