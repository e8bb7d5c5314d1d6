"""A farm as a direct integer program in HiGHS."""

from itertools import product

from benchmarks.peers.highs import Program


def direct_farm(farm: dict, limit: float) -> tuple[float | None, float]:
    """The total that it reaches, and its seconds.

    It has a binary for each field, year and crop, a flow between the crops of two years, and a sum
    for each window and quota.
    """
    crops, periods, pairs = list(farm["items"]), range(farm["periods"]), farm["transitions"]
    gains, rows = {}, []
    for name, field in farm["fields"].items():
        past, area = [field[column] or [] for column in farm["history"]], field["area"]
        gains |= {(name, t, c): area * farm["values"][name, c] for t, c in product(periods, crops)}
        rows += [({(name, t, c): 1 for c in crops}, 1, 1) for t in periods]
        for crop in crops if len(past[-1]) == 1 and past[-1][0] in crops else ():
            gains[name, 0, crop] += area * pairs.get((past[-1][0], crop), 0)
            rows.append(({(name, 0, crop): 1}, 0, (past[-1][0], crop) in pairs))
        for t in periods[1:]:
            gains |= {(name, t, *pair): area * gain for pair, gain in pairs.items()}
            for crop, side in product(crops, (0, 1)):
                flow = {(name, t, *pair): 1 for pair in pairs if pair[side] == crop}
                rows.append((flow | {(name, t - 1 + side, crop): -1}, 0, 0))
        for rule in farm["rules"]:
            for (color, r), t in product(rule.r.items(), periods):
                own = [crop for crop in crops if farm["items"][crop][rule.color] == color]
                window = product(range(max(0, t - r), t + 1), own)
                blocked = r > t and any(set(own) & set(entry) for entry in past[t - r :])
                rows.append(({(name, *cell): 1 for cell in window}, 0, 1 - blocked))
    areas = {name: field["area"] for name, field in farm["fields"].items()}
    for (crop, share), t in product(farm["quotas"].most.items(), periods):
        rows.append(({(f, t, crop): a for f, a in areas.items()}, 0, share * sum(areas.values())))
    program = Program()
    program.costs.update((key, -gain) for key, gain in gains.items())
    program.continuous.update(key for key in gains if len(key) > 3)
    for row in rows:
        program.row(*row)
    found = program.solve(limit, gap=0.001)
    return None if found.cost is None else -found.cost, found.seconds
