"""`at_least`, several transitions and `carry_over`, each beside every other argument."""

import itertools
import json
import re
from contextlib import nullcontext
from dataclasses import replace
from pathlib import Path
from unittest import mock

import networkx as nx
import pytest
import slips
import wish_oracle
from hypothesis import given
from problems import randoms
from soft_problems import sequence_problem, some_pins
from wish_oracle import wishing

import rainbowpath as rp
from rainbowpath.plans.parameters import PlanParameters

CROPS = {
    "rye": {"family": "cereal", "value": 9, "years": 1},
    "ley": {"family": "grass", "value": 12, "years": 2},
    "pea": {"family": "legume", "value": 1, "years": 1},
}
LEGUME = rp.Rule("family", {"legume": 3}, at_least=1)


def problem(rng):
    items, options = sequence_problem(rng)
    rules = options["rules"]
    options["rules"] = [wishing(rng, r, list("abc")) if rng.random() < 0.6 else r for r in rules]
    if rng.random() < 0.4:
        pairs = {p: rng.randint(-3, 9) for p in itertools.product("abc", repeat=2)}
        table = {pair: n for pair, n in pairs.items() if rng.random() < 0.85}
        options["transitions"] = [rng.choice([2, 0.1, -1]), table, 0.2][: rng.randint(2, 3)]
        options["transitions_by"] = ["years", "tone", None][: len(options["transitions"])]
        options["unlisted"] = rng.choice([None, 1])
    return items, options


def plan_problem(rng):
    items, options = problem(rng)
    if rng.random() < 0.7:
        options["duration"] = "years"
        if not options["cyclic"] and rng.random() < 0.7:
            options["history"] += [rng.choice(list(items))]
            options["carry_over"] = True
    return items, rng.randint(1, 6), options


def some_pattern(rng, items):
    tones = [None, None, None, *(row["tone"] for row in items.values())]
    return {"tone": rng.choices(tones, k=rng.randint(1, 4))} if rng.random() < 0.4 else None


def fits(items, order, pattern):
    slots = zip(order, itertools.cycle(pattern["tone"] if pattern else [None]))
    return all(
        tone in (None, items[item]["tone"]) and at <= (items[item].get("until") or at)
        for at, (item, tone) in enumerate(slots, 1)
    )


def assert_best(result, totals, best):
    assert result.status == ("optimal" if totals else "infeasible")
    if totals:
        assert result.total == pytest.approx(float(best(totals.values())))
        assert result.total == pytest.approx(float(totals[tuple(result.items)]))


@pytest.mark.parametrize("picking", [False, True])
@given(rng=randoms)
def test_plans(rng, picking):
    items, periods, options = plan_problem(rng)
    if picking:
        options = {k: v for k, v in options.items() if k not in ("duration", "carry_over")}
    options |= {"count": rng.choice([None, None, "n", 2]), "pins": some_pins(rng, items, periods)}
    # Each of the easier plans that a reason asks for would be picked too, which takes long.
    unexplained = mock.patch("rainbowpath.plans.why_no_plan", return_value={"reason": ""})
    totals, pattern = wish_oracle.plan_totals(items, periods, **options), some_pattern(rng, items)
    totals = {order: total for order, total in totals.items() if fits(items, order, pattern)}
    with (
        PlanParameters.using(picking=picking, first_work=0),
        unexplained if picking else nullcontext(),
    ):
        found = rp.plan(items, periods, **options, pattern=pattern, threads=1)
    assert_best(found, totals, max)


@given(rng=randoms)
def test_orders(rng):
    items, options = problem(rng)
    length = sum(row["n"] for row in items.values())
    if 0 < length <= 7:
        options |= {"count": "n", "pins": some_pins(rng, items, length)}
        pattern = some_pattern(rng, items)
        for row in items.values():
            row["until"] = rng.choice([None, None, None, rng.randint(1, length)])
        totals = wish_oracle.order_totals(items, **options)
        totals = {order: total for order, total in totals.items() if fits(items, order, pattern)}
        found = rp.arrange(items, **options, pattern=pattern, latest="until", threads=1)
        assert_best(found, totals, min)


@given(rng=randoms)
def test_the_checker_allows_just_the_plans_that_there_are(rng):
    items, periods, options = plan_problem(rng)
    totals = wish_oracle.plan_totals(items, periods, **options)
    for order in [*list(totals)[:5], *(tuple(rng.choices(list(items), k=periods)) for _ in "abc")]:
        faults = rp.check_plan(items, order, **options)
        assert all(each.penalty is not None for each in faults) == (order in totals)


@given(rng=randoms)
def test_farms(rng):
    slips.allow(slips.OF_RANDOM_QUOTAS)
    items, periods, options = plan_problem(rng)
    periods, pasts = min(periods, 4), [] if options["cyclic"] else ["before", "last"]
    options["rules"] = [rule for rule in options["rules"] if rule.time is None]
    del options["history"]
    fields = {
        f"f{n}": {"area": rng.randint(1, 4)} | {key: rng.choice([*items, None]) for key in pasts}
        for n in range(2)
    }
    most = rng.choice([3, 4, 99])
    plans = [
        wish_oracle.plan_totals(items, periods, history=[row[k] for k in pasts], **options).items()
        for row in fields.values()
    ]
    areas = [row["area"] for row in fields.values()]

    def has_room(orders):
        grown = (zip(areas, period, strict=True) for period in zip(*orders, strict=True))
        return all(sum(a for a, i in each if items[i]["tone"] == "a") <= most for each in grown)

    totals = [
        areas[0] * one[1] + areas[1] * other[1]
        for one, other in itertools.product(*plans)
        if has_room([one[0], other[0]])
    ]
    quota = rp.Quota("tone", most={"a": most})
    farm = rp.plan_fields(
        items, fields, periods, history=pasts, quotas=quota, gap=0, threads=1, **options
    )
    assert farm.status == ("optimal" if totals else "infeasible")
    assert farm.total == (pytest.approx(float(max(totals))) if totals else None)


def network(rng):
    slips.allow(slips.OF_RANDOM_RULES)
    G = nx.gnp_random_graph(rng.randint(2, 6), 0.6, rng.randrange(999), directed=rng.random() < 0.5)
    G.add_edge(0, 1)
    for *_, row in (*G.nodes(data=True), *G.edges(data=True)):
        row.update(hue=rng.choice(["a", "a", "b", ["a", "b"], None]), w=rng.randint(1, 9))
    history = rng.choices(["a", "b", None], k=rng.randint(0, 2))
    rule = rp.Rule("hue", 1, on=rng.choice(["nodes", "edges"]), history=history)
    return G, [wishing(rng, rule, list("ab")), *[rp.Rule("hue", {"b": 1})] * rng.randint(0, 1)]


@given(rng=randoms)
def test_routes(rng):
    G, rules = network(rng)
    kind, method = rng.choice([("walk", "auto"), ("path", "search"), ("path", "cp-sat")])
    if method != "cp-sat":
        rules[0] = replace(rules[0], penalty=rng.choice([None, 1, 4]))
    options = {"rules": rules, "weight": "w", "max_length": rng.randint(2, 5)}
    solve = rp.shortest_walk if kind == "walk" else rp.shortest_path
    found = solve(G, 0, len(G) - 1, method=method, threads=1, **options)
    best = wish_oracle.best_route(G, 0, len(G) - 1, kind=kind, **options)
    assert (found.status, found.cost) == ("infeasible" if best is None else "optimal", best)
    assert found or found.reason


@given(rng=randoms)
def test_tours(rng):
    G, rules = network(rng)
    target, budget = len(G) - 1, rng.randint(5, 25)
    values = [
        sum(G.nodes[node]["w"] for node in nodes)
        for nodes in nx.all_simple_paths(G, 0, target)
        if nx.path_weight(G, nodes, "w") <= budget
        and wish_oracle.route_penalty(G, rules, nodes, list(itertools.pairwise(nodes))) is not None
    ]
    tour = rp.best_tour(G, 0, target, budget=budget, value="w", weight="w", rules=rules, threads=1)
    best = max(values, default=None)
    assert (tour.status, tour.value) == ("infeasible" if best is None else "optimal", best)


def test_shared_routes(shared):
    slips.allow(slips.OF_RANDOM_RULES)
    for line in (shared / "cases" / "at-least-routes.jsonl").read_text().splitlines():
        case = json.loads(line)
        G = nx.MultiDiGraph() if case["graph"]["directed"] else nx.MultiGraph()
        G.add_nodes_from(case["graph"]["nodes"].items())
        G.add_edges_from((e["source"], e["target"], e) for e in case["graph"]["edges"])
        rules = [rp.Rule(**each) for each in case["rules"]]
        found = getattr(rp, case["call"])(G, rules=rules, **case["args"])
        answer = case["answer"]
        assert (found.status, found.cost) == ("infeasible" if answer is None else "optimal", answer)


def test_a_stand_counts_in_each_of_its_periods():
    best = rp.plan(CROPS, 8, rules=LEGUME, duration="years")
    assert best.total == 6 * 12 + 2
    assert all("pea" in best.items[at : at + 4] for at in range(5))
    (fault,) = rp.check_plan(CROPS, ["pea", *["ley"] * 4], rules=LEGUME, duration="years")
    assert str(fault) == (
        "Period 5 ('ley'): no family 'legume' in period 2 to period 5, where the rule asks for at "
        "least 1 in any 4."
    )


def test_a_farm_names_the_years_that_lack_it():
    fields = {"Hill": {"area": 1, "2026": "rye"}}
    rule = replace(LEGUME, penalty=1)
    farm = rp.plan_fields(CROPS, fields, 3, rules=rule, history=["2026"])
    assert ["no family 'legume' in 2026 to 2029" in str(each) for each in farm.violations] == [True]


def test_reasons_name_the_stand_and_the_part():
    stand = {"duration": "years", "carry_over": True}
    reason = rp.plan(CROPS, 3, history=["ley"], pins={0: "rye"}, **stand).reason
    assert reason.startswith("'ley' still stands through period 1.")
    fields, values = {"F": {"area": 1, "last": "ley"}}, {("F", "rye"): 1}
    reason = rp.plan_fields(CROPS, fields, 2, history=["last"], values=values, **stand).reason
    assert reason.startswith("'ley' still stands on the field 'F'")
    parts = {"transitions": [1, {(1, 1): 0}], "transitions_by": ["family", "years"]}
    assert "(family 'grass', years 2)" in rp.arrange(CROPS, **parts).reason
    assert "no transition of years leads" in str(*rp.check_plan(CROPS, ["rye", "ley"], **parts))


def test_reasons_speak_of_what_is_missing():
    rare = {"rye": {"family": "cereal", "n": 9}, "pea": {"family": "legume", "n": 1}}
    assert rp.arrange(rare, rules=LEGUME, count="n").reason.startswith(
        "The family 'legume' is too rare: it occurs once, and at least 1 in any 4 takes 2 in 10 "
    )
    reason = rp.plan(CROPS, 12, rules=LEGUME, count=5, pins=dict.fromkeys(range(4), "rye")).reason
    assert "It works with at least 1 in any 5." in reason


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: rp.Rule("x", 2, at_least=3), "from 1 to r"),
        (lambda: rp.Rule("x", {"a": 1}, at_least=2), "from 1 to r"),
        (lambda: rp.Rule("x", 2, at_least=0), "at_least must be a whole number"),
        (lambda: rp.Rule("x", 4, at_least=1, at_most=2), "at_least and at_most"),
        (lambda: rp.Rule("x", 4, at_least=1, time="t"), "at_least and time"),
        (lambda: rp.steiner_tree(nx.path_graph(2), [0], rules=LEGUME), "no rule with at_least"),
        (lambda: rp.plan(CROPS, 2, transitions=[1, 2]), "not each has its attribute"),
        (lambda: rp.plan(CROPS, 2, carry_over=True), "needs duration"),
        (lambda: rp.plan(CROPS, 2, transitions=[1, 2], transitions_by="family"), "2 parts.*1 attr"),
        (lambda: rp.plan(CROPS, 2, transitions=1, transitions_by=["family", "years"]), "1 part,"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(rp.InputError, match=message):
        call()


def test_the_command_takes_all_three(cli):
    Path("c.csv").write_text("crop,family,years,value\nrye,cereal,1,9\nley,legume,2,3\n")
    line = (
        "c.csv --duration years --history ley --carry-over --rule 'family=legume: at least 1 in 3'"
    )
    found = json.loads(cli(f"plan {line} --periods 3 --json").out)
    assert (found["items"], found["total"]) == (["ley", "rye", "rye"], 21)
    assert "'ley' still stands, after 1 of its 2 periods" in cli(f"check-plan {line} rye").out
    Path("j.csv").write_text("job,paint,size\na,red,S\nb,red,L\nc,blue,L\n")
    Path("size.csv").write_text(",S,L\nS,0,5\nL,7,0\n")
    flags = "--transitions 100 --transitions-by paint --transitions size.csv --transitions-by size"
    for way in (flags, "--rule 'paint: each change 100' --transitions size.csv"):
        lines = cli(f"arrange j.csv {way}").out.splitlines()
        assert {"transition of paint", "transition of size"} <= set(re.split("  +", lines[0]))
        assert lines[-1].startswith("Optimal: total 105 ")
