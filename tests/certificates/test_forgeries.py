"""For each condition in the checker, a false claim that would be accepted without it.

A route leads from s to t. The edge `sa2xy` leads from s to a, costs 2, and has the colors x and y.
The label `a2/1x3` is at a, costs 2, has length 1, and holds x for 3 more steps.
"""

import re
from dataclasses import replace
from itertools import pairwise
from unittest import mock

import networkx as nx
import numpy as np
import pytest
from problems import solve

import rainbowpath as rp
from rainbowpath.checks.certificates import bounds, judge
from rainbowpath.model.certificate import Certificate, Claim, Evidence
from rainbowpath.model.graph import data_of

PALETTE = "xyz?"
WALK, PATH = {"kind": "walk"}, {"kind": "path"}
LAYERED, BACKWARD = {"layered": True}, {"backward": True}


def graph_of(edges, hues="", directed=True):
    """`hues` are those of the nodes, as in `sx tx`."""
    G = nx.DiGraph() if directed else nx.Graph()
    G.add_nodes_from("st", hue=None)
    for tail, head, weight, colors in re.findall(r"(\w)(\w)(-?\d+)(\w*)", edges):
        G.add_edge(tail, head, w=int(weight), hue=list(colors))
    nx.set_node_attributes(G, {word[0]: list(word[1:]) for word in hues.split()}, "hue")
    return G


def evidence_of(labels="", prices=(), scale=1, backward=False, layered=False):
    """Any label may stand in for any step. A price is that of x, by its window's last step."""
    found = re.findall(r"(\w)(-?\d+)/(\d+)(\S*)", labels)
    held = [re.findall(r"(\D)(\d+)", label[3]) for label in found]
    count = len(found)
    arrays = {
        "legs": [0] * count,
        "places": range(count),
        "costs": [int(label[1]) for label in found],
        "lengths": [int(label[2]) for label in found],
        "sizes": list(map(len, held)),
        "colors": [PALETTE.index(color) for own in held for color, _ in own],
        "lives": [int(life) for own in held for _, life in own],
        "parents": np.repeat(range(count), count),
        "hosts": np.tile(range(count), count),
    }
    return Evidence(
        backward,
        layered,
        [label[0] for label in found],
        [(0, color) for color in PALETTE],
        scale,
        [(0, step, price) for step, price in dict(prices).items()],
        **{name: np.array(array, dtype=np.int64) for name, array in arrays.items()},
    )


def claim_of(G, route, options, target="t"):
    """That the route is best, or without one that there is none."""
    edges = [(G.edges[edge]["w"], []) for edge in pairwise(route)]
    return Claim(
        options["kind"] == "path",
        "s",
        target,
        options.get("via", []),
        options.get("avoid", []),
        tuple(options.get("rules", ())),
        "w",
        {name: options[name] for name in options.keys() & {"max_length", "length", "max_detour"}},
        sum(weight for weight, _ in edges) if route else None,
        list(route),
        edges,
    )


def case(edges, *parts, route="", hues="", directed=True, target="t", **given):
    """`parts` and `given` are options of the query, of its one rule, and of the evidence."""
    options = WALK | {name: value for part in (*parts, given) for name, value in part.items()}

    def taken(*names):
        return {name: options.pop(name) for name in names if name in options}

    evidence = evidence_of(**taken("labels", "prices", "scale", "backward", "layered"))
    if rule := taken("r", "at_most", "history"):
        options["rules"] = [rp.Rule("hue", on="nodes" if hues else "edges", **rule)]
    G = graph_of(edges, hues, directed)
    return G, options, Certificate(claim_of(G, route, options, target), evidence)


ONE_LESS = "sa1 at1 st3"
HUGE = 2**62

INVALID_ROUTES = {
    "does not start": case("sa1 at1", route="at"),
    "does not end": case("sa1 at1", route="sa"),
    "repeats a node": case("ss1 st1", PATH, length=2, route="sst"),
    "misses a waypoint": case(ONE_LESS, via=["a"], route="st"),
    "is to be avoided": case(ONE_LESS, avoid=["a"], route="sat"),
    "wrong length": case(ONE_LESS, length=1, route="sat"),
    "too long": case(ONE_LESS, max_length=1, route="sat"),
    "it is too long": case(ONE_LESS, max_detour=0, route="sat"),
    "comes back": case("sa1x at1x", r=1, route="sat"),
}

FORGERIES = {
    # The arcs that a rival could take.
    "cheaper by one": case(ONE_LESS, route="st"),
    "cheaper by one, in layers": case(ONE_LESS, LAYERED, route="st"),
    "cheaper by one, scaled": case(ONE_LESS, scale=3, route="st"),
    "against the edges": case("as1 ta1", directed=False),
    "backward": case("sa1 at1", BACKWARD),
    "a waypoint": case("sa1 at1", PATH, via=["a"]),
    "a walk passes its target": case("st1 ta1 at1", via=["a"]),
    "a walk returns to its source": case("sa1 as1", via=["a"], target="s"),
    "a path without a step": case("st1", PATH, target="s"),
    "a walk takes a loop": case("ss1 st1", LAYERED, length=2),
    "twice in a row is allowed": case("st1", hues="sx tx", r=2, at_most=2),
    "a free color": case("st1", hues="sx tx", r=0),
    "a negative edge makes up for a dear one": case("sa9 ab-9 bt1 st2", route="st"),
    "a negative cycle": case("sa9 aa-1 at1 st1", max_length=12, route="st"),
    "as long as allowed": case("sa1 at1", max_length=2),
    "as long as allowed, in layers": case("sa1 at1", LAYERED, max_length=2),
    "as long as asked": case("sa1 at1", LAYERED, length=2),
    "as long as the detour allows": case(ONE_LESS, max_detour=1, route="st"),
    "a detour counts from the waypoint": case(ONE_LESS, via=["a"], max_detour=0),
    "a detour counts round what is avoided": case("sa1 at1 sb1 bc1 ct1", avoid=["a"], max_detour=0),
    "a path through all nodes": case("sa1 at1", PATH, labels="s0/0 a0/1"),
    "a walk that uses up all colors": case("sa1x at1x", r=3, at_most=2),
    "a step without a color": case("sa1x at1", r=3),
    "colors that come back": case("sa1x ab1y bt1x", r=1, labels="s0/0 a0/1 b0/2"),
    "a walk longer than there are nodes": case("ss1 st1", LAYERED, length=9),
    "layers without end": case(
        "ss1 st1x", LAYERED, r=9, history=["x"], labels="s0/0x9 s0/1x8 s0/2x7 s0/3x6"
    ),
    # The history.
    "it is too old": case("st1", hues="sx", r=1, history=["x", None]),
    "it leaves room": case("st1", hues="sx", r=2, at_most=2, history=["x"]),
    "a node's is a step older": case("st1", hues="tx", r=1, history=["x"]),
    "it expires on a short route": case(
        "sa1 at1", PATH, hues="tx", r=2, history=["x"], labels="s0/0x1 a0/1x1"
    ),
    "it is not at the target": case("sa1 at1x", BACKWARD, r=1, history=["x"]),
    "it may break the rule itself": case("st1 ab1x", LAYERED, r=3, history=[*"xx"], prices={2: 1}),
    "it has expired at the goal": case(
        "sa1 at1x", BACKWARD, r=1, history=["x"], labels="t0/0 a0/1x1 s0/2"
    ),
    "it has just expired at the goal": case(
        "st1x", BACKWARD, r=2, history=["x", None, None], labels="t0/0 s0/1x2"
    ),
    "it is one step too far": case(
        "sa1 at1x", BACKWARD, r=2, history=["x", None], labels="t0/0 a0/1x2 s0/2x1"
    ),
    "it leaves room at the goal": case(
        "st1x", BACKWARD, r=2, at_most=2, history=["x"], labels="t0/0 s0/1x2"
    ),
    "a forward label is not where it is": case(
        "sa1 at1x", r=1, history=["x"], labels="s0/0 a0/1 t0/2x1"
    ),
    # Labels at the goal.
    "a rival at the goal": case(ONE_LESS, route="st", labels="s0/0 a1/1 t2/2"),
    "its length is only a bound": case("sa1 at1", length=2, labels="s0/0 a0/1 t0/1"),
    "its length is not limited": case("st1", LAYERED, labels="s0/0 t0/1"),
    # Labels that claim more than the step gives.
    "label 0 is no root": case(ONE_LESS, route="st", labels="s9/0"),
    "a dearer host": case(ONE_LESS, route="st", labels="s0/0 a2/1"),
    "a host elsewhere": case("sa1 at1 bc1", labels="s0/0 c0/1"),
    "a host that is nowhere": case("sa1 at1", labels="s0/0 q0/1"),
    "a longer host": case("sa1 at1", max_length=2, labels="s0/0 a0/2"),
    "a shorter host in layers": case("sa1 at1", LAYERED, length=2, labels="s0/0 a0/0"),
    "a color from nowhere": case("sa1 at1x", r=1, labels="s0/0 a0/1x1"),
    "another color": case("sa1y ab1 bt1x", r=2, labels="s0/0 a0/1x2 b0/2x1"),
    "a color that the graph lacks": case("sa1 at1x", r=1, labels="s0/0 a0/1x1 q0/1?1?1?1"),
    "a life longer than r": case("sa1x ab1 bt1x", r=1, labels="s0/0 a0/1x2 b0/2x1"),
    "a life that does not end": case("sa1x ab1 bt1x", r=1, labels="s0/0 a0/1x1 b0/2x1"),
    "a life that just does not last": case(
        "sa1 at1", PATH, hues="sx tx", r=1, labels="s0/0x1 a0/1x1"
    ),
    "one occurrence as two": case("sa1x ab1 bt1x", r=3, at_most=2, labels="s0/0 a0/1x3x3 b0/2x2x2"),
    "one occurrence of two blocks": case("sa1x at1x", r=2, at_most=2, labels="s0/0 a0/1x2"),
    "one occurrence as two, a step later": case(
        "sa1x ab1 bt1x", r=3, at_most=2, labels="s0/0 a0/1x3 b0/2x2x2"
    ),
    "the older lives as the newer": case(
        "sa1x ab1x bc1 ct1x", r=2, at_most=2, labels="s0/0 a0/1x2 b0/2x2x2 c0/3x1x1"
    ),
    "a free circle": case("sa0 as0 at1 st5", route="st", labels="s0/0 a0/0"),
    # Prices.
    "a negative price": case("st1 ab1x", LAYERED, r=1, prices={2: -1}),
    "prices where lengths are only bounds": case("sa1 at1", length=2, labels="s0/0 a0/0"),
    "a window is refunded": case("st1x", LAYERED, r=1, prices={2: 1}),
    "it is refunded for each use": case("sa1x at1x", LAYERED, r=2, at_most=2, prices={2: 1}),
    "a window that has ended": case("sa1 at1x", LAYERED, r=1, prices={1: 1}),
    "a later step leaves a window": case("sa1 ab1x bc1 ct1x", LAYERED, r=1, prices={4: 1}),
    "this step leaves a window": case("sa1x ab1 bt1x", LAYERED, r=1, prices={3: 1}),
    "the source leaves a window": case("sa1 at1", LAYERED, hues="sx tx", r=1, prices={2: 1}),
    # Sums that do not fit into 64 bits.
    "a huge scale": case(ONE_LESS, route="st", scale=HUGE),
    "a huge price": case("sa1 ab1x bt1", LAYERED, r=1, prices=dict.fromkeys([2, 8, 9], HUGE)),
    "a cost that wraps round": case("sa1 at-1 st3", route="st", labels=f"s0/0 a{-2 * HUGE}/1"),
    "huge weights": case(f"sa{-HUGE} ab{-HUGE} bc{-HUGE} ct0 st0", route="st"),
}

TRUE_CLAIMS = {
    "occurrences age in order": case(
        "sa1x ab1x bc1 ct1x", r=3, at_most=2, labels="s0/0 a0/1x3 b0/2x2x3 c0/3x2x1"
    ),
    "an expired occurrence": case("sa1x at1x bc1y", r=1, labels="s0/0 a0/1x1y0"),
    "a price of a color that is gone": case("st1 ab-1", LAYERED, route="st", r=1, prices={2: 9}),
    "a history whose color is gone": case("sa1y at1y", r=1, history=["x"], labels="s0/0x1 a0/1y1"),
}


@pytest.mark.parametrize("name", TRUE_CLAIMS)
def test_such_evidence_can_prove_a_true_claim(name):
    G, _, certificate = TRUE_CLAIMS[name]
    assert judge(data_of(G), certificate)


@pytest.mark.parametrize("name", FORGERIES)
def test_a_forgery_is_refused(name):
    G, options, certificate = FORGERIES[name]
    claim, graph = certificate.claim, data_of(G)
    if "huge" not in name:  # The search refuses sums that do not fit.
        best = solve(G, "s", claim.target, options, weight="w")
        assert best
        assert claim.cost is None or best.cost < claim.cost
    # What the checker keeps from another query must not help.
    judge(graph, replace(certificate, claim=replace(claim, is_path=not claim.is_path)))
    verdict = judge(graph, certificate)
    assert not verdict
    assert not re.search("The route|has no node|no attribute", str(verdict))


@pytest.mark.parametrize("words", INVALID_ROUTES)
def test_an_invalid_route_is_refused(words):
    G, _, certificate = INVALID_ROUTES[words]
    assert words in str(judge(data_of(G), certificate))


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"cost": 0}, "costs 1, not 0"),
        ({"cost": 0, "edges": [(0, [])]}, "costs 0, and none does"),
        ({"source": "t", "target": "s", "nodes": ["t", "s"]}, "does not have"),
    ],
)
def test_a_route_that_the_graph_lacks_is_refused(change, words):
    G, _, true = case("st1", route="st")
    assert judge(data_of(G), true)
    assert words in str(judge(data_of(G), replace(true, claim=replace(true.claim, **change))))


def test_a_rival_that_is_cheaper_by_a_fraction():
    G, _, certificate = case(ONE_LESS, route="st")
    for weight, holds in ((2.0, True), (1.9, False)):
        G.edges["s", "a"]["w"] = weight
        assert bool(judge(data_of(G), certificate)) == holds


@pytest.mark.parametrize("scale", [0, -1])
def test_a_scale_below_one_is_refused(scale):
    G, _, certificate = case(ONE_LESS, route="st", scale=scale)
    assert "a scale below 1" in str(judge(data_of(G), certificate))


def test_a_small_file_cannot_ask_for_layers_that_fill_the_memory():
    G, _, certificate = case("sa1 at1", LAYERED, directed=False, max_length=1000)
    with mock.patch.object(bounds, "_MOST_PLACES", 100):
        assert "they are too many" in str(judge(data_of(G), certificate))
