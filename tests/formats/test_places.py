"""Graphs from points and from matrices."""

import math
import pickle
import warnings

import numpy as np
import pandas as pd
import polars as pl
import pytest

import rainbowpath as rp
from rainbowpath.model.graph import data_of

NAN = math.nan


def weights(graph, name="weight"):
    return dict(zip(graph.edges, data_of(graph).weights(name).tolist(), strict=True))


@pytest.mark.parametrize(
    "names",
    [
        ("lat", "lon"),
        ("Latitude", "Longitude"),
        ("Latitude (°N)", "Longitude (°E)"),
        ("stop_lat", "stop_lon"),
        ("LAT", "lng"),
    ],
)
def test_great_circles(names):
    places = {"name": ["a", "b", "pole"], names[0]: [0, 0, 90], names[1]: [179.5, -179.5, 7]}
    graph = pickle.loads(pickle.dumps(rp.Graph.from_points(pd.DataFrame(places), speed=30)))
    expected = {("a", "b"): 111.195, ("a", "pole"): 10_007.557, ("b", "pole"): 10_007.557}
    assert weights(graph, "distance") == pytest.approx(expected, abs=1e-3)
    assert weights(graph, "minutes")["a", "b"] == pytest.approx(222.39, abs=1e-2)


def test_coordinates_are_no_ids():
    points = {"x": [0, 3], "y": [0, 4]}
    assert weights(rp.Graph.from_points(points), "distance") == {(0, 1): 5}
    assert rp.Graph.from_points(points | {"name": ["a", "b"]}).nodes == ("a", "b")
    assert rp.Graph.from_points({"kind": [1, 1], "place": [5, 6]} | points).nodes == (5, 6)
    assert rp.Graph.from_points({"value": [7, 7]} | points).nodes == (0, 1)
    assert rp.Graph.from_points({"value": [7, 8], "name": [5, 6]} | points).nodes == (5, 6)
    assert rp.Graph.from_points(pd.DataFrame(points, index=[7, 9])).nodes == (7, 9)


@pytest.mark.parametrize(
    ("places", "options", "message"),
    [
        ({"id": ["a"], "lat": [1]}, {}, "Two columns of coordinates.*lat_column"),
        ({"id": ["a"], "lat": [120], "lon": [30]}, {}, "'a' .*row 1.*swapped"),
        ({"id": ["a"], "x": [None], "y": [3]}, {}, "'x' of 'a' .* is missing"),
        ({"id": ["a"], "x": [1], "y": [3]}, {"speed": 0}, "speed must be"),
        ({"id": ["a"], "x": [1], "y": [3]}, {"x_column": "z"}, "no column 'z'"),
        ({"x": [1], "y": [3]}, {"x_column": "x", "lat_column": "y"}, "not both"),
    ],
)
def test_bad_places(places, options, message):
    with pytest.raises(rp.InputError, match=message):
        rp.Graph.from_points(places, **options)


@pytest.mark.filterwarnings("ignore:Each edge costs 1")
def test_too_many_pairs_are_refused_where_they_are_needed():
    graph = rp.Graph.from_points({"x": range(60_000), "y": range(60_000)})
    graph = pickle.loads(pickle.dumps(graph))
    assert repr(graph) == "<rainbowpath.Graph: 60,000 nodes, 1,799,970,000 undirected edges>"
    for weight in (None, "distance"):
        with pytest.raises(rp.InputError, match="too many for this machine's memory"):
            rp.shortest_path(graph, 0, 1, weight=weight)
    with pytest.raises(rp.InputError, match="too many"):
        _ = graph.edges


@pytest.mark.parametrize(
    ("text", "options", "nodes"),
    [
        ("name,x,y,start,end\na,0,0,9,17\nb,3,4,9,12\n", {}, ("a", "b")),
        ("x;y\n0,5;0\n3,5;4\n", {}, ("1", "2")),
        (
            "n,code,e,f\n1,a,0,0\n2,b,3,4\n",
            {"x_column": "e", "y_column": "f", "id": "code"},
            ("a", "b"),
        ),
    ],
)
def test_a_file_of_places(tmp_path, text, options, nodes):
    (tmp_path / "p.csv").write_text(text)
    assert weights(rp.read_graph(tmp_path / "p.csv", speed=60, **options), "minutes") == {nodes: 5}


def test_a_speed_asks_for_coordinates(tmp_path):
    (tmp_path / "p.csv").write_text("name,lat,height\na,1,2\nb,3,4\n")
    with pytest.raises(rp.InputError, match="Two columns of coordinates"):
        rp.read_graph(tmp_path / "p.csv", speed=5)


def test_edges_with_coordinates_stay_edges(tmp_path):
    (tmp_path / "e.csv").write_text("origin,dest,lat,lon\na,b,1,2\nb,c,3,4\n")
    assert rp.read_graph(tmp_path / "e.csv").edges == (("a", "b"), ("b", "c"))
    with pytest.raises(rp.InputError, match="speed is for a table of places"):
        rp.read_graph(tmp_path / "e.csv", speed=5)


@pytest.mark.parametrize(
    ("matrix", "nodes"),
    [
        (np.array([[0, 2], [NAN, 0]]), ["a", "b"]),
        ([[None, 2], [math.inf, 0]], np.array(["a", "b"])),
        (np.ma.masked_equal([[9, 2], [9, 9]], 9), {"id": ["a", "b"], "color": [1, 2]}),
        (pd.DataFrame({"b": [2, 0], "a": [0, NAN]}, index=["a", "b"]), None),
        (pd.DataFrame({"a": [0, NAN], "b": [2, 0]}), {"id": ["b", "a"]}),
        (pd.DataFrame([[0, 2], [NAN, 0]]), ["a", "b"]),
        (pl.DataFrame({"from": ["a", "b"], "a": [0, None], "b": [2, 0]}), None),
    ],
)
def test_matrices(matrix, nodes):
    assert weights(rp.Graph.from_matrix(matrix, nodes)) == {("a", "b"): 2}


def test_a_zero_is_an_edge_only_beside_gaps():
    with pytest.warns(rp.InputWarning, match="0 is read as no edge"):
        assert weights(rp.Graph.from_matrix([[0, 0], [5, 0]])) == {(1, 0): 5}
    with warnings.catch_warnings(action="error"):
        assert weights(rp.Graph.from_matrix(np.array([[0, 1], [0, 0]], bool))) == {(0, 1): 1}
        gaps = rp.Graph.from_matrix([[0, 0, 2**60 + 1], [NAN] * 3, [NAN] * 3])
    assert weights(gaps) == {(0, 1): 0, (0, 2): 2**60 + 1}


def test_the_stored_entries_of_a_sparse_matrix():
    sparse = pytest.importorskip("scipy.sparse")
    matrix = sparse.csr_array(([0, 7], ([0, 2], [1, 0])), shape=(10**5, 10**5))
    assert weights(rp.Graph.from_matrix(matrix)) == {(0, 1): 0, (2, 0): 7}
    blocks = sparse.bsr_array(np.array([[0, 0], [7, 0]]), blocksize=(2, 2))
    assert weights(rp.Graph.from_matrix(blocks)) == {(1, 0): 7}
    with pytest.raises(rp.InputError, match=r"-inf at \(0, 1\)"):
        rp.Graph.from_matrix(sparse.csr_array([[0, -math.inf], [2, 0]]))


@pytest.mark.parametrize(
    ("matrix", "nodes", "message"),
    [
        (np.ones((2, 3)), None, "must be square"),
        ([[0, 1], [1]], None, "must be square"),
        ([[0, "far"], [1, 0]], None, r"'far' at \(0, 1\)"),
        (np.ones((2, 2)), ["a"], "2 rows, but there are 1 nodes"),
        (np.ones((2, 2)), ["a", "a"], "duplicate"),
        (pd.DataFrame({"a": [0, 1], "b": [1, 0]}, index=["a", "c"]), None, "a row 'c', but no"),
    ],
)
def test_bad_matrices(matrix, nodes, message):
    with pytest.raises(rp.InputError, match=message):
        rp.Graph.from_matrix(matrix, nodes)
