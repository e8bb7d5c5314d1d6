"""Compare rainbowpath with its peers in one run. Run nothing else on the machine meanwhile."""

import argparse
import json
import os
import re
import sys
import warnings
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import rainbowpath as rp
from benchmarks import (
    arrange,
    families,
    farms,
    lines,
    networks,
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
    warnings.simplefilter("ignore", rp.InputWarning)
    workloads = (_from_data(options) if options.data else {}) | _generated(options)
    runs = []
    for name, workload in workloads.items():
        if re.search(options.only, name):
            for run in workload():
                print(*run, sep="\t", file=sys.stderr, flush=True)
                runs.append(run)
    text = report.table(runs)
    if re.search(options.only, "scaling"):
        text += "\n\n" + system.scaling(options.seed)
    for name, section in trips.sections(options.data, options.limit, options.seed).items():
        if re.search(options.only, name):
            text += "\n\n" + section()
    options.out.mkdir(parents=True, exist_ok=True)
    (options.out / "runs.json").write_text(json.dumps(runs))
    (options.out / "table.md").write_text(text + "\n", encoding="utf-8")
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
    add("--peers", nargs="*", default=[*routes.PEERS, routes.COLORLESS], help="those for routes")
    add("--limit", type=float, default=30, help="seconds for each run")
    add("--seed", type=int, default=1, help="of the generated instances")
    add("--out", type=Path, default=Path("build/benchmarks"), help="for the table and the plot")
    options = parser.parse_args()
    if options.data and (options.data / "data").is_dir():
        options.data /= "data"
    if options.data and not options.data.is_dir():
        parser.error(f"{options.data} is not a folder")
    return options


def _compare(options: argparse.Namespace, make: Callable, *arguments) -> Iterator[report.Run]:
    return routes.compare(make(*arguments), options.limit, options.peers)


def _from_data(options: argparse.Namespace) -> Workloads:
    data, limit = options.data, options.limit
    folders = dict(read_folders(data))
    workloads = {
        name: partial(_compare, options, read_instance, name, path)
        for name, path in folders.items()
    }
    others = {
        "satlib": ("satlib", partial(_satlib, options)),
        "farm": ("farm", partial(plans.farm, data, limit)),
        "farms": ("farms", partial(farms.compare, data, limit)),
        "many-fields": ("farms", partial(farms.copies, data, options.seed)),
        "crops": ("layers/succession-scores.csv", partial(plans.crops, data, limit, options.seed)),
        "cars": ("cars.jsonl", partial(arrange.cars, data, limit)),
        "hard-cars": ("hard-cars.jsonl", partial(lines.hard_cars, data)),
        "renault": ("renault", partial(lines.renault, data)),
        "tours": ("tsplib", partial(arrange.tours, data, limit)),
        "steiner": ("steiner", partial(networks.trees, data, limit)),
        "resilience": ("flights", partial(networks.resilience, data, limit, options.seed)),
        "command": ("flights", partial(system.flight_command, data)),
        "batch": ("roads", lambda: system.batch(read_instance("roads", folders["roads"]))),
    }
    return workloads | {name: run for name, (need, run) in others.items() if (data / need).exists()}


def _satlib(options: argparse.Namespace) -> Iterator[report.Run]:
    for path in sorted(options.data.glob("satlib/*.cnf")):
        instance = families.sat(f"satlib, {path.stem}", read_cnf(path))
        yield from routes.compare(instance, options.limit, {"CP-SAT"} & set(options.peers))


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
        "playlists": partial(arrange.playlists, options.limit),
        "radio": partial(lines.radio, options.limit),
    }


if __name__ == "__main__":
    main()
