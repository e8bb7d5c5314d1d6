"""`plan_fields` against a direct program in HiGHS, and on a farm that is ten times as large."""

import random
import sys
import time
from collections.abc import Iterator
from pathlib import Path

import rainbowpath as rp
from benchmarks.instance import read_rows
from benchmarks.peers.farm import direct_farm
from benchmarks.report import OURS, Run, Settings

SECONDS = 5
GAP = 0.001


def compare(data: Path, settings: Settings) -> Iterator[Run]:
    """Solved means the best known total, or one within the gap of the bound."""
    for query in read_rows(data / "farms" / "queries.csv"):
        name, farm = query["farm"], read_farm(data / "farms" / query["farm"], int(query["periods"]))
        ours, seconds = _timed(farm, time_limit=SECONDS)
        enough = min(int(query["best_known"]), (1 - GAP) * ours.bound)
        runs = {OURS: (ours.total, seconds)}
        if "HiGHS" in settings.peers:
            runs["HiGHS"] = direct_farm(farm, settings.limit)
        for solver, (total, taken) in runs.items():
            assert (total or 0) <= ours.bound + 0.01, f"{solver} is above the bound on {name}"
            print(name, solver, total, ours.bound, file=sys.stderr)
            yield "farms", name, solver, taken, (total or 0) >= enough


def copies(data: Path, seed: int) -> Iterator[Run]:
    """Fields that differ only in their area share work, so one workload varies the margins too."""
    farm, rng = read_farm(data / "farms" / "large", 10), random.Random(seed)
    for count, noise in ((1, 0), (10, 0), (10, 0.1)):
        fields = {
            (name, copy): field | {"area": round(field["area"] * rng.uniform(0.7, 1.3), 2)}
            for name, field in farm["fields"].items()
            for copy in range(count)
        }
        values = {
            ((name, copy), crop): round(value * rng.uniform(1 - noise, 1 + noise), 2)
            for (name, crop), value in farm["values"].items()
            for copy in range(count)
        }
        ours, seconds = _timed(farm | {"fields": fields, "values": values})
        name = f"{len(fields):,} fields{', varied margins' * bool(noise)}"
        yield name, name, OURS, seconds, ours.total >= (1 - GAP) * ours.bound


def read_farm(folder: Path, periods: int) -> dict:
    """The arguments of `plan_fields`."""
    crops, fields, margins, effects = (
        read_rows(folder / f"{name}.csv") for name in ("crops", "fields", "margins", "effects")
    )
    history = [column for column in fields[0] if column.startswith("crop_")]
    shares = {row["crop"]: float(row["max_share"]) / 100 for row in crops}
    return {
        "items": {
            row["crop"]: {"crop": row["crop"], "family": row["family"] or None} for row in crops
        },
        "fields": {
            row["id"]: {"area": float(row["area"])}
            | {column: row[column].split("|") if row[column] else None for column in history}
            for row in fields
        },
        "periods": periods,
        "history": history,
        "values": {(row["field"], row["crop"]): float(row["margin"]) for row in margins},
        "transitions": {
            (row["previous"], crop): int(cell)
            for row in effects
            for crop, cell in row.items()
            if crop != "previous" and cell
        },
        "rules": [
            rp.Rule("crop", {row["crop"]: int(row["break_years"]) for row in crops}),
            rp.Rule("family", {"root": 1}),
        ],
        "quotas": rp.Quota("crop", most=shares, share=True),
    }


def _timed(farm: dict, **limits) -> tuple:
    plan_fields, began = rp.plan_fields, time.perf_counter()
    return plan_fields(**farm, **limits), time.perf_counter() - began
