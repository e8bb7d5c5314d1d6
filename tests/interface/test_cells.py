"""A cell means in the solver what it meant in the user's table."""

import io
from decimal import Decimal

import networkx as nx
import numpy as np
import openpyxl
import pandas as pd
import polars as pl
import pytest
import scipy.sparse
from odf import opendocument, table

import rainbowpath as rp

ROADS = {"source": ["a", "b"], "target": ["b", "c"]}
NARROW = {
    "array": lambda km: ROADS | {"km": np.array(km, "float32")},
    "half": lambda km: ROADS | {"km": np.array(km, "float16")},
    "scalars": lambda km: ROADS | {"km": list(np.array(km, "float32"))},
    "series": lambda km: ROADS | {"km": pd.Series(km, dtype="float32")},
    "pandas": lambda km: pd.DataFrame(ROADS | {"km": np.array(km, "float32")}),
    "nullable": lambda km: pd.DataFrame(ROADS | {"km": pd.array(km, "Float32")}),
    "polars": lambda km: pl.DataFrame(ROADS | {"km": pl.Series(km, dtype=pl.Float32)}),
}


@pytest.mark.parametrize("kind", NARROW)
def test_narrow_floats_in_a_column_are_their_decimals(kind):
    graph = rp.Graph.from_tables(NARROW[kind]([0.25, 12.3]))
    assert rp.shortest_path(graph, "a", "c", weight="km").cost == 12.55


def test_narrow_floats_elsewhere():
    near = np.float32(12.3)
    dense = np.array([[0, near], [near, 0]], "float32")
    graphs = map(rp.Graph.from_matrix, (dense, list(dense), scipy.sparse.csr_array(dense)))
    for graph in (*graphs, nx.Graph([(0, 1, {"weight": near})])):
        assert rp.shortest_path(graph, 0, 1, weight="weight").cost == 12.3
    assert rp.Rule("x", near, time="t", penalty=near) == rp.Rule("x", 12.3, time="t", penalty=12.3)
    assert rp.Quota("crop", most=near).most == 12.3
    crops, fields = {"rye": {}, "oat": {}}, {"Hill": {"area": 1}}
    assert rp.plan_fields(crops, fields, 1, values=dense[:1]).total == 12.3
    assert rp.arrange(crops, transitions=near).total == 12.3


@pytest.mark.parametrize("unit", ["s", "us", "ns", "ps"])
def test_durations_of_any_unit_are_seconds(unit):
    lengths = np.array([180, 200, 190], "timedelta64[s]").astype(f"timedelta64[{unit}]")
    tracks = {"id": ["a", "b", "c"], "artist": ["Fern", "Moss", "Fern"], "length": lengths}
    graph = rp.Graph.from_tables(ROADS, tracks)
    for r, status in ((200, "optimal"), (lengths[1], "optimal"), (200.001, "infeasible")):
        rule = rp.Rule("artist", r, time="length")
        assert rp.shortest_path(graph, "a", "c", rules=rule).status == status
    matrix = rp.Graph.from_matrix(np.stack([lengths] * 3))
    assert rp.shortest_path(matrix, 1, 0, weight="weight").cost == 3  # Weights are in minutes.


def test_durations_keep_their_nanoseconds_and_serve_as_times_of_day():
    assert rp.Rule("x", pd.Timedelta(10**9 + 1), time="t").r == 1.000000001
    times = np.array([[8, 10], [9, 11]], "timedelta64[h]").astype("timedelta64[ns]")
    graph = rp.Graph.from_tables(ROADS | {"depart": times[0], "arrive": times[1]})
    assert rp.best_journey(graph, "a", "c").cost == 180


def test_an_index_of_integers_names_the_rows_of_a_matrix():
    cells = [[None, 5], [7, None]]
    turned = rp.Graph.from_matrix(pd.DataFrame(cells, index=[20, 10], columns=["20", "10"]))
    assert rp.shortest_path(turned, 10, 20, weight="weight").cost == 7
    for index, columns in (([1, 2], [2, 3]), ([1, 2], [3, 4]), ([1, 2], [0, 1]), ([1, 0], "ab")):
        with pytest.raises(rp.InputError, match=r"has a row [12], but no such column"):
            rp.Graph.from_matrix(pd.DataFrame(cells, index=index, columns=list(columns)))
    counted = rp.Graph.from_matrix(pd.DataFrame(cells, index=[1, 2], columns=["a", "b"]))
    assert counted.edges == (("a", "b"), ("b", "a"))


@pytest.mark.parametrize("corner", ["from", ""])
@pytest.mark.parametrize("index", [0, None])
@pytest.mark.parametrize("kind", [int, float, str])
def test_headings_are_text_where_the_names_are_numbers(corner, index, kind):
    text = f"{corner},500,120,340\n500,0,9,9\n120,9,0,2\n340,9,30,0\n"
    matrix = pd.read_csv(io.StringIO(text), index_col=index)
    jobs = pd.DataFrame({"job": ["J1", "J2", "J3"], "paint": list(map(kind, [120, 340, 120]))})
    best = rp.arrange(jobs, transitions=matrix, transitions_by="paint", unlisted=0)
    assert (best.total, best.items[-1]) == (2, "J2")
    paints = {kind(paint): {} for paint in (120, 340, 500)}
    assert rp.arrange(paints, transitions=matrix).total == 11


def test_headings_of_a_farms_values():
    values = pd.read_csv(io.StringIO("field,115,131\n7,3,8\n"))
    farm = rp.plan_fields({115: {}, 131: {}}, {"7": {"area": 2}}, 1, values=values)
    assert (farm.total, farm.plans["7"].items) == (16, [131])


def save_shares(path, shares, style):
    """Crops whose shares have a number format, on a second sheet and away from its corner."""
    rows = [("crop", "value", "most"), *zip(("rye", "oat"), (9, 4), shares, strict=True)]
    if path.endswith("xlsx"):
        book = openpyxl.Workbook()
        sheet = book.create_sheet("R&D")
        for at, row in enumerate(rows, 3):
            cells = [sheet.cell(at, column, cell) for column, cell in enumerate(row, 2)]
            cells[-1].number_format = style
    else:
        book = opendocument.OpenDocumentSpreadsheet()
        book.spreadsheet.addElement(sheet := table.Table(name="R&D"))
        for row in rows:
            sheet.addElement(line := table.TableRow())
            for at, cell in enumerate(row):
                kind = "percentage" if at == 2 and style.endswith("0%") else "float"
                own = {"valuetype": "string", "stringvalue": cell}
                own = own if isinstance(cell, str) else {"valuetype": kind, "value": cell}
                line.addElement(table.TableCell(**own))
    book.save(path)


@pytest.mark.parametrize("name", ["crops.xlsx", "crops.ods"])
@pytest.mark.parametrize(
    ("shares", "style", "words"),
    [
        ((0.3, 1), "0%", ["percent", "share"]),
        ((Decimal("0.375"), 1), "0.0%", ["percent", "share"]),
        ((30, 100), '0"%"', ["percent"]),
    ],
)
def test_a_cell_that_shows_a_percentage_is_one(cli, name, shares, style, words):
    save_shares(name, shares, style)
    pd.DataFrame({"field": ["Hill", "Mill"], "area": [3, 7]}).to_csv("fields.csv", index=False)
    line = f"fields '{name}#R&D' fields.csv --periods 1 --quota 'crop: at most {{}} from most'"
    for word in words:
        done = cli(line.format(word))
        assert (done.err, "total 55 " in done.out) == ("", True)
    if "share" in words:
        assert "write 'percent from'" in cli(line.format("ha")).err


def test_the_advice_for_a_column_of_fractions(cli):
    crops = {"crop": ["rye", "oat"], "value": [9, 4], "max_share": [0.3, 1]}
    pd.DataFrame(crops).to_csv("crops.csv", index=False)
    pd.DataFrame({"field": ["Hill"], "area": [3]}).to_csv("fields.csv", index=False)
    cli("fields crops.csv fields.csv --periods 1", warns="at most share from max_share")
