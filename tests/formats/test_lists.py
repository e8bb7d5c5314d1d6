"""A saved value means what it meant in memory."""

import json

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import slips
from hypothesis import given
from hypothesis import strategies as st

import rainbowpath as rp
from rainbowpath.formats.tables import TableOptions, read_table
from rainbowpath.model.graph import data_of
from rainbowpath.tables.cells import colors_of

# A file's colors are text, so no word here spells a number. A lone word has no separator.
WORDS = st.sampled_from(["a", "b", "Rye, winter", "it's", 'say "x"', "é", "x y", "nan", "a\\b"])
MEMBERS = WORDS | st.sampled_from(["a|b", "[a", "x)", "..."])
NUMBERS = st.sampled_from([0, 1, 2, -3, 10, 2.5, 1e-05])
TUPLES = st.lists(MEMBERS | NUMBERS, max_size=2).map(tuple)
FLAT = st.lists(MEMBERS | NUMBERS, max_size=3)
OF_NUMPY = (
    st.lists(MEMBERS, max_size=30).map(np.array)
    | st.lists(NUMBERS, max_size=30).map(np.array)
    | st.lists(NUMBERS, max_size=3).map(lambda numbers: list(np.array(numbers)))
    | st.lists(MEMBERS, max_size=3).map(lambda words: list(np.array(words)))
)
SETS = st.sets(MEMBERS | NUMBERS | TUPLES, max_size=3)
NESTED = st.lists(FLAT | TUPLES | MEMBERS | OF_NUMPY | st.sampled_from([None, np.nan]), max_size=3)
ANY = st.one_of(WORDS, NUMBERS, TUPLES, FLAT, OF_NUMPY, SETS, SETS.map(frozenset), NESTED)


def shared_colors(graph):
    """For each two nodes, how many colors they share. That is all that a rule can see."""
    colors = [set(colors_of(cell)) for cell in data_of(graph).node_table.column("hue")]
    return [[len(one & other) for other in colors] for one in colors]


def graph_with(values):
    G = nx.path_graph([f"n{at}" for at in range(len(values))])
    nx.set_node_attributes(G, dict(zip(G, values, strict=True)), "hue")
    return G


@pytest.mark.parametrize("delimiter", ",;\t")
@given(values=st.lists(ANY | st.none(), min_size=2, max_size=4))
def test_what_pandas_saves(tmp_path, delimiter, values):
    G = graph_with(values)
    edges = nx.to_pandas_edgelist(G)
    nodes = pd.DataFrame({"id": list(G), "hue": pd.Series(values, dtype=object)})
    edges.to_csv(tmp_path / "edges.csv")
    nodes.to_csv(tmp_path / "nodes.csv", sep=delimiter, index=False)
    saved = rp.read_graph(tmp_path / "edges.csv", nodes=tmp_path / "nodes.csv")
    assert shared_colors(saved) == shared_colors(rp.Graph.from_tables(edges, nodes))


@pytest.mark.parametrize("kind", ["gml", "json"])
@given(values=st.lists(WORDS | NUMBERS | FLAT, min_size=2, max_size=4))
def test_lists_that_networkx_saves(tmp_path, kind, values):
    G, path = graph_with(values), tmp_path / "graph"
    if kind == "gml":
        nx.write_gml(G, path)
    else:
        path.write_text(json.dumps(nx.node_link_data(G, edges="edges")))
    assert shared_colors(rp.read_graph(path)) == shared_colors(G)


@pytest.mark.parametrize("write", [nx.write_graphml, nx.write_gexf, nx.write_gml])
@given(values=st.lists(ANY, min_size=2, max_size=4))
def test_values_that_networkx_saves_as_text(tmp_path, write, values):
    write(graph_with(list(map(str, values))), tmp_path / "graph")
    assert shared_colors(rp.read_graph(tmp_path / "graph")) == shared_colors(graph_with(values))


@given(values=st.lists(WORDS | NUMBERS | TUPLES | FLAT | SETS, min_size=1, max_size=3))
def test_values_in_an_edge_list_of_networkx(tmp_path, values):
    slips.allow(slips.OF_RANDOM_RULES)
    G = nx.DiGraph((at, at + 1, {"hue": value}) for at, value in enumerate(values))
    nx.write_edgelist(G, tmp_path / "edges")
    saved, nodes = rp.read_graph(tmp_path / "edges"), range(len(values) + 1)
    found = rp.check(saved, map(str, nodes), r=2, edge_color="hue")
    assert [v.step for v in found] == [v.step for v in rp.check(G, nodes, r=2, edge_color="hue")]


def column(save, cells, **options):
    frame = pd.DataFrame({"id": range(len(cells)), "hue": cells})
    return read_table(save(frame.to_csv(index=False)), TableOptions(**options)).column("hue")


def test_lists_of_gephi(save):
    assert column(save, ["[a, b]", "[c]", "<empty>"]) == [["a", "b"], ["c"], []]
    assert column(save, ["[live]", "[a, b]", "solo"]) == ["[live]", "[a, b]", "solo"]
    values = ['["Rye, winter", oat]', "&lt;empty&gt;", "a|b", "[a;b]"]
    nodes = "".join(
        f"<node id='{at}'><attvalue id='hue' type='liststring' value='{value}'/></node>"
        for at, value in enumerate(values)
    )
    graph = rp.read_graph(save(f"<gexf><graph>{nodes}</graph></gexf>"))
    expected = [["Rye, winter", "oat"], [], ["a", "b"], ["a;b"]]
    assert data_of(graph).node_table.column("hue") == expected


def test_ranges_are_not_split_in_silence(save):
    ranges = ["[0, 10]", "[10, 20]", "[20, 50]"]
    with pytest.warns(rp.InputWarning, match="--color-separator ''"):
        assert column(save, ranges)[0] == ["0", "10"]
    assert column(save, ranges, color_separator="") == ranges
    assert column(save, ["[0, 10]", "(10, 20]"]) == ["[0, 10]", "(10, 20]"]


def test_an_array_that_was_cut_short_is_refused(save):
    with pytest.raises(rp.InputError, match="cut short"):
        column(save, [np.arange(2000), np.arange(2)])


def test_several_separators(save, cli):
    assert column(save, ["a, b & c"], color_separator=[",", "&"]) == [["a", "b", "c"]]
    save('id,artist\n1,A\n2,"A, B"\n3,C & A\n4,D\n5,E\n')
    flags = "--color artist -r 1 --color-separator , --color-separator '&' --json"
    assert sorted(json.loads(cli(f"arrange table.csv {flags}").out)["items"][::2]) == list("123")
