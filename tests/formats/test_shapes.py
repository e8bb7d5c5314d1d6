"""Tables as people lay them out, in CSV files and workbooks alike."""

import csv
import datetime
import io
import random
from pathlib import Path

import openpyxl
import pandas as pd
import pytest

import rainbowpath as rp
from rainbowpath.formats.tables import read_table
from rainbowpath.tables.cells import as_number


@pytest.fixture(params=["csv", "xlsx"])
def table(request, save, sheet):
    def table(text, expect=()):
        rows = [
            [as_number(cell) if cell else None for cell in row]
            for row in csv.reader(text.split("\n"))
        ]
        return read_table(save(text) if request.param == "csv" else sheet(rows), expect=expect)

    return table


@pytest.fixture
def sheet(save):
    def sheet(rows, edit=lambda _: None, **formats):
        book, data = openpyxl.Workbook(), io.BytesIO()
        for row in rows:
            book.active.append(row)
        for cell, code in formats.items():
            book.active[cell].number_format = code
        edit(book.active)
        book.save(data)
        return save(data.getvalue(), "book.xlsx")

    return sheet


@pytest.mark.parametrize("before", ["```\n", "\ufeff```csv\r\n", "Here it is:\n\n```text\n"])
def test_a_fence_is_no_row(save, before):
    text = f"{before}from,to\nx,y\n```\n"
    assert rp.read_graph(save(text)).edges == (("x", "y"),)
    assert read_table(save(text)).lines[0] == before.count("\n") + 2
    with pytest.warns(rp.InputWarning, match="The rest is left out"):
        assert read_table(save(f"{text}Enjoy!\n")).rows == 1


def test_a_fence_within_a_cell_stays(save):
    assert read_table(save('id,note\na,"See:\n```\nx\n```\n"\n')).rows == 1


def test_a_markdown_table(save):
    text = "| from | to | km |\n|:---|---|--:|\n| x | y | 2 |\n| y | z | 3 |\n"
    assert rp.read_graph(save(text)).edges == (("x", "y"), ("y", "z"))


@pytest.mark.parametrize(
    ("header", "names"),
    [
        ("Lohko,Ala,Kasvi,\n,,2025,2026", "Lohko,Ala,2025,2026"),
        ("Lohko,Ala,Kasvi,Kasvi\nLohko,ha,2025,2026", "Lohko,Ala,2025,2026"),
        (",,Kasvi,\nLohko,Ala,2025,2026", "Lohko,Ala,2025,2026"),
        ("Tiedot,,Kasvi,\nLohko,Ala,2025,2026", "Lohko,Ala,2025,2026"),
        ("Lohko,Ala,Kasvi,\n,,kevät,syksy\n,-,,", "Lohko,Ala,kevät,syksy"),
    ],
)
def test_a_header_of_two_rows(table, header, names):
    found = table(f"{header}\nA,5,oat,rye\nB,2,rye,oat")
    assert (",".join(found.columns), found.cells("Ala")) == (names, ["5", "2"])


def test_a_lower_name_that_comes_twice_gets_its_heading(table):
    found = table("Plot,Crop,,Yield,\n,2025,2026,2025,2026\nA,oat,rye,5,6")
    assert list(found.columns) == ["Plot", "Crop 2025", "Crop 2026", "Yield 2025", "Yield 2026"]


def test_a_merged_header(sheet):
    rows = [["Plot", "Crop"], [None, 2025, 2026], ["A", "oat", "rye"]]
    path = sheet(rows, lambda cells: [cells.merge_cells(area) for area in ("A1:A2", "B1:C1")])
    assert read_table(path).columns == {"Plot": ["A"], "2025": ["oat"], "2026": ["rye"]}


@pytest.mark.parametrize("row", [",acres,dt/ha", "Einheit,[ac],Stück", "-,in acres,"])
def test_a_row_of_units(table, row):
    with pytest.warns(rp.InputWarning, match="2: the row .*holds the columns' units"):
        found = table(f"plot,size,crop\n{row}\nA,5,70\nB,-,65")
    for each in (found, found.with_columns(found.columns), found.extended(found.columns, 0)):
        assert (each.rows, each.unit_of("size").name) == (2, "acres")


@pytest.mark.parametrize("row", ["A,m,3", "A,n/a,", "A,h,x", ",4,"])
def test_an_ordinary_first_row_stays(table, row):
    assert table(f"id,size,n\n{row}\nB,5,7\nC,6,4").rows == 3


def test_formats_give_units(sheet):
    rows = [["id", "size", "stay", "way", "lap"], ["a", 4.5, 45, 1500, 225 / 86400], ["b", 2, 1.5]]
    formats = {"B2": '0.0 "ha"', "B3": r"0\ \h\a", "C2": '0" min"', "C3": '0.0 "h"'}
    found = read_table(sheet(rows, **formats, D2='0.0,"km"', E2="mm:ss"), expect=["stay"])
    assert {key: unit.name for key, unit in found.units.items()} == {"size": "ha"}
    assert found.cells("size") == ["4.5", "2"]
    assert [found.measured(key).cells for key in ("stay", "lap")] == [[45, 90], [3.75, None]]


def test_an_ods_file_shows_its_units_and_its_filter(save, edited_workbook):
    row = (
        '<table:table-row table:visibility="filter"><table:table-cell office:value-type="float" '
        'office:value="4.5"><text:p>4,5 ha</text:p></table:table-cell></table:table-row>'
    )
    end = "</table:table>"
    data = edited_workbook("odf", lambda _, xml: xml.replace(end, row + end))
    with pytest.warns(rp.InputWarning, match="row 3: the sheet hides 1 row"):
        assert read_table(save(data)).unit_of("source").name == "ha"


def test_times_count_on_past_midnight(sheet):
    rows = [["from", "to", "depart", "arrive"], ["a", "b", 23 / 24, 1], ["b", "c", 1.25, 2.5]]
    path = sheet(rows, **dict.fromkeys(("C2", "D2", "C3", "D3"), "h:mm"))
    assert rp.best_journey(rp.read_graph(path), "a", "c").arrivals == ["24:00:00", "60:00:00"]
    dated = sheet([["id", "day"], ["a", datetime.date(1900, 1, 2)]])
    assert read_table(dated).cells("day") == ["1900-01-02"]


def test_hidden_rows_are_read_with_a_warning(sheet):
    def hide(cells, level=0):
        for row in (3, 4, 9):
            cells.row_dimensions[row].hidden, cells.row_dimensions[row].outlineLevel = True, level

    rows = [["id"], ["a"], ["b"], ["c"]]
    with pytest.warns(rp.InputWarning, match="row 3: the sheet hides 2 rows.*copy the visible"):
        assert read_table(sheet(rows, hide)).rows == 3
    assert read_table(sheet(rows, lambda cells: hide(cells, level=1))).rows == 3


def test_formulas_that_were_never_calculated(save, edited_workbook):
    def book(*results):
        cells = "".join(
            f'<c r="{c}3"><f>1+1</f><v>{n}</v></c>' for c, n in zip("AB", results, strict=True)
        )
        rows = f'<row r="3">{cells}</row></sheetData>'
        return save(edited_workbook("openpyxl", lambda _, xml: xml.replace("</sheetData>", rows)))

    with pytest.warns(rp.InputWarning, match="cell A3, have never been calculated"):
        read_table(book(0, 0))
    assert read_table(book(0, 2)).rows == 2


@pytest.mark.parametrize(
    "rows",
    [
        "A,4,x B,3,x East_total,7, C,2,y D,1,y West_total,3,",
        "A,4,x B,3,x Subtotal,7, C,2,y D,1,y Subtotal,3,",
        "A,4,x B,3,x Summe_Ost,7, C,2,y D,1,y",
    ],
)
def test_subtotals_are_left_out(table, rows):
    with pytest.warns(rp.InputWarning, match="sum of those above.*left out") as told:
        found = table("plot,size,soil\n" + rows.replace(" ", "\n").replace("_", " "))
    assert (found.cells("plot"), len(told)) == (list("ABCD"), 1)


@pytest.mark.parametrize(
    "rows",
    [
        "A,4,x B,3,x Itä_yhteensä,7,x C,2,y D,1,y Länsi_yhteensä,3,y",
        "A,4,x B,3,x 東小計,7,x C,2,y D,1,y 西小計,3,y",
        "A,4,x B,3,x East,7, C,2,y D,1,y West,3, Farm,10,",
        "A,4.2_ha,x B,3.1_ha,x C,2.5_ha,y D,1_ha,y Kaikki,10.8_ha,",
    ],
)
def test_subtotals_in_other_words_are_doubted_but_kept(table, rows):
    with pytest.warns(rp.InputWarning, match="sum of those above.*delete") as told:
        found = table("plot,size,soil\n" + rows.replace(" ", "\n").replace("_", " "))
    assert (found.rows, len(told)) == (len(rows.split()), 1)


def test_a_sum_that_only_its_figures_show_is_kept(table):
    with pytest.warns(rp.InputWarning, match="'Tila' is the sum.*delete it"):
        assert table("plot,size\nA,12.43\nB,8.17\nC,15.02\nTila,35.62").rows == 4


@pytest.mark.parametrize(
    "sizes", ["4 3 7", "4 3 7 2 1 3", "1 1 2 4 8 16", "5 5 5 5", "400 300 700"]
)
def test_a_sum_by_chance_gives_no_warning(table, sizes):
    rows = [f"plot {name},{size}" for name, size in zip("ABCDEF", sizes.split(), strict=False)]
    assert table("\n".join(["plot,size", *rows])).rows == len(rows)


def test_random_tables_hold_no_sums(save):
    draw = random.Random(0)
    for _ in range(300):
        rows = [
            [f"p{n}", draw.randint(1, 12), draw.randint(0, 3)] for n in range(draw.randint(3, 8))
        ]
        assert read_table(
            save(pd.DataFrame(rows, columns=["id", "a", "b"]).to_csv(index=False))
        ).rows == len(rows)


@pytest.mark.parametrize(
    ("line", "header"),
    [
        ("arrange empty.csv", "id,hue"),
        (
            "plan examples/line/products.csv --periods 1 --value batches --pins empty.csv",
            "position,item",
        ),
        ("arrange examples/line/products.csv --transitions empty.csv", "previous,next,cost"),
        ("batch examples/trip/roads.csv empty.csv", "source,target"),
    ],
)
def test_a_table_without_rows(cli, line, header):
    Path("empty.csv").write_text(header)
    assert cli(line, warns="empty.csv has no rows under its header").code < 2
