"""Workloads with limits on positions: cars that are due, and a radio station's clock.

Each is solved without the limits first, which is what it is compared with. Answers are checked
here, with no code of the library.
"""

import random
import sys
import time
from collections.abc import Iterator
from itertools import cycle
from pathlib import Path

import rainbowpath as rp
from benchmarks.lines import (
    RADIO_BREAK,
    SECONDS_A_DAY,
    check_radio,
    radio_tracks,
    read_day,
    score,
)
from benchmarks.report import OURS, Run

FEWEST_CARS = 800
LEEWAY = 60
MIDDLE_PENALTY = 1_000
TRACKS = 20_000
CLOCK = (
    *("hit", "gold", None, "new", "hit", "recurrent", "gold", None),
    *("hit", "new", "recurrent", "gold", "hit", None, "local"),
)
MOST_SLOWDOWN = 3
_REPEATS = 3


def due_cars(data: Path, seconds: float = SECONDS_A_DAY) -> Iterator[Run]:
    """Solved means a total at most a quarter, and one middle penalty, above that without limits."""
    for folder in sorted(filter(Path.is_dir, (data / "renault").iterdir())):
        day = read_day(folder)
        if len(day["items"]) - len(day["history"]) <= FEWEST_CARS:
            continue
        free = rp.arrange(**day, time_limit=seconds)
        hold_a_third(day["items"], free.items, random.Random(folder.name))
        start = time.perf_counter()
        held = rp.arrange(**day, earliest="from", latest="until", time_limit=seconds)
        taken = time.perf_counter() - start
        for position, car in enumerate(map(day["items"].get, held.items), 1):
            assert car.get("from", position) <= position <= car.get("until", position)
        assert not held or held.total == score(day, held.items), folder.name
        print(folder.name, free.total, held.total, file=sys.stderr)
        solved = bool(held) and held.total <= 1.25 * free.total + MIDDLE_PENALTY
        yield "renault, a third held", folder.name, OURS, taken, solved


def hold_a_third(cars: dict, order: list[str], chance: random.Random) -> None:
    """Each of them may come up to `LEEWAY` places earlier, and later. Both are drawn at random."""
    for position, name in chance.sample(list(enumerate(order, 1)), len(order) // 3):
        cars[name]["from"] = max(1, position - chance.randint(0, LEEWAY))
        cars[name]["until"] = position + chance.randint(0, LEEWAY)


def clock(limit: float) -> Iterator[Run]:
    """With the clock, solved means at most three times as long. Each is the best of a few runs."""
    tracks = clocked_tracks(TRACKS)
    free, was_solved = _fastest(tracks, limit, None)
    yield f"radio, {TRACKS:,} tracks, no clock", "free", OURS, free, was_solved
    taken, solved = _fastest(tracks, limit, {"category": CLOCK})
    solved &= taken <= MOST_SLOWDOWN * free
    yield f"radio, {TRACKS:,} tracks, a clock", "clock", OURS, taken, solved


def clocked_tracks(size: int) -> dict[int, dict]:
    """The categories fill the clock's slots exactly, and its free slots get any at random."""
    tracks, chance = radio_tracks(size), random.Random(size)
    known = sorted(set(CLOCK) - {None})
    for track, category in zip(tracks.values(), cycle(CLOCK)):
        track["category"] = category or chance.choice(known)
    rows = list(tracks.values())
    chance.shuffle(rows)
    return dict(enumerate(rows))


def _fastest(tracks: dict, limit: float, pattern: dict | None) -> tuple[float, bool]:
    rule, times = rp.Rule("artist", RADIO_BREAK, time="seconds"), []
    for _ in range(_REPEATS):
        start = time.perf_counter()
        plan = rp.arrange(tracks, rules=rule, pattern=pattern, time_limit=limit)
        times.append(time.perf_counter() - start)
    check_radio(tracks, plan.items)
    for name, category in zip(plan.items, cycle(CLOCK if pattern else [None])):
        assert category in (None, tracks[name]["category"])
    return min(times), len(set(plan.items)) == len(tracks)
