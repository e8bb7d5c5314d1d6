"""Whatever a file holds, reading it gives a result or an InputError."""

import contextlib
import csv
import gzip
import io
import re
import warnings

import pytest
from hypothesis import given
from hypothesis import strategies as st

from rainbowpath import InputError, InputWarning, read_graph
from rainbowpath.formats.rules import parse_rule
from rainbowpath.formats.tables import TableOptions, read_table
from rainbowpath.model.graph import data_of
from rainbowpath.tables.table import Table

SAMPLES = {
    "csv": 'sep=,\nTitle;\n\nsource,target,w\n"a ""b",\'=c,"1.234,5"\n'
    "c,d,\"['x', 1]\"\nd\t,e,€ 1|2\n",
    "graphml": '<?xml version="1.0"?><graphml><key id="w" for="edge" attr.type="double"><default>1'
    '</default></key><graph edgedefault="directed"><node id="a"><data key="n"><Fill/></data></node>'
    '<edge id="0" source="a" target="a" directed="false"><data key="w">2</data></edge></graph>'
    "</graphml>",
    "gexf": '<gexf><graph><attributes class="node"><attribute id="0" title="w" type="listfloat"/>'
    '</attributes><node id="a" label="b"><attvalue for="0" value="[1]"/><color r="1" g="2" b="3"/>'
    '</node><edge source="a" target="a" type="directed" weight="2"/></graph></gexf>',
    "gml": 'Creator "x" graph [ directed 1 node [ id 1 label "a&amp;" graphics [ x 1.5 ] ] # c\n'
    'node [ id 2 label "b" ] edge [ source 1 target 2 key 0 w 1e3 w 2 ] ]',
    "dot": 'strict digraph g { x=y; node [w=1]; subgraph s { a, b:p } -> "c" + "d" -> <<e>> '
    '[w="1,5"; f] /* c */ a [pos="1,2"] // c\n}',
    "json": '{"directed": true, "nodes": [{"id": [1, 2.0], "label": "x", "pos": [1, null]}, '
    '{"id": "b", "w": {"a": 1}}], "links": [{"source": "b", "target": "b", "key": 0, "w": 1}]}',
    "gr": "c x\np sp 3 2\na 1 2 5\ne 2 3\n",
}
RULE = "edge \"a b\"=x, 'y': at most 2 in any 3, z break from w; after a|b, - # c"
ODD = ["", "\n", '"', "\\", "\0", "²", "\x1c", "-1", "1e999", "nan", "9" * 5000, "[]", "{}", "id"]


@st.composite
def damaged(draw, sample):
    """The sample with some of its pieces replaced, moved, doubled or dropped."""
    pieces = re.findall(r'"[^"]*"|\w+|\W' if draw(st.booleans()) else r"\w+|\W", sample)
    others = st.sampled_from(pieces.copy()) | st.sampled_from(ODD) | st.text(max_size=2)
    for _ in range(draw(st.integers(0, 4))):
        at = draw(st.integers(0, len(pieces)))
        pieces[at : at + draw(st.sampled_from([0, 1, 1, 1, 3, 9]))] = [draw(others)]
    return "".join(pieces)


@contextlib.contextmanager
def only_input_errors():
    with warnings.catch_warnings(), contextlib.suppress(InputError):
        warnings.simplefilter("ignore", InputWarning)
        yield


def use(table):
    for key in table.columns:
        assert len(table.column(key)) == table.rows
        with only_input_errors():
            assert len(table.numbers(key, table.where)) == table.rows


@pytest.mark.parametrize("kind", SAMPLES)
def test_the_samples_are_sound(save, kind):
    assert read_graph(save(SAMPLES[kind])).edges


@pytest.mark.parametrize("kind", SAMPLES)
@given(data=st.data())
def test_damaged_graphs(save, kind, data):
    path = save(data.draw(damaged(SAMPLES[kind])), f"graph.{kind}")
    with only_input_errors():
        graph = read_graph(path)
        assert all(isinstance(node, str) for node in graph.nodes)
        assert {end for edge in graph.edges for end in edge[:2]} <= set(graph.nodes)
        use(data_of(graph).node_table)
        use(data_of(graph).edge_table)


@pytest.mark.parametrize(
    ("engine", "part"), [("openpyxl", "xl/worksheets/sheet1.xml"), ("odf", "content.xml")]
)
@given(data=st.data())
def test_damaged_workbooks(save, edited_workbook, engine, part, data):
    def edit(name, xml):
        return data.draw(damaged(xml)) if name == part else xml

    with only_input_errors():
        use(read_table(save(edited_workbook(engine, edit))))


@given(
    start=st.sampled_from([b"", b"\xff\xfe", b"\xef\xbb\xbf", gzip.compress(b"a", mtime=0)[:10]]),
    rest=st.binary() | st.text('a1,;\t|"\n\r .#:-').map(str.encode),
    delimiter=st.sampled_from([None, None, " ", "^", "]", "\\"]),
)
def test_any_bytes_as_a_table(save, start, rest, delimiter):
    with only_input_errors():
        use(read_table(save(start + rest), TableOptions(delimiter=delimiter), ["a"]))


@given(
    rows=st.lists(st.lists(st.text('a1,;\t|"\n '), min_size=3, max_size=3), max_size=6),
    delimiter=st.sampled_from(",;\t"),
    quoting=st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
)
def test_what_the_csv_module_writes_is_read_back(save, rows, delimiter, quoting):
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter, quoting=quoting).writerows([["x", "y", "z"], *rows])
    table = read_table(save(text.getvalue()), expect=["x", "y"])
    cells = [tuple(cell.strip() or None for cell in row) for row in rows]
    assert list(zip(*table.columns.values(), strict=True)) == list(filter(any, cells))


@given(text=damaged(RULE) | damaged("a: break from w; after x") | damaged("a=x: r=1") | st.text())
def test_damaged_rules(text):
    table = Table({"a": ["x", "y"], "w": [1, None]}, 2, "the items")
    with only_input_errors():
        assert parse_rule(text, table, table).at_most >= 1
