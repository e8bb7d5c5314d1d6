"""Workloads with soft rules and time: Renault's days, hard car instances, and radio libraries.

Answers are checked here, with no code of the library.
"""

import csv
import json
import random
import sys
import time
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

import rainbowpath as rp
from benchmarks.arrange import compare_cars, make_tracks
from benchmarks.report import OURS, Run, Settings

SECONDS_A_DAY = 10
SECONDS_FOR_HARD_CARS = 5
RADIO_SIZES = (20_000, 200_000)
RADIO_BREAK = 7200
_WEIGHTS = {"1": 1_000_000, "2": 1_000, "3": 1}


def renault(data: Path, seconds: float = SECONDS_A_DAY) -> Iterator[Run]:
    """Solved means a total no worse than that of a plain descent after 30 s."""
    for row in _rows(data / "renault" / "descent.csv", ","):
        day = read_day(data / "renault" / row["day"])
        start = time.perf_counter()
        plan = rp.arrange(**day, time_limit=seconds)
        taken = time.perf_counter() - start
        assert plan.total == score(day, plan.items), row["day"]
        print(row["day"], plan.status, plan.total, plan.bound, row["total"], file=sys.stderr)
        yield "renault", row["day"], OURS, taken, plan.total <= int(row["total"])


def hard_cars(data: Path, settings: Settings) -> Iterator[Run]:
    """The instances that are known to have an order."""
    instances = map(json.loads, (data / "hard-cars.jsonl").read_text().splitlines())
    solvable = [instance for instance in instances if instance["feasible"]]
    return compare_cars("hard cars", solvable, replace(settings, limit=SECONDS_FOR_HARD_CARS))


def radio(limit: float) -> Iterator[Run]:
    """Made-up tracks of two to six minutes, with two hours between those of one artist."""
    for size in RADIO_SIZES:
        tracks = radio_tracks(size)
        start = time.perf_counter()
        plan = rp.arrange(
            tracks, rules=rp.Rule("artist", RADIO_BREAK, time="seconds"), time_limit=limit
        )
        taken = time.perf_counter() - start
        check_radio(tracks, plan.items)
        yield f"radio, {size:,} tracks", str(size), OURS, taken, len(set(plan.items)) == size


def radio_tracks(size: int) -> dict[int, dict]:
    tracks, chance = make_tracks(size, 0.025, flatter=20), random.Random(size)
    for track in tracks.values():
        track["seconds"] = chance.randint(120, 360)
    return tracks


def check_radio(tracks: dict[int, dict], order: list[int]) -> None:
    now, ends = 0, {}
    for track in map(tracks.get, order):
        assert now - ends.get(track["artist"], -RADIO_BREAK) >= RADIO_BREAK
        now = ends[track["artist"]] = now + track["seconds"]


def read_day(folder: Path) -> dict:
    """The arguments of `arrange`. The cars of the first date are yesterday's."""
    weights = {}
    for row in _rows(folder / "optimization_objectives.txt"):
        weights[row["objective name"].split("_")[0]] = _WEIGHTS[row["rank"]]
    cars = {row["Ident"]: row for row in _rows(folder / "vehicles.txt")}
    yesterday = next(iter(cars.values()))["Date"]
    for car in cars.values():
        car["count"] = int(car["Date"] != yesterday)
    limit = int(_rows(folder / "paint_batch_limit.txt")[0]["limitation"])
    rules = [rp.Rule("Paint Color", limit, at_most=limit)]
    for row in _rows(folder / "ratios.txt"):
        at_most, window = map(int, row["Ratio"].split("/"))
        penalty = weights.get("high" if row["Prio"] == "1" else "low", 0)
        rules.append(rp.Rule(row["Ident"], {"1": window - 1}, at_most=at_most, penalty=penalty))
    return {
        "items": cars,
        "rules": rules,
        "count": "count",
        "history": [name for name, car in cars.items() if not car["count"]],
        "transitions": weights["paint"],
        "transitions_by": "Paint Color",
    }


def _rows(path: Path, delimiter: str = ";") -> list[dict[str, str]]:
    return list(csv.DictReader(path.read_text().splitlines(), delimiter=delimiter))


def score(day: dict, order: list[str]) -> int:
    """The excess of all windows, less that among yesterday's cars, and the changes of paint."""
    past, cars = ([day["items"][name] for name in names] for names in (day["history"], order))
    assert sorted(order) == sorted(name for name, car in day["items"].items() if car["count"])
    paints = [car["Paint Color"] for car in (*past[-1:], *cars)]
    total = day["transitions"] * sum(a != b for a, b in pairwise(paints))
    for rule in day["rules"]:
        colors = rule.r if isinstance(rule.r, dict) else dict.fromkeys(paints, rule.r)
        for color, r in colors.items():
            marks = [car[rule.color] == color for car in (*past, *cars)]
            excess = _excess(marks, r + 1, rule.at_most) - _excess(
                marks[: len(past)], r + 1, rule.at_most
            )
            assert rule.penalty is not None or excess == 0
            total += excess * (rule.penalty or 0)
    return total


def _excess(marks: list[bool], window: int, at_most: int) -> int:
    starts = range(1 - window, len(marks))
    return sum(max(0, sum(marks[max(0, start) : start + window]) - at_most) for start in starts)
