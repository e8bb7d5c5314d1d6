"""Seeded instances of each family. All their numbers are made up."""

import random

import numpy as np
from ortools.sat.python import cp_model

import rainbowpath as rp
from benchmarks.instance import Instance, Query
from rainbowpath.model.graph import data_of


def roads(seed: int, nodes: int = 264_000, rs: tuple[int, ...] = (2, 6, 8)) -> Instance:
    """A grid that keeps 70% of its edges, which gives about the degree of a road network."""
    rng, side = np.random.default_rng(seed), round(nodes**0.5)
    grid = np.arange(side * side).reshape(side, side)
    tails = np.concatenate([grid[:, :-1].ravel(), grid[:-1].ravel()])
    heads = np.concatenate([grid[:, 1:].ravel(), grid[1:].ravel()])
    kept = rng.random(len(tails)) < 0.7
    tails, heads = tails[kept].tolist(), heads[kept].tolist()
    weights, colors = rng.integers(50, 501, len(tails)), rng.integers(0, 64, side * side)
    degrees = np.bincount(tails + heads, minlength=side * side)
    # The ends lie at the same spots on a map of any size, each on the next full crossing.
    spots = (np.random.default_rng(seed).uniform(0, 0.99, (3 * len(rs), 2, 2)) * side).astype(int)
    crossings = np.flatnonzero(degrees == 4)
    ends = crossings[crossings.searchsorted(spots[..., 0] * side + spots[..., 1])].tolist()
    queries = [Query("walk", *pair, rs[index // 3]) for index, pair in enumerate(ends)]
    both = tails + heads, heads + tails, weights.tolist() * 2
    return Instance("random roads", side * side, *both, colors.tolist(), queries)


def layers(seed: int, years: int = 30, crops: int = 42) -> Instance:
    """Each crop has a margin that varies by year, and that its predecessor raises or lowers."""
    rng = random.Random(seed)
    margins = [rng.randint(200, 1400) for _ in range(crops)]
    scores = [[rng.choice([2, 4, 6, 8, 8, 10, 10]) for _ in margins] for _ in margins]
    source, target = years * crops, years * crops + 1
    arcs = [((years - 1) * crops + crop, target, 0) for crop in range(crops)]
    for year in range(years):
        for crop, margin in enumerate(margins):
            margin *= rng.uniform(0.8, 1.2)
            for before in range(crops if year else 1):
                gain = round(margin * (1 + 0.05 * (scores[before][crop] - 8)))
                tail = (year - 1) * crops + before if year else source
                arcs.append((tail, year * crops + crop, 2000 - gain))
    colors = [*range(crops)] * years + [crops, crops + 1]
    queries = [Query("walk", source, target, r) for r in (3, 5, 8)]
    return Instance(
        "random layers", target + 1, *map(list, zip(*arcs, strict=True)), colors, queries
    )


def flights(seed: int, airports: int = 3000, countries: int = 200) -> Instance:
    """A few hubs have most of the flights, and many airports have domestic ones only."""
    rng = np.random.default_rng(seed)
    sizes = 1 / np.arange(1, countries + 1)
    colors = rng.choice(countries, airports, p=sizes / sizes.sum())
    points = rng.uniform(0, 12_000, (countries, 2))[colors] + rng.normal(0, 400, (airports, 2))
    traffic = rng.pareto(1.2, airports).clip(0.02, 40)
    km = np.hypot(*(points[:, None] - points).T)
    odds = np.outer(traffic, traffic) / (km + 300) * np.where(colors[:, None] == colors, 6, 1)
    tails, heads = np.nonzero(np.triu(rng.random(odds.shape) < odds * 20_000 / odds.sum() * 2, 1))
    weights = km[tails, heads].astype(int).tolist()
    served = np.unique(np.concatenate([tails, heads]))
    queries = [
        Query(kind, *rng.choice(served, 2, replace=False).tolist(), r)
        for kind in ("walk", "path")
        for r in (2, 4, 6)
        for _ in range(20)
    ]
    tails, heads = tails.tolist(), heads.tolist()
    both = tails + heads, heads + tails, weights * 2
    return Instance("random flights", airports, *both, colors.tolist(), queries)


def hitting_set(seed: int) -> Instance:
    made = rp.theory.random_hitting_set_instance(8, 40, seed=seed)
    return _constructed("random hitting set", made, "walk", "unknown")


def random_sat(seed: int, variables: int = 50) -> Instance:
    rng = random.Random(seed)
    clauses = [
        [variable * rng.choice([1, -1]) for variable in rng.sample(range(1, variables + 1), 3)]
        for _ in range(round(4.3 * variables))
    ]
    return sat("random sat", clauses)


def sat(name: str, clauses: list[list[int]]) -> Instance:
    """The expected answer comes from solving the formula itself."""
    model = cp_model.CpModel()
    values = {abs(literal): model.new_bool_var("") for clause in clauses for literal in clause}
    for clause in clauses:
        model.add_bool_or([values[x] if x > 0 else ~values[-x] for x in clause])
    made = rp.theory.sat_instance(clauses, 2)
    satisfiable = cp_model.CpSolver().solve(model) == cp_model.OPTIMAL
    return _constructed(name, made, "path", made.length if satisfiable else None)


def _constructed(name: str, made, kind: str, cost: int | str | None) -> Instance:
    data = data_of(made.graph)
    names = data.node_table.column("color")
    codes = {color: code for code, color in enumerate(dict.fromkeys(names))}
    ends = (data.nodes.positions[end] for end in (made.source, made.target))
    arcs = data.tails.tolist(), data.heads.tolist(), [1] * len(data.tails)
    colors = [codes[color] for color in names]
    return Instance(name, len(data.nodes), *arcs, colors, [Query(kind, *ends, made.r, cost)])
