"""Compare rainbowpath with its peers in one run. Run nothing else on the machine meanwhile."""

import argparse
import json
import os
import re
import sys
import warnings
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path

from benchmarks import (
    against,
    arrange,
    cycles,
    families,
    farms,
    limits,
    lines,
    networks,
    places,
    plans,
    report,
    routes,
    system,
    trips,
)
from benchmarks.instance import read_folders, read_instance
from rainbowpath.formats.cnf import read_cnf

Workloads = dict[str, Callable[[], Iterator[report.Run]]]


def main() -> None:
    options = _options()
    # On some of Renault's days, no car has one of the options.
    warnings.filterwarnings("ignore", "The rule on .* names the color")
    workloads = (_from_data(options) if options.data else {}) | _generated(options)
    if options.against:
        against.require_build(options.against)
        workloads = {name: partial(_against, options, name) for name in workloads}
    runs = []
    for name, workload in workloads.items():
        if re.search(options.only, name):
            for run in workload():
                print(*run, sep="\t", file=sys.stderr, flush=True)
                runs.append(run)
    text = report.table(runs)
    sections = {
        "scaling": partial(system.scaling, options.seed),
        "time-limits": partial(limits.overruns, options.seed),
    }
    sections |= trips.sections(options.data, options.limit, options.seed)
    for name, section in sections.items():
        if re.search(options.only, name) and not options.against:
            text += "\n\n" + section()
    options.out.mkdir(parents=True, exist_ok=True)
    (options.out / "runs.json").write_text(json.dumps(runs))
    (options.out / "table.md").write_text(text + "\n", encoding="utf-8")
    if options.peers and not options.against:
        report.plot(runs, options.out / "solved.png")
    print(text)


def _options() -> argparse.Namespace:
    parser = argparse.ArgumentParser("python -m benchmarks", description=__doc__)
    add = parser.add_argument
    add(
        "--data",
        type=Path,
        default=os.environ.get("RAINBOWPATH_DATA") or None,
        help="a data folder",
    )
    add("--only", default="", help="a regular expression for the names of the workloads")
    add("--peers", nargs="*", default=[*routes.PEERS, routes.COLORLESS], help="those that run")
    add("--against", type=Path, help="the folder of another build's package, instead of peers")
    add("--rounds", type=int, default=1, help="of the comparison with another build")
    add("--every", type=int, default=1, help="take every n-th query, car instance or cycle")
    add("--limit", type=float, default=30, help="seconds for each run")
    add("--seed", type=int, default=1, help="of the generated instances")
    add("--out", type=Path, default=Path("build/benchmarks"), help="for the table and the plot")
    options = parser.parse_args()
    if options.data and (options.data / "data").is_dir():
        options.data /= "data"
    if options.data and not options.data.is_dir():
        parser.error(f"{options.data} is not a folder")
    if min(options.every, options.rounds) < 1:
        parser.error("--every and --rounds must be at least 1")
    options.settings = report.Settings(options.limit, options.peers, options.every)
    return options


def _against(options: argparse.Namespace, name: str) -> Iterator[report.Run]:
    shared = {flag: getattr(options, flag) for flag in ("data", "limit", "seed", "every")}
    flags = [f"--{flag}={value}" for flag, value in shared.items() if value is not None]
    return against.compare(name, options.against, flags, options.rounds)


def _compare(options: argparse.Namespace, make: Callable, *arguments) -> Iterator[report.Run]:
    return routes.compare(make(*arguments), options.settings)


def _from_data(options: argparse.Namespace) -> Workloads:
    data, limit, settings = options.data, options.limit, options.settings
    folders = dict(read_folders(data))
    workloads = {
        name: partial(_compare, options, read_instance, name, path)
        for name, path in folders.items()
    }
    others = {
        "satlib": ("satlib", partial(_satlib, options)),
        "farm": ("farm", partial(plans.farm, data, settings)),
        "farms": ("farms", partial(farms.compare, data, settings)),
        "many-fields": ("farms", partial(farms.copies, data, options.seed)),
        "crops": (
            "layers/succession-scores.csv",
            partial(plans.crops, data, settings, options.seed),
        ),
        "near-ties": (
            "layers/succession-scores.csv",
            partial(plans.near_ties, data, settings, options.seed),
        ),
        "cars": ("cars.jsonl", partial(arrange.cars, data, settings)),
        "hard-cars": ("hard-cars.jsonl", partial(lines.hard_cars, data, settings)),
        "due-cars": ("renault", partial(places.due_cars, data)),
        "renault": ("renault", partial(lines.renault, data)),
        "tours": ("tsplib", partial(cycles.tours, data, settings)),
        "steiner": ("steiner", partial(networks.trees, data, settings)),
        "resilience": ("flights", partial(networks.resilience, data, limit, options.seed)),
        "command": ("flights", partial(system.flight_command, data)),
        "batch": ("roads", lambda: system.batch(read_instance("roads", folders["roads"]))),
    }
    for r in (11, 12, 13, 14):
        others[f"deep-{r}"] = "roads", partial(_deep, options, folders.get("roads"), r)
    return workloads | {name: run for name, (need, run) in others.items() if (data / need).exists()}


def _deep(options: argparse.Namespace, roads: Path, r: int) -> Iterator[report.Run]:
    return routes.deep(read_instance("roads", roads), r, options.settings)


def _satlib(options: argparse.Namespace) -> Iterator[report.Run]:
    settings = replace(options.settings, peers={"CP-SAT", "HiGHS"} & set(options.peers))
    for path in sorted(options.data.glob("satlib/*.cnf")):
        yield from routes.compare(families.sat(f"satlib, {path.stem}", read_cnf(path)), settings)


def _generated(options: argparse.Namespace) -> Workloads:
    makers = {
        "roads": families.roads,
        "layers": families.layers,
        "flights": families.flights,
        "hitting-set": families.hitting_set,
        "sat": families.random_sat,
    }
    workloads = {
        f"random-{name}": partial(_compare, options, make, options.seed)
        for name, make in makers.items()
    }
    return workloads | {
        "playlists": partial(arrange.playlists, options.settings),
        "points": partial(cycles.points, options.settings, options.seed),
        "clock": partial(places.clock, options.limit),
        "radio": partial(lines.radio, options.limit),
    }


if __name__ == "__main__":
    main()
