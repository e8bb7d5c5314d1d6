"""Exhaustive search under soft and timed rules, straight from their meaning, in exact fractions."""

import itertools
from collections import Counter
from fractions import Fraction

import oracle
from oracle import colors


def exact(number):
    return Fraction(str(number))


def earliness(rule, steps, judged):
    """Over the last `judged` steps. Each is (value, time before it, time that it takes)."""
    total = 0
    for at in range(len(steps) - judged, len(steps)):
        for color in colors(steps[at][0]):
            r = exact(rule.r.get(color, 0) if isinstance(rule.r, dict) else rule.r)
            rest, seen = steps[at][1], 0
            for value, before, takes in reversed(steps[:at]):
                seen += color in colors(value)
                if seen == rule.at_most:
                    total += max(0, r - rest)
                    break
                rest += before + takes
    return total


def charge(rule, steps, judged):
    """None if a hard rule is broken."""
    early = earliness(rule, steps, judged)
    if rule.penalty is None:
        return None if early else 0
    return early * exact(rule.penalty)


def route_penalty(G, rules, nodes, edges):
    charges = []
    for rule in rules:
        values = oracle.values_along(G, rule, nodes, edges)
        steps = [(value, 0, 1) for value in (*rule.history, *values)]
        if rule.time is not None:
            stays = [exact(G.nodes[node].get(rule.time, 0)) for node in nodes]
            rides = [exact(G.edges[edge].get(rule.time, 0)) for edge in edges]
            times = ([0, *rides], stays) if rule.on == "nodes" else (stays, rides)
            steps = list(zip(values, *times, strict=False))
        charges.append(charge(rule, steps, len(values)))
    return None if None in charges else sum(charges)


def route_costs(G, source, target, *, rules, **options):
    """The costs of all routes, in order. Walks need a length limit."""
    costs = []
    for cost, edges in oracle.routes(G, source, target, rules=[], **options):
        penalty = route_penalty(G, rules, [source, *(edge[1] for edge in edges)], edges)
        if penalty is not None:
            costs.append(cost + penalty)
    return sorted(costs)


def past_stands(items, history, duration):
    """Each entry joins the stand before it, if that is of the same item and not yet full."""
    stands = []
    for entry in history:
        is_item = not isinstance(entry, list) and entry in items
        full = items[entry][duration] if duration and is_item else 1
        if stands and stands[-1][0] == entry and stands[-1][1] < full:
            stands[-1][1] += 1
        else:
            stands.append([entry, 1])
    return stands


def sequence_penalty(items, stands, *, rules=(), history=(), cyclic=False, duration=None, **_):
    def value(entry, rule):
        entries = entry if isinstance(entry, list) else [entry]
        return [c for item in entries if item in items for c in colors(items[item].get(rule.color))]

    def step(item, rule, time):
        return value(item, rule), 0, 1 if time is None else exact(items[item][time])

    charges = []
    for rule in rules:
        steps = [step(item, rule, rule.time or duration) for item in stands]
        past = [(each, 0, 1) for each in rule.history]
        for entry, periods in past_stands(items, history, duration):
            past.append(
                step(entry, rule, rule.time) if rule.time else (value(entry, rule), 0, periods)
            )
        if cyclic:
            past = steps * rule.at_most
        charges.append(charge(rule, past + steps, len(steps)))
    return None if None in charges else sum(charges)


def transition_sum(
    items,
    stands,
    *,
    transitions=None,
    transitions_by=None,
    unlisted=None,
    history=(),
    cyclic=False,
    **_,
):
    if transitions is None:
        return 0
    last = [entry for entry in history[-1:] if not isinstance(entry, list) and entry in items]
    order = [*(stands[-1:] if cyclic else last), *stands]
    pairs = itertools.pairwise(
        order if transitions_by is None else [items[item][transitions_by] for item in order]
    )
    if not isinstance(transitions, dict):
        return sum(exact(transitions) for a, b in pairs if a != b)
    numbers = [transitions.get(pair, unlisted) for pair in pairs]
    return None if None in numbers else sum(map(exact, numbers))


def listed(items, stands, duration):
    return [item for item in stands for _ in range(items[item][duration] if duration else 1)]


def layouts(items, stands, duration=None, cyclic=False, **_):
    """Each way to lay the stands on the periods. A cycle may start in any of them."""
    periods = tuple(listed(items, stands, duration))
    return [periods[at:] + periods[:at] for at in range(len(periods) if cyclic else 1)]


def obeys_pins(periods, options):
    return all(periods[at] == item for at, item in (options.get("pins") or {}).items())


def cost_parts(items, stands, options):
    """The transitions and the penalty, or None if they do not allow the sequence."""
    parts = transition_sum(items, stands, **options), sequence_penalty(items, stands, **options)
    return None if None in parts else parts


def all_stands(items, periods, duration):
    if periods == 0:
        yield []
    for item, row in items.items():
        if (takes := row[duration] if duration else 1) <= periods:
            yield from ([item, *rest] for rest in all_stands(items, periods - takes, duration))


def plan_totals(items, periods, *, count=None, **options):
    """By the items of each period, the total of every plan."""
    totals = {}
    for stands in all_stands(items, periods, options.get("duration")):
        uses = Counter(stands).items()
        if count is not None and any(n > items[item].get(count, count) for item, n in uses):
            continue
        if parts := cost_parts(items, stands, options):
            ways = layouts(items, stands, **options)
            total = sum(exact(items[item]["value"]) for item in ways[0]) + parts[0] - parts[1]
            totals |= {each: total for each in ways if obeys_pins(each, options)}
    return totals


def order_totals(items, *, count=None, **options):
    copies = [item for item, row in items.items() for _ in range(row[count] if count else 1)]
    parts = {
        order: cost_parts(items, list(order), options)
        for order in set(itertools.permutations(copies))
        if obeys_pins(order, options)
    }
    return {order: sum(each) for order, each in parts.items() if each}
