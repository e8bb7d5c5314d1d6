"""Routes under rules with a penalty or a time, against exhaustive search."""

import json
from dataclasses import replace
from itertools import islice

import networkx as nx
import pytest
import slips
import soft_oracle
from hypothesis import given
from problems import grid_problem, layered_problem, randoms, route_problem, solve

import rainbowpath as rp

ALONE = {"forward": False, "backward": False, "sweep": False, "dive": False}
PRUNING = [{}, {"parking": False}, {"most_scanned": 0}, {"most_scanned": 1}]


def softened(rng, problem):
    G, source, target, options = problem
    scale = rng.choice([1, 1, 30, 0.5, 0.1])
    for data in (*G.nodes.values(), *G.edges.values()):
        data["t"] = round(rng.choice([0, 1, 1, 2, 3]) * scale, 1)
    for part in rng.sample([G.nodes, G.edges], rng.choice([0, 0, 1]) * bool(G.edges)):
        for data in part.values():
            del data["t"]
    rules = []
    for rule in options["rules"]:
        if rng.random() < 0.5:
            r = round(rng.randint(0, 8) * scale, 1)
            rule = replace(rule, time="t", history=(), r=r)
        rules.append(replace(rule, penalty=rng.choice([None, None, 0, 1, 2, 5, 40, 0.25])))
    return G, source, target, options | {"rules": rules}


def soft_problem(rng):
    if rng.random() < 0.7:
        return softened(rng, route_problem(rng, most_nodes=7, bounded=True))
    G, source, _, options = layered_problem(rng)
    G = G.subgraph(node for node in G if node == "s" or (node != "t" and node[0] < 5)).copy()
    for data in G.edges.values():
        data["w"] %= 1024
    return softened(rng, (G, source, list(G)[-1], options))


def costs_of(problem):
    *ends, options = problem
    return [float(cost) for cost in soft_oracle.route_costs(*ends, **options)]


@given(rng=randoms)
def test_each_engine_and_pruning_rule(tuned, rng):
    problem = soft_problem(rng)
    best, options = next(iter(costs_of(problem)), None), problem[-1]
    settings = [{}, *(ALONE | {"forward": True} | pruning for pruning in PRUNING)]
    if not any(rule.history for rule in options["rules"]):
        settings += [ALONE | {"backward": True} | pruning for pruning in PRUNING]
    if "length" in options or problem[1] == "s":
        sweep = ALONE | {"sweep": True, "first_width": 1}
        settings += [sweep, sweep | {"prices": False}]
    for each in settings:
        with tuned(**each):
            route = solve(*problem, threads=1)
        assert route.status == ("infeasible" if best is None else "optimal")
        assert route.cost == pytest.approx(best)


@given(rng=randoms)
def test_blame_loses_nothing_on_long_walks(tuned, rng):
    G, source, target, options = softened(rng, grid_problem(rng))
    with tuned(**ALONE | {"forward": True, "parking": False}):
        plain = solve(G, source, target, options, max_length=len(G))
    with tuned():
        route = solve(G, source, target, options, max_length=len(G))
    assert (route.status, route.cost) == (plain.status, pytest.approx(plain.cost))


@given(rng=randoms)
def test_alternatives_and_check(rng):
    G, source, target, options = problem = soft_problem(rng)
    costs, options = costs_of(problem), dict(options)
    ranked = rp.shortest_paths if options.pop("kind") == "path" else rp.shortest_walks
    routes = list(islice(ranked(G, source, target, **options), 5))
    assert [route.cost for route in routes] == pytest.approx(costs[:5])
    for route in routes:
        penalty = soft_oracle.route_penalty(G, options["rules"], route.nodes, route.edges)
        assert route.penalty == pytest.approx(float(penalty))
        found = rp.check(G, route.nodes, edges=route.edges, rules=options["rules"])
        assert found == route.violations
        assert sum(each.penalty for each in found) == pytest.approx(route.penalty)


def test_shared_cases(shared):
    slips.allow(slips.OF_RANDOM_RULES + slips.OF_RANDOM_GRAPHS)
    for line in (shared / "cases" / "soft-routes.jsonl").read_text().splitlines():
        case = json.loads(line)
        G = nx.MultiDiGraph() if case["graph"]["directed"] else nx.MultiGraph()
        G.add_nodes_from(case["graph"]["nodes"].items())
        G.add_edges_from((edge["source"], edge["target"], edge) for edge in case["graph"]["edges"])
        rules = [rp.Rule(**rule) for rule in case["rules"]]
        route = getattr(rp, case["call"])(G, rules=rules, **case["args"])
        assert route.status == ("infeasible" if case["answer"] is None else "optimal")
        assert route.cost == case["answer"]


def line(**times):
    G = nx.path_graph("abc")
    nx.set_node_attributes(G, {"a": "x", "c": "x"}, "color")
    nx.set_node_attributes(G, times, "t")
    return G


def test_decimal_times_add_up_exactly():
    G = line(a=0, b=0.1, c=0)
    nx.set_edge_attributes(G, 0.35, "t")
    assert rp.shortest_path(G, "a", "c", rules=rp.Rule("color", 0.8, time="t"))
    assert not rp.shortest_path(G, "a", "c", rules=rp.Rule("color", 0.8000001, time="t"))


def test_a_violation_in_words():
    route = rp.shortest_path(
        line(a="1:00", b="3:45", c="0:10"),
        "a",
        "c",
        rules=rp.Rule("color", 300, time="t", penalty=2),
    )
    assert (route.cost, route.penalty) == (152, 150)
    assert str(route.violations[0]) == (
        "Step 2 ('c'): color 'x' comes back after a break of 225 by t, and needs 300. "
        "That costs 150."
    )


@pytest.mark.parametrize(
    ("times", "rule", "more", "message"),
    [
        ({"a": 1}, {"time": "tt"}, {}, "Neither the nodes nor the edges.*Did you mean 't'"),
        ({"a": -1}, {"time": "t"}, {}, "node 'a'.* is negative"),
        ({"a": "soon"}, {"time": "t"}, {}, "node 'a'.* not a number"),
        ({"a": 1}, {"time": "t", "history": ["x"]}, {}, "counts time"),
        ({}, {"penalty": -1}, {}, "penalty must be"),
        ({}, {"penalty": float("inf")}, {}, "penalty must be"),
        ({}, {"penalty": 1}, {"method": "cp-sat"}, "cp-sat.*penalty"),
        ({"a": 1}, {"time": "t"}, {"method": "representative"}, "representative.*time"),
    ],
)
@pytest.mark.filterwarnings("ignore:2 of 3 have no 't', and so take no time")
def test_bad_input(times, rule, more, message):
    with pytest.raises(rp.InputError, match=message):
        rp.shortest_path(line(**times), "a", "c", rules=rp.Rule("color", 2, **rule), **more)


def test_explain_blames_hard_rules_only():
    rules = [rp.Rule("color", 9, penalty=1), rp.Rule("color", 7.5, time="t")]
    why = rp.explain(line(a=1, b=5.5, c=1), "a", "c", rules=rules)
    assert (why.rule, why.r) == (rules[1], 5)


@pytest.mark.parametrize(
    ("rule", "cost"),
    [(rp.Rule("c", 10**8, time="t"), None), (rp.Rule("c", 10**7, penalty=1), 10**7 - 2)],
)
@pytest.mark.filterwarnings("ignore:The 'w' of every edge is 0")
def test_a_path_does_not_try_to_wait_out_a_long_rest(rule, cost):
    G = nx.path_graph("sabe")
    nx.set_node_attributes(G, 1, "t")
    nx.set_node_attributes(G, {"s": "x", "e": "x"}, "c")
    nx.set_edge_attributes(G, 0, "w")
    route = rp.shortest_path(G, "s", "e", weight="w", rules=rule)
    assert route.cost == cost
    assert route.stats["labels"] < 100
