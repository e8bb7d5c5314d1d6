"""The kernel's local search, fed from the problem."""

from collections.abc import Iterable, Sequence
from itertools import chain

import numpy as np

from rainbowpath.orders import _ordering
from rainbowpath.orders.problem import Arcs, Integers, Problem

_SEED = 1
_SAMPLE = 20_000
_BITS_OF_CHEAP_ARC = 16


def memory_needed(problem: Problem) -> int:
    """A generous estimate, in bytes, for the search and the arrays that feed it."""
    occurrences = sum(color.items for color in problem.colors)
    arcs = 0 if problem.arcs is None else len(problem.arcs)
    kinds_and_colors = len(problem.counts) + len(problem.colors)
    return 120 * problem.length + 32 * occurrences + 250 * kinds_and_colors + 200 * arcs


def local_search(problem: Problem, arcs: Arcs | None) -> _ordering.Search:
    """The problem's colors must all bind, and no arc may cost less than 0."""
    return _ordering.Search(
        integers(problem.counts),
        *_end_to_end(problem.colors_of),
        integers(color.window for color in problem.colors),
        integers(color.at_most for color in problem.colors),
        *_end_to_end([color.past for color in problem.colors]),
        problem.cyclic,
        None if arcs is None else _rows(arcs, len(problem.counts)),
        _SEED,
    )


def integers(values: Iterable[int]) -> Integers:
    return np.fromiter(values, np.int64)


def _end_to_end(lists: Sequence[Sequence[int]]) -> tuple[Integers, Integers]:
    return integers(map(len, lists)), integers(chain.from_iterable(lists))


def _rows(arcs: Arcs, kinds: int) -> Integers:
    """Costs beyond the kernel's range are scaled so that the cheap ones stay apart, and cut off."""
    costs, largest = arcs.costs, int(arcs.costs.max())
    if largest > _ordering.DEAREST:
        positive = costs[costs > 0]
        stride = 1 + len(positive) // _SAMPLE
        cheap = int(sorted(positive[::stride].tolist())[: 1 + kinds // stride][-1])
        needed = (largest // _ordering.DEAREST).bit_length()
        shift = min(needed, max(0, cheap.bit_length() - _BITS_OF_CHEAP_ARC))
        costs = np.minimum(-(-costs >> shift), _ordering.DEAREST)
    return np.column_stack([arcs.tails, arcs.heads, costs.astype(np.int64)])
