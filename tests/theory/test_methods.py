import itertools
import math
import random
from collections import Counter

import networkx as nx
import oracle
import pytest
from hypothesis import given
from hypothesis import strategies as st

import rainbowpath as rp
from rainbowpath.checks.routes import verified_route
from rainbowpath.model.graph import data_of
from rainbowpath.model.query import Outcome, Query
from rainbowpath.runtime.limits import Limits
from rainbowpath.theory import detours, linear, matching, methods, paths, walks
from rainbowpath.theory.problem import problem_of
from rainbowpath.theory.run import Run
from rainbowpath.theory.table import Label

KINDS = [nx.DiGraph, nx.Graph, nx.MultiDiGraph, nx.MultiGraph]
METHODS = [("walk", "representative"), ("path", "representative"), ("path", "detour")]


def colored(edges, colors, kind=nx.DiGraph):
    G = kind()
    G.add_nodes_from((node, {"color": color}) for node, color in enumerate(colors))
    G.add_edges_from(edges)
    return G


def query_of(G, s, t, kind, rules, weight=None, **limit):
    data = data_of(G)
    ends = data.nodes.positions[s], data.nodes.positions[t]
    return Query(data, *ends, tuple(rules), weight, kind == "path", **limit)


def solve(G, s, t, kind, method, rules, limits=None, **arguments):
    query = query_of(G, s, t, kind, rules, **arguments)
    return verified_route(query, methods.solve(query, method, limits or Limits()))


def random_graph(rng, kind, n, m, colors, reach):
    """Edges join nodes at most `reach` apart, so that routes are long."""
    G = colored([], rng.choices(range(colors), k=n), kind)
    for _ in range(m):
        u = rng.randrange(n)
        v = rng.randint(max(0, u - reach), min(n - 1, u + reach))
        G.add_edge(u, v, color=rng.randrange(colors))
    return G


def layers(rng, count, width, colors, back=0):
    """Full layers between nodes 0 and 1, so that many routes meet, and some arcs backwards."""
    rows = [[0], *(range(2 + i * width, 2 + (i + 1) * width) for i in range(count)), [1]]
    G = colored([], rng.choices(range(colors), k=2 + count * width))
    for row, following in itertools.pairwise(rows):
        G.add_edges_from(itertools.product(row, following))
    G.add_edges_from(rng.sample([(v, u) for u, v in G.edges], back))
    for _, _, data in G.edges(data=True):
        data["color"] = rng.randrange(colors)
    return G


def random_limit(rng):
    short = [{"max_length": rng.randint(0, 6)}, {"max_detour": rng.randint(0, 3)}]
    return rng.choice([{}, {"length": rng.randint(0, 7)}, *short])


@given(st.integers(0, 2**32), st.sampled_from(KINDS), st.sampled_from(["nodes", "edges"]))
def test_methods_agree_with_brute_force(seed, graph_kind, on):
    rng = random.Random(seed)
    n = rng.randint(1, 7)
    G = random_graph(rng, graph_kind, n, rng.randint(n, 2 * n), rng.randint(1, 8), 3)
    rules, limit = [rp.Rule("color", rng.randint(0, 4), on=on)], random_limit(rng)
    for t, (kind, method) in itertools.product(G, METHODS):
        route = solve(G, 0, t, kind, method, rules, **limit)
        assert route.length == oracle.best_cost(G, 0, t, kind=kind, rules=rules, **limit)
        assert route.status == ("optimal" if route else "infeasible")


@pytest.mark.parametrize("pruning", [None, "auto", "greedy"])
@pytest.mark.parametrize("algorithm", [paths.algorithm_2, detours.algorithm_3])
def test_path_algorithms_find_every_possible_length(algorithm, pruning):
    rng, run, found = random.Random(2), Run(pruning=pruning), 0
    for _ in range(25):
        G = random_graph(rng, rng.choice(KINDS[:2]), 11, 38, rng.randint(4, 9), 3)
        rules = [rp.Rule("color", rng.randint(0, 3), on=rng.choice(["nodes", "edges"]))]
        lengths = {cost for cost, _ in oracle.routes(G, 0, 10, kind="path", rules=rules)}
        for length in range(11) if nx.has_path(G, 0, 10) else ():
            query = query_of(G, 0, 10, "path", rules, length=length)
            edges = algorithm(problem_of(query, "", run.poll), length, run)
            assert bool(verified_route(query, Outcome(edges, True))) == (length in lengths)
        found += len(lengths)
    assert found > 30
    assert (run.pruned > 0) == (pruning is not None)


@pytest.mark.parametrize("pruning", [None, "algebra", "greedy"])
@pytest.mark.parametrize(("r", "on"), [(1, "edges"), (2, "nodes"), (2, "edges"), (3, "nodes")])
def test_pruning_keeps_the_one_walk_that_can_go_on(r, on, pruning):
    rng, run, answers = random.Random(r), Run(pruning=pruning), set()
    for _ in range(12):
        G, colors = layers(rng, 3, 5, r + 4, back=3), range(r + 4)
        # A tail that bars as many colors as it can.
        for node, color in enumerate(rng.choices(colors, k=r), len(G)):
            G.add_node(node, color=color)
            G.add_edge(1 if node == 17 else node - 1, node, color=color)
        rules, t = [rp.Rule("color", r, on=on)], len(G) - 1
        for limit in ({}, {"length": 4 + r}):
            query = query_of(G, 0, t, "walk", rules, **limit)
            edges = walks.algorithm_1(problem_of(query, "", run.poll), run)
            route = verified_route(query, Outcome(edges, True))
            assert route.length == oracle.best_cost(G, 0, t, kind="walk", rules=rules, **limit)
            answers.add(bool(route))
    assert True in answers
    assert (run.pruned > 0) == (pruning is not None)


def test_walks_that_are_not_paths():
    rng, seen = random.Random(4), Counter()
    for _ in range(200):
        # Source and target share a color and a neighbor, so a walk must turn round somewhere.
        G = random_graph(rng, nx.Graph, 10, 22, 8, 3)
        G.add_nodes_from("st", color="ends")
        G.add_edges_from([("s", 0), (0, "t"), ("s", rng.choice([0, 9]))])
        rules = [rp.Rule("color", rng.choice([2, 2, 3]))]
        best = {k: oracle.best_cost(G, "s", "t", kind=k, rules=rules) for k in ("walk", "path")}
        for kind, method in METHODS + [("path", "matching")] * (rules[0].r == 2):
            assert solve(G, "s", "t", kind, method, rules).length == best[kind]
        if best["walk"] != best["path"]:
            seen["no path" if best["path"] is None else "longer path"] += 1
    assert seen.keys() == {"no path", "longer path"}


@given(st.integers(0, 2**32), st.sampled_from(KINDS), st.integers(0, 2))
def test_linear_cases_agree_with_algorithm_1_and_brute_force(seed, graph_kind, r):
    rng = random.Random(seed)
    G, rules = random_graph(rng, graph_kind, 14, 45, 5, 5), [rp.Rule("color", r)]
    query = query_of(G, 0, 13, "walk", rules)
    for algorithm in (linear.breadth_first, walks.algorithm_1):
        run = Run()
        edges = algorithm(problem_of(query, "", run.poll), run)
        route = verified_route(query, Outcome(edges, True))
        assert route.length == oracle.best_cost(G, 0, 13, kind="walk", rules=rules)
        assert run.largest_family <= max(r, 1)


@pytest.mark.parametrize(("kind", "r"), [("walk", 0), ("walk", 1), ("walk", 2), ("path", 1)])
def test_linear_cases_take_each_arc_at_most_twice(kind, r, monkeypatch):
    G, taken = layers(random.Random(0), 6, 8, 1000, back=40), Counter()
    then = Label.then
    monkeypatch.setattr(Label, "then", lambda x, arc, r: taken.update([arc]) or then(x, arc, r))
    monkeypatch.delattr(methods, "algorithm_1")
    route = solve(G, 0, 1, kind, "representative", [rp.Rule("color", r)])
    assert (route.length, route.stats["largest_family"]) == (7, max(r, 1))
    assert max(taken.values()) == max(r, 1)


@given(st.integers(0, 2**32), st.sampled_from([nx.Graph, nx.MultiGraph]), st.booleans())
def test_matching_agrees_with_brute_force(seed, graph_kind, directed):
    rng = random.Random(seed)
    G = random_graph(rng, graph_kind, 10, rng.randint(12, 24), rng.randint(3, 5), 4)
    G, rules = G.to_directed() if directed else G, [rp.Rule("color", 2)]
    limit = rng.choice(
        [{}, {}, {"max_length": rng.randint(0, 6)}, {"max_detour": rng.randint(0, 3)}]
    )
    for t in (0, 3, 6, 9):
        route = solve(G, 0, t, "path", "matching", rules, **limit)
        assert route.length == oracle.best_cost(G, 0, t, kind="path", rules=rules, **limit)
        # The matching itself, which is otherwise left out where the shortest walk is a path.
        walk = solve(G, 0, t, "walk", "representative", rules, **limit)
        if walk.length:
            query, run = query_of(G, 0, t, "path", rules, **limit), Run()
            edges = matching.by_matching(problem_of(query, "", run.poll), walk.length, run)
            assert verified_route(query, Outcome(edges, True)).length == route.length


def test_matching_widens_its_graph_until_a_path_fits():
    # The short walk 0 2 3 4 2 1 is no path, and the only path takes a long way round.
    for laps in range(2, 6):
        around = range(5, 5 + 3 * laps)
        edges = [(0, 2), (2, 1), (2, 3), (3, 4), (4, 2), *itertools.pairwise([0, *around, 1])]
        G = colored(edges, "aabcd" + "xyz" * laps, nx.Graph)
        for most in (3 * laps, 3 * laps + 1):
            route = solve(G, 0, 1, "path", "matching", [rp.Rule("color", 2)], max_length=most)
            assert route.nodes == ([0, *around, 1] if most > 3 * laps else [])


def test_matching_does_not_settle_for_a_longer_path_nearby():
    near, far = range(5, 17), range(17, 26)
    edges = [(0, 2), (2, 1), (2, 3), (3, 4), (4, 2)]
    edges += [*itertools.pairwise([0, *near, 1]), *itertools.pairwise([0, *far, 1])]
    # Nodes with the color of s and t bring the longer path near, and can be on no path.
    edges += [(extra, v) for extra, node in enumerate(near, 26) for v in (0, 1, node)]
    G = colored(edges, "aabcd" + "xyz" * 7 + "a" * 12, nx.Graph)
    assert solve(G, 0, 1, "path", "matching", [rp.Rule("color", 2)]).nodes == [0, *far, 1]


def test_edge_coloring_lemma():
    for colors in itertools.product("abc", repeat=5):
        pairs = [frozenset(pair) for pair in itertools.pairwise(colors)]
        if all(len(pair) == 2 for pair in pairs):
            G = matching.gadget_graph(itertools.pairwise(range(5)), colors, 0, 4, lambda: None)
            perfect = nx.is_perfect_matching(G, nx.max_weight_matching(G, maxcardinality=True))
            proper = all(a != b for a, b in itertools.pairwise(pairs))
            assert oracle.obeys(rp.Rule("color", 2), list(colors)) == proper == perfect


@pytest.mark.parametrize("on", ["nodes", "edges"])
@pytest.mark.parametrize("r", [1, 2, 3, 4])
def test_families_stay_within_the_bound_as_colors_grow(r, on):
    free = r - (on == "nodes")  # At a node, the last color is always the same.
    bound = math.comb(free * (free + 1) // 2 + free, free)
    unpruned = []
    for colors in (10, 1000):
        G = layers(random.Random(colors), max(free, 1), [20, 20, 12, 7, 6][free], colors)
        query = query_of(G, 0, 1, "walk", [rp.Rule("color", r, on=on)])
        runs = Run(), Run(pruning=None)
        for run in runs:
            assert walks.algorithm_1(problem_of(query, "", run.poll), run)
        assert runs[0].largest_family <= bound
        unpruned.append(runs[1].largest_family)
    assert free == 0 or unpruned[1] > max(unpruned[0], bound)


def test_algorithm_3_works_between_separators(monkeypatch):
    rng, k, segments = random.Random(5), 2, []
    G = layers(rng, 40, 3, 12, back=200)

    def watched(problem, family, p, u, level, length, run):
        for q, v, labels in paths.extend(problem, family, p, u, level, length, run):
            segments.append(q - p)
            assert problem.d[v] < problem.d[u]
            yield q, v, labels

    monkeypatch.setattr(detours, "extend", watched)
    assert solve(G, 0, 1, "path", "detour", [rp.Rule("color", 2)], length=41 + k).length == 41 + k
    assert 1 < max(segments) <= 2 * k + 1


def test_a_segment_may_need_all_of_its_2k_plus_1_steps():
    # The shortcuts are barred, and along the one path left, each level is visited twice.
    G = colored([(0, 1), (1, 2), (2, 3), (3, 4), (4, 5), (0, 3), (1, 4)], "abcabc")
    route = solve(G, 0, 5, "path", "detour", [rp.Rule("color", 1)], max_detour=2)
    assert route.nodes == [0, 1, 2, 3, 4, 5]


@pytest.mark.parametrize(("kind", "method"), [*METHODS, ("path", "matching")])
def test_a_huge_length_limit_costs_nothing(kind, method):
    G, rules = (
        colored([(0, 1), (1, 2), (2, 3), (3, 1), (1, 4)], "abcda", nx.Graph),
        [rp.Rule("color", 2)],
    )
    route = solve(G, 0, 4, kind, method, rules, max_length=10**18)
    assert route.length == (5 if kind == "walk" else None)


@pytest.mark.parametrize(("kind", "method"), METHODS)
def test_no_rule_and_a_huge_r(kind, method):
    G = colored([(0, 1), (1, 2), (0, 3), (3, 4), (4, 2)], "abbcd")
    assert solve(G, 0, 2, kind, method, []).nodes == [0, 1, 2]
    assert solve(G, 0, 2, kind, method, [rp.Rule("color", 10**30)]).nodes == [0, 3, 4, 2]


class StopAt(Limits):
    """Stops at the n-th poll, as the clock or as Ctrl-C would."""

    def __init__(self, polls, reason):
        super().__init__()
        self.polls, self.reason = polls, reason

    def poll(self, bound=None, best=None, labels=0):
        self.polls -= 1
        if self.polls < 0 and self.reason == "interrupt":
            raise KeyboardInterrupt
        if self.polls < 0:
            self.stopped = self.reason
        return self.stopped is not None


@pytest.mark.parametrize("reason", ["time", "interrupt"])
@pytest.mark.parametrize(("kind", "method"), [*METHODS, ("path", "matching")])
def test_a_stop_proves_nothing_and_gives_a_valid_bound(kind, method, reason):
    edges = [(0, 2), (2, 1), (2, 3), (3, 4), (4, 2), *itertools.pairwise([0, *range(5, 11), 1])]
    G = rp.Graph.from_networkx(colored(edges, "aabcdxyzxyz", nx.Graph))
    rules, best, bounds = [rp.Rule("color", 2)], 5 if kind == "walk" else 7, set()
    for polls in itertools.count(0, 7):
        limits = StopAt(polls, reason)
        route = solve(G, 0, 1, kind, method, rules, limits)
        if limits.stopped is None:
            break
        assert (route.status, limits.stopped) == ("unknown", reason)
        bounds.add(route.bound)
    assert (route.status, route.length) == ("optimal", best)
    assert 2 < max(bounds) <= best


@pytest.mark.parametrize(
    ("method", "changes", "message"),
    [
        ("representative", {"weight": "km"}, "no weight.*'search'"),
        ("detour", {"rules": [rp.Rule("color", 2)] * 2}, "one rule.*'search'"),
        ("detour", {"rules": [rp.Rule("color", {"a": 2})]}, "one r for all.*'search'"),
        ("matching", {"rules": [rp.Rule("color", 2, at_most=2)]}, "at_most.*'search'"),
        ("detour", {"rules": [rp.Rule("color", 2, history=["a"])]}, "history.*'search'"),
        ("detour", {"rules": [rp.Rule("tags", 2)]}, "node 0 has 2.*'search'"),
        ("detour", {"rules": [rp.Rule("rare", 2)]}, "node 1 has none.*'search'"),
        ("detour", {"rules": [rp.Rule("km", 2, on="edges")]}, r"edge \(1, 2\).*none.*'search'"),
        ("detour", {"rules": [rp.Rule("colour", 2)]}, "Did you mean 'color'"),
        ("detour", {"kind": "walk"}, "finds paths.*'representative'"),
        ("matching", {"kind": "walk"}, "finds paths.*'representative'"),
        ("matching", {"rules": [rp.Rule("color", 3)]}, "r = 2, not 3.*'detour'"),
        ("matching", {"rules": [rp.Rule("km", 2, on="edges")]}, "on the nodes.*'detour'"),
        ("matching", {"length": 2}, "exact length.*'detour'"),
        ("matching", {}, r"edge \(0, 1\) has no reverse.*'detour'"),
    ],
)
def test_outside_the_setting_another_method_is_named(method, changes, message):
    G = colored([(0, 1, {"km": 1}), (1, 2)], "abc")
    G.nodes[0].update(tags=["x", "y"], rare="x")
    with pytest.raises(rp.InputError, match=message):
        solve(G, 0, 2, method=method, **{"kind": "path", "rules": [rp.Rule("color", 2)], **changes})


# The places where the paper's text cannot be followed to the letter. See
# docs/methods/theory.md.


@pytest.mark.parametrize(("kind", "method"), METHODS)
def test_erratum_a_short_route_keeps_its_colors_distinct(kind, method):
    G = colored([(0, 1), (1, 2)], "aba")
    assert solve(G, 0, 2, kind, method, [rp.Rule("color", 5)]).status == "infeasible"


def test_erratum_the_shortest_walk_is_longer_than_the_papers_bound():
    r, n = 3, 40
    G = colored(itertools.pairwise(range(n)), "abcd" * 10)
    route = solve(G, 0, n - 1, "walk", "representative", [rp.Rule("color", r)])
    assert route.length == n - 1 > ((r - 1) * math.e) ** (r - 1)


def test_erratum_a_segment_fits_from_its_second_node():
    assert not rp.theory.compatible("ab", "bc", 2)
    assert rp.theory.compatible("ab", "c", 2)
    G = colored([(0, 1), (1, 2)], "abc")
    assert solve(G, 0, 2, "path", "detour", [rp.Rule("color", 2)]).nodes == [0, 1, 2]


def test_erratum_separators_must_come_nearer_to_t():
    arcs = [(0, 4), (0, 5), (2, 3), (3, 5), (5, 0), (5, 1), (5, 2), (5, 4)]
    G, rules = colored(arcs, [1, 1, 2, 0, 0, 3]), [rp.Rule("color", 2)]
    walk = solve(G, 0, 1, "walk", "representative", rules, max_detour=4)
    assert walk.nodes == [0, 5, 2, 3, 5, 1]
    # Read literally, each arc may be a segment of its own, and so this walk is accepted.
    assert solve(G, 0, 1, "path", "detour", rules, max_detour=4).status == "infeasible"


def test_erratum_walks_and_paths_differ_on_symmetric_graphs():
    G = colored([(0, 2), (1, 2), (2, 3), (2, 5), (3, 5)], "aabced", nx.Graph)
    assert solve(G, 0, 1, "walk", "representative", [rp.Rule("color", 2)]).length == 5
    assert solve(G, 0, 1, "path", "matching", [rp.Rule("color", 2)]).status == "infeasible"


def test_erratum_a_short_detour_need_not_be_a_path():
    G = colored([(0, 1, {"color": "a"}), (1, 1, {"color": "b"}), (1, 2, {"color": "a"})], "xyz")
    G.nodes[0]["some"] = G.nodes[2]["some"] = "a"
    rules = [rp.Rule("color", 1, on="edges")]
    assert solve(G, 0, 2, "walk", "representative", rules, max_detour=1).nodes == [0, 1, 1, 2]
    assert solve(G, 0, 2, "path", "detour", rules, max_detour=1).status == "infeasible"
    for rule in (rp.Rule("some", 2), rp.Rule("color", 2, at_most=2)):
        assert oracle.best_cost(G, 0, 2, kind="walk", rules=[rule], length=3) == 3
        assert oracle.best_cost(G, 0, 2, kind="path", rules=[rule], length=3) is None


def test_erratum_algorithm_2_remembers_s():
    G, rules = colored([(0, 1), (1, 2), (2, 0), (0, 3)], "abcd"), [rp.Rule("color", 2)]
    assert solve(G, 0, 3, "walk", "representative", rules, length=4).nodes == [0, 1, 2, 0, 3]
    problem = problem_of(query_of(G, 0, 3, "path", rules), "", lambda: None)
    assert paths.algorithm_2(problem, 4, Run()) is None
