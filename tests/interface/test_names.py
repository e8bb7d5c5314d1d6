"""Names in queries, tables and pictures, the users' columns in files, and parallel edges."""

import csv
import itertools
import pickle
from pathlib import Path

import networkx as nx
import pytest
import slips
from hypothesis import given
from matplotlib.figure import Figure
from problems import randoms

import rainbowpath as rp
from rainbowpath.checks.routes import suiting_edges
from rainbowpath.model.graph import data_of


def test_names_serve_in_queries_and_are_shown(cli):
    Path("e.csv").write_text("source,target\n1,2\n2,3\n")
    Path("n.csv").write_text("id,Label,name\n1,Mill,M\n2,<b>Ford,F\n3,Quay,F\n")
    assert "<b>Ford" in cli("path e.csv M Quay --nodes n.csv").out
    assert "Give the id: '2', '3'" in cli("path e.csv M F --nodes n.csv").err
    graph = rp.read_graph("e.csv", nodes="n.csv")
    route = pickle.loads(pickle.dumps(rp.shortest_path(graph, "Mill", "3")))
    assert route.nodes == ["1", "2", "3"]
    assert "&lt;b&gt;Ford" in route._repr_html_()
    assert "Quay" in [
        text.get_text() for text in rp.plot(route, graph, figure=Figure()).axes[0].texts
    ]
    assert graph.attributes("1") == {"id": "1", "Label": "Mill", "name": "M"}


def test_a_pickled_route_holds_only_its_own_rows():
    G = nx.path_graph(5000)
    nx.set_node_attributes(G, {node: lambda: 0 for node in G}, "call")
    assert len(pickle.dumps(rp.shortest_path(G, 0, 1))) < 2000


def test_names_in_a_picture_do_not_cover_each_other():
    G = nx.path_graph(range(900_000_000, 900_000_012))
    for at, data in enumerate(G.nodes.values()):
        data.update(x=at // 4 * 48 + at % 4, y=at // 4 * 24 + at % 4 // 2)
    figure = rp.plot(rp.shortest_path(G, min(G), max(G)), G, figure=Figure())
    figure.draw_without_rendering()
    boxes = [text.get_window_extent() for text in figure.axes[0].texts if text.get_text()]
    assert len(boxes) == 12
    assert not any(one.overlaps(other) for one, other in itertools.combinations(boxes, 2))


def test_a_saved_route_keeps_the_users_columns(cli):
    Path("e.csv").write_text("source,target,cost,Key\na,b,2,=k\n")
    Path("n.csv").write_text("id,lon,Rank\na,-1.50,3\nb,2,4\n")
    cli("path e.csv a b --nodes n.csv -o out.csv")
    assert list(csv.reader(Path("out.csv").read_text("utf-8-sig").splitlines()))[::2] == [
        [
            *("rank", "status", "step", "node", "cost", "total", "id", "lon", "node Rank"),
            *("source", "target", "edge cost", "edge Key"),
        ],
        ["1", "optimal", "1", "b", "1", "1", "b", "2", "4", "a", "b", "2", "'=k"],
    ]
    assert ",-1.50," in Path("out.csv").read_text("utf-8-sig")
    assert cli("check e.csv --route out.csv").code == 0


def test_the_table_tells_parallel_edges_apart(cli):
    Path("e.csv").write_text("source,target,no,carrier,km\na,b,1,X,1\na,b,2,Y,1\n")
    shown = cli("path e.csv a b --weight km --best 2").out.split()
    assert {"carrier", "X", "Y"} <= set(shown)
    assert not {"no", "key"} & set(shown)
    Path("e.csv").write_text("source,target\na,b\na,b\n")
    assert "key" in cli("path e.csv a b --best 2").out


def test_check_names_the_parallel_edges_that_it_took(cli):
    Path("e.csv").write_text("source,target,carrier\na,b,X\na,b,Y\nb,c,X\n")
    result = cli("check e.csv a b c --edge-color carrier -r 1")
    assert (result.code, result.err.split()[-2:]) == (0, ["--edges", "1,0"])


@given(rng=randoms)
def test_check_takes_the_best_of_the_parallel_edges(rng):
    slips.allow(["The rule on 'line' names the color 'x'"])
    G, nodes = nx.MultiDiGraph(), range(rng.randint(2, 6))
    for u, v in itertools.pairwise(nodes):
        for _ in range(rng.randint(1, 3)):
            G.add_edge(u, v, line=rng.choice("xyz"), minutes=rng.randint(0, 2))
    nx.set_node_attributes(G, {node: rng.choice("xy") for node in G}, "hue")
    penalty = rng.choice([None, 2])
    rules = [
        rp.Rule("line", rng.randint(1, 3), on="edges", at_most=rng.randint(1, 2), history=["x"]),
        rng.choice(
            [
                rp.Rule("hue", 2, time="minutes", penalty=penalty),
                rp.Rule("line", 2, on="edges", penalty=penalty),
            ]
        ),
    ]
    graph = rp.Graph.from_networkx(G)

    def badness(edges):
        found = rp.check(graph, nodes, edges=edges, rules=rules)
        return sum(v.penalty is None for v in found), sum(v.penalty or 0 for v in found)

    choices = itertools.product(*(G.edges(u, keys=True) for u in nodes[:-1]))
    data = data_of(graph)
    best = [graph.edges[edge] for edge in suiting_edges(data, nodes, rules)]
    assert badness(best) == min(map(badness, choices))


def test_too_many_choices_are_left_to_the_user(monkeypatch):
    monkeypatch.setattr("rainbowpath.checks.parallel._MOST_STEPS_JUDGED", 5)
    G = nx.MultiDiGraph([(u, u + 1, {"line": line}) for u in range(3) for line in "xy"])
    with pytest.raises(rp.InputError, match=r"--edges.*'0: x', '1: y'"):
        suiting_edges(data_of(G), range(4), [rp.Rule("line", 1, on="edges")])
