import gzip
import io
import pickle
import subprocess
import sys
import unicodedata

import pytest

from rainbowpath import InputError, InputWarning, Rule, check, read_graph
from rainbowpath.engines.colors import Coloring
from rainbowpath.formats.tables import TableOptions, read_table
from rainbowpath.formats.text import read_text
from rainbowpath.model.graph import data_of
from rainbowpath.model.items import sequencing

CLEAN = "source,target,km\nZürich,007,12.5\n007,NA,1507\nNAN,None,3\n"
SEMICOLONS = CLEAN.replace(",", ";").replace(".", ",")
FORMS = {
    "clean": CLEAN,
    "mark": "\ufeff" + CLEAN,
    "utf-16": CLEAN.encode("utf-16"),
    "utf-16-le": CLEAN.encode("utf-16-le"),
    "utf-16-be": CLEAN.encode("utf-16-be"),
    "utf-32": CLEAN.encode("utf-32"),
    "gzip": gzip.compress(CLEAN.encode(), mtime=0),
    "semicolons": SEMICOLONS,
    "tabs": SEMICOLONS.replace(";", "\t"),
    "bars": CLEAN.replace(",", "|"),
    "declared": "sep=;\n" + SEMICOLONS,
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "crcrlf": CLEAN.replace("\n", "\r\r\n"),
    "no last line end": CLEAN.strip(),
    "title": "Trains, all of them\nDate:,1 May\n\n" + CLEAN,
    "padded title": "Trains;;\n;;\n" + SEMICOLONS,
    "comments": "# made by a script\n# " + CLEAN,
    "empty rows": "\n" * 300 + CLEAN.replace("\n", "\n\n,,\n  \n"),
    "header case": CLEAN.replace("source,target,km", " Source , TARGET,Km "),
    "from and to": CLEAN.replace("source,target", "From,To"),
    "decomposed": unicodedata.normalize("NFD", CLEAN),
    "spaces": CLEAN.replace(",", " ,\xa0"),
    "quotes": "".join('"' + '" , "'.join(row.split(",")) + '" \n' for row in CLEAN.split()),
    "trailing delimiters": CLEAN.replace("\n", ",,\n"),
    "trailing delimiter in rows only": CLEAN.replace("\n", ",\n").replace("km,", "km"),
    "joined files": CLEAN.replace("NAN", "\ufeffsource,target,km\nNAN"),
}


def assert_clean(graph):
    assert graph.edges == (("Zürich", "007"), ("007", "NA"), ("NAN", "None"))
    assert data_of(graph).weights("km").tolist() == [12.5, 1507, 3]


@pytest.mark.parametrize("form", FORMS)
def test_each_form_reads_as_the_clean_one(save, form):
    assert_clean(read_graph(save(FORMS[form])))


def test_standard_input(monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(FORMS["gzip"])))
    assert_clean(read_graph("-"))
    with pytest.raises(InputError, match="both come from standard input"):
        read_graph("-", nodes="-")


def test_a_delimiter_can_be_given(save):
    assert_clean(read_graph(save(CLEAN.replace(",", "   ")), delimiter="space"))


@pytest.mark.parametrize(
    ("encoding", "words"),
    [
        ("cp1252", "Zürich"),
        ("cp1252", "Möhre (auch Futtermöhre)\nSão Paulo – Besançon\nGröße 5 €"),
        ("cp1251", "Москва\nСанкт-Петербург\nНижний Новгород\nозимая пшеница"),
        ("cp1250", "Łódź\nBiałystok\nWrocław\nCzęstochowa\nGdańsk\nElbląg"),
        ("cp932", "東京から大阪まで\nさいたま市の小麦\nとうもろこしとじゃがいも"),
    ],
)
def test_a_code_page_is_guessed_aloud_or_given(save, encoding, words):
    path = save(f"name\n{words}\n".encode(encoding))
    with pytest.warns(InputWarning, match=f"read as {encoding}.*--encoding"):
        assert read_text(path) == f"name\n{words}\n"
    assert read_text(path, encoding) == f"name\n{words}\n"


def test_an_encoding_for_one_file_does_not_garble_another(save):
    nodes = save("id\nZürich\n007\nNA\nNAN\nNone\n".encode("cp1252"), "nodes.csv")
    assert_clean(read_graph(save(CLEAN), nodes=nodes, encoding="cp1252"))


@pytest.mark.parametrize(
    "above",
    [
        "",
        "My crops\n",
        "My crops, north field\n\n",
        "Crops; north field\n",
        "Crops, north\nby Eva, May\n\n",
        "Crops@@@\n@@@\n",
        "Saved:@1 May\n",
        "Names@@Numbers@\n",
        "# one\n# two\n",
    ],
)
@pytest.mark.parametrize("delimiter", ",;\t")
def test_the_header_is_found_without_expected_names(save, above, delimiter):
    rows = "crop@family@years@margin\npea@@4@1.5\nrye@cereal@2@2.5\noat@cereal@2@3.5\n"
    text = above + (rows if delimiter == "," else rows.replace(".", ","))
    table = read_table(save(text.replace("@", delimiter)))
    assert list(table.columns) == ["crop", "family", "years", "margin"]
    assert table.columns["family"] == [None, "cereal", "cereal"]
    assert table.parse_numbers("margin") == [1.5, 2.5, 3.5]
    assert table.where(0).endswith(f"table.csv, line {above.count(chr(10)) + 2}")


@pytest.mark.parametrize(
    ("text", "columns"),
    [
        ("song\na|b\nc|d\n", {"song": ["a|b", "c|d"]}),
        ("Songs\nid\na\n", {"id": ["a"]}),
        ("code,land\nID,x\nDE,y\n", {"code": ["ID", "DE"], "land": ["x", "y"]}),
        ("crop,kin\na\nb\nc,x\n", {"crop": ["a", "b", "c"], "kin": [None, None, "x"]}),
        ("crop,kin\na,x;y\nb,y;z\n", {"crop": ["a", "b"], "kin": ["x;y", "y;z"]}),
        (",a\na,1\n", {"(column 1)": ["a"], "a": ["1"]}),
        ('id,size\na,5" disk\n', {"id": ["a"], "size": ['5" disk']}),
        ('id,n\n"a"" ,b" ,"x\ny"\n', {"id": ['a" ,b'], "n": ["x\ny"]}),
        ('id\tn\n"a"\t\n\tb\n', {"id": ["a", None], "n": [None, "b"]}),
        ("id,color\n", {"id": [], "color": []}),
    ],
)
def test_tables_that_look_like_others(save, text, columns):
    assert read_table(save(text), expect=["id"]).columns == columns


def numbers(save, cells, delimiter=";", other="x", **options):
    rows = "".join(f'"{cell}"{delimiter}"{other}"\n' for cell in cells)
    table = read_table(save(f"n{delimiter}other\n{rows}"), TableOptions(**options))
    return table.numbers("n", table.where).tolist()


@pytest.mark.parametrize("delimiter", ",;\t")
@pytest.mark.parametrize(
    ("cells", "values"),
    [
        (["1,234", "0,5"], [1.234, 0.5]),
        (["1,234", "0.5"], [1234, 0.5]),
        (["1.234", "2.000,5"], [1234, 2000.5]),
        (["1,234,567", "1,234"], [1234567, 1234]),
        (["0,123", "1234,567"], [0.123, 1234.567]),
        (["1 234", "1\xa0234,5", "1'000"], [1234, 1234.5, 1000]),
        (["12,34,567"], [1234567]),
        (["−5", "+3", "1,5E+03"], [-5, 3, 1500]),
        (["12,50 €", "-€3"], [12.5, -3]),
        (["9007199254740993", "-1"], [2**53 + 1, -1]),
        (["9 007 199 254 740 993"], [2**53 + 1]),
    ],
)
def test_numbers(save, cells, values, delimiter):
    assert numbers(save, cells, delimiter) == values


@pytest.mark.parametrize(("cell", "delimiter"), [("1,234", ","), ("1,234", ";"), ("1.234", ";")])
def test_an_ambiguous_number_names_its_line_and_the_option(save, cell, delimiter):
    with pytest.raises(InputError, match=rf"line 3: '{cell}' is ambiguous.*--decimal"):
        numbers(save, ["7", cell], delimiter)
    assert numbers(save, [cell], delimiter, decimal=cell[1]) == [1.234]
    assert numbers(save, [cell], delimiter, decimal=".,".replace(cell[1], "")) == [1234]


def test_what_settles_an_ambiguous_number(save):
    assert numbers(save, ["1.234"], ",") == [1.234]
    assert numbers(save, ["1,234"], ";", other="0,5") == [1.234]
    assert numbers(save, ["1.234"], ";", other="0,5") == [1234]
    with pytest.raises(InputError, match="ambiguous"):
        numbers(save, ["1,234"], ";", other="1.1")
    with pytest.warns(InputWarning, match="ambiguous"):
        assert numbers(save, ["1.234"], "\t") == [1.234]


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        (["1,5", "1.5"], "decimal comma.*line 3.*decimal point"),
        (["1", "12,34,5"], "line 3 is '12,34,5', which is not a number"),
        (["1 2"], "not a number"),
        (["1-2"], "not a number"),
        (["5%"], "not a number"),
        (["€"], "not a number"),
        (["1", ""], "line 3 is missing"),
        (["1 €", "$2"], "line 3: the column mixes"),
        (["9" * 30], "too large"),
    ],
)
def test_bad_numbers(save, cells, message):
    with pytest.raises(InputError, match=message):
        numbers(save, cells)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "table.csv is empty"),
        (" \n,,\n", "table.csv is empty"),
        ("a,b\n1,2\n1,2,5\n", "line 3: the row has 3 cells"),
        ("a,b\n1,2,3\n4\n5,6\n7,8\n", "line 2: the row has 3 cells"),
        ('a,b\n"x\ny",1\n"open,2\n3,4\n', "line 4: a cell begins with a quotation mark"),
        ('a,"b\n1,2\n3,4\n', "never closed"),
        ("a,a\n1,2\n", "line 1: the header has 2 columns called 'a'"),
        ("a,b\nü,ö\n".encode() + b"\xfc,1\n", "line 3: the text is not valid utf-8"),
        (gzip.compress(CLEAN.encode(), mtime=0)[:-9], "damaged or incomplete"),
        (b"%PDF-1.7", "PDF"),
        (b"a,b\0c" + b"d" * 99, "not text"),
    ],
)
def test_bad_files(save, content, message):
    with pytest.raises(InputError, match=message):
        read_table(save(content))


def test_bad_paths_and_options(save, tmp_path):
    path = save(CLEAN)
    with pytest.raises(InputError, match=r"does not exist. Did you mean 'table.csv'"):
        read_table(tmp_path / "tabel.csv")
    with pytest.raises(InputError, match="is a folder"):
        read_table(tmp_path)
    with pytest.raises(InputError, match="path of a file, not int"):
        read_graph(3)
    for option in ("encoding", "delimiter", "decimal"):
        with pytest.raises(InputError, match=option):
            read_graph(path, **{option: "other"})


def test_a_row_of_sums_is_pointed_out(save):
    with pytest.warns(InputWarning, match="'Total', is read like any other"):
        assert read_table(save("crop,value\na,1\nb,2\nTotal,7\n")).rows == 3


def test_amounts_in_the_place_of_ids_are_pointed_out(save):
    with pytest.warns(InputWarning, match="first column, 'margin', which holds amounts"):
        sequencing(read_table(save("margin,crop\n-5,a\n7,b\n")), (), None, False, ())


def test_cells_hold_several_colors_but_ids_stay_whole(save):
    edges = save("source,target\na|b,c\n")
    nodes = save("id,color\na|b,red | blue/green\nc,blue/green\n", "nodes.csv")
    graph = pickle.loads(pickle.dumps(read_graph(edges, nodes=nodes)))
    assert [violation.color for violation in check(graph, ["a|b", "c"], r=1)] == ["blue/green"]
    for separator, colors in [("/", ["red | blue", "green"]), ("", "red | blue/green")]:
        graph = read_graph(edges, nodes=nodes, color_separator=separator)
        assert data_of(graph).node_table.column("Color")[0] == colors


def test_lists_as_pandas_saves_them(save):
    table = read_table(save("id,color\na,\"['x', 'it\\'s']\"\nb,\"[0, 10]\"\nc,['x\n"))
    assert table.column("color") == [["x", "it's"], "[0, 10]", "['x"]


def test_a_decomposed_name_finds_its_node(save):
    assert check(read_graph(save(CLEAN)), [unicodedata.normalize("NFD", "Zürich"), "007"]) == []


def test_duplicate_and_unknown_nodes_are_refused_with_file_and_line(save):
    edges = save("Roads\n\nsource,target\na,b\n\nb,c\n", "edges.csv")
    with pytest.raises(InputError, match=r"n.csv, line 5: the node 'a' is a dup.*n.csv, line 2"):
        read_graph(edges, nodes=save("id\na\nb\n\na\n", "n.csv"))
    with pytest.raises(InputError, match=r"edges.csv, line 6: the target 'c' is not a.*n.csv"):
        read_graph(edges, nodes=save("id\na\nb\n", "n.csv"))
    with pytest.raises(InputError, match="line 3: the target is missing"):
        read_graph(save("source,target\na,b\nb,\n"))


def test_slips_in_colors_are_warned_of_with_the_file(save):
    table = read_table(save("id,color,kind\na,Dark red,x\nb,darkred,x\n"))
    with pytest.warns(InputWarning, match=r"table.csv differ only by case or spacing"):
        Coloring().paint(table, {0: Rule("color", 1)})
    with pytest.warns(InputWarning, match=r"'y', which nothing in .*table.csv carries"):
        Coloring().paint(table, {0: Rule("kind", {"y": 1})})


@pytest.mark.parametrize(
    "text",
    [
        "From;To;Cost\npea;rye;1,5\nrye;pea;-2\n",
        ";pea;rye\npea;;1,5\nrye;-2;\n",
        "Effects\n\nprevious,Rye,PEA\npea,1.5,\nrye,,-2\n",
    ],
)
def test_transitions_as_a_list_or_a_matrix(save, text):
    items = read_table(save("crop,value\npea,1\nrye,2\n", "items.csv"))
    problem = sequencing(items, (), read_table(save(text)), False, ())
    assert problem.transitions.by_pair() == {(0, 1): 1.5, (1, 0): -2}


def test_a_matrix_keeps_items_apart_that_differ_by_case(save):
    items = read_table(save("id,value\na,1\nA,2\n", "items.csv"))
    problem = sequencing(items, (), read_table(save("previous,a\nA,5\n")), False, ())
    assert problem.transitions.by_pair() == {(1, 0): 5}


def test_a_clean_file_imports_nothing_heavy(save):
    code = "import sys, rainbowpath; rainbowpath.read_graph(sys.argv[1]); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code, save(CLEAN)], text=True).split()
    heavy = {"networkx", "charset_normalizer", "narwhals", "python_calamine", "defusedxml"}
    assert "numpy" in loaded
    assert not heavy & set(loaded)
