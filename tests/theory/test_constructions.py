import itertools
import random

import networkx as nx
import oracle
import pytest
from hypothesis import given
from hypothesis import strategies as st
from ortools.sat.python import cp_model

import rainbowpath as rp
from rainbowpath.model.graph import data_of
from rainbowpath.theory import hitting_set_instance, random_hitting_set_instance, sat_instance


def as_networkx(instance):
    G = nx.DiGraph()
    colors = data_of(instance.graph).node_table.column("color")
    G.add_nodes_from((v, {"color": c}) for v, c in zip(instance.graph.nodes, colors, strict=True))
    G.add_edges_from(instance.graph.edges)
    return G


def rainbow_paths(G, source, target, r):
    """Every r-rainbow path, by depth-first search."""
    stack = [[source]]
    while stack:
        path = stack.pop()
        if path[-1] == target:
            yield path
            continue
        recent = {G.nodes[v]["color"] for v in path[-r:]}
        stack += [
            [*path, v] for v in G[path[-1]] if G.nodes[v]["color"] not in recent and v not in path
        ]


def paths_of(instance):
    return rainbow_paths(as_networkx(instance), instance.source, instance.target, instance.r)


def hitting_permutations(k, sets):
    return {
        phi
        for phi in itertools.permutations(range(1, k + 1))
        if all(any(phi[i - 1] == j for i, j in cells) for cells in sets)
    }


def satisfiable(clauses):
    model = cp_model.CpModel()
    variables = {abs(x): model.new_bool_var("") for clause in clauses for x in clause}
    for clause in clauses:
        model.add_bool_or([variables[x] if x > 0 else ~variables[-x] for x in clause])
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    return solver.solve(model) == cp_model.OPTIMAL


def satisfies(assignment, clauses):
    return all(any(assignment[abs(x)] == (x > 0) for x in clause) for clause in clauses)


@st.composite
def grids(draw):
    k = draw(st.integers(1, 4))
    cell = st.tuples(st.integers(1, k), st.integers(1, k))
    return k, draw(st.lists(st.sets(cell, max_size=k + 1), min_size=1, max_size=4))


@given(grids(), st.booleans())
def test_hitting_set_agrees_with_all_permutations(grid, symmetric):
    k, sets = grid
    instance = hitting_set_instance(k, sets, symmetric=symmetric)
    G, expected = as_networkx(instance), hitting_permutations(k, sets)
    assert nx.is_directed_acyclic_graph(G) != symmetric
    assert all(G.has_edge(v, u) == symmetric for u, v in G.edges)
    paths = list(paths_of(instance))
    assert {tuple(instance.decode(path)) for path in paths} == expected
    assert all(len(path) - 1 == instance.length for path in paths)
    walk = oracle.best_cost(G, "s", "t", kind="walk", rules=[rp.Rule("color", k)])
    assert walk == (instance.length if expected else None)


def test_every_permutation_hits_no_sets():
    instance = hitting_set_instance(3, [])
    assert (instance.source, instance.length) == (instance.target, 0)
    assert instance.decode([instance.source]) == [1, 2, 3]


def test_erratum_arcs_that_keep_their_row_leave_no_walk():
    instance = hitting_set_instance(2, [[(1, 1)]])
    assert [instance.decode(path) for path in paths_of(instance)] == [[1, 2]]
    G = as_networkx(instance)
    G.remove_edges_from([(u, v) for u, v in G.edges if u[0] == v[0] and u[-1] != v[-1]])
    assert not list(rainbow_paths(G, "s", "t", 2))


def test_random_sets_follow_the_seed():
    first, again, other = (random_hitting_set_instance(4, 6, seed=seed) for seed in (1, 1, 2))
    assert first.graph.edges == again.graph.edges != other.graph.edges
    assert [len(cells) for cells in first.sets] == [4] * 6
    assert len(random_hitting_set_instance(4, 1, size=16).sets[0]) == 16


def random_formula(rng):
    """Any widths, with repeated literals, tautologies, unused variables and a rare empty clause."""
    literals = [sign * x for x in rng.sample(range(1, 9), rng.randint(1, 3)) for sign in (1, -1)]
    widths = rng.choices(range(5), [1, 20, 25, 10, 4], k=rng.randint(0, 7))
    return [rng.choices(literals, k=width) for width in widths]


@pytest.mark.parametrize("r", [2, 3, 4, 5])
def test_sat_agrees_with_a_sat_solver(r):
    rng, answers = random.Random(r), set()
    for _ in range(80):
        clauses = random_formula(rng)
        instance = sat_instance(clauses, r)
        paths = list(paths_of(instance))
        assert bool(paths) == satisfiable(clauses)
        assert all(len(path) - 1 == instance.length for path in paths)
        variables = sorted({abs(x) for clause in clauses for x in clause})
        values = itertools.product([False, True], repeat=len(variables))
        every = [dict(zip(variables, row, strict=True)) for row in values]
        one_each = {tuple(path[: instance.length - (r + 1) * len(clauses)]): path for path in paths}
        decoded = sorted((instance.decode(p) for p in one_each.values()), key=every.index)
        assert decoded == [assignment for assignment in every if satisfies(assignment, clauses)]
        answers.add(bool(paths))
    assert answers == {True, False}


def test_sat_gives_the_papers_graph_for_the_papers_formulas():
    clauses = [[1, 2, 3], [1, -2, -3], [-1, 2, -3], [-1, -2, 3]]
    instance, n, m = sat_instance(clauses), 3, 4
    G = as_networkx(instance)
    assert instance.length == 6 * n + 3 * m + 2
    assert len(G) == 8 * n + 2 + (m + 1) + 3 * m
    assert set(nx.get_node_attributes(G, "color").values()) == {1, 2, 3, 4}


@pytest.mark.parametrize("r", [3, 4, 5])
def test_erratum_the_sketched_literal_path_is_not_rainbow(r):
    assert not oracle.obeys(rp.Rule("color", r), [1, *range(r, 0, -1)])
    assert oracle.obeys(rp.Rule("color", r), [1, *range(r + 1, 0, -1)])


def test_a_walk_stands_for_no_assignment():
    instance = sat_instance([[1]])
    walk = ["s", "x1_1", "x1_2", "y1", "y1_2", "y1_3", "b1", "b2", "w1", "c1_x1_1_3", "x1_1", "t"]
    with pytest.raises(rp.InputError, match="repeats a node"):
        instance.decode(walk)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: sat_instance([[1]], r=1), "r must be a whole number of at least 2"),
        (lambda: sat_instance([[1], [2, 0]]), "Clause 2: a literal"),
        (lambda: sat_instance([["1"]]), "Clause 1: a literal"),
        (lambda: sat_instance([1, 2]), "Clause 1 must be a list"),
        (lambda: sat_instance("formula.cnf"), "clauses must be a list"),
        (lambda: sat_instance([[1]], r=10**9), "most that is supported"),
        (lambda: hitting_set_instance(0, []), "k must be"),
        (lambda: hitting_set_instance(2, [[(0, 1)]]), "Set 1: .* at least 1"),
        (lambda: hitting_set_instance(2, [[], [(1, 3)]]), "Set 2: .* outside"),
        (lambda: hitting_set_instance(2, [[(1, 1, 1)]]), "a cell is a pair"),
        (lambda: hitting_set_instance(2, [(1, 1)]), "Each cell of set 1"),
        (lambda: random_hitting_set_instance(2, 1, size=5), "only 4 cells"),
        (lambda: random_hitting_set_instance(3, 10**12), "most that is supported"),
        (lambda: sat_instance([[1]]).decode([]), "must lead from"),
        (lambda: sat_instance([[1]]).decode(["s", "t"]), "not a solution"),
        (lambda: sat_instance([[1]]).decode(rp.Route(rp.Status.UNKNOWN)), "status is unknown"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(rp.InputError, match=message):
        call()
