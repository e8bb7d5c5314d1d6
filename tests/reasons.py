"""Hold the reason why there is no order, or no plan for a farm, against exhaustive search.

A reason in words that are not known here fails, so that each new claim gets its check.
"""

import re
from ast import literal_eval
from dataclasses import replace

import pytest
from farm_problems import best_total
from oracle import colors

import rainbowpath as rp


def assert_why_no_order(reason, items, options, has_order):
    """`has_order(options)` is the oracle. The count of each item is its `n`."""
    rules, pins = options["rules"], options.get("pins", {})
    hard = [rule for rule in rules if rule.penalty is None]
    free = {"transitions": None} | {k: None for k in ("transitions_by", "unlisted") if k in options}

    def says(pattern):
        return re.match(pattern, reason)

    def works(**changes):
        return has_order(options | changes)

    def forbids(rule, pins):
        return not works(rules=[rule], pins=pins, **free)

    def works_without(rule):
        return works(rules=[other for other in rules if other is not rule])

    if found := says(r"The (\w+) (\S+) is too frequent: it occurs (once|\d+)"):
        name, color = found[1], literal_eval(found[2])
        times = sum(row["n"] for row in items.values() if color in colors(row[name]))
        assert found[3] == ("once" if times == 1 else str(times)), reason
        own = [_only_for(color, rule) for rule in hard if rule.color == name]
        is_true = any(forbids(rule, {}) for rule in own)
    elif found := says(r"\d+ values of '(\w+)' are too frequent together"):
        is_true = any(forbids(rule, {}) for rule in hard if rule.color == found[1])
    elif says("No transition (enters|leaves|leads)"):
        is_true = not works(rules=[], pins={})
    elif says("No transition that the rules allow (enters|leaves|leads)"):
        is_true = hard and options["transitions"] is not None and not works(pins={})
    elif found := says(r"The item '(\w+)' is pinned to (\d+) places?, and its count is (\d+)\."):
        places, count = [*pins.values()].count(found[1]), items[found[1]]["n"]
        is_true = int(found[2]) == places > count == int(found[3])
    elif found := says(r"The pin at position \d+ is too close to .* breaks the rule \((.*)\)\."):
        own = [_only_for(c, rule) for rule in hard if isinstance(rule.r, dict) for c in rule.r]
        is_true = any(forbids(rule, pins) for rule in (*hard, *own) if str(rule) == found[1])
    elif says("The listed transitions allow no (order|cycle) .*, whatever the rules"):
        is_true = not works(rules=[]) and works(rules=[], **free)
    elif found := says(r"No order of the items obeys the rule \((.*)\)"):
        is_true = [str(rule) for rule in hard] == [found[1]] and works(rules=[])
    elif found := says(r"The rule \((.*)\) is too strict: without it there is an order"):
        is_true = any(works_without(rule) for rule in hard if str(rule) == found[1])
    elif says("The rules can be obeyed, but not with the listed transitions alone"):
        is_true = works(**free) and works(rules=[])
    elif says("No order of the items obeys all the rules"):
        is_true = works(rules=[]) and not any(map(works_without, hard))
    else:
        pytest.fail(f"No check is known for the reason: {reason}")
    assert is_true, reason


def _only_for(color, rule):
    return replace(rule, r={color: rule.r.get(color, 0) if isinstance(rule.r, dict) else rule.r})


def assert_why_no_farm(reason, farm):
    """`farm` holds the arguments of `plan_fields`."""
    fields, pins = farm["fields"], farm.get("pins", {})
    free = {"rules": [], "transitions": None, "transitions_by": None, "unlisted": None}
    free |= {"duration": None}

    def says(pattern):
        return re.match(pattern, reason)

    def works(**changes):
        return best_total(**farm | changes) is not None

    def quotas_on(name):
        return [quota for quota in farm["quotas"] if quota.color == name]

    if found := says(r"'(\w+)' is pinned to the field '(\w+)' .* does not suit it"):
        item, field = found.groups()
        is_pinned = (field, item) in {(each, own) for (each, _), own in pins.items()}
        is_true = is_pinned and (field, item) not in farm["values"]
    elif found := says(r"No item suits the field '(\w+)'"):
        is_true = found[1] in fields and all(field != found[1] for field, _ in farm["values"])
    elif found := says(r"The quota on (\w+) '\w+' asks for at least"):
        is_true = not works(quotas=quotas_on(found[1]), pins={}, **free)
    elif found := says(r"In .*, the pins on .* give .* to (\w+) '\w+', and its quota is at most"):
        is_true = pins and not works(quotas=quotas_on(found[1]), **free)
    elif found := says(r"No item may cover all of the field '(\w+)'"):
        is_true = fields[found[1]]["area"] > 0 and not works(pins={}, **free)
    elif found := says(r"Whatever the quotas, the field '(\w+)' .* has no plan\."):
        is_true = not works(quotas=[], fields={found[1]: fields[found[1]]})
    elif found := says(r"The fields, (\S+) ha in all, cannot meet"):
        assert float(found[1]) == pytest.approx(sum(field["area"] for field in fields.values()))
        _assert_clash_of_quotas(reason, farm, works)
        is_true = works(quotas=[])
    else:
        pytest.fail(f"No check is known for the reason: {reason}")
    assert is_true, reason


def _assert_clash_of_quotas(reason, farm, works):
    """The quotas and pins that are named have no plan, and each remedy gives them one."""

    def quotas_after(opening):
        found = re.findall(rf"^{opening}(\w+) '(\w+)' on at (least|most) (\S+) ha", reason, re.M)
        return {
            (name, color, side): rp.Quota(name, **{side: {color: float(area)}})
            for name, color, side, area in found
        }

    pinned = re.findall(r"^  '(\w+)' is pinned to the field '(\w+)' .* (\d+)$", reason, re.M)
    pins = {(field, int(period) - 1): item for item, field, period in pinned}
    quotas = quotas_after("  ")
    named = {"quotas": [*quotas.values()], "pins": pins}
    assert not works(**named), reason
    for name in re.findall(r"They could without the rule on '(\w+)'", reason):
        assert works(rules=[rule for rule in farm["rules"] if rule.color != name], **named), reason
    if nearest := quotas_after("There is a plan with "):
        assert works(quotas=[*(quotas | nearest).values()]), reason
