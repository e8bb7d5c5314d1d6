"""Random limits on positions, and what they mean, written down directly."""

import re
from itertools import permutations

from oracle import colors

KEYS = ("earliest", "latest", "pattern")


def some_pattern(rng, items):
    pattern = {}
    for name in rng.sample(["hue", "tone"], rng.choice([1, 1, 1, 2])):
        known = sorted({color for row in items.values() for color in colors(row[name])})
        pattern[name] = [rng.choice([None, None, *known[:2]]) for _ in range(rng.randint(1, 4))]
    return pattern


def some_limits(rng, items, order):
    """Give the items their cells, and return the arguments. Most limits allow this order."""
    for name, row in items.items():
        own = [at for at, item in enumerate(order, 1) if item == name]
        if not own or rng.random() < 0.15:
            own = [rng.randint(1, len(order) + 1)]
        row["from"] = rng.choice([None, max(1, own[0] - rng.randint(0, 2))])
        row["until"] = rng.choice([None, own[-1] + rng.randint(0, 2)])
    pattern = some_pattern(rng, items)
    for name, slots in pattern.items() if rng.random() < 0.7 else ():
        for at, item in enumerate(order):
            if slots[at % len(slots)] not in colors(items[item][name]):
                slots[at % len(slots)] = None
    limits = {"earliest": "from", "latest": "until", "pattern": pattern}
    return {key: limits[key] for key in rng.sample(KEYS, rng.randint(1, 3))}


def may_take(row, at, earliest=None, latest=None, pattern=None, **_):
    """`at` counts from 0."""
    wanted = ((name, slots[at % len(slots)]) for name, slots in (pattern or {}).items())
    is_within = (row.get(earliest) or 1) <= at + 1 <= (row.get(latest) or at + 1)
    return is_within and all(color in (None, *colors(row[name])) for name, color in wanted)


def in_place(items, totals, options):
    """Those of the sequences with their totals that obey the limits."""
    return {
        order: total
        for order, total in totals.items()
        if all(may_take(items[item], at, **options) for at, item in enumerate(order))
    }


def has_matching(items, options):
    copies = [name for name, row in items.items() for _ in range(row["n"])]
    pins = options.get("pins", {}).items()
    orders = (each for each in set(permutations(copies)) if all(each[at] == i for at, i in pins))
    return bool(in_place(items, dict.fromkeys(orders), options))


def assert_true_clash(reason, items, options):
    """The reason names items and positions that break Hall's condition. Each count is an `n`."""
    length = sum(row["n"] for row in items.values())
    pins = {at % length: item for at, item in options.get("pins", {}).items()}
    opens = [(item, {at}) for at, item in pins.items()]
    for name, row in items.items():
        own = {at for at in range(length) if may_take(row, at, **options)}
        opens += [(name, own)] * (row["n"] - [*pins.values()].count(name))
    if found := re.match(r"The item '(\w+)' is pinned to position (\d+), (where|and its)", reason):
        at = int(found[2]) - 1
        assert pins[at] == found[1]
        assert not may_take(items[found[1]], at, **options)
        return
    listed = re.search(r"take positions? ([0-9]+(?:(?:, | to | and )[0-9]+)*)", reason)
    spans = re.findall(r"(\d+)(?: to (\d+))?", listed[1] if listed else "")
    slots = {at for first, last in spans for at in range(int(first) - 1, int(last or first))}
    copies = re.findall(r"'(i\d+)'(?: \((\d+) times\))?", reason)
    named = sorted(name for name, times in copies for _ in range(int(times or 1)))
    if re.match(r"None of the|\d+ items must share", reason):
        assert named == sorted(name for name, own in opens if own <= slots), reason
        assert len(named) > len(slots), reason
    else:
        assert re.match("Only|No item may take", reason), reason
        assert named == sorted(name for name, own in opens if own & slots), reason
        assert len(named) < len(slots), reason
