import gzip
import json
import pickle

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import rainbowpath as rp
from rainbowpath.model.graph import data_of

WRITERS = {
    "graphml": nx.write_graphml,
    "gexf": nx.write_gexf,
    "gml": nx.write_gml,
    "dot": nx.nx_pydot.write_dot,
    "json": lambda G, path: path.write_text(json.dumps(nx.node_link_data(G, edges="edges"))),
}
NAMES = ["007", "7", "NA", "None", "Köln Hbf", "a&b", "x'y", "-1.5", "node"]


def node_cells(graph, attribute):
    return dict(zip(graph.nodes, data_of(graph).node_table.column(attribute), strict=True))


def weights(graph, attribute="weight"):
    return data_of(graph).weights(attribute).tolist()


@st.composite
def networks(draw):
    G = draw(st.sampled_from([nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph]))()
    names = draw(st.lists(st.sampled_from(NAMES[:-1]), min_size=1, unique=True))
    for name in names:
        G.add_node(name, kind=draw(st.sampled_from(NAMES[:-1])))
    ends = st.sampled_from(names)
    for u, v, km in draw(st.lists(st.tuples(ends, ends, st.integers(0, 99)), max_size=8)):
        G.add_edge(u, v, km=km / 4)
    return G


@pytest.mark.parametrize("kind", WRITERS)
@settings(max_examples=40)
@given(G=networks())
def test_what_networkx_writes_is_read_back_by_content(tmp_path, kind, G):
    path = tmp_path / "graph"
    WRITERS[kind](G, path)
    graph = pickle.loads(pickle.dumps(rp.read_graph(path)))
    assert graph.directed == G.is_directed()
    assert node_cells(graph, "kind") == dict(G.nodes(data="kind"))
    order = tuple if G.is_directed() else sorted
    edges = zip(graph.edges, weights(graph, "km"), strict=True)
    assert sorted((order(edge[:2]), km) for edge, km in edges) == sorted(
        (order((u, v)), km) for u, v, km in G.edges(data="km")
    )


@pytest.mark.parametrize("kind", ["graphml", "gexf", "gml", "json"])
def test_doubles_weights_as_text_and_keys(tmp_path, save, kind):
    G = nx.MultiDiGraph()
    G.add_nodes_from([(1, {"team": 1.0}), (2, {"team": 2.5})])
    G.add_edges_from([(1, 2, 3, {"km": "1.250"}), (2, 1, 3, {"km": "1e-05"})])
    WRITERS[kind](G, tmp_path / "graph")
    graph = rp.read_graph(save(gzip.compress((tmp_path / "graph").read_bytes())), decimal=",")
    assert node_cells(graph, "team") == {"1": "1", "2": "2.5"}
    assert graph.edges == (("1", "2", 3), ("2", "1", 3))
    assert weights(graph, "km") == [1.25, 1e-05]


@pytest.mark.parametrize(
    ("file", "nodes", "edges", "color", "on", "weight"),
    [
        ("polbooks.gml", 105, 441, "value", "nodes", None),
        ("polblogs.gml", 1490, 19090, "value", "nodes", None),
        ("divided-they-blog.gexf", 1224, 19025, "value", "nodes", None),
        ("LesMiserables.gexf", 77, 254, "Modularity Class", "nodes", "weight"),
        ("karate.GraphML", 34, 78, "Faction", "nodes", "weight"),
        ("piedmont.graphml", 346, 938, "highway", "edges", "length"),
        ("maisons_laffitte.gml", 974, 2256, "name", "edges", "length"),
        ("viewfile.dot", 27, 34, "color", "nodes", None),
    ],
)
def test_files_as_their_tools_saved_them(shared, file, nodes, edges, color, on, weight):
    graph = rp.read_graph(shared / "data" / "formats" / file)
    assert (len(graph.nodes), len(graph.edges)) == (nodes, edges)
    rules = [rp.Rule(color, 1, on=on)]
    edge = next(
        e
        for e in graph.edges
        if e[0] != e[1] and not rp.check(graph, e[:2], edges=[e], rules=rules)
    )
    route = rp.shortest_path(graph, *edge[:2], rules=rules, weight=weight)
    assert route.status == "optimal"
    assert 0 < route.cost <= weights(graph, weight)[graph.edges.index(edge)]


def test_an_osmnx_graph_is_the_same_from_a_file_and_in_memory(tmp_path):
    G = nx.MultiDiGraph(crs="epsg:4326")
    G.add_edge(1, 2, osmid=[5, 6], name=["Rue d'Or", "Quai"], length=31.959)
    G.add_edge(2, 3, osmid=6, name="Quai", length=2.0)
    saved = nx.MultiDiGraph()
    for u, v, values in G.edges(data=True):
        saved.add_edge(u, v, **{key: str(value) for key, value in values.items()})
    path = tmp_path / "streets.graphml"
    nx.write_graphml(saved, path)
    in_memory = map(rp.Graph.from_networkx, [G, nx.read_graphml(path)])
    for graph in [rp.read_graph(path), *in_memory]:
        assert weights(graph, "length") == [31.959, 2]
        for attribute, color in (("name", "Quai"), ("osmid", "6")):
            found = rp.check(graph, graph.nodes, r=1, edge_color=attribute)
            assert [str(violation.color) for violation in found] == [color]


def test_graphml_defaults_mixed_edges_and_yed(save):
    graph = rp.read_graph(
        save("""
        <?xml version="1.0"?>
        <graphml xmlns:y="y"><key id="c" for="node" attr.name="kind"><default>x</default></key>
        <graph edgedefault="directed">
          <edge source="a" target="b" directed="false"><data key="weight">2</data></edge>
          <node id="a"><data key="c">y</data></node>
          <node id="b"><data key="g"><y:ShapeNode><y:Geometry x="1" y="2"/>
            <y:NodeLabel>Bern</y:NodeLabel></y:ShapeNode></data>
            <graph><node id="c"/></graph></node>
          <edge source="b" target="c"><data key="weight">3</data></edge>
        </graph></graphml>""")
    )
    assert node_cells(graph, "kind") == {"a": "y", "b": "x", "c": "x"}
    assert node_cells(graph, "y")["b"] == "2"
    assert graph.edges == (("a", "b"), ("b", "c"), ("b", "a"))
    assert weights(graph) == [2, 3, 2]
    assert rp.check(graph, ["a", "Bern", "c"]) == []


GEXF = """<gexf xmlns="http://gexf.net/1.3" xmlns:viz="v"><graph defaultedgetype="undirected">
<attributes class="node"><attribute id="0" title="tags" type="liststring"/></attributes><nodes>
<node id="1" label="Aa"><attvalues><attvalue for="0" value="[x, y]"/></attvalues>
<viz:position x="3" y="4"/><viz:color r="255" g="0" b="16"/></node><node id="2" label="Bb"/>
</nodes><edges><edge source="1" target="2"/><edge source="2" target="1" weight="8.0"/></edges>
</graph></gexf>"""


def test_gexf(save):
    graph = rp.read_graph(save(GEXF))
    assert not graph.directed
    assert weights(graph) == [1, 8]
    first = {key: node_cells(graph, key)["1"] for key in ("tags", "x", "color", "label")}
    assert first == {"tags": ["x", "y"], "x": "3", "color": "#ff0010", "label": "Aa"}
    assert rp.check(graph, ["Aa", "2"]) == []
    assert rp.read_graph(save(GEXF), directed=True).directed


def gml(*labels):
    nodes = "".join(f'node [ id {at} label "{label}" ]\n' for at, label in enumerate(labels))
    return f"graph [ directed 1\n{nodes}edge [ source 0 target 1 ]\n]"


def test_gml_nodes_go_by_their_labels_where_these_tell_them_apart(save):
    graph = rp.read_graph(save(gml("a", "b")))
    assert node_cells(graph, "id") == {"a": "0", "b": "1"}
    assert rp.check(graph, ["0", "b"]) == []
    assert rp.read_graph(save(gml("a", "a", "b"))).nodes == ("0", "1", "2")
    # The id 0 must not stand for the node 1, beside a label 1 that is not the id 1.
    with pytest.raises(rp.InputError, match="'0' is not a known node"):
        rp.check(rp.read_graph(save(gml("1", "2"))), ["0"])


def test_gml_lists_entities_and_graphics(save):
    node = 'id 1 tag "K&#246;ln" tag "R&D &copy" graphics [ x 1.5 y -2E1 ] # a comment\n'
    graph = rp.read_graph(save(f'Creator "me"\ngraph [ node [ {node} ] ]'))
    assert [node_cells(graph, key)["1"] for key in ("tag", "y")] == [["Köln", "R&D &copy"], "-20"]


def test_dot_scopes_groups_and_quoting(save):
    graph = rp.read_graph(
        save("""/* streets */ strict DiGraph "G 1" {
        rankdir=LR; a; node [color=red]; edge [weight=2]
        subgraph cluster { node [color="blue"]; b; "c \\"" + "d" [pos="1,2!"] }
        a:n -> { b e } -> <<i>f</i>> // a comment
        a -> b [weight=3.5]; e [color=green]
        }""")
    )
    colors = {"a": None, "b": "blue", 'c "d': "blue", "e": "green", "<i>f</i>": "red"}
    assert node_cells(graph, "color") == colors
    assert graph.edges == (("a", "b"), ("a", "e"), ("b", "<i>f</i>"), ("e", "<i>f</i>"))
    assert weights(graph) == [3.5, 2, 2, 2]
    assert node_cells(graph, "y")['c "d'] == "2"


def test_json_from_d3_and_with_tuples(save):
    text = '{"nodes": [{"name": "a"}, {"name": "b"}], "links": [{"source": 1, "target": 0}]}'
    graph = rp.read_graph(save(text))
    assert graph.edges == (("1", "0"),)
    assert rp.check(graph, ["a", "b"]) == []
    grid = json.dumps(nx.node_link_data(nx.grid_2d_graph(1, 2), edges="links"))
    assert rp.read_graph(save(grid)).edges == (("(0, 0)", "(0, 1)"),)


DIMACS = "c roads\nc\np sp 3 2\na 1 2 5\n\na 2 3 7\n"


def test_dimacs_takes_its_colors_from_a_node_table(save):
    path = save(DIMACS, "roads.txt")
    graph = rp.read_graph(path, nodes=save("id,color\n3,x\n2,y\n1,x\n4,z\n"))
    assert (graph.directed, graph.edges) == (True, (("1", "2"), ("2", "3")))
    assert weights(graph) == [5, 7]
    assert node_cells(graph, "color") == {"1": "x", "2": "y", "3": "x", "4": "z"}
    with pytest.raises(rp.InputError, match=r"roads.txt, line 6: the target '3'.*table.csv"):
        rp.read_graph(path, nodes=save("id,color\n2,y\n1,x\n"))
    assert not rp.read_graph(save("p tw 2 1\n1 2\n")).directed


def test_a_node_table_adds_to_the_attributes_of_the_file(save):
    graph = rp.read_graph(save(GEXF, "g.gexf"), nodes=save("node,Color\nBb,b\nAa,a\n"))
    assert node_cells(graph, "color") == {"1": "a", "2": "b"}
    assert node_cells(graph, "x") == {"1": "3", "2": None}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (GEXF.replace('id="2"', 'id="1"'), "line 4: the node '1' is a duplicate.*line 3"),
        (GEXF.replace('target="2"', 'target="9"'), "line 5: the target '9' is not a known node"),
        (GEXF.replace("</attvalues>", '<attvalue for="0" value="z"/></attvalues>'), "over time"),
        (GEXF[:-9], "line 6: bad XML"),
        ("<html></html>", "neither GraphML nor GEXF"),
        ("<graphml><graph/><graph/></graphml>", "a second graph"),
        ("<graphml><graph><hyperedge/></graph></graphml>", "hyperedges"),
        (gml("a"), "line 3: the target '1' is not a known node"),
        (gml("a", "b")[:-1], "line 5: expected a key or ']', but found the end"),
        ("graph {\na -> b }", "line 2: expected '--'"),
        ("digraph { a } digraph { b }", "one graph only"),
        ('{"nodes": [{"id": 1}, {"id": "1"}], "edges": []}', r"nodes\[1\]: the node '1' is a dup"),
        ('{"nodes": []}', 'needs "edges"'),
        ('{"nodes":\n[,]}', "line 2: bad JSON"),
        (DIMACS[:-8], "line 3: the header claims 2 edges, but the file has 1"),
        (DIMACS.replace("2 3 7", "2 4 7"), "line 6: the target '4'"),
        ("p cnf 3 1\n1 2 0\n", "expected 'p sp"),
        ("a,b\n1,2\n", "'source' and 'target'"),
    ],
)
def test_bad_graphs(save, text, message):
    with pytest.raises(rp.InputError, match=message):
        rp.read_graph(save(text))
