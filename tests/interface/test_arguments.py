"""An argument of the wrong shape gives an InputError, whichever function it is given to."""

from functools import partial

import numpy as np
import pytest

import rainbowpath as rp

EDGES = {"source": ["a"], "target": ["b"], "depart": [1], "arrive": [2]}
NODES = {"id": ["a", "b"], "color": ["red", "blue"], "value": [1, 2], "x": [0, 1], "y": [0, 1]}
GRAPH = rp.Graph.from_tables(EDGES, NODES)
ITEMS = {"a": {"value": 1}}
CALLS = {
    "cost color": partial(rp.separator, GRAPH, "a", "b", r=1),
    "value stay": partial(rp.best_tour, GRAPH, "a", budget=1),
    "depart arrive": partial(rp.best_journey, GRAPH, "a", "b"),
    "r weight max_length threads": partial(rp.shortest_path, GRAPH, "a", "b"),
    "value count duration transitions_by": partial(rp.plan, ITEMS, 1, transitions=1),
    "count seed": partial(rp.arrange, ITEMS),
    "id source_column": partial(rp.Graph.from_tables, EDGES, NODES),
    "id x_column": partial(rp.Graph.from_points, NODES),
    "color time at_most": partial(rp.Rule, color="color", r=1),
    "color": partial(rp.Quota, most=1),
}


@pytest.mark.parametrize("value", [["value"], ("value", []), np.array([1, 2])], ids=repr)
@pytest.mark.parametrize("names", CALLS)
def test_lists_where_one_name_or_number_belongs(names, value):
    for name in names.split():
        with pytest.raises(rp.InputError):
            CALLS[names](**{name: value})


def test_a_list_within_an_id():
    with pytest.raises(rp.InputError, match="row 1: the node's id cannot be"):
        rp.Graph.from_matrix([[0]], [("a", [])])
