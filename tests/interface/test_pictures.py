from pathlib import Path

import networkx as nx
import numpy as np
import oracle
import pytest
from hypothesis import given
from matplotlib.figure import Figure
from problems import randoms, rule, value

import rainbowpath as rp
from rainbowpath.model.graph import data_of
from rainbowpath.plots.layout import layout_around
from rainbowpath.plots.strip import rows_of
from rainbowpath.results.track import Track
from rainbowpath.tables.cells import colors_of

TRIP = (
    "examples/trip/roads.csv Harbor Summit --nodes examples/trip/places.csv --color activity -r 2"
)


@pytest.mark.parametrize(
    ("kind", "start"), [("png", b"\x89PNG"), ("svg", b"<?xml"), ("pdf", b"%PDF")]
)
def test_files(cli, kind, start):
    assert cli(f"path {TRIP} --plot trip.{kind}").code == 0
    assert Path(f"trip.{kind}").read_bytes().startswith(start)


@given(rng=randoms)
def test_a_band_is_where_the_color_is_not_allowed(rng):
    palette, cyclic = list("abc"), rng.random() < 0.5
    limit = rule(rng, "hue", palette, history=not cyclic)
    values = [value(rng, palette, False) for _ in range(rng.randint(1, 7))]
    track = Track(limit, list(map(colors_of, values)), list(map(colors_of, limit.history)))
    bands = {row.color: row.blocked for row in rows_of([track], len(values), cyclic)}
    past = values * 6 if cyclic else list(limit.history)
    for color in palette:
        steps = range(len(values))
        expected = {t for t in steps if not oracle.allowed(limit, past + values[:t], color)}
        assert bands.get(color, set()) == expected


@pytest.mark.parametrize("placed", [True, False])
def test_a_large_graph_is_drawn_around_the_route(placed):
    G = nx.grid_2d_graph(60, 60)
    for (x, y), data in G.nodes.items():
        data.update({"x": x, "y": y} if placed else {})
    stops = [data_of(G).nodes.position((x, 30), "") for x in range(25, 35)]
    drawn = ~np.isnan(layout_around(data_of(G), stops).points[:, 0])
    assert drawn[stops].all()
    assert len(stops) < drawn.sum() <= 150


def test_users_text_stays_text(tmp_path):
    names = [r"$\nonsense$", "<script>alert(1)</script>"]
    G = nx.path_graph(names)
    nx.set_node_attributes(G, dict(zip(names, names, strict=True)), "color")
    items = {name: {"color": name, "value": 1} for name in names}
    for result in (rp.shortest_path(G, *names, r=1), rp.plan(items, 3, r=1)):
        rp.plot(result, G, figure=Figure()).savefig(tmp_path / "out.svg")
        assert "<script>" not in (tmp_path / "out.svg").read_text() + result._repr_html_()
        assert "&lt;script&gt;" in result._repr_html_()


def test_long_and_empty_results():
    G = nx.path_graph(500)
    long = rp.shortest_path(G, 0, 499)
    assert long._repr_html_().count("<tr>") == 32
    for route in (long, rp.shortest_path(G, 0, 0)):
        assert len(rp.plot(route, G, figure=Figure()).axes) == 1
    with pytest.raises(rp.InputError, match="nothing to draw"):
        rp.plot(rp.shortest_path(G, 0, 2, max_length=1))
