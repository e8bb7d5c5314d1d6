"""The commands for waypoints, tours and journeys."""

import csv
import json
from pathlib import Path

import pytest
from matplotlib.figure import Figure

import rainbowpath as rp

ROADS = "examples/trip/roads.csv"
DAY = "examples/day/places.csv"
TOUR = f"tour {DAY} Hotel --speed 4.5 --weight minutes --stay visit --color kind -r 2"
JOURNEY = "journey examples/timetable/connections.csv Harbor Summit"


def rows(path):
    return list(csv.DictReader(Path(path).read_text("utf-8-sig").splitlines()))


def test_a_saved_tour_is_drawn_and_checked(cli):
    found = json.loads(cli(f"{TOUR} --budget 90 --json -o t.csv --plot t.svg").out)
    assert list(found) == ["status", "value", "bound", "cost", "length", "nodes", "edges"]
    assert sum(int(row["value"]) for row in rows("t.csv")) == found["value"] == found["bound"]
    assert float(rows("t.csv")[-1]["total"]) == pytest.approx(found["cost"])
    assert Path("t.svg").stat().st_size
    assert cli(f"check {DAY} --route t.csv --color kind -r 2").code == 0


def test_a_forgotten_weight_is_pointed_out(cli):
    cli(f"tour {DAY} Hotel --speed 4 --budget 1", warns="give --weight minutes")
    Path("m.csv").write_text(",a,b\na,0,7\nb,8,0\n")
    Path("n.csv").write_text("id,value\na,0\nb,1\n")
    cli("tour m.csv a --nodes n.csv --budget 1", warns="give --weight weight")


def test_staying_at_home(cli):
    result = cli(f"{TOUR} --budget 1 --plot t.png")
    assert (result.code, "value 0 at cost 0 with 0 edges" in result.out) == (0, True)
    assert cli("journey examples/timetable/connections.csv Harbor Harbor --plot j.png").code == 0


@pytest.mark.parametrize(
    ("line", "reason"),
    [
        (f"{TOUR} Chapel --budget 5", "The budget is too small. The cheapest path costs 17.17"),
        (f"tour {DAY} Abbey Chapel --budget 1 --color kind -r 1", "largest r that works is 0"),
        (f"tour {DAY} Abbey Chapel --budget 9 --color kind -r 30", "rule on 'kind' is too strict"),
        (f"{JOURNEY} --deadline 9:00", "deadline is in the way. Without it, a journey leaves at"),
        (f"{JOURNEY} --max-wait 1", "The max_wait is in the way"),
        (f"{JOURNEY} --start 11:00", "The start is in the way"),
        (f"{JOURNEY} --start 11:00 --deadline 9:00", "No journey keeps to the start"),
        (
            f"{JOURNEY} --rule 'edge mode: break 1 hour by clock' --deadline 10:15",
            "rule on 'mode'",
        ),
        ("journey examples/timetable/connections.csv Summit Harbor", "cannot be reached"),
        (f"path {ROADS} Harbor Summit --via Cove --avoid Cove", "both to be visited and avoided"),
    ],
)
def test_why_there_is_none(cli, line, reason):
    is_unweighted = line.startswith("tour") and "--weight" not in line
    at_sight = "value at 'Chapel'" if line.startswith(TOUR) else []
    result = cli(line, warns="Each edge costs 1" if is_unweighted else at_sight)
    assert (result.code, reason in result.out) == (1, True), result


@pytest.mark.parametrize(
    ("line", "message"),
    [
        (f"{TOUR} --budget much", "budget must be a number"),
        (f"{TOUR} --budget 9 --best 2", "does not take '--best'"),
        (f"{JOURNEY} --start 2024-01-01", "but each 'depart' is a time of day"),
        (f"journey {ROADS} Harbor Cove", "no column 'depart'"),
        (f"path {ROADS} Harbor Cove --distinct nodes", "Give their number with --best"),
        (f"path {ROADS} Harbor Cove --via Coev", "The waypoint 'Coev' is not a known node"),
    ],
)
def test_bad_input(cli, line, message):
    result = cli(line)
    assert (result.code, result.out, message in result.err) == (2, "", True), result


def test_a_bad_time_is_named_by_its_line(cli):
    Path("t.csv").write_text("from;to;time\na;b;2024-01-02\n\nb;c;01.02.2024\n")
    assert "give --arrive ''" in cli("journey t.csv a c").err
    assert "t.csv, line 4: the 'time' is '01.02.2024'" in cli("journey t.csv a c --arrive ''").err
    Path("t.csv").write_text("from;to;time\na;b;1,5\nb;c;2,25\n")
    assert json.loads(cli("journey t.csv a c --arrive '' --json").out)["cost"] == 0.75


def test_a_journey_is_drawn_against_time():
    edges = {"source": ["a", "b"], "target": ["b", "$c"], "depart": [1, 5], "arrive": [2, 9]}
    journey = rp.best_journey(rp.Graph.from_tables(edges), "a", "$c")
    (axes,) = rp.plot(journey, figure=Figure()).axes
    assert [line.get_xydata().tolist() for line in axes.lines[:2]] == [
        [[1, 0], [2, 1]],
        [[5, 1], [9, 2]],
    ]
    assert [label.get_text() for label in axes.get_yticklabels()] == journey.nodes
    assert "<th>wait</th>" in journey._repr_html_()


def test_named_coordinates_place_the_nodes_of_a_picture(cli):
    Path("e.csv").write_text("source,target\na,b\n")
    Path("n.csv").write_text("id,east,north\na,10,20\nb,30,70\n")
    graph = rp.read_graph("e.csv", nodes="n.csv", x_column="east", y_column="north")
    figure = rp.plot(rp.shortest_path(graph, "a", "b"), graph, figure=Figure())
    assert figure.axes[0].collections[-1].get_offsets().tolist() == [[10, 20], [30, 70]]
    assert cli("path e.csv a b --nodes n.csv --x-column east --y-column nord").code == 2


def test_waypoints_in_flags_and_in_a_batch(cli):
    Path("e.csv").write_text('source,target\ns,"a, b"\n"a, b",t\ns,a\na,b\nb,t\ns,t\ns,t\n')
    for flags, nodes in (("'a, b'", ["a, b"]), ("a,b", ["a", "b"]), ("a --via b", ["a", "b"])):
        assert json.loads(cli(f"path e.csv s t --via {flags} --json").out)["nodes"][1:-1] == nodes
    found = json.loads(cli("path e.csv s t --best 2 --json --distinct").out)
    assert found["alternatives"][0]["length"] == 2
    Path("q.csv").write_text("source,target,via\ns,t,\ns,t,a|b\n")
    assert cli("batch e.csv q.csv --via 'a, b' -o r.csv").code == 0
    assert [row["length"] for row in rows("r.csv")] == ["2", "3"]
    assert "has changed since" in cli("batch e.csv q.csv -o r.csv").err


@pytest.mark.parametrize(
    ("depart", "arrive"),
    [
        ("0001-01-01T00:00", "9999-12-31T23:59"),
        ("0001-01-01T00:00", "0001-01-03T00:00"),
        ("9999-12-31T20:00", "9999-12-31T23:59:59"),
        ("9999-12-31T23:00-05:00", "9999-12-31T23:30-05:00"),
    ],
)
def test_a_journey_at_the_ends_of_the_calendar_is_drawn(cli, depart, arrive):
    Path("t.csv").write_text(f"from,to,depart,arrive\na,b,{depart},{arrive}\n")
    result = cli("journey t.csv a b --plot j.png")
    assert result.code == 0, result.err
    assert Path("j.png").read_bytes().startswith(b"\x89PNG")
