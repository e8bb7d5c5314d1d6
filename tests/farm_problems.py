"""Small random farms, and their best totals by exhaustive search in exact fractions."""

import math
from dataclasses import replace
from fractions import Fraction

import slips
import soft_oracle
from oracle import colors
from soft_oracle import exact
from soft_problems import sequence_problem, some_pins

import rainbowpath as rp


def farm_problem(rng):
    """The arguments of `plan_fields`."""
    items, options = sequence_problem(rng)
    while len(items) < 2:
        items, options = sequence_problem(rng)
    periods, unit = rng.randint(1, 3), rng.choice([1, 1, 0.1, 0.37])
    rules = [rule for rule in options["rules"] if rule.time is None]
    options["rules"] = [replace(rule, r=1) if rng.random() < 0.3 else rule for rule in rules]
    options["history"] = [] if options["cyclic"] else rng.choice([[], ["last"], ["before", "last"]])
    entries = [*items, None, "gone", ["i0", "i1"]]
    fields = {
        f"f{n}": {
            "area": round(rng.randint(0, 7) * unit, 2),
            "before": rng.choice(entries),
            "last": rng.choice(entries),
        }
        for n in range(rng.randint(1, 4 if periods < 3 else 3))
    }
    if rng.random() < 0.5:
        pairs = [(field, item) for field in fields for item in items if rng.random() < 0.9]
        options["values"] = {pair: rng.randint(-50, 200) / 10 for pair in pairs}
    if rng.random() < 0.3:
        field = rng.choice(list(fields))
        options["pins"] = {(field, at): i for at, i in some_pins(rng, items, periods).items()}
    options["duration"] = rng.choice([None, "years"])
    options["quotas"] = [_quota(rng, unit) for _ in range(rng.choice([0, 1, 1, 1, 2]))]
    return {"items": items, "fields": fields, "periods": periods, **options}


def _quota(rng, unit):
    slips.allow(slips.OF_RANDOM_QUOTAS)
    share, side = rng.random() < 0.5, rng.choice(["least", "most", "most", "most"])
    amount = rng.choice([0.2, 0.5, 0.75, 1]) if share else round(rng.randint(0, 9) * unit, 2)
    limit = amount if side == "most" and rng.random() < 0.3 else {rng.choice("abc"): amount}
    return rp.Quota(rng.choice(["hue", "tone"]), **{side: limit}, share=share)


def fine_number(rng, mixed):
    """One of nine decimals or, if sizes are `mixed`, of nine digits with the point anywhere."""
    if mixed:
        return Fraction(rng.randrange(10**8, 10**9), 10 ** rng.choice([4, 6, 7, 9]))
    return Fraction(rng.randrange(10**9, 10 ** rng.choice([10, 11])), 10**9)


def fine_farm(rng):
    """A farm with areas as a map gives them. Most limits lie at a sum of areas, or just beside."""
    mixed = rng.random() < 0.5

    def amount():
        return float(fine_number(rng, mixed))

    periods = rng.choice([1, 1, 1, 2])
    areas = [fine_number(rng, mixed) for _ in range(rng.randint(4, 7) if periods == 1 else 3)]
    if rng.random() < 0.3:
        areas[0] = areas[1]
    is_fine = rng.random() < 0.5
    items = {c: {"crop": c, "value": amount() if is_fine else rng.randint(1, 3)} for c in "abc"}
    farm = {"items": items, "periods": periods, "history": []}
    farm["fields"] = {f"f{n}": {"area": float(area)} for n, area in enumerate(areas)}
    if is_fine and rng.random() < 0.5:
        farm["values"] = {(field, item): amount() for field in farm["fields"] for item in items}
    if is_fine and periods > 1:
        farm["transitions"] = {(a, b): -amount() for a in items for b in items}
        farm["rules"] = [rp.Rule("crop", 1, penalty=amount())]
    owners = [rng.choice("abc") for _ in areas]
    used = {c: sum(a for a, owner in zip(areas, owners, strict=True) if owner == c) for c in items}
    if rng.random() < 0.35:
        shares = {color: rng.choice([0.1, 0.15, 0.3]) for color in items}
        return farm | {"quotas": [rp.Quota("crop", least=shares, share=True)]}
    return farm | {"quotas": [_fine_quota(rng, color, area) for color, area in used.items()]}


def _fine_quota(rng, color, tie):
    limit = max(0, tie + Fraction(rng.choice([-1, 0, 0, 1]), 10**9))
    return rp.Quota("crop", **{rng.choice(["least", "most"]): {color: float(limit)}})


def best_total(items, fields, periods, quotas, history, values=None, pins=None, **options):
    """None if there is no solution. Farms that use the same areas are merged field by field."""
    whole = sum(exact(field["area"]) for field in fields.values())
    limits = list(_limits(items, quotas, whole))
    scale = math.lcm(*(exact(field["area"]).denominator for field in fields.values()))
    farms = {(0,) * (len(limits) * periods): Fraction()}
    for name, field in fields.items():
        own = {
            item: row | {"value": row["value"] if values is None else values.get((name, item), 0)}
            for item, row in items.items()
        }
        pinned = {at: item for (each, at), item in (pins or {}).items() if each == name}
        past = [field[column] for column in history]
        totals = soft_oracle.plan_totals(own, periods, history=past, pins=pinned, **options)
        area, longer = exact(field["area"]), {}
        for plan, total in totals.items():
            if values is None or all((name, item) in values for item in plan):
                used = [
                    int(scale * area) * (i in carriers) for carriers, *_ in limits for i in plan
                ]
                for before, earned in farms.items():
                    key, new = (
                        tuple(map(sum, zip(before, used, strict=True))),
                        earned + area * total,
                    )
                    longer[key] = max(longer.get(key, new), new)
        farms = longer
    ranges = [(scale * low, scale * high) for _, low, high in limits for _ in range(periods)]
    return max(
        (
            total
            for used, total in farms.items()
            if all(low <= area <= high for area, (low, high) in zip(used, ranges, strict=True))
        ),
        default=None,
    )


def _limits(items, quotas, whole):
    for quota in quotas:
        limit, is_least = (quota.most, False) if quota.least is None else (quota.least, True)
        if not isinstance(limit, dict):
            limit = {color: limit for row in items.values() for color in colors(row[quota.color])}
        for color, amount in limit.items():
            carriers = {item for item, row in items.items() if color in colors(row[quota.color])}
            area = exact(amount) * (whole if quota.share else 1)
            yield (carriers, area, whole) if is_least else (carriers, 0, area)
