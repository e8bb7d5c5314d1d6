"""The cheapest flow between two nodes, with the prices that prove it.

OR-Tools gives no prices, and heeds no limit while it works.
"""

import heapq
from collections import defaultdict
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray


class Flow:
    """Each unit takes the cheapest way that is left, which may undo arcs of earlier ones."""

    def __init__(
        self, tails: NDArray[Any], heads: NDArray[Any], costs: list[int], room: list[int]
    ) -> None:
        self._order = np.argsort(tails, kind="stable")
        self._starts = [0, *np.bincount(tails, minlength=heads.max() + 1).cumsum().tolist()]
        self._tails, self._heads = tails.tolist(), heads.tolist()
        self._costs, self._room = costs, room
        self._entered: dict[int, list[int]] = defaultdict(list)
        """By node, an arc for each unit that comes in."""
        self._heights: dict[int, int] = defaultdict(int)
        """Potentials, with which no step that is open costs less than 0."""

    def send(self, source: int, target: int, tick: Callable[[], None]) -> bool:
        """One more unit, if there is room."""
        heights, queue = self._heights, [(0, source, 0)]
        settled: dict[int, tuple[int, int]] = {}
        while queue and target not in settled:
            tick()
            distance, node, step = heapq.heappop(queue)
            if node not in settled:
                settled[node] = distance, step
                for step, end, cost in self._steps(node):
                    if end not in settled:
                        heapq.heappush(
                            queue, (distance + cost + heights[node] - heights[end], end, step)
                        )
        if target not in settled:
            return False
        for node, (distance, _) in settled.items():
            heights[node] += distance - settled[target][0]
        node = target
        while node != source:
            node = self._take(settled[node][1])
        return True

    def prices(self) -> dict[int, int]:
        """For each arc that is in use, what one more unit of room on it would save."""
        heights = self._heights
        return {
            arc: max(0, heights[head] - heights[self._tails[arc]] - self._costs[arc])
            for head, arcs in self._entered.items()
            for arc in arcs
        }

    def _steps(self, node: int) -> list[tuple[int, int, int]]:
        """Each with its end and cost. The step `~arc` undoes an arc."""
        arcs = self._order[self._starts[node] : self._starts[node + 1]].tolist()
        onward = [(arc, self._heads[arc], self._costs[arc]) for arc in arcs if self._room[arc]]
        back = self._entered.get(node, ())
        return onward + [(~arc, self._tails[arc], -self._costs[arc]) for arc in back]

    def _take(self, step: int) -> int:
        """It returns the node where the step starts."""
        if step >= 0:
            self._room[step] -= 1
            self._entered[self._heads[step]].append(step)
            return int(self._tails[step])
        self._room[~step] += 1
        self._entered[self._heads[~step]].remove(~step)
        return int(self._heads[~step])
