"""The commands, tables and pictures of disjoint paths, trees and separators."""

import csv
import json
from pathlib import Path

import networkx as nx
import pytest
from matplotlib.figure import Figure
from problems import stop_at

import rainbowpath as rp

TRIP = "examples/trip/roads.csv --undirected --nodes examples/trip/places.csv --color activity"
COMMANDS = {
    f"disjoint {TRIP} Cove Gorge Gorge Cove -r 2 --weight km --disjoint edges": (95, 6),
    f"tree {TRIP} Harbor Dunes Summit Dunes -r 2 --weight km": (141, 7),
    f"separate {TRIP} Harbor Summit -r 2 --destroy valid --cost x": (34, 2),
}
each_command = pytest.mark.parametrize("line", COMMANDS, ids=lambda line: line.split()[0])


@each_command
def test_json_files_and_pictures(cli, line):
    result = cli(f"{line} --json --output found.csv --plot found.svg")
    record = json.loads(result.out)
    rows = list(csv.DictReader(Path("found.csv").read_text("utf-8-sig").splitlines()))
    assert (result.code, record["status"], record["bound"]) == (0, "optimal", record["cost"])
    assert (record["cost"], len(rows)) == COMMANDS[line]
    nodes = [node for part in record.get("routes", [record]) for node in part["nodes"]]
    assert [row["node"] for row in rows] == nodes
    assert sum(int(row["cost"] or 0) for row in rows) == record["cost"]
    assert all(row["y"] for row in rows)
    assert Path("found.svg").read_bytes().startswith(b"<?xml")


@each_command
def test_stops(cli, line):
    result = cli(f"{line} --time-limit 0 --output found.csv")
    assert (result.code, result.out[:7]) == (3, "Unknown")
    assert "unknown" in Path("found.csv").read_text("utf-8-sig")
    with stop_at(3, interrupt=True):
        result = cli(line)
    assert result.code == 130
    assert "Ctrl-C stopped" in result.out


@pytest.mark.parametrize(
    ("line", "code", "words"),
    [
        (f"disjoint {TRIP} Harbor Summit Harbor Summit -r 2", 1, "'activity' is too strict"),
        (f"disjoint {TRIP} Harbor Cove Harbor Dunes Harbor Gorge -r 0", 1, "would have to share"),
        ("disjoint examples/trip/roads.csv Cove Harbor", 1, "'Harbor' cannot be reached"),
        (f"tree {TRIP} Harbor Summit -r 9", 1, "No path from 'Harbor' to 'Summit' obeys"),
        (f"separate {TRIP} Cove Dunes -r 1", 1, "An edge from the source to the target breaks"),
        (f"separate {TRIP} Cove Cove -r 1 --destroy valid", 1, "The source is the target"),
        (f"separate {TRIP} Harbor Summit -r 0", 0, "no path to destroy"),
        (f"disjoint {TRIP} Harbor Summit Cove -r 2", 2, "3 nodes cannot be paired"),
        (f"tree {TRIP} Harbor Sumit -r 2", 2, "Did you mean 'Summit'"),
        ("tree examples/trip/roads.csv Harbor Summit", 2, "--undirected"),
        (f"separate {TRIP} Harbor Summit -r 2 --weight km", 2, "does not take '--weight'"),
    ],
)
def test_causes_and_errors(cli, line, code, words):
    result = cli(line)
    assert result.code == code
    assert words in result.out + result.err


@pytest.mark.parametrize("with_graph", [True, False])
def test_tables_and_pictures_show_each_node_as_text(with_graph):
    G = nx.relabel_nodes(nx.MultiGraph(nx.petersen_graph()), {0: "<b>$x^$", 1: 1000})
    G.add_edge("<b>$x^$", 1000)
    nx.set_edge_attributes(G, {edge: "abcd"[i % 4] for i, edge in enumerate(G.edges)}, "line")
    rule = {"edge_color": "line", "r": 1}
    results = [
        rp.disjoint_paths(G, [("<b>$x^$", 1000)] * 2 + [(7, 7)], **rule),
        rp.steiner_tree(G, [1000, "<b>$x^$", 7], **rule),
        rp.separator(G, 1000, 4, destroy="valid"),
    ]
    for found in results:
        table = found._repr_html_()
        assert "&lt;b&gt;$x^$" in table
        assert "1,000" not in table
        figure = rp.plot(found, G if with_graph else None, figure=Figure())
        assert {"<b>$x^$", "1000"} <= {text.get_text() for text in figure.axes[0].texts}
