"""Small random sequences with soft and timed rules, groups, pins, counts and stands."""

import json
from dataclasses import replace
from itertools import product

import slips
from problems import rule, value

import rainbowpath as rp


def sequence_problem(rng, most_items=4):
    """The items, and the arguments that `plan` and `arrange` share."""
    slips.allow(slips.OF_RANDOM_HISTORIES)
    palette, cyclic, scale = list("abc"), rng.random() < 0.4, rng.choice([1, 1, 60, 0.1])
    items = {
        f"i{n}": {
            "hue": value(rng, palette, False),
            "tone": rng.choice(palette),
            "value": rng.randint(-5, 20),
            "n": rng.choice([0, 1, 1, 1, 2, 2, 3]),
            "t": round(rng.randint(0, 4) * scale, 1),
            "years": rng.choice([1, 1, 2, 3]),
        }
        for n in range(rng.randint(1, most_items))
    }
    rules = []
    for name in rng.sample(["hue", "tone"], rng.choice([1, 1, 2])):
        each = rule(rng, name, palette, history=not cyclic)
        if rng.random() < 0.35:
            each = replace(each, time="t", history=(), r=round(rng.randint(0, 9) * scale, 1))
        elif rng.random() < 0.15:
            each = replace(each, r=rng.randint(4, 20), at_most=rng.randint(1, 8))
        rules.append(replace(each, penalty=rng.choice([None, None, None, 0, 1, 3, 20, 0.5])))
    entries = list(items)
    if not any(each.time for each in rules):
        entries += [None, "gone", ["i0", rng.choice(entries)] if len(items) > 1 else None]
        entries = [entry for entry in entries if entry != ["i0", "i0"]]
    history = [] if cyclic else rng.choices(entries, k=rng.randint(0, 3))
    return items, {"rules": rules, "cyclic": cyclic, "history": history} | transitions(rng, items)


def transitions(rng, items):
    slips.allow(slips.OF_RANDOM_TRANSITIONS)
    if rng.random() < 0.3:
        return {}
    by = rng.choice([None, "tone"])
    if rng.random() < 0.3:
        return {"transitions": rng.choice([-2, 1, 6, 1.5]), "transitions_by": by}
    pairs = product("abc" if by else items, repeat=2)
    return {
        "transitions": {pair: rng.randint(-4, 9) for pair in pairs if rng.random() < 0.75},
        "transitions_by": by,
        "unlisted": rng.choice([None, None, 0, 4, -0.5]),
    }


def some_pins(rng, items, length):
    places = rng.sample(range(length), min(length, rng.choice([0, 0, 1, 2])))
    return {place - length * rng.randint(0, 1): rng.choice(list(items)) for place in places}


def shared_cases(shared, call):
    """The arguments and the answer of each."""
    slips.allow(slips.OF_RANDOM_RULES)
    for line in (shared / "cases" / "soft-sequences.jsonl").read_text().splitlines():
        case = json.loads(line)
        arguments = case["args"] | {"rules": [rp.Rule(**each) for each in case["rules"]]}
        if isinstance(arguments.get("transitions"), list):
            arguments["transitions"] = {(a, b): n for a, b, n in arguments["transitions"]}
        if case["call"] == call:
            yield arguments | {"pins": dict(arguments.get("pins", ()))}, case["answer"]
