"""Seeded queries on graphs that are too large for exhaustive search, with every answer verified.

Each is solved twice: with a certificate by some of the engines, and without one by all of them.
The certificate must hold, and both answers must agree. All numbers are made up.
"""

import argparse
import random
import sys
import tempfile
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from functools import partial
from pathlib import Path
from unittest import mock

from problems import rule, solve, value

import rainbowpath as rp
from rainbowpath.engines import _search, search

QUERIES_A_SEED = 50
_OFF = {"forward": False, "backward": False, "sweep": False, "dive": False}
ENGINES = [{"head_start": 0}, *(_OFF | {name: True} for name in ("forward", "backward", "sweep"))]


# As a user would have them, or at once and with guides, which give no evidence of their own.
TOGETHER = [{}, {"head_start": 0, "guide_after": 0}]


def _tuned(settings):
    tuning = _search.Tuning()
    for name, setting in settings.items():
        setattr(tuning, name, setting)
    # A mock would take longer to make than most searches take.
    return mock.patch.object(search, "tuning", lambda: tuning)  # noqa: PT008


def certify(problem, path, settings, **more):
    """Solve with a certificate under these settings, or with all engines if these do not suit."""
    with _tuned(settings):
        route = solve(*problem, certificate=path, threads=1, **more)
    if route.stats["stopped"] == "memory":
        return solve(*problem, certificate=path, threads=1, **more)
    return route


def _grid(rng, n):
    width = rng.randint(3, round(n**0.5))
    pairs = [(u, u + 1) for u in range(n - 1) if (u + 1) % width]
    pairs += [(u, u + width) for u in range(n - width)]
    return [pair for pair in pairs if rng.random() < 0.9], False


def _hubs(rng, n):
    pairs = [(u, int(n * rng.random() ** 3)) for u in range(n) for _ in range(2)]
    return pairs + [(v, u) for u, v in pairs if rng.random() < 0.7], True


def _ring(rng, n):
    return [
        (u, (u + rng.randint(-3, 6)) % n) for u in range(n) for _ in range(3)
    ], rng.random() < 0.7


def _layers(rng, n):
    width = rng.randint(3, 8)
    ahead = [(u, (u // width + 1) * width + k) for u in range(n) for k in range(width)]
    return [(u, v) for u, v in ahead if v < n and rng.random() < 4 / width], True


def _graph(rng, palette):
    """A graph of 20 to 2,000 nodes, the heads of each node's edges, and whether it has no cycle."""
    n, shape = round(20 * 100 ** (rng.random() ** 1.5)), rng.choice([_grid, _hubs, _ring, _layers])
    (pairs, directed), plain = shape(rng, n), rng.random() < 0.5
    nodes = {"id": range(n)} | {
        name: [value(rng, palette, plain) for _ in range(n)] for name in ("hue", "tone")
    }
    scale = rng.choice([1, 1, 1, 10, 2**40])
    edges = {
        "source": [u for u, _ in pairs],
        "target": [v for _, v in pairs],
        "hue": [value(rng, palette, plain) for _ in pairs],
        "w": [rng.randint(0, 30) * scale for _ in pairs],
        "few": [rng.randint(0, 2) for _ in pairs],
        "signed": [rng.randint(-9, 20) for _ in pairs],
    }
    heads = [[] for _ in range(n)]
    for u, v in pairs if directed else pairs + [(v, u) for u, v in pairs]:
        heads[u].append(v)
    return rp.Graph.from_tables(edges, nodes, directed=directed), heads, shape is _layers


def _query(rng, heads, palette, rules, acyclic):
    """The target is the end of a random walk, so that most queries have a route."""
    walk = [rng.randrange(len(heads))]
    for _ in range(rng.choice([rng.randint(0, 12), rng.randint(12, 60)])):
        onward = [head for head in heads[walk[-1]] if head not in walk[-8:]]
        walk += [rng.choice(onward)] if onward else []
    steps, kind = len(walk) - 1, rng.choice(["walk", "path"])
    past = [value(rng, palette, False) for _ in range(rng.choice([0, 0, 0, 1, 4]))]
    options = {"kind": kind, "rules": [replace(each, history=past) for each in rules]}
    limits = [{}, {}, {}, {"max_length": rng.randint(steps // 2, steps)}]
    limits += [{"max_detour": rng.randint(0, 3)}] + [{"length": steps}] * (steps <= 12)
    limit = rng.choice(limits)
    signed = acyclic or (limit and "max_detour" not in limit and steps <= 8)
    options["weight"] = rng.choice(["w", "w", "few", None] + ["signed"] * bool(signed))
    if rng.random() < 0.1 and steps <= 12:
        options["via"] = [rng.choice(walk)]
    if rng.random() < 0.1:
        options["avoid"] = rng.sample(range(len(heads)), 3)
    return walk[0], walk[-1], options | limit


def run_seed(seed, time_limit=None):
    """How many cases ended in which way, and a line for each that is wrong."""
    rng, tally, faults = random.Random(seed), Counter(), []
    palette = list(range(rng.randint(5, 24)))
    graph, heads, acyclic = _graph(rng, palette)
    places = [("hue", "nodes"), ("tone", "nodes"), ("hue", "edges")]
    rules = [rule(rng, name, palette, on) for name, on in rng.sample(places, rng.choice([1, 1, 2]))]
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "proof.gz")
        for case in range(QUERIES_A_SEED):
            problem = graph, *_query(rng, heads, palette, rules, acyclic)
            route = certify(problem, path, rng.choice(ENGINES), time_limit=time_limit)
            if route.status not in ("optimal", "infeasible"):
                tally["stopped"] += 1
                continue
            verdict = rp.verify(graph, path)
            with _tuned(TOGETHER[case % 2]):
                plain = solve(*problem, time_limit=time_limit, threads=1)
            answers = {(each.status, each.cost) for each in (route, verdict)}
            if plain.stats["stopped"]:
                tally["not compared"] += 1
            else:
                answers.add((plain.status, plain.cost))
            if len(answers) > 1:
                faults.append(f"Seed {seed}, case {case}: {answers}. {verdict}")
            else:
                tally.update(
                    ["verified", str(route.status), route.stats.get("engine", "no search")]
                )
    return tally, faults


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    text = f"the first seed and the one after the last; each has {QUERIES_A_SEED} cases"
    parser.add_argument("--seeds", type=int, nargs=2, default=[0, 2050], help=text)
    parser.add_argument("--processes", type=int, help="by default one a core")
    parser.add_argument("--limit", type=float, default=2, help="seconds for each search")
    options, total, wrong = parser.parse_args(), Counter(), 0
    with ProcessPoolExecutor(options.processes) as pool:
        work = partial(run_seed, time_limit=options.limit)
        for tally, faults in pool.map(work, range(*options.seeds)):
            total, wrong = total + tally, wrong + len(faults)
            for fault in faults:
                print(fault, flush=True)
    print(
        *(f"{name}: {count:,}" for name, count in total.most_common()), f"wrong: {wrong}", sep="\n"
    )
    sys.exit(1 if wrong else 0)


if __name__ == "__main__":
    main()
