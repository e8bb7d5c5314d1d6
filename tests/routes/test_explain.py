from dataclasses import replace

import networkx as nx
import oracle
from hypothesis import given
from problems import randoms, route_problem

import rainbowpath as rp


def colored(edges, colors, kind=nx.DiGraph):
    G = kind([tuple(edge) for edge in edges.split()])
    nx.set_node_attributes(G, colors, "color")
    return G


def test_unreachable():
    why = rp.explain(colored("ab", {"a": 1}), "b", "a", r=1)
    assert why.cause == "unreachable"
    assert "both directions" in str(why)


def test_a_length_limit():
    G = colored("sa at sb bc ct", {"s": 1, "a": 1})
    why = rp.explain(G, "s", "t", r=1, max_detour=0)
    assert (why.cause, why.length, why.r) == ("length", 3, 0)
    assert "3 edges, a detour of 1" in str(why)
    assert rp.explain(G, "s", "t", r=1, max_length=1).rule is None


def test_a_walk_but_no_path():
    G = colored("sa at ab bc ca", {"s": 1, "t": 1}, nx.Graph)
    why = rp.explain(G, "s", "t", r=2)
    assert (why.cause, why.r) == ("repeats", 1)
    assert rp.explain(G, "s", "t", r=2, kind="walk").cause == "none"


def test_which_rule():
    G = colored("sa ab bc ct", {"s": 1, "t": 1})
    nx.set_node_attributes(G, {"a": 1, "b": 2}, "size")
    rules = [rp.Rule("size", 9), rp.Rule("color", 10**9)]
    why = rp.explain(G, "s", "t", rules=rules)
    assert (why.cause, why.rule, why.r) == ("rule", rules[1], 3)
    G.nodes["t"]["size"] = 2
    assert "together" in str(rp.explain(G, "s", "t", rules=rules))


def test_without_time():
    assert rp.explain(colored("ab", {"a": 1}), "a", "b", r=1, time_limit=0).cause == "unknown"


@given(rng=randoms)
def test_every_claim_is_true(rng):
    G, source, target, options = route_problem(rng, most_nodes=6)
    why = rp.explain(G, source, target, **options)

    def works(**changes):
        return oracle.best_cost(G, source, target, **options | changes) is not None

    assert why.cause != "unknown"
    assert (why.cause == "none") == works()
    assert (why.cause == "unreachable") == (not nx.has_path(G, source, target))
    if why.cause == "repeats":
        assert works(kind="walk")
    if why.length is not None:
        assert works(length=None, max_detour=None, max_length=why.length)
    if why.rule is not None and isinstance(why.rule.r, int):
        others = [rule for rule in options["rules"] if rule is not why.rule]
        assert works(rules=[*others, replace(why.rule, r=why.r)])
        assert not works(rules=[*others, replace(why.rule, r=why.r + 1)])
