"""`via`, `avoid`, `distinct` and negative weights, against exhaustive search."""

from itertools import groupby, islice

import networkx as nx
import oracle
import pytest
import soft_oracle
from hypothesis import given
from problems import grid_problem, randoms, route_problem, solve, stop_at
from trips import ALONE, cases, slow

import rainbowpath as rp
from rainbowpath.engines.parameters import SearchParameters


def visits(nodes, via):
    ahead = iter(nodes)
    return all(stop in ahead for stop, _ in groupby(via))


def trip_problem(rng):
    G, source, target, options = route_problem(rng, most_nodes=6, bounded=True)
    options["via"] = rng.choices(list(G), k=rng.choice([0, 1, 1, 2, 3]))
    options["avoid"] = rng.sample(list(G), rng.choice([0, 0, 0, 1]))
    if "max_detour" in options:
        options["max_detour"] = min(options["max_detour"], 1)
        del options["via"][1:]
    acyclic = nx.is_directed_acyclic_graph(G)
    if (acyclic or {"max_length", "max_detour"} & set(options)) and rng.random() < 0.6:
        for data in G.edges.values():
            data["w"] -= 4
    if rng.random() < 0.5:
        for data in (*G.nodes.values(), *G.edges.values()):
            data["t"] = rng.randrange(3)
        options["rules"] = [
            rp.Rule(rule.color, rule.r, on=rule.on, time=rng.choice([None, "t"]), penalty=penalty)
            for rule, penalty in zip(options["rules"], [2, None, None], strict=False)
        ]
    return G, source, target, options


def all_routes(G, source, target, options):
    """As (cost, nodes), cheapest first."""
    options = dict(options)
    via, avoid, rules = (options.pop(name) for name in ("via", "avoid", "rules"))
    if {source, target, *via} & set(avoid):
        return []
    if "max_detour" in options:
        rest, stops = G.subgraph(set(G) - set(avoid)), [source, *via, target]
        if not all(map(nx.has_path, [rest] * len(stops), stops, stops[1:])):
            return []
        fewest = sum(map(nx.shortest_path_length, [rest] * len(stops), stops, stops[1:]))
        options["max_length"] = fewest + options.pop("max_detour")
    found = []
    for cost, edges in oracle.routes(G, source, target, rules=[], **options):
        nodes = [source, *(edge[1] for edge in edges)]
        if visits(nodes, via) and not set(nodes) & set(avoid):
            penalty = soft_oracle.route_penalty(G, rules, nodes, edges)
            found += [] if penalty is None else [(float(cost + penalty), nodes)]
    return sorted(found)


def never_unrolled(nearby=6):
    return SearchParameters.using(most_unrolled_arcs=-1, nearby_arcs=nearby)


@given(rng=randoms)
def test_the_best_route_by_each_engine(tuned, rng):
    problem = trip_problem(rng)
    best, options = next((cost for cost, _ in all_routes(*problem)), None), problem[-1]
    problem = rp.Graph.from_networkx(problem[0]), *problem[1:]
    settings = [{}, ALONE | {"forward": True}, ALONE | {"forward": True, "parking": False}]
    if not any(rule.history for rule in options["rules"]):
        settings.append(ALONE | {"backward": True})
    routes = []
    for each in settings:
        with tuned(**each):
            routes.append(solve(*problem, threads=1))
            with never_unrolled():
                routes.append(solve(*problem, threads=1))
    if options["kind"] == "walk" and "max_detour" not in options:
        with tuned(**ALONE | {"sweep": True, "first_width": 1}):
            routes.append(solve(*problem, threads=1))
    if options["kind"] == "path" and all(r.penalty is r.time is None for r in options["rules"]):
        routes.append(solve(*problem, method="cp-sat", threads=1))
    for route in routes:
        assert (route.status, route.cost) == ("infeasible" if best is None else "optimal", best)
    cause = rp.explain(*problem[:3], **options).cause
    assert (cause == "none", cause == "unknown") == (best is not None, False)


@slow
@given(rng=randoms)
def test_legs_in_the_search_agree_with_copies_on_long_walks(tuned, rng):
    *ends, options = grid_problem(rng)
    options["via"] = rng.choices(list(ends[0]), k=rng.randint(1, 4))
    ends[0] = rp.Graph.from_networkx(ends[0])
    best = solve(*ends, options).cost
    for each in ({}, ALONE | {"backward": True}, {"pairs": False, "most_scanned": 1}):
        with tuned(**each), never_unrolled(rng.choice([0, 10, 40])):
            assert solve(*ends, options).cost == best
    with tuned(poll_always=True), never_unrolled(), stop_at(rng.randrange(400)):
        stopped = solve(*ends, options, threads=1)
    if best is not None:
        assert stopped.status != "infeasible"
        assert (stopped.bound or 0) <= best <= (stopped.cost if stopped else best)


@given(rng=randoms)
def test_alternatives(rng):
    G, source, target, options = trip_problem(rng)
    routes = all_routes(G, source, target, options)
    ranked = rp.shortest_paths if options.pop("kind") == "path" else rp.shortest_walks
    found = list(islice(ranked(G, source, target, **options), 6))
    assert [route.cost for route in found] == [cost for cost, _ in routes[:6]]
    assert len({tuple(route.edges) for route in found}) == len(found)
    by_nodes = {tuple(nodes): cost for cost, nodes in reversed(routes)}
    found = list(islice(ranked(G, source, target, distinct="nodes", **options), 6))
    assert [route.cost for route in found] == sorted(by_nodes.values())[:6]
    assert [by_nodes.pop(tuple(route.nodes)) for route in found] == [each.cost for each in found]


def test_shared_cases(shared):
    for G, arguments, call, answer in cases(shared, "via"):
        route = getattr(rp, call)(G, **arguments)
        assert (route.status, route.cost) == ("infeasible" if answer is None else "optimal", answer)


def fork():
    G = nx.DiGraph(["sa", "at", "sb", "bt", "ac", "ca"])
    nx.set_node_attributes(G, {"a": 1, "b": 2, "c": 3}, "color")
    return G


@pytest.mark.parametrize(
    ("options", "cause", "message"),
    [
        (
            {"via": ["b", "a"]},
            "unreachable",
            "waypoint 'a' cannot be reached from the waypoint 'b'",
        ),
        ({"avoid": {"a", "b"}}, "unreachable", "over a node that is to be avoided"),
        ({"avoid": ["t"]}, "unreachable", "'t' is both to be visited and avoided"),
        ({"via": ["c"]}, "repeats", "a walk of 4 edges, but no path"),
        ({"via": ["c"], "r": 2}, "repeats", "No path visits these waypoints"),
        ({"via": ["c"], "r": 2, "kind": "walk"}, "rule", "largest r that works is 1"),
        ({"via": ["c"], "max_length": 3, "kind": "walk"}, "length", "has 4 edges"),
    ],
)
def test_why_there_is_no_route(options, cause, message):
    why = rp.explain(fork(), "s", "t", **options)
    assert (why.cause, message in why.message) == (cause, True)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"via": "a"}, "via must be a list"),
        ({"via": {"a", "c"}}, "via must be a list"),
        ({"via": ["A"]}, "The waypoint 'A' is not a known node. Did you mean 'a'"),
        ({"avoid": ["z"]}, "In avoid, 'z' is not a known node"),
        ({"distinct": "colors"}, "distinct must be"),
    ],
)
def test_bad_input(options, message):
    with pytest.raises(rp.InputError, match=message):
        rp.shortest_paths(fork(), "s", "t", **options)


def test_the_methods_of_the_paper_refuse_waypoints():
    with pytest.raises(rp.InputError, match="takes no via"):
        rp.shortest_walk(fork(), "s", "t", r=1, via=["a"], method="representative")


def test_a_batch_shares_waypoints_or_has_its_own():
    queries = [{}, {}, {"via": ["a"]}, {"via": None, "avoid": ["b"]}]
    routes = rp.solve_many(fork(), queries, source="s", target="t", via=iter("b"))
    assert ["".join(route.nodes) for route in routes] == ["sbt", "sbt", "sat", "sat"]


def test_a_far_limit_on_a_graph_without_cycles_costs_nothing():
    G = nx.DiGraph()
    G.add_weighted_edges_from([("s", "a", 1), ("a", "b", -5), ("b", "t", 1), ("s", "t", 0)])
    assert rp.shortest_walk(G, "s", "t", weight="weight", max_length=10**12).cost == -3
    assert rp.shortest_walk(G, "s", "t", weight="weight", via=["b"]).cost == -3
    G.add_edge("b", "a", weight=1)
    with pytest.raises(rp.InputError, match=r"edge \('a', 'b'\).* is negative"):
        rp.shortest_path(G, "s", "t", weight="weight")
    assert rp.shortest_path(G, "s", "t", weight="weight", max_length=10**12).cost == -3
    with pytest.raises(rp.InputError, match="max_length must be below"):
        rp.shortest_walk(G, "s", "t", weight="weight", max_length=10**12)
