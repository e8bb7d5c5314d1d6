"""Exhaustive search under `at_least`, several transitions and stands that are carried over.

`at_least` is taken as the manual defines it: as an ordinary rule on the steps that lack a color.
"""

import itertools
from collections import Counter
from dataclasses import replace

import oracle
import soft_oracle
from oracle import colors
from soft_oracle import exact

import rainbowpath as rp


def ordinary(rule, column):
    """For each color that the rule wants, a rule on its lack, and that color."""
    wanted = rule.r if isinstance(rule.r, dict) else set().union(*map(colors, column))
    for color in wanted:
        if r := oracle.r_of(rule, color):
            yield rp.Rule("lack", r, at_most=r + 1 - rule.at_least, penalty=rule.penalty), color


def charge(rule, column, past, values, cyclic=False):
    """`past` has, for each step, the values of all that stood there. None if it is forbidden."""
    past = [[] if value is None else [value] for value in rule.history] + past
    charges = []
    for own, color in ordinary(rule, column):
        before, steps = (
            [("lack" if any(color not in colors(v) for v in step) else None, 0, 1) for step in part]
            for part in (past, [[value] for value in values])
        )
        before = steps * own.at_most if cyclic else before
        charges.append(soft_oracle.charge(own, before + steps, len(steps)))
    return None if None in charges else sum(charges)


def total_of(*parts):
    return None if None in parts else sum(parts)


def route_penalty(G, rules, nodes, edges):
    charges = [soft_oracle.route_penalty(G, [r for r in rules if not r.at_least], nodes, edges)]
    for rule in (rule for rule in rules if rule.at_least):
        rows = G.nodes(data=rule.color) if rule.on == "nodes" else G.edges(data=rule.color)
        values = oracle.values_along(G, rule, nodes, edges)
        charges.append(charge(rule, [row[-1] for row in rows], [], values))
    return total_of(*charges)


def best_route(G, source, target, *, rules, **options):
    costs = (
        total_of(cost, route_penalty(G, rules, [source, *(edge[1] for edge in edges)], edges))
        for cost, edges in oracle.routes(G, source, target, rules=[], **options)
    )
    return min((cost for cost in costs if cost is not None), default=None)


def cost_parts(items, stands, periods, past, options):
    """The transitions and the penalty. `past` is the history with its last stand made whole."""
    rules = options["rules"]
    own = options | {"rules": [rule for rule in rules if not rule.at_least], "history": past}
    charges = [soft_oracle.sequence_penalty(items, stands, **own)]
    entries = [each if isinstance(each, list) else [each] for each in options.get("history", ())]
    for rule in (rule for rule in rules if rule.at_least):
        cell = {name: row[rule.color] for name, row in items.items()}
        before = [[cell[name] for name in entry if name in items] for entry in entries]
        values = [cell[name] for name in periods]
        charges.append(charge(rule, cell.values(), before, values, options.get("cyclic")))
    sources, keys = options.get("transitions"), options.get("transitions_by")
    parts = zip(sources, keys, strict=True) if isinstance(sources, list) else [(sources, keys)]
    sums = [
        soft_oracle.transition_sum(
            items, stands, **own | {"transitions": each, "transitions_by": by}
        )
        for each, by in parts
    ]
    found = total_of(*sums), total_of(*charges)
    return None if None in found else found


def remainder(items, history=(), duration=None, carry_over=False, **_):
    """The periods that the history's last stand still has to fill."""
    for entry, periods in soft_oracle.past_stands(items, history, duration)[-1:] * carry_over:
        if not isinstance(entry, list) and entry in items:
            return [entry] * (items[entry][duration] - periods)
    return []


def plan_totals(items, periods, *, count=None, **options):
    """By the items of each period, the total of every plan."""
    rest, totals = remainder(items, **options), {}
    past, rest = [*options.get("history", ()), *rest], tuple(rest[:periods])
    for stands in soft_oracle.all_stands(items, periods - len(rest), options.get("duration")):
        if count and any(n > items[i].get(count, count) for i, n in Counter(stands).items()):
            continue
        ways = [rest + way for way in soft_oracle.layouts(items, stands, **options)]
        if parts := cost_parts(items, stands, ways[0], past, options):
            total = sum(exact(items[item]["value"]) for item in ways[0]) + parts[0] - parts[1]
            totals |= {way: total for way in ways if soft_oracle.obeys_pins(way, options)}
    return totals


def order_totals(items, *, count=None, **options):
    copies = [item for item, row in items.items() for _ in range(row[count] if count else 1)]
    parts = {
        order: cost_parts(items, list(order), order, options["history"], options)
        for order in set(itertools.permutations(copies))
        if soft_oracle.obeys_pins(order, options)
    }
    return {order: sum(each) for order, each in parts.items() if each}


def wishing(rng, rule, palette):
    """The rule, turned into one with `at_least`."""
    least = rng.choice([1, 1, 2])
    r = {color: rng.randint(least, 4) for color in rng.sample(palette, rng.choice([1, 1, 2]))}
    r = rng.randint(3, 6) if rng.random() < 0.2 else r
    return replace(rule, r=r, at_most=1, time=None, at_least=least)
