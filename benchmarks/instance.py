"""A benchmark graph with its queries, held apart from the library so that it can judge answers."""

import csv
import gzip
from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from pathlib import Path

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

import rainbowpath as rp

UNKNOWN = "unknown"


@dataclass(frozen=True)
class Query:
    kind: str
    source: int
    target: int
    r: int
    cost: int | str | None = UNKNOWN
    """The optimum, None if there is no route, or UNKNOWN."""


@dataclass(frozen=True)
class Answer:
    seconds: float
    proven: bool
    arcs: list[int] | None = None


@dataclass
class Instance:
    """Nodes and colors are numbers. An undirected edge is two arcs."""

    name: str
    nodes: int
    tails: list[int]
    heads: list[int]
    weights: list[int]
    colors: list[int]
    """By node or, with `on_edges`, by arc."""
    queries: list[Query]
    on_edges: bool = False

    def color_of(self, arc: int) -> int:
        return self.colors[arc if self.on_edges else self.heads[arc]]

    def first_colors(self, query: Query) -> list[int]:
        return [] if self.on_edges else [self.colors[query.source]]

    @cached_property
    def graph(self) -> rp.Graph:
        edges = {"source": self.tails, "target": self.heads, "weight": self.weights}
        nodes = {"id": range(self.nodes)}
        (edges if self.on_edges else nodes)["color"] = self.colors
        return rp.Graph.from_tables(edges, nodes)

    @cached_property
    def between(self) -> dict[tuple[int, int], list[int]]:
        arcs = defaultdict(list)
        for arc, ends in enumerate(zip(self.tails, self.heads, strict=True)):
            arcs[ends].append(arc)
        return arcs

    @cached_property
    def leaving(self) -> list[list[int]]:
        """By node, the arcs that a peer needs: no dearer twins, and none within one color."""
        leaving = [[] for _ in range(self.nodes)]
        for (tail, head), arcs in self.between.items():
            if self.on_edges or self.colors[tail] != self.colors[head]:
                dearest_first = sorted(arcs, key=lambda arc: -self.weights[arc])
                leaving[tail] += {self.color_of(arc): arc for arc in dearest_first}.values()
        return leaving

    @cached_property
    def by_slot(self) -> list[tuple[list[int], list[int], list[int]]]:
        """The head, color and weight of each node's first arc, its second, and so on."""
        slots = range(max(map(len, self.leaving)))
        rows = ([arcs[slot] if slot < len(arcs) else 0 for arcs in self.leaving] for slot in slots)
        readers = self.heads.__getitem__, self.color_of, self.weights.__getitem__
        return [tuple(list(map(read, arcs)) for read in readers) for arcs in rows]

    @cached_property
    def matrix(self) -> csr_array:
        least = {
            (tail, self.heads[arc]): self.weights[arc]
            for tail, arcs in enumerate(self.leaving)
            for arc in sorted(arcs, key=lambda arc: -self.weights[arc])
        }
        ends = np.array(list(least), dtype=np.int32).T
        return csr_array((list(least.values()), ends), (self.nodes, self.nodes), dtype=float)

    def distances_to(self, target: int) -> list[int | None]:
        return [None if d == np.inf else int(d) for d in dijkstra(self.matrix.T, indices=target)]

    def cost_of(self, query: Query, arcs: list[int] | None) -> int | None:
        """The cost of a route, which must be valid."""
        if arcs is None:
            return None
        nodes = [query.source, *(self.heads[arc] for arc in arcs)]
        colors = [*self.first_colors(query), *map(self.color_of, arcs)]
        assert list(pairwise(nodes)) == [(self.tails[arc], self.heads[arc]) for arc in arcs]
        assert nodes[-1] == query.target
        assert query.kind == "walk" or len(set(nodes)) == len(nodes)
        assert all(color not in colors[max(0, i - query.r) : i] for i, color in enumerate(colors))
        return sum(self.weights[arc] for arc in arcs)


def read_folders(data: Path) -> list[tuple[str, Path]]:
    """The name and query file of each workload. `X-queries.csv` colors edges by the column X."""
    return [
        (f"{path.parent.name}-{path.stem}".removesuffix("-queries"), path)
        for path in sorted(data.glob("*/*queries.csv"))
        if any(path.parent.glob("edges.csv*"))
    ]


def read_instance(name: str, queries: Path) -> Instance:
    """The weight is the column `weight` or `km`, and the color `color` or `country`.

    A folder whose name starts with `roads` is undirected.
    """
    edges, nodes = (read_rows(next(queries.parent.glob(f"{f}.csv*"))) for f in ("edges", "nodes"))
    if name.startswith("roads"):
        edges += [row | {"source": row["target"], "target": row["source"]} for row in edges]
    number = {row["id"]: index for index, row in enumerate(nodes)}
    edge_color = queries.stem.removesuffix("queries").rstrip("-")
    texts = [row[edge_color] for row in edges] if edge_color else []
    texts = texts or [row.get("color") or row["country"] for row in nodes]
    codes = {text: code for code, text in enumerate(dict.fromkeys(texts))}
    asked = [
        Query(row["kind"], number[row["source"]], number[row["target"]], int(row["r"]), _cost(row))
        for row in read_rows(queries)
    ]
    tails, heads = ([number[row[end]] for row in edges] for end in ("source", "target"))
    weights = [int(row.get("weight") or row.get("km") or 1) for row in edges]
    colors = [codes[text] for text in texts]
    return Instance(name, len(nodes), tails, heads, weights, colors, asked, bool(edge_color))


def _cost(row: dict[str, str]) -> int | str | None:
    text = row.get("cost") or UNKNOWN
    return UNKNOWN if text == UNKNOWN else None if text == "none" else int(text)


def read_rows(path: Path) -> list[dict[str, str]]:
    with (gzip.open if path.suffix == ".gz" else open)(path, "rt", encoding="utf-8-sig") as file:
        return list(csv.DictReader(file))
