"""The colors of the graph as numbers, and the occurrences that labels, nodes and arcs have.

A path is a walk under one more rule: each node is a color of its own, with an endless `r`.
"""

from collections.abc import Hashable, Iterable, Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from rainbowpath.checks.certificates.arrays import FOREVER, Array, ranges, starts_of
from rainbowpath.model.certificate import Color
from rainbowpath.model.graph import GraphData
from rainbowpath.model.query import Query
from rainbowpath.model.rule import Rule, r_of, restricts
from rainbowpath.runtime.pacing import paced
from rainbowpath.tables.cells import colors_of

UNKNOWN = -1


class Names:
    """A file's ids and colors are text, so what one graph calls 7, another may call '7'.

    No match can make a verdict false: it names the nodes that were found, and colors are matched
    only for the evidence.
    """

    def __init__(self, numbers: Mapping[Hashable, int]) -> None:
        self._exact = numbers
        self._by_text = {str(name): at for name, at in numbers.items() if type(name) is not str}

    def __getitem__(self, name: Hashable) -> int:
        if name in self._exact:
            return self._exact[name]
        return self._exact.get(str(name), self._by_text.get(str(name), UNKNOWN))


class Occurrences:
    """Each has an owner, a color and a *life*: it counts against that many further steps.

    Of an owner's occurrences of one color, the one with the most life has *rank* 1.
    """

    def __init__(self, count: int, owners: Array, colors: Array, lives: Array) -> None:
        keys = owners << 32 | colors
        order = np.lexsort((-lives, keys))
        self.owners, self.colors, self.lives = owners[order], colors[order], lives[order]
        self.starts = starts_of(self.owners, count)
        self._keys, self._lives = np.append(keys[order], 2**63 - 1), np.append(self.lives, 0)
        self.ranks = np.arange(1, len(keys) + 1) - self._keys.searchsorted(self._keys[:-1])

    def of(self, owners: Array) -> Iterator[tuple[Array, Array]]:
        """Each index into `owners`, with each of that owner's occurrences."""
        return ranges(self.starts[owners], self.starts[owners + 1])

    def colors_of(self, owner: int) -> set[int]:
        return set(self.colors[self.starts[owner] : self.starts[owner + 1]].tolist())

    def life(self, owners: Array, colors: Array, ranks: Array | int) -> Array:
        """That of the occurrence with this rank, or 0 if there is none."""
        keys = owners << 32 | colors
        at = np.minimum(self._keys.searchsorted(keys) + ranks - 1, len(self.lives))
        return np.where(self._keys[at] == keys, self._lives[at], 0)


class Past(NamedTuple):
    """An occurrence in a history. The last entry has age 1, and a color's latest has rank 1."""

    color: int
    age: int
    rank: int
    on_edges: bool


class Palette:
    """Node `i` is color `i`, and the colors that rules restrict follow.

    An `r` beyond FOREVER is cut, and a color with such an `at_most` is free. Both only allow more.
    """

    def __init__(self, graph: GraphData, rules: Iterable[Rule], is_path: bool) -> None:
        nodes = len(graph.nodes)
        self._numbers: dict[int, dict[Hashable, int]] = {}
        r, at_most = [FOREVER - 1] * nodes, [1] * nodes
        pairs = {"nodes": [(node, node) for node in paced(range(nodes * is_path))], "edges": []}
        for index, rule in enumerate(rules):
            numbers = self._numbers[index] = {}
            for row, cell in enumerate(paced(graph.table_of(rule).column(rule.color))):
                for color in colors_of(cell):
                    if color not in numbers:
                        if not restricts(rule, color) or rule.at_most >= FOREVER - 1:
                            continue
                        numbers[color] = len(r)
                        r.append(min(r_of(rule, color), FOREVER - 1))
                        at_most.append(rule.at_most)
                    pairs[rule.on].append((row, numbers[color]))
        self.r, self.at_most = np.array(r), np.array(at_most)
        self.on_nodes = self._occurrences(nodes, pairs["nodes"])
        self.on_edges = self._occurrences(len(graph.tails), pairs["edges"])
        self._names = {index: Names(numbers) for index, numbers in self._numbers.items()}

    def _occurrences(self, count: int, pairs: list[tuple[int, int]]) -> Occurrences:
        rows, colors = np.array(pairs, dtype=np.int64).reshape(-1, 2).T
        return Occurrences(count, rows, colors, self.r[colors])

    def numbers_of(self, colors: Iterable[Color], positions: Names) -> Array:
        names = {None: positions} | self._names
        numbers = [names[rule][color] if rule in names else UNKNOWN for rule, color in colors]
        return np.array(numbers, dtype=np.int64)

    def history(self, rules: Iterable[Rule]) -> list[Past]:
        """Only a color's `at_most` latest can block a step. Without the others, the history itself
        obeys the rules, so a route is valid just if the history and the route together do."""
        found, ranks = [], dict[int, int]()
        for index, rule in enumerate(rules):
            for age, value in enumerate(reversed(tuple(rule.history)), 1):
                for color in map(self._numbers[index].get, colors_of(value)):
                    if color is not None and age <= self.r[color]:
                        ranks[color] = ranks.get(color, 0) + 1
                        found.append(Past(color, age, ranks[color], rule.on == "edges"))
        return [past for past in found if past.rank <= self.at_most[past.color]]


def palette_of(query: Query) -> Palette:
    rules = tuple(replace(rule, history=()) for rule in query.rules)
    key = "checker's palette", rules, query.is_path
    return query.graph.prepared(key, lambda: Palette(query.graph, rules, query.is_path))
