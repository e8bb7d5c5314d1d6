"""True claims are accepted and false ones are not, as judged by exhaustive search."""

from dataclasses import replace
from itertools import product
from unittest import mock

import networkx as nx
import numpy as np
import oracle
import pytest
from certified import ENGINES, QUERIES_A_SEED, certify, run_seed
from hypothesis import given, settings
from problems import grid_problem, layered_problem, randoms, route_problem, solve

import rainbowpath as rp
from rainbowpath.checks.certificates import arrays, judge
from rainbowpath.engines.parameters import SearchParameters
from rainbowpath.formats.certificates import read_certificate
from rainbowpath.model.certificate import ARRAYS
from rainbowpath.model.graph import data_of
from rainbowpath.routes import certificates

LIMITS = ("max_length", "length", "max_detour")
fewer = settings(max_examples=settings().max_examples // 2)


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return tmp_path_factory.mktemp("proofs") / "proof.gz"


def small_problem(rng, makers=(route_problem, route_problem, grid_problem, layered_problem)):
    G, source, target, options = (make := rng.choice(makers))(rng)
    signed = make is route_problem and "max_length" in options and rng.random() < 0.4
    for *_, data in G.edges(data=True):
        data["w"] = (int(8 * data["w"]) if isinstance(data["w"], float) else data["w"]) - 3 * signed
    if make is route_problem and rng.random() < 0.2 and options.keys() & {"max_length", "length"}:
        options |= {"via": rng.sample(list(G), rng.randint(0, 2)), "avoid": [rng.choice(list(G))]}
    if not G.number_of_edges():
        G.add_edge(source, target, w=1, hue=None)
    return G, source, target, options


def routes_of(G, source, target, options):
    """The cost and nodes of each route, cheapest first."""
    plain = {name: given for name, given in options.items() if name not in ("via", "avoid")}
    for cost, edges in oracle.routes(G, source, target, **plain):
        ahead = iter(nodes := [source, *(edge[1] for edge in edges)])
        stops, avoid = options.get("via", []), options.get("avoid", [])
        # A waypoint that is named twice in a row is visited once.
        if all(stop in ahead for stop in dict.fromkeys(stops)) and not set(avoid) & set(nodes):
            yield cost, nodes


def best_of(G, source, target, options):
    if "via" in options:
        return next(routes_of(G, source, target, options), [None])[0]
    return oracle.best_cost(G, source, target, **options)


def is_route(G, options, nodes, cost):
    """Whether some choice of parallel edges makes these nodes a route of this cost."""

    def extend(edges, total):
        at = nodes[: len(edges) + 1]
        if not all(oracle.obeys(r, oracle.values_along(G, r, at, edges)) for r in options["rules"]):
            return False
        if at == nodes:
            return total == cost
        return any(
            extend([*edges, edge], total + data.get(options["weight"], 1))
            for edge, data in oracle.steps_from(G, at[-1])
            if edge[1] == nodes[len(at)]
        )

    return extend([], 0)


def assert_true_if_accepted(problem, certificate):
    if verdict := judge(data_of(problem[0]), certificate):
        assert verdict.cost == best_of(*problem)
        assert verdict.cost is None or is_route(problem[0], problem[3], verdict.nodes, verdict.cost)


def certificate_of(problem, path, rng):
    certify(problem, path, rng.choice(ENGINES))
    return read_certificate(path)


@fewer
@given(rng=randoms)
def test_each_engine_proves_its_answer(path, rng):
    G, *asked = small_problem(rng)
    best, graph = best_of(G, *asked), rp.Graph.from_networkx(G)
    lazy = {"long_r": rng.randint(1, 3), "many_colors": rng.choice([0, 512, 512])}
    more = {"most_scanned": rng.choice([0, 1, 64]), "first_width": rng.choice([1, 8])}
    with SearchParameters.using(**lazy):
        for engines in ENGINES:
            route = certify((graph, *asked), path, engines | more)
            verdict = rp.verify(graph, path)
            assert verdict, verdict
            assert (route.cost, verdict.cost, verdict.nodes) == (best, best, route.nodes)


@fewer
@given(rng=randoms)
def test_r_beyond_any_route_and_small_batches(path, rng):
    *ends, options = small_problem(rng, [route_problem])
    if options["kind"] == "walk" and not options.keys() & set(LIMITS):
        options["max_length"] = 6
    options["rules"] = [replace(rule, r=rng.choice([7, 300, 10**12])) for rule in options["rules"]]
    certificate = certificate_of((*ends, options), path, rng)
    with mock.patch.object(arrays, "_BATCH", 3):
        verdict = judge(data_of(ends[0]), certificate)
    assert verdict, verdict
    assert verdict.cost == best_of(*ends, options)


def shuffled(G, rng):
    nodes, edges, other = list(G.nodes(data=True)), list(G.edges(data=True)), type(G)()
    other.add_nodes_from(rng.sample(nodes, len(nodes)))
    other.add_edges_from(rng.sample(edges, len(edges)))
    return other


@fewer
@given(rng=randoms)
def test_a_proof_outlives_harmless_changes(path, rng):
    G, source, target, options = problem = small_problem(rng)
    route = certify(problem, path, rng.choice(ENGINES))
    taken = {frozenset(edge[:2]) for edge in route.edges}
    keyed = G.edges(keys=True) if G.is_multigraph() else G.edges
    for edge in [edge for edge in keyed if frozenset(edge[:2]) not in taken]:
        if rng.random() < 0.2 and "max_detour" not in options and G.number_of_edges() > 1:
            G.remove_edge(*edge)
        else:
            G.edges[edge]["w"] += rng.choice([0, 0, 1, 5, 10**6])
    G.add_nodes_from(["apart", "far"])
    positive = all(weight >= 0 for *_, weight in G.edges(data="w"))
    if route and options["weight"] and positive and "max_detour" not in options:
        G.add_edges_from([(source, "far"), ("far", target), (target, "far")], w=route.cost + 1)
    verdict = rp.verify(shuffled(G, rng), path)
    assert verdict, verdict


@pytest.mark.parametrize("engines", ENGINES)
def test_a_proof_outlives_the_last_edge_of_a_color_in_the_history(path, engines):
    G = nx.DiGraph([("s", "t", {"hue": "x"}), ("s", "a", {"hue": "y"}), ("a", "t", {"hue": "z"})])
    rule = rp.Rule("hue", 2, on="edges", history=["x"])
    certify((G, "s", "t", {"kind": "walk", "rules": rule}), path, engines)
    G.remove_edge("s", "t")
    assert rp.verify(G, path).cost == 2


def changed_graph(G, rng):
    G, nodes = G.copy(), list(G)
    hues = [data.get("hue") for data in G.nodes.values()]
    for _ in range(rng.randint(1, 3)):
        edge = rng.choice(list(G.edges(keys=True) if G.is_multigraph() else G.edges))
        roll, data = rng.random(), G.edges[edge]
        if roll < 0.3:
            data["w"] = rng.choice([min(0, data["w"]), data["w"] // 2, data["w"] + 1])
        elif roll < 0.5:
            data["hue"] = rng.choice([None, *hues])
        elif roll < 0.8:
            G.nodes[rng.choice(nodes)]["hue"] = rng.choice([None, *hues])
        else:
            G.add_edge(edge[0], rng.choice(nodes), w=abs(data["w"]), hue=rng.choice(hues))
    return G


@fewer
@given(rng=randoms)
def test_no_false_claim_on_another_graph(path, rng):
    G, *asked = problem = small_problem(rng)
    certificate = certificate_of(problem, path, rng)
    for _ in range(6):
        assert_true_if_accepted((changed_graph(G, rng), *asked), certificate)


def changed_evidence(evidence, rng):
    """Each change keeps the form that the reader requires."""
    name = rng.choice([*ARRAYS, "prices", "scale", "flags"])
    if name == "flags":
        return replace(evidence, backward=rng.random() < 0.5, layered=rng.random() < 0.5)
    if name == "scale":
        return replace(evidence, scale=rng.choice([-1, 0, 1, 2**62, 2**70]))
    if name == "prices":
        sizes = [-5, 1, 3, 10, 100, 2**62]
        more = [
            (color, rng.randint(0, 9), rng.choice(sizes) * evidence.scale)
            for color in rng.choices(range(len(evidence.palette)), k=3 * bool(evidence.palette))
        ]
        return replace(evidence, prices=[*evidence.prices, *more], layered=True)
    array = getattr(evidence, name).copy()
    at = np.array([rng.random() < rng.choice([0.1, 0.5, 1]) for _ in array], dtype=bool)
    if name in ("costs", "lengths", "lives", "legs"):
        most = 2**63 - 1 if name == "costs" else 2**32 - 1
        array[at] = rng.choice([0, most, array[at] + 1, array[at] + 20, array[at] // 2])
    else:
        array[at] = rng.sample(array[at].tolist(), at.sum())
    return replace(evidence, **{name: array})


def all_linked(evidence):
    """Any label may then stand in for any step, which gives a forger the best chance."""
    count = len(evidence.places)
    parents, hosts = np.divmod(np.arange(count**2), max(count, 1))
    return replace(evidence, parents=parents, hosts=hosts) if count < 100 else evidence


def harder(problem, route, rng):
    """A query whose routes are all routes of this one, but whose best may cost more."""
    G, source, target, options = problem
    roll = rng.random()
    if roll < 0.5:
        change = rng.choice([{"r": 6}, {"at_most": 1}, {"history": [*"abc", 0, 1, 2]}])
        return (
            G,
            source,
            target,
            options | {"rules": [replace(r, **change) for r in options["rules"]]},
        )
    if roll < 0.6 and len(G) < 9:
        return G, source, target, options | {"kind": "path"}
    if roll < 0.75 and "length" not in options:
        shorter = {"max_length": max(route.length - 1, 0), "max_detour": None}
        return G, source, target, options | shorter
    return G, source, target, options | {"avoid": [rng.choice(route.nodes)]}


@fewer
@given(rng=randoms)
def test_no_evidence_supports_a_false_answer(path, rng):
    """The forger proves a harder query, and passes its answer off as that of the real one."""
    problem = small_problem(rng)
    if not (route := certify(problem, path, rng.choice(ENGINES))):
        return
    real, graph = read_certificate(path), data_of(problem[0])
    forged = certificate_of(harder(problem, route, rng), path, rng)
    answer = {name: getattr(forged.claim, name) for name in ("cost", "nodes", "edges")}
    if answer["cost"] == route.cost:
        answer = {"cost": None, "nodes": [], "edges": []}
    for evidence in (real.evidence, forged.evidence, all_linked(forged.evidence)):
        for _ in range(5):
            assert not judge(
                graph, replace(real, claim=replace(real.claim, **answer), evidence=evidence)
            )
            evidence = changed_evidence(evidence, rng)


def stretched(evidence, r):
    """What a proof for a slightly harder query might be bent into."""
    twice = {name: np.repeat(getattr(evidence, name), 2) for name in ("colors", "lives")}
    yield evidence
    yield replace(evidence, lives=np.minimum(evidence.lives, r))
    yield replace(evidence, lengths=evidence.lengths + 1)
    yield replace(evidence, sizes=2 * evidence.sizes, **twice)


@pytest.mark.parametrize(
    ("hues", "easy", "hard"),
    [
        # A color that has expired, that has room once more, or that the history no longer blocks.
        ("a--a", ({"r": 2}, {}), ({"r": 3}, {})),
        ("aa", ({"r": 3, "at_most": 2}, {}), ({"r": 3}, {})),
        ("-aa", ({"r": 3, "at_most": 2}, {}), ({"r": 3}, {})),
        ("--a", ({"r": 3, "history": ["a", None]}, {}), ({"r": 3, "history": ["a"]}, {})),
        ("-a", ({"r": 1, "history": ["a"]}, {}), ({"r": 2, "history": ["a"]}, {})),
        ("---a", ({"r": 4, "history": ["a", None]}, {}), ({"r": 4, "history": ["a"]}, {})),
        ("a-a-a", ({"r": 1}, {}), ({"r": 2}, {})),
        ("a-a", ({"r": 1}, {"max_length": 3}), ({"r": 1}, {"max_length": 2})),
    ],
)
@pytest.mark.parametrize("on", ["nodes", "edges"])
@pytest.mark.parametrize("kind", ["walk", "path"])
def test_a_forger_gets_no_step_for_free(path, hues, easy, hard, on, kind):
    """The line is a route for the easy query, just, and none for the hard one."""
    G = nx.path_graph(len(hues) + (on == "edges"), nx.DiGraph)
    for data, hue in zip(getattr(G, on).values(), hues, strict=True):
        data["hue"] = hue.strip("-") or None

    def problem(rule, limit):
        limit = {name: most - (on == "nodes") for name, most in limit.items()}
        return G, 0, len(G) - 1, {"kind": kind, "rules": rp.Rule("hue", on=on, **rule), **limit}

    assert solve(*problem(*easy), certificate=path)
    claim = replace(read_certificate(path).claim, cost=None, nodes=[], edges=[])
    for engines in ENGINES:
        assert not certify(problem(*hard), path, engines)
        forged = replace(read_certificate(path), claim=claim)
        for evidence in stretched(forged.evidence, easy[0]["r"]):
            assert not judge(data_of(G), replace(forged, evidence=all_linked(evidence)))


def test_a_forger_cannot_make_a_route_longer_than_it_is(path):
    G = nx.DiGraph([(0, 1), (1, 2), (2, 3), (3, 4), (2, 4)])
    G.edges[1, 2]["hue"] = G.edges[2, 4]["hue"] = "a"
    G.add_edge(0, 2, hue="a")
    asked = {"r": 1, "edge_color": "hue", "certificate": path}
    assert rp.shortest_walk(G, 0, 4, max_length=3, **asked)
    claim = replace(read_certificate(path).claim, cost=None, nodes=[], edges=[])
    assert not rp.shortest_walk(G, 0, 4, max_length=2, **asked)
    forged = replace(read_certificate(path), claim=claim)
    lengths = np.full_like(forged.evidence.lengths, 3)
    evidence = all_linked(replace(forged.evidence, lengths=lengths))
    assert not judge(data_of(G), replace(forged, evidence=evidence))


@fewer
@given(rng=randoms)
def test_no_prices_rule_out_a_route(path, rng):
    """Without labels, prices alone would have to show that there is none."""
    G = nx.path_graph(rng.randint(2, 7), nx.DiGraph)
    nx.set_edge_attributes(G, {edge: rng.choice(["a", "a", None]) for edge in G.edges}, "hue")
    G.add_edge("x", "y", hue="a")
    past = rng.choices(["a", None], k=2)
    rule = rp.Rule("hue", rng.randint(1, 4), at_most=rng.randint(1, 2), on="edges", history=past)
    if rp.shortest_walk(G, 0, len(G) - 3, rules=rule, certificate=path):
        real = read_certificate(path)
        claim = replace(real.claim, cost=None, nodes=[], edges=[])
        nothing = dict.fromkeys(ARRAYS, np.zeros(0, int)) | {"nodes": [], "palette": [(0, "a")]}
        for step, price in product(range(9), [-1, 1]):
            evidence = replace(real.evidence, layered=True, prices=[(0, step, price)], **nothing)
            assert not judge(data_of(G), replace(real, claim=claim, evidence=evidence))


@fewer
@given(rng=randoms)
def test_no_false_claim_for_another_query(path, rng):
    G, source, target, options = problem = small_problem(rng, [route_problem])
    real = certificate_of(problem, path, rng)
    rules = [
        replace(rule, **rng.choice([{"r": rng.randint(0, 4)}, {"history": ()}, {"at_most": 2}]))
        for rule in options["rules"]
    ]
    limit = {name: max(0, most + rng.choice([-1, 1])) for name, most in real.claim.limit.items()}
    other, kind = rng.choice(list(G)), rng.choice(["walk", "path"])
    for changes, asked in [
        ({"rules": tuple(rules)}, (source, target, options | {"rules": rules})),
        ({"limit": limit}, (source, target, options | limit)),
        ({"is_path": kind == "path"}, (source, target, options | {"kind": kind})),
        ({"source": other}, (other, target, options)),
        ({"target": other}, (source, other, options)),
        ({"cost": (real.claim.cost or 0) + 1}, (source, target, options)),
    ]:
        if "cost" not in changes or real.claim.nodes:
            claim = replace(real.claim, **changes)
            assert_true_if_accepted((G, *asked), replace(real, claim=claim))


def test_labels_that_cover_each_other_in_a_free_circle_prove_nothing(path):
    G = nx.DiGraph()
    G.add_weighted_edges_from([("s", "a", 0), ("a", "s", 0), ("a", "t", 1), ("s", "t", 5)])
    rp.shortest_walk(G, "s", "t", weight="weight", certificate=path)
    real = read_certificate(path)
    claim = replace(real.claim, cost=5, nodes=["s", "t"], edges=[(5, [])])
    zeros, both, none = np.zeros(2, int), np.arange(2), np.zeros(0, int)
    circle = {"places": both, "parents": both, "hosts": both[::-1], "colors": none, "lives": none}
    circle |= dict.fromkeys(["legs", "costs", "lengths", "sizes"], zeros)
    evidence = replace(real.evidence, nodes=["s", "a"], backward=False, **circle)
    verdict = judge(data_of(G), replace(real, claim=claim, evidence=evidence))
    assert str(verdict).endswith("a cheaper route that takes the edge ('a', 't').")


@pytest.mark.parametrize("size", [2**53, 2**61])
@pytest.mark.parametrize("other", [1, 0.5])
def test_a_route_that_is_cheaper_by_one_in_a_huge_sum(path, size, other):
    G = nx.DiGraph()
    G.add_weighted_edges_from([("s", "a", size), ("a", "t", size + 1), ("s", "t", 2 * size + 2)])
    assert rp.shortest_path(G, "s", "t", weight="weight", certificate=path).length == 2
    G.add_edge("t", "s", weight=other)
    for weight, holds in ((2 * size + 1, True), (2 * size, False)):
        G.edges["s", "t"]["weight"] = weight
        assert bool(rp.verify(G, path)) == holds


def test_an_unsound_pruning_rule_is_caught(path):
    """Two labels are not enough at the node m, where only the dearest of three can go on."""
    G = nx.DiGraph([("m", "x"), ("x", "y"), ("y", "t")])
    G.add_edges_from(edge for middle in "abc" for edge in (("s", middle), (middle, "m")))
    nx.set_node_attributes(G, {"a": 1, "b": 2, "c": 3, "x": [1, 2]}, "color")
    nx.set_edge_attributes(G, 1, "w")
    G.edges["s", "b"]["w"], G.edges["s", "c"]["w"] = 2, 3
    problem = G, "s", "t", {"kind": "walk", "r": 3, "weight": "w"}
    assert solve(*problem).cost == 7
    sound = certificates.with_evidence
    with mock.patch.object(
        certificates, "with_evidence", lambda *given: replace(sound(*given), two_suffice=True)
    ):
        assert certify(problem, path, ENGINES[1]).status == "infeasible"
    assert "does not rule out a route that takes the edge ('c', 'm')" in str(rp.verify(G, path))


@pytest.mark.parametrize("seed", range(4))
def test_a_slice_of_the_seeded_run(seed):
    tally, faults = run_seed(seed)
    assert (faults, tally["verified"]) == ([], QUERIES_A_SEED)
