"""A part that `Rule` gains is refused or included everywhere, and never ignored."""

from dataclasses import dataclass, field
from functools import partial

import pytest

import rainbowpath as rp
from rainbowpath.formats.results.journal import fingerprints
from rainbowpath.model.graph import data_of
from rainbowpath.routes.arguments import read_query
from rainbowpath.routes.certificates import require_covered


@dataclass(frozen=True)
class Rule(rp.Rule):
    season: str | None = field(default=None, kw_only=True)


EDGES = {"source": ["a"], "target": ["b"], "depart": [1], "arrive": [2]}
NODES = {"id": ["a", "b"], "color": ["red", "blue"], "value": [1, 2]}
ITEMS = {"a": {"color": "red", "value": 1, "area": 1}, "b": {"color": "x", "value": 2, "area": 1}}
GRAPH = rp.Graph.from_tables(EDGES, NODES, directed=False)
ON_A_GRAPH = [
    *(rp.shortest_path, rp.shortest_walk, rp.shortest_paths, rp.shortest_walks, rp.explain),
    *(rp.best_journey, rp.separator),
]
CALLS = {call.__name__: partial(call, GRAPH, "a", "b") for call in ON_A_GRAPH} | {
    "best_tour": partial(rp.best_tour, GRAPH, "a", budget=2),
    "disjoint_paths": partial(rp.disjoint_paths, GRAPH, [("a", "b")]),
    "steiner_tree": partial(rp.steiner_tree, GRAPH, ["a", "b"]),
    "check": partial(rp.check, GRAPH, ["a", "b"]),
    "solve_many": partial(rp.solve_many, GRAPH, [{"source": "a", "target": "b"}]),
    "plan": partial(rp.plan, ITEMS, 1),
    "arrange": partial(rp.arrange, ITEMS),
    "plan_fields": partial(rp.plan_fields, ITEMS, ITEMS, 1),
    "check_plan": partial(rp.check_plan, ITEMS, ["a"]),
}


def test_these_are_all_functions_that_take_rules():
    functions = {name for name in rp.__all__ if name.islower()}
    assert functions - CALLS.keys() == {"plot", "read_graph", "theory", "verify"}


@pytest.mark.parametrize("name", CALLS)
def test_each_function_refuses_a_new_part_by_name(name):
    CALLS[name](rules=Rule("color", 1))
    with pytest.raises(rp.InputError, match=r"takes no rule with a season, .*season spring"):
        CALLS[name](rules=Rule("color", 1, season="spring"))


def test_a_certificate_refuses_a_part_that_the_search_has_learnt(tmp_path):
    asked = read_query(GRAPH, "a", "b", kind="path", rules=(Rule("color", 1, season="x"),))
    with pytest.raises(rp.InputError, match="A certificate takes no rule with a season"):
        require_covered(asked.query, "auto", tmp_path / "proof.gz")


def test_a_fingerprint_includes_it_only_where_it_is_used():
    rules = rp.Rule("color", 1), *(Rule("color", 1, season=own) for own in (None, "spring", "fall"))
    marks = fingerprints(data_of(GRAPH), [{"rules": [rule]} for rule in rules], {})
    assert marks[0] == marks[1]
    assert len(set(marks)) == 3
