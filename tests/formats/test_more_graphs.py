"""Matrix Market, TSPLIB, Pajek, Cytoscape, packed files, and formats that are only named."""

import bz2
import contextlib
import io
import json
import lzma
import warnings
import zipfile

import networkx as nx
import numpy as np
import pytest
import scipy.io
import scipy.sparse
from hypothesis import given
from hypothesis import strategies as st

import rainbowpath as rp
from rainbowpath.formats.tables import read_table
from rainbowpath.model.graph import data_of


def weighted(graph):
    return dict(zip(graph.edges, data_of(graph).weights("weight").tolist(), strict=True))


@pytest.mark.parametrize("form", [np.array, scipy.sparse.coo_array])
def test_matrix_market(tmp_path, form):
    path = tmp_path / "m.mtx"
    scipy.io.mmwrite(path, form([[0, 1.5, 0], [0, 0, 2], [0, 0, 0]]))
    assert weighted(rp.read_graph(path)) == {("1", "2"): 1.5, ("2", "3"): 2}
    scipy.io.mmwrite(path, form([[0, 4], [4, 0]]), symmetry="symmetric")
    graph = rp.read_graph(path)
    assert (graph.directed, weighted(graph)) == (False, {("2", "1"): 4})


def tsplib(metric, *points):
    lines = "".join(f"{at} {point}\n" for at, point in enumerate(points, 1))
    head = f"NAME : x\nTYPE : TSP\nDIMENSION : {len(points)}\nEDGE_WEIGHT_TYPE : {metric}\n"
    return f"{head}NODE_COORD_SECTION\n{lines}EOF\n"


@pytest.mark.parametrize(
    ("metric", "first", "second", "weight"),
    [
        ("EUC_2D", "0 0", "1.5 2", 3),
        ("EUC_3D", "0 0 0", "2 3 6", 7),
        ("CEIL_2D", "0 0", "1 1", 2),
        ("MAN_2D", "0 0", "3 -4", 7),
        ("MAX_3D", "0 0 0", "3 4 1", 4),
        ("ATT", "6734 1453", "2233 10", 1495),
        ("GEO", "16.47 96.10", "16.47 94.44", 153),
    ],
)
def test_tsplib_distances(save, metric, first, second, weight):
    assert weighted(rp.read_graph(save(tsplib(metric, first, second)))) == {("1", "2"): weight}


@pytest.mark.parametrize(
    ("layouts", "numbers"),
    [
        ("FULL_MATRIX", "0 1 2 3 1 0 4 5\n2 4 0 6 3 5 6 0"),
        ("UPPER_ROW LOWER_COL", "1 2 3 4 5 6"),
        ("LOWER_ROW UPPER_COL", "1 2 4 3 5 6"),
        ("UPPER_DIAG_ROW LOWER_DIAG_COL", "0 1 2 3 0 4 5 0 6 0"),
        ("LOWER_DIAG_ROW UPPER_DIAG_COL", "0 1 0 2 4 0 3 5 6 0"),
    ],
)
def test_tsplib_matrices(save, layouts, numbers):
    for layout in layouts.split():
        head = f"DIMENSION: 4\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: {layout}\n"
        graph = rp.read_graph(save(f"{head}EDGE_WEIGHT_SECTION\n{numbers}\n"))
        assert (graph.directed, list(weighted(graph).values())) == (False, [1, 2, 3, 4, 5, 6])


def test_real_tsplib_files(shared):
    for name, size in {"br17": 17, "ft53": 53, "ftv33": 34, "ry48p": 48}.items():
        graph = rp.read_graph(shared / "data" / "tsplib" / f"{name}.atsp")
        assert (graph.directed, len(graph.edges)) == (True, size * (size - 1))


PAJEK = """% by hand
*Network towns
*Vertices 4
1 "Old Mill" 0.1 0.2 0.5 box ic Red
2 "b"
*Arcs :1 "rail"
1 2 2.5 c Blue
*Edges
2 3
*Arcslist
4 1 3
"""


def test_pajek(save, tmp_path):
    graph = rp.read_graph(save(PAJEK))
    edges = {"12": 2.5, "23": 1, "32": 1, "41": 1, "43": 1}
    assert weighted(graph) == {tuple(ends): weight for ends, weight in edges.items()}
    assert graph.attributes("Old Mill")["color"] == "Red"
    G = nx.Graph([("a b", "c", {"weight": 3, "line": "x y"})])
    nx.write_pajek(G, tmp_path / "g.net")
    graph = rp.read_graph(tmp_path / "g.net")
    assert (graph.directed, weighted(graph)) == (False, {("a b", "c"): 3})
    assert data_of(graph).edge_table.column("line") == ["x y"]


def test_cytoscape(save):
    document = nx.cytoscape_data(nx.MultiDiGraph([(1, 2, {"weight": 3}), (1, 2, {"weight": 4})]))
    graph = rp.read_graph(save(json.dumps(document)))
    assert (graph.directed, weighted(graph)) == (True, {("1", "2", 0): 3, ("1", "2", 1): 4})
    elements = [{"data": {"id": "a"}, "position": {"x": 1, "y": 2}}, {"data": {"id": "b"}}]
    elements.append({"data": {"id": "e", "source": "a", "target": "b"}})
    for document in (elements, {"elements": elements}):
        graph = rp.read_graph(save(json.dumps(document)))
        assert (graph.edges, graph.attributes("a")["y"]) == ((("a", "b"),), "2")


@pytest.mark.parametrize("header", ["", "p sp 3 2\n", "p other 3 2\n"])
def test_dimacs_from_zero(save, header):
    graph = rp.read_graph(save(f"{header}a 0 1 5\na 1 2 7\n"))
    assert (graph.directed, weighted(graph)) == (True, {("0", "1"): 5, ("1", "2"): 7})


def test_the_weight_column_of_gephi(save):
    declared = '<attributes class="edge"><attribute id="weight" title="Weight"/></attributes>'
    edge = '<edge source="a" target="a"><attvalue for="weight" value="7"/></edge>'
    graph = rp.read_graph(save(f'<gexf><graph>{declared}<node id="a"/>{edge}</graph></gexf>'))
    assert weighted(graph) == {("a", "a"): 7}


def zipped(data):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("folder/", "")
        archive.writestr("folder/edges.csv", data)
        archive.writestr("__MACOSX/folder/._edges.csv", "x")
    return packed.getvalue()


@pytest.mark.parametrize("pack", [bz2.compress, lambda d: lzma.compress(d, preset=0), zipped])
def test_packed_files(save, pack):
    packed = pack(b"source,target\na,b\n")
    assert rp.read_graph(save(packed)).edges == (("a", "b"),)
    with pytest.raises(rp.InputError, match=r"damaged|Cannot read"):
        rp.read_graph(save(packed[:-12]))
    with pytest.raises(rp.InputError, match="200 times its size"):
        rp.read_graph(save(pack(bytes(2**25 + 1))))


MARKET = "%%MatrixMarket matrix coordinate real general\n"


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("p min 3 2\na 1 2 4\na 2 3 5\n", "flow problem"),
        (MARKET + "2 2 1\n1 2 1,5\n", "line 3: '1 2 1,5' is no entry"),
        (MARKET + "2 2 1\n1 3 1\n", "line 3"),
        (MARKET + "2 3 1\n1 2 1\n", "square"),
        (MARKET + "2 2 9000000000\n1 2 1\n", "claims"),
        (MARKET + "9000000000 9000000000 1\n1 2 1\n", "limit"),
        ("*Vertices 9000000000\n", "limit"),
        ("*Vertices 2\n*Edges\n1 3\n", "line 3: the target '3'"),
        (tsplib("EUC_2D", *["0 0"] * 4000), "limit"),
        (tsplib("XRAY1", "0 0"), "line 4: the EDGE_WEIGHT_TYPE"),
        (tsplib("EUC_2D", "0 0", "1"), "line 5: the section needs one full line"),
        ('{"nodes": [{"id": 1}], "edges": [{"source": 1, "target": 2}]}', r"edges\[0\]"),
        (b"PAR1\x15\x00", "Parquet.*read_parquet"),
        ('<?xml version="1.0"?>\n<!DOCTYPE plist>\n<plist version="1.0">', "iTunes.*Export"),
        ("nodedef>name VARCHAR\na\n", "GDF"),
    ],
    ids=lambda value: str(value)[-20:],
)
def test_refusals(save, content, message):
    with pytest.raises(rp.InputError, match=message):
        rp.read_graph(save(content))


def test_tables_and_objects_that_are_only_named(save):
    with pytest.raises(rp.InputError, match=r"is JSON.*read_json"):
        read_table(save('[{"id": "a", "n": 1}]'))
    with pytest.raises(rp.InputError, match=r"igraph.*to_networkx\(\)"):
        rp.shortest_path(type("Graph", (), {"__module__": "igraph"})(), 0, 1)


SAMPLES = {
    "mtx": MARKET + "% c\n3 3 2\n1 2 1.5\n3 1 -2e1\n",
    "tsp": tsplib("GEO", "1 2", "3.5 4"),
    "atsp": "DIMENSION: 3\nEDGE_DATA_FORMAT: ADJ_LIST\nEDGE_DATA_SECTION\n1 2 3 -1\n-1\n",
    "net": PAJEK + "*Matrix\n0 1 0 0\n",
    "json": '{"elements": {"nodes": [{"data": {"id": "a"}, "position": {"x": 1}}], '
    '"edges": [{"data": {"source": "a", "target": "a"}}]}}',
    "txt": "# u v\na b {'w': [1, 'x']}\n% c\nb \"c d\" {}\n",
    "csv": ",a,b,c\na,0,1,\nb,-,0,2\nc,1,0,0\nTotal,1,1,2\n",
}


@pytest.mark.parametrize("kind", SAMPLES)
@given(data=st.data())
def test_damaged_files_give_a_graph_or_an_input_error(save, kind, data):
    text = SAMPLES[kind]
    odd = st.sampled_from([*'\n ,"#{}[]-0129a:*\t²', "", "nan", "1e999", "9" * 5000, "null"])
    for _ in range(data.draw(st.integers(1, 3))):
        at = data.draw(st.integers(0, len(text)))
        text = text[:at] + data.draw(odd) + text[at + data.draw(st.integers(0, 4)) :]
    with warnings.catch_warnings(action="ignore"), contextlib.suppress(rp.InputError):
        graph = rp.read_graph(save(text, f"graph.{kind}"))
        assert {end for edge in graph.edges for end in edge[:2]} <= set(graph.nodes)


@pytest.mark.parametrize("kind", SAMPLES)
@pytest.mark.filterwarnings("ignore:The last row of .* 'Total', holds totals and is left out")
def test_the_samples_are_sound(save, kind):
    assert rp.read_graph(save(SAMPLES[kind])).edges


def test_a_space_in_the_banner_of_matrix_market(save):
    text = "%% MatrixMarket matrix coordinate pattern general\n3 3 2\n1 2\n2 3\n"
    assert rp.read_graph(save(text)).edges == (("1", "2"), ("2", "3"))
