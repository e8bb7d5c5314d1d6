"""Coordinates as people write them."""

import pytest

import rainbowpath as rp


def distance(graph):
    return rp.shortest_path(graph, *graph.nodes, weight="distance").cost


def read(tmp_path, text, **options):
    (tmp_path / "places.csv").write_text(text, "utf-8")
    return rp.read_graph(tmp_path / "places.csv", **options)


PLAIN = {"id": ["a", "b"], "lat": [-33.875, -33.9], "lon": [151.125, 151.25]}


@pytest.mark.parametrize(
    "text",
    [
        "id;lat;lon\na;-33,875;151,125\nb;-33,900;151,250",
        "id;lat;lon\na;-33.875;151.125\nb;−33.900;151.250",
        "id;Breite;Länge\na;33°52′30″S;151°7′30″E\nb;33,9° S;151,25° E",
        "id,X,Y\na,151.125°,-33.875°\nb,151.25°,-33.9°",
        'id,gdzie\na,"-33.875, 151.125"\nb,"(-33.9,151.25)"',
        "id;Ort\na;-33,875 151,125\nb;33°54′S 151°15′E",
        "id;lon/lat\na;151.125, -33.875\nb;151.25, -33.9",
        "WKT,name\nPOINT (151.125 -33.875),a\nPoint(151.25 -33.9),b",
    ],
)
def test_spellings_of_degrees(tmp_path, text):
    graph = read(tmp_path, text)
    assert graph.nodes == ("a", "b")
    assert distance(graph) == pytest.approx(distance(rp.Graph.from_points(PLAIN)))
    reading = rp.shortest_path(graph, "a", "b", weight="distance").reading
    assert "a is at latitude -33.875 and longitude 151.125" in reading[1]


def test_points_on_a_flat_map():
    points = ["POINT (400000.5 5000000)", "POINT (400003.5 5000004)"]
    assert distance(rp.Graph.from_points({"geometry": points})) == 5
    assert distance(rp.Graph.from_points({"pos": [(0.5, 1.5), (3.5, 5.5)]})) == 5


def test_a_missing_point_is_named(tmp_path):
    with pytest.raises(rp.InputError, match=r"'at' of 'b' \(.*line 3\) is missing"):
        read(tmp_path, "id;at\na;1.5, 2.5\nb;\n")


def test_x_and_y_that_look_like_degrees():
    places = {"id": PLAIN["id"], "x": PLAIN["lon"], "y": PLAIN["lat"]}
    with pytest.warns(rp.InputWarning, match="lon_column='x' and lat_column='y'"):
        flat = rp.Graph.from_points(places)
    assert distance(flat) == distance(rp.Graph.from_points(places, x_column="x")) < 1
    assert distance(rp.Graph.from_points(places, lon_column="x", lat_column="y")) > 11


def test_meters_with_a_speed_in_km():
    with pytest.warns(rp.InputWarning, match="give speed=5000"):
        rp.Graph.from_points({"x": [0, 900], "y": [0, 1200]}, speed=5)
    with pytest.warns(rp.InputWarning, match="look like meters"):
        rp.Graph.from_points({"x_m": [0, 90], "y_m": [0, 120]}, speed=5)
    rp.Graph.from_points({"x": [0, 900], "y": [0, 1200]}, speed=5000)
    rp.Graph.from_points({"x_km": [0, 900], "y_km": [0, 1200]}, speed=5)
