"""What a certificate costs: to write, beside the engine that gave its proof, and to verify.

Run it as `python -m benchmarks.certificates DATA`. Each certificate must hold. The engine runs
alone and writes nothing, while the search with a certificate is what a user gets.
"""

import argparse
import re
import resource
import statistics
import tempfile
import time
from collections import defaultdict
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import NamedTuple
from unittest import mock

import rainbowpath as rp
from benchmarks.instance import UNKNOWN, Instance, Query, read_folders, read_instance
from rainbowpath.engines import search


class Figures(NamedTuple):
    alone: float
    certified: float
    verify: float
    size: int


def _seconds(call: Callable[[], object]) -> float:
    began = time.perf_counter()
    call()
    return time.perf_counter() - began


def _alone(engine: str | None) -> Callable[[], object]:
    """In place of `search.tuning`: only this engine, or none if no search was needed."""
    tuning = search.tuning()
    for name in ("forward", "backward", "sweep", "dive"):
        setattr(tuning, name, name == engine)
    return lambda: tuning


def measure(instance: Instance, query: Query, path: Path, runs: int, checks: bool) -> Figures:
    """The first search prepares the graph for the rule, and is not timed."""
    function = rp.shortest_path if query.kind == "path" else rp.shortest_walk
    rule = rp.Rule("color", query.r, on="edges" if instance.on_edges else "nodes")
    ends = instance.graph, query.source, query.target
    solve = partial(function, *ends, rules=rule, weight="weight", method="search")
    route = solve(certificate=path)
    cost, tuning = route.cost, _alone(route.stats.get("engine"))
    assert query.cost in (UNKNOWN, cost), query

    def verify() -> None:
        verdict = rp.verify(instance.graph, path)
        assert verdict, (query, verdict)
        assert verdict.cost == cost, (query, verdict)

    def solve_alone() -> None:
        found = solve()
        assert (found.status, found.cost) == (route.status, cost), query

    alone, certified = [], []
    for _ in range(runs):
        path.unlink()
        with mock.patch.object(search, "tuning", tuning):
            alone.append(_seconds(solve_alone))
        certified.append(_seconds(partial(solve, certificate=path)))
    checked = _seconds(verify) if checks else 0
    return Figures(min(alone), min(certified), checked, path.stat().st_size)


def _row(name: str, found: list[Figures]) -> str:
    alone, certified, verify, sizes = zip(*found, strict=True)
    ratios = [each.certified / each.alone for each in found]
    cells = [name, len(found), f"{sum(alone) * 1000:,.0f} ms", f"{sum(certified) / sum(alone):.1f}"]
    cells += [f"{statistics.median(ratios):.1f}", f"{max(ratios):.1f}", f"{max(verify):.2f} s"]
    return f"| {' | '.join(map(str, cells))} | {max(sizes) / 1000:,.0f} kB |"


def main() -> None:
    parser = argparse.ArgumentParser("python -m benchmarks.certificates", description=__doc__)
    parser.add_argument("data", type=Path, help="a data folder")
    parser.add_argument("--only", default="roads|flights|layers", help="a regular expression")
    parser.add_argument("--runs", type=int, default=3, help="of each search; the fastest counts")
    parser.add_argument("--no-verify", action="store_true", help="time the searches only")
    options, found = parser.parse_args(), defaultdict(list)
    data = options.data / "data" if (options.data / "data").is_dir() else options.data
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "proof.gz")
        for name, queries in read_folders(data):
            if re.search(options.only, name):
                instance = read_instance(name, queries)
                for query in instance.queries:
                    figures = measure(instance, query, path, options.runs, not options.no_verify)
                    found[f"{name}, r = {query.r}" if name == "roads" else name].append(figures)
    print("| Workload | Queries | Engine alone | Ratio | Median | Worst | Verify | File |")
    print("|---|--:|--:|--:|--:|--:|--:|--:|")
    print(*(_row(name, figures) for name, figures in found.items()), sep="\n")
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    print(f"\nThe process held at most {peak / 2**20:.2f} GiB.")


if __name__ == "__main__":
    main()
