import datetime
import zipfile

import openpyxl
import pandas as pd
import pytest

from rainbowpath import InputError, InputWarning, read_graph
from rainbowpath.formats.tables import TableOptions, read_table
from rainbowpath.model.graph import data_of

EDGES = [["Roads"], [], ["From", "To", "km"], [1, "007", 1.234], [], ["007", 2.0, 5]]
NODES = [["id", "color"], [1, 1.0], ["007", "NA"], [2, "a|b"], [3, None]]


@pytest.fixture(params=["xlsx", "ods"])
def book(request, tmp_path):
    def book(**sheets):
        path = tmp_path / f"book.{request.param}"
        with pd.ExcelWriter(path) as writer:
            for name, rows in sheets.items():
                frame = pd.DataFrame([dict(enumerate(row)) for row in rows], dtype=object)
                frame.to_excel(writer, sheet_name=name, header=False, index=False)
        return path

    return book


def test_whole_numbers_in_a_sheet_match_ids_in_a_csv_file(book, save):
    graph = read_graph(book(Sheet=EDGES), nodes=save("id\n1\n007\n2\n"))
    assert graph.edges == (("1", "007"), ("007", "2"))
    assert data_of(graph).weights("km").tolist() == [1.234, 5]
    assert data_of(graph).edge_table.where(1).endswith("sheet 'Sheet', row 6")


def test_one_workbook_holds_edges_and_nodes(book):
    path = book(Sources=[["From a map"]], Nodes=NODES, Roads=EDGES)
    assert data_of(read_graph(path)).node_table.column("color") == ["1", "NA", ["a", "b"], None]
    path = book(Places=NODES, Roads=EDGES)
    assert len(read_graph(path).nodes) == 3
    for nodes in (path, f"{path}#places"):
        assert len(read_graph(path, nodes=nodes, sheet="Roads").nodes) == 4


def test_a_sheet_is_never_picked_at_random(book, save):
    path = book(North=NODES, South=NODES[:4])
    with pytest.raises(InputError, match=r"several sheets.*'North', 'South'.*--sheet"):
        read_table(path)
    with pytest.raises(InputError, match=r"no sheet 'East'. It has 'North', 'South'"):
        read_table(f"{path}#East")
    assert read_table(path, TableOptions(sheet="2")).rows == 3
    assert len(read_graph(save("from,to\n1,2\n"), nodes=path, sheet="south").nodes) == 3


def test_a_stored_number_is_not_reread_by_the_decimal_mark(book):
    path = book(Sheet=[["id", "n"], ["a", 1.234], ["b", "1,5"], ["c", "2.000"]])
    for options in (TableOptions(), TableOptions(decimal=",")):
        assert read_table(path, options).parse_numbers("n") == [1.234, 1.5, 2000]


def test_merged_cells_dates_and_an_offset_table(tmp_path):
    workbook = openpyxl.Workbook()
    sheet = workbook.active
    cells = {"C3": "id", "D3": "kin", "C4": datetime.date(2020, 5, 1), "D4": "root", "C5": True}
    for place, value in cells.items():
        sheet[place] = value
    sheet.merge_cells("D4:D5")
    workbook.save(tmp_path / "book.xlsx")
    table = read_table(tmp_path / "book.xlsx")
    assert table.columns == {"id": ["2020-05-01", "TRUE"], "kin": ["root", "root"]}
    assert table.where(1).endswith("row 5")


@pytest.mark.parametrize("cell", ["#N/A", "=1+1"])
def test_a_cell_without_a_value_is_not_taken_for_empty_in_silence(tmp_path, cell):
    workbook = openpyxl.Workbook()
    for row in (["id", "color"], ["a", cell]):
        workbook.active.append(row)
    workbook.save(tmp_path / "book.xlsx")
    with pytest.warns(InputWarning, match="cell B2 holds an error or a formula"):
        read_table(tmp_path / "book.xlsx")


def test_damaged_workbooks_and_other_archives(book, save, tmp_path):
    with pytest.raises(InputError, match=r"Cannot read .* as a workbook"):
        read_table(save(book(Sheet=NODES).read_bytes()[:-200]))
    with pytest.raises(InputError, match=r"Cannot read .* as a workbook"):
        read_table(save(b"\xd0\xcf\x11\xe0" + bytes(600)))
    with zipfile.ZipFile(tmp_path / "files.zip", "w") as archive:
        archive.writestr("edges.csv", "source,target\n")
        archive.writestr("nodes.csv", "id\n")
    with pytest.raises(InputError, match="ZIP archive"):
        read_table(tmp_path / "files.zip")
