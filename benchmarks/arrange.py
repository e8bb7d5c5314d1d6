"""Workloads for `arrange`: car sequencing and playlists.

Each function yields `(workload, instance, solver, seconds, solved)` for each run. A run that its
limit stops counts as `limit` seconds. Building the peer's model is not timed, while all of
`arrange` is. Answers are checked here, with no code of the library.
"""

import json
import random
import time
from collections import Counter, defaultdict
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from ortools.sat.python import cp_model

import rainbowpath as rp
from benchmarks.peers.cpsat import timed
from benchmarks.peers.highs import Program
from benchmarks.report import OURS, Run, Settings

PLAYLIST_SIZES = (1_000, 10_000, 100_000)
PLAYLIST_R = {"artist": 7, "album": 20}


def cars(data: Path, settings: Settings) -> Iterator[Run]:
    """Car sequencing, problem 001 of CSPLib. Solved means a valid order."""
    instances = list(map(json.loads, (data / "cars.jsonl").read_text().splitlines()))
    return compare_cars("cars", instances, settings)


def compare_cars(workload: str, instances: list[dict], settings: Settings) -> Iterator[Run]:
    limit, models = settings.limit, {"CP-SAT": _cp_sat_classes, "HiGHS": _highs_classes}
    peers = {name: partial(_direct_cars, model) for name, model in models.items()}
    for instance in settings.sample(instances):
        for solver, solve in settings.solvers(_arrange_cars, peers):
            order, seconds = solve(instance, limit)
            if order:
                _check_cars(instance, order)
            yield workload, instance["name"], solver, seconds if order else limit, bool(order)


def playlists(settings: Settings) -> Iterator[Run]:
    """Made-up tracks with skewed artists. Solved means a valid order with no artist bunched.

    The peer runs on the smallest size only: its model grows with the square of the tracks.
    """
    limit = settings.limit
    for size in PLAYLIST_SIZES:
        for label, share in (("skewed", 0.1), ("full", 0.125)):
            tracks = make_tracks(size, share)
            name = f"{size} {label}"
            rules = [rp.Rule(attribute, r) for attribute, r in PLAYLIST_R.items()]
            plan, seconds = _timed(rp.arrange, tracks, rules=rules, time_limit=limit)
            if plan:
                _check_playlist(tracks, plan.items)
                _check_spread([tracks[track]["artist"] for track in plan.items])
            yield f"playlists, {size:,} tracks", name, OURS, seconds if plan else limit, bool(plan)
            if size == PLAYLIST_SIZES[0] and "CP-SAT" in settings.peers:
                order, seconds = _cp_sat_playlist(tracks, limit)
                if order:
                    _check_playlist(tracks, order)
                yield (
                    f"playlists, {size:,} tracks",
                    name,
                    "CP-SAT",
                    seconds if order else limit,
                    bool(order),
                )


def make_tracks(size: int, share: float, flatter: int = 1) -> dict[int, dict[str, object]]:
    """Artists by Zipf's law, the first with `share` of the tracks, and albums of up to 12."""
    chance = random.Random(size)
    most = int(size * share)
    counts = Counter({0: most})
    others = range(1, size // 5)
    counts.update(chance.choices(others, [1 / (rank + flatter) for rank in others], k=size - most))
    tracks = [
        {"artist": artist, "album": (artist, number // 12)}
        for artist, count in counts.items()
        for number in range(count)
    ]
    chance.shuffle(tracks)
    return dict(enumerate(tracks))


def _timed(function, *arguments, **options):
    start = time.perf_counter()
    return function(*arguments, **options), time.perf_counter() - start


def _require(condition, fault):
    if not condition:
        raise AssertionError(f"A wrong answer: {fault}.")


def _cp_sat_classes(counts, spacings, limit):
    """A variable for each slot and class. A spacing is (classes, at_most, window)."""
    model = cp_model.CpModel()
    holds = [[model.new_bool_var("") for _ in counts] for _ in range(sum(counts))]
    for row in holds:
        model.add_exactly_one(row)
    for index, count in enumerate(counts):
        model.add(sum(row[index] for row in holds) == count)
    for classes, at_most, window in spacings:
        carries = [model.new_bool_var("") for _ in holds]
        for row, carried in zip(holds, carries, strict=True):
            model.add(sum(row[index] for index in classes) == carried)
        for start in range(len(holds) - window + 1):
            model.add(sum(carries[start : start + window]) <= at_most)
    solver, status, seconds = timed(model, limit)
    if status != cp_model.OPTIMAL:
        return [], seconds
    return [index for row in holds for index, x in enumerate(row) if solver.value(x)], seconds


def _highs_classes(counts, spacings, limit):
    """The same model."""
    program, slots, classes = Program(), range(sum(counts)), range(len(counts))
    for slot in slots:
        program.row({(slot, index): 1 for index in classes}, 1, 1)
    for index, count in enumerate(counts):
        program.row({(slot, index): 1 for slot in slots}, count, count)
    for number, (carriers, at_most, window) in enumerate(spacings):
        carries = [(slot, number, "carried") for slot in slots]
        for slot in slots:
            program.add_up([(slot, index) for index in carriers], carries[slot])
        for start in range(len(slots) - window + 1):
            program.at_most(carries[start : start + window], at_most)
    found = program.solve(limit)
    return [index for _, index in sorted(x for x in found.chosen if len(x) == 2)], found.seconds


def _options(instance):
    return enumerate(zip(instance["at_most"], instance["window"], strict=True))


def _arrange_cars(instance, limit):
    items = {
        index: {"count": kind["count"]} | {i: on or None for i, on in enumerate(kind["options"])}
        for index, kind in enumerate(instance["classes"])
    }
    rules = [rp.Rule(i, window - 1, at_most=most) for i, (most, window) in _options(instance)]
    plan, seconds = _timed(rp.arrange, items, rules=rules, count="count", time_limit=limit)
    return plan.items, seconds


def _direct_cars(model, instance, limit):
    classes = instance["classes"]
    spacings = [
        ([index for index, kind in enumerate(classes) if kind["options"][i]], most, window)
        for i, (most, window) in _options(instance)
    ]
    return model([kind["count"] for kind in classes], spacings, limit)


def _check_cars(instance, order):
    classes = instance["classes"]
    wanted = Counter({index: kind["count"] for index, kind in enumerate(classes)})
    _require(Counter(order) == wanted, "the cars are not those ordered")
    for i, (most, window) in _options(instance):
        fitted = [classes[index]["options"][i] for index in order]
        crowd = max(sum(fitted[start : start + window]) for start in range(len(order)))
        _require(crowd <= most, f"option {i} is crowded")


def _cp_sat_playlist(tracks, limit):
    """The tracks of one album are one class."""
    albums = defaultdict(list)
    for track, attributes in tracks.items():
        albums[attributes["album"]].append(track)
    classes = list(albums.values())
    spacings = []
    for attribute, r in PLAYLIST_R.items():
        carriers = defaultdict(list)
        for index, members in enumerate(classes):
            carriers[tracks[members[0]][attribute]].append(index)
        spacings += [
            (indices, 1, r + 1)
            for indices in carriers.values()
            if sum(len(classes[index]) for index in indices) > 1
        ]
    order, seconds = _cp_sat_classes(list(map(len, classes)), spacings, limit)
    return [classes[index].pop() for index in order], seconds


def _check_playlist(tracks, order):
    _require(sorted(order) == sorted(tracks), "a track is missing")
    for attribute, r in PLAYLIST_R.items():
        latest = {}
        for slot, track in enumerate(order):
            color = tracks[track][attribute]
            _require(slot - latest.get(color, -r - 1) > r, f"an {attribute} returns too soon")
            latest[color] = slot


def _check_spread(artists):
    """No artist has more than its share, and two tracks, in the last tenth."""
    counts = Counter(artists)
    for artist, late in Counter(artists[-len(artists) // 10 :]).items():
        _require(late <= counts[artist] * 0.11 + 2, f"the artist {artist} bunches at the end")
