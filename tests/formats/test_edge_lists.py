"""Edges with other headers or none, matrices, and what a table says about directions."""

import datetime

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import rainbowpath as rp
from rainbowpath.model.graph import data_of

PATH = (("1", "2"), ("2", "3"), ("3", "4"))


def weighted(graph, attribute="weight"):
    return dict(zip(graph.edges, data_of(graph).weights(attribute).tolist(), strict=True))


@pytest.mark.parametrize("delimiter", [",", ";", "\t", " ", "   "])
@pytest.mark.parametrize(
    "header",
    [
        "",
        "# A graph, by Eva\n# Nodes: 4 Edges: 3\n",
        "% asym posweighted\n% 3 4 4\n",
        "source@target@weight\n",
        "# source@target@weight\n",
        "#source@target@weight\n",
        "#@source@target@weight\n",
        "% from@to@weight\n",
        "# Directed graph: a.txt\n# Nodes: 4 Edges: 3\n# FromNodeId@ToNodeId@Weight\n",
        "My roads\n\nsrc@dst@weight\n",
        "u@v@weight\n",
        "~from@~to@weight:Double\n",
        ":START_ID(Town)@:END_ID(Town)@weight:int\n",
        "station1@station2@weight\n",
        "from_stop_id@to_stop_id@weight\n",
        "protein1@protein2@weight\n",
        "4@3\n",
    ],
)
@pytest.mark.parametrize("between", ["", "\n# the others\n"])
def test_headers_and_comments(save, header, delimiter, between):
    text = f"{header}1@2@4\n{between}2@3@1.5\n3@4@1\n".replace("@", delimiter)
    graph = rp.read_graph(save(text), decimal=".")
    assert weighted(graph) == dict(zip(PATH, [4, 1.5, 1], strict=True))


@pytest.mark.parametrize(
    "text",
    [
        "1 2\t4\n2 3\t1.5\n3 4\t1\n",
        "  1   2  4 \n  2   3  1,5 # slow\n  3   4  1 \n",
        "# from A to\n1 2 4\n2 3 1.5\n3 4 1\n",
        ",1,2,,4\n,2,3,,1.5\n,3,4,,1\n",
        '"1" "2" "3" "4"\n"1" 0 4 NA NA\n"2" NA 0 1.5 NA\n"3" NA NA 0 1\n"4" NA NA NA 0\n',
    ],
)
def test_loose_lines(save, text):
    assert weighted(rp.read_graph(save(text))) == dict(zip(PATH, [4, 1.5, 1], strict=True))


def test_a_sheet_with_other_names_for_the_ends(tmp_path):
    with pd.ExcelWriter(tmp_path / "book.xlsx") as book:
        sheets = {
            "Notes": [["a", "b"]],
            "Roads": [["Ends", None, "Size"], ["src", "dst", "km"], [1, 2, 3]],
        }
        for name, rows in sheets.items():
            pd.DataFrame(rows).to_excel(book, sheet_name=name, header=False, index=False)
    assert rp.read_graph(tmp_path / "book.xlsx").edges == PATH[:1]


def test_a_mark_before_a_header_is_no_column(save):
    graph = rp.read_graph(save("# source target weight\n1 2 4\n2 3 1\n3 4 1\n"), delimiter="space")
    assert graph.edges == PATH
    assert rp.read_graph(save("# source target\n7 a b\n"), delimiter="space").edges == (("a", "b"),)


@pytest.mark.parametrize("text", ["u v\nv t\n", "u,v\nv,t\n", 'u\tv\n"v"\tt\n', "u v {}\nv t {}\n"])
def test_a_first_edge_is_not_taken_for_a_header(save, text):
    assert rp.read_graph(save(text)).edges == (("u", "v"), ("v", "t"))


def test_a_node_may_begin_with_the_mark_of_a_comment(save):
    text = "source,target,w\n#a,b,\n# a comment, with a comma\nb,c,1\n"
    assert rp.read_graph(save(text)).edges == (("#a", "b"), ("b", "c"))


def test_names_with_spaces(save):
    assert rp.read_graph(save("(0, 0) (0, 1) {}\n")).edges == (("(0, 0)", "(0, 1)"),)
    assert len(rp.read_graph(save("node1 node2\nnode3 node4\n")).edges) == 2
    for text in ("a b\nb New York\n", "a b {}\nb Route 66 {}\n"):
        with pytest.raises(rp.InputError, match="line 2: the line has 3 words"):
            rp.read_graph(save(text))


def test_doubt_about_the_first_line_is_voiced(save):
    with pytest.warns(rp.InputWarning, match="line 1: 'a b' is read as an edge"):
        assert len(rp.read_graph(save("a b\nc d\n")).edges) == 2
    with pytest.warns(rp.InputWarning, match="counts the nodes and edges"):
        rp.read_graph(save("3 2\n1 2\n2 3\n"))
    with pytest.raises(rp.InputError, match="matrix without names"):
        rp.read_graph(save("0 1 9\n1 0 2\n9 2 0\n"))


def test_errors_name_the_line_without_a_header_too(save):
    with pytest.raises(rp.InputError, match="line 3: the target is missing"):
        rp.read_graph(save("# c\n1 2\n3\n2 4\n"))


@pytest.mark.parametrize("delimiter", ",\t ")
def test_columns_can_be_named_or_numbered(save, delimiter):
    path = save("km,left,right\n4,1,2\n5,2,3\n6,3,4\n".replace(",", delimiter))
    with pytest.raises(rp.InputError, match=r"'left'.*--source-column"):
        rp.read_graph(path)
    with pytest.raises(rp.InputError, match="Did you mean 'left'"):
        rp.read_graph(path, source_column="lefd", target_column="right")
    assert rp.read_graph(path, source_column="Left", target_column="right").edges == PATH
    assert rp.read_graph(path, source_column="2", target_column="3").edges == PATH
    bare = save("4,2,1\n5,3,2\n6,4,3\n".replace(",", delimiter))
    graph = rp.read_graph(bare, source_column="3", target_column="2")
    assert weighted(graph) == dict(zip(PATH, [4, 5, 6], strict=True))


def test_columns_of_data_frames():
    frame = pd.DataFrame({"u": [1], "v": [2], "key": [0], "w": [3]})
    assert rp.Graph.from_tables(frame.set_index(["u", "v", "key"])).edges == ((1, 2),)
    nodes = {"hue": ["x", "x"], "code": [3, 2]}
    graph = rp.Graph.from_tables(frame, nodes, source_column="w", target_column="v", id="code")
    assert (graph.edges, graph.attributes(3)) == (((3, 2),), {"hue": "x", "code": 3})


def test_an_empty_column_changes_nothing(save):
    edges = save("note,source,target,note,Type\n,a,b,,\n")
    graph = rp.read_graph(edges, nodes=save("Id,town,label,name\n,a,,Mill\n,b,,Ford\n", "n.csv"))
    assert graph.directed
    assert rp.shortest_path(graph, "Mill", "Ford").nodes == ["a", "b"]


def test_the_files_of_neo4j(save):
    nodes = save(":LABEL,town:ID(T),tags:string[]\nTown,a,x;y\nTown,b,y\n", "nodes.csv")
    graph = rp.read_graph(save(":START_ID(T),:END_ID(T)\na,b\n"), nodes=nodes)
    assert [found.color for found in rp.check(graph, ["a", "b"], r=1, color="tags")] == ["y"]


def test_directions_that_a_table_states(save):
    path = save("Source,Target,Type,Weight\na,b,Undirected,1\nb,c,Directed,2\n")
    assert weighted(rp.read_graph(path)) == {("a", "b"): 1, ("b", "c"): 2, ("b", "a"): 1}
    assert len(rp.read_graph(path, directed=True).edges) == 2
    with pytest.warns(rp.InputWarning, match="directed=False"):
        rp.Graph.from_tables(pd.read_csv(path).rename(columns=str.lower))
    assert not rp.read_graph(save("source,target,type\na,b,undirected\n")).directed
    with pytest.warns(rp.InputWarning, match="sets no directions, since it holds 'rail'"):
        assert rp.read_graph(save("source,target,type\na,b,undirected\nb,c,rail\n")).directed
    for comment in ("# Undirected graph: a.txt", "# a\n# Undirected graph", "% sym unweighted"):
        assert not rp.read_graph(save(f"{comment}\n1\t2\n2\t3\n")).directed
    with pytest.warns(rp.InputWarning, match=r"'reverse_cost'.*a row of its own"):
        rp.read_graph(save("source,target,cost,reverse_cost\na,b,1,-1\n"))


@pytest.mark.parametrize("corner", ["", "from", "from/to"])
@pytest.mark.parametrize("names", ["abc", "012", "uvw"])
def test_a_matrix(save, corner, names):
    a, b, c = names
    path = save(f"{corner};{a};{b};{c}\n{a};0;1,5;\n{b};1,5;0;0\n{c};-;2;0\n")
    assert weighted(rp.read_graph(path)) == {(a, b): 1.5, (b, a): 1.5, (b, c): 0, (c, b): 2}
    with pytest.warns(rp.InputWarning, match="not symmetric"):
        assert len(rp.read_graph(path, directed=False).edges) == 3


def test_zeros_in_a_matrix_without_gaps(save):
    G = nx.path_graph("abc")
    path = save(nx.to_pandas_adjacency(G).to_csv())
    assert rp.read_graph(path, directed=False).edges == tuple(G.edges)
    with pytest.warns(rp.InputWarning, match="0 is read as no edge"):
        assert len(rp.read_graph(save((2 * nx.to_pandas_adjacency(G)).to_csv())).edges) == 4
    with pytest.raises(rp.InputError, match="column 'd', but no such row"):
        rp.read_graph(save(",a,b,d\na,0,1,1\nb,1,0,1\nc,1,1,0\n"))
    with pytest.raises(rp.InputError, match="row 'c', but no such column"):
        rp.read_graph(save(",a,b\na,0,1\nb,1,0\nc,1,1\n"))


@pytest.mark.parametrize("text", ["source,target\na,b\nb,z\n", "digraph { a -> b -> z }"])
def test_a_node_table_may_be_partial(save, text):
    path, nodes = save(text), save("color,code\nx,a\ny,b\n", "nodes.csv")
    with pytest.raises(rp.InputError, match="--partial-nodes"):
        rp.read_graph(path, nodes=nodes, id="code")
    graph = rp.read_graph(path, nodes=nodes, id="code", partial_nodes=True)
    assert rp.shortest_path(graph, "a", "z", r=2).cost == 2
    assert "color" not in graph.attributes("z")
    with pytest.raises(rp.InputError, match=r"None of the graph's nodes.*--id"):
        rp.read_graph(path, nodes=nodes, partial_nodes=True)


@pytest.mark.parametrize("delimiter", ",\t ")
def test_three_edges_are_no_matrix(save, delimiter):
    graph = rp.read_graph(save("1,2,3\n2,3,4\n3,4,5\n".replace(",", delimiter)))
    assert weighted(graph) == dict(zip(PATH, [3, 4, 5], strict=True))
    graph = rp.read_graph(save("0,1,2\n1,0,4\n2,5,0\n".replace(",", delimiter.strip() or "\t")))
    assert weighted(graph) == {("1", "2"): 4, ("2", "1"): 5}


@pytest.mark.parametrize(
    ("text", "source", "target"),
    [
        ("a -> b\nb -> c\n", "1", "3"),
        ("a pp b\nb pp c\n", "1", "3"),
        ("X,41,a,7,b\nX,41,b,8,c\n", "3", "5"),
    ],
)
def test_ends_that_are_not_the_first_columns(save, text, source, target):
    with pytest.raises(rp.InputError, match=f"--source-column {source} --target-column {target}"):
        rp.read_graph(save(text))
    graph = rp.read_graph(save(text), source_column=source, target_column=target)
    assert graph.edges == (("a", "b"), ("b", "c"))


def test_other_lines_do_not_pass_for_edges(save, tmp_path):
    nx.write_adjlist(nx.DiGraph([(0, 1), (0, 2), (1, 2), (2, 0)]), tmp_path / "g.txt")
    for path, kind in [
        (tmp_path / "g.txt", "adjacency list"),
        (save("1 Mill\n2 Ford\n#\n1 2\n", "g.tgf"), "TGF"),
        (save("# a\nb 1\n# b\nc 3\n", "g.lgl"), "LGL"),
        (save("99 3 4 5\n3 99 1 2\n4 1 99 7\n5 2 7 99\n"), "matrix without names"),
    ]:
        with pytest.raises(rp.InputError, match=kind):
            rp.read_graph(path)


@pytest.mark.parametrize(
    "value", [frozenset("xy"), np.array(["x", "y"]), ["x", float("nan")], [np.str_("x")]]
)
def test_any_value_in_the_dicts_of_networkx(tmp_path, value):
    G = nx.DiGraph()
    G.add_edge("a", "b", hue=value, limit=float("inf"), day=datetime.date(2020, 5, 1))
    G.add_edge("b", "c", hue="x", limit=float("nan"))
    nx.write_edgelist(G, tmp_path / "g.txt")
    graph = rp.read_graph(tmp_path / "g.txt")
    assert [found.color for found in rp.check(graph, list("abc"), r=1, edge_color="hue")] == ["x"]
    assert data_of(graph).edge_table.cells("limit") == ["inf", None]


@pytest.mark.parametrize(
    "ends", ["start_station_name,end_station_name", "Departure airport,Arrival airport"]
)
def test_times_are_not_the_ends_beside_places(save, ends):
    assert rp.read_graph(save(f"start,end,{ends}\n8:00,8:10,a,b\n")).edges == (("a", "b"),)


@pytest.mark.parametrize("node", ["#", "%", "# 1"])
def test_a_row_that_meets_another_edge_is_no_comment(save, node):
    graph = rp.read_graph(save(f"source,target,note\n{node},b,\nb,c,x\n"))
    assert graph.edges == ((node, "b"), ("b", "c"))


@pytest.mark.parametrize("header", ["source,target,w\n", "src,dst,w\n", "u v w\n", ""])
@pytest.mark.parametrize("node", ["sum", "Total", "mean"])
def test_a_last_edge_is_no_row_of_totals(save, header, node):
    text = f"1,2,1\n2,7,2\n7,{node},{1.5 if node == 'mean' else 3}\n"
    graph = rp.read_graph(save(header + (text.replace(",", " ") if " " in header else text)))
    assert graph.edges[-1] == ("7", node)


def test_only_a_row_that_lacks_an_end_holds_totals(save):
    named = {"source_column": "left", "target_column": "right"}
    assert len(rp.read_graph(save("left,right,w\n1,2,1\n2,7,2\n7,sum,3\n"), **named).edges) == 3
    assert len(rp.read_graph(save("note,source,target\nx,1,2\ny,2,3\n,3,4\n")).edges) == 3
    with pytest.warns(rp.InputWarning, match="'sum', is read like any other"):
        assert len(rp.read_graph(save("source,target,w\na,b,1\nb,c,2\nsum,7,3\n")).edges) == 3
    for text in ("source,target,w\nu,v,1\nv,u,2\nTotal,,3\n", ",u,v\nu,0,1\nv,2,0\nTotal,2,1\n"):
        with pytest.warns(rp.InputWarning, match="holds totals and is left out"):
            assert rp.read_graph(save(text)).edges == (("u", "v"), ("v", "u"))


@pytest.mark.parametrize("node", ["#", "%", "# 1", "#tag"])
@pytest.mark.parametrize("header", ["source,target,w", "src,dst,w"])
@pytest.mark.parametrize("comment", ["", "# a comment, with a comma\n", "#,,a note\n"])
@pytest.mark.parametrize("weight", ["", "1"])
def test_a_lone_edge_from_a_mark_is_no_comment(save, node, header, comment, weight):
    graph = rp.read_graph(save(f"{header}\nc,d,2\n{node},b,{weight}\n{comment}"))
    assert graph.edges == (("c", "d"), (node, "b"))


@pytest.mark.parametrize(
    "title",
    [
        "NAME: roads\nDIMENSION: 3",
        "DIMENSION: km\nNOTE: see NORTH_SECTION",
        "*Network of roads",
        "%MatrixMarket export",
        "<Roads>",
        "a 1 2 3\na 2 3 4",
        "dl n=3",
    ],
)
def test_a_title_may_begin_as_another_format_does(save, title):
    assert rp.read_graph(save(f"{title}\nSOURCE,TARGET,KM\n1,2,5\n")).edges == PATH[:1]
    path = save(f"{title}\nLEFT;RIGHT\n1;2\n")
    assert rp.read_graph(path, source_column="left", target_column="right").edges == PATH[:1]


def test_places_under_a_title_with_the_keywords_of_tsplib(save):
    graph = rp.read_graph(save("DIMENSION: 2\nNAME,LAT,LON\na,0,0\nb,1,1\n"))
    assert graph.edges == (("a", "b"),)


def test_x_and_y_may_be_ends_or_coordinates(save):
    path = save("x,y,weight\n1,2,5\n2,3,4\n3,4,1\n")
    with pytest.warns(rp.InputWarning, match="read as places.*--source-column x --target-column y"):
        assert not rp.read_graph(path).directed
    assert rp.read_graph(path, source_column="x", target_column="y").edges == PATH
    for settled in ({"x_column": "x"}, {"speed": 5}):
        assert rp.read_graph(path, **settled).nodes == ("1", "2", "3")
    for text in ("x,y,name\n1,2,a\n2,3,b\n", "x,y\n0.5,2\n2,3\n"):
        assert len(rp.read_graph(save(text)).edges) == 1
    with pytest.raises(rp.InputError, match="Name the two with --source-column"):
        rp.read_graph(save("x,y\na,b\nb,c\n"))


@pytest.mark.parametrize(
    ("column", "one_way", "two_way"),
    [
        ("directed", "TRUE", "FALSE"),
        ("oneway", "yes", ""),
        ("One way", "1", "0"),
        ("bidirectional", "no", "yes"),
        ("direction", "north", "both"),
    ],
)
def test_a_column_of_directions_is_not_ignored_in_silence(save, column, one_way, two_way):
    text = f"source,target,{column}\n1,2,{one_way}\n2,3,{two_way}\n"
    with pytest.warns(rp.InputWarning, match=f"line 3: the column '{column}' is ignored.*written"):
        assert rp.read_graph(save(text)).edges == PATH[:2]
    if column != "direction":
        with pytest.warns(rp.InputWarning, match="line 2: .* is ignored.*taken both ways"):
            rp.read_graph(save(text), directed=False)
    assert len(rp.read_graph(save(f"{text}3,2,{two_way}\n")).edges) == 3


def test_a_column_of_directions_in_memory():
    with pytest.warns(rp.InputWarning, match="row 1: the column 'oneway' is ignored"):
        rp.Graph.from_tables({"u": [1], "v": [2], "oneway": [False]})


def test_mutual_alone_is_no_direction(save):
    path = save("source,target,type\n1,2,mutual\n2,3,Mutual\n")
    with pytest.warns(rp.InputWarning, match="only 'mutual'.*--undirected"):
        assert rp.read_graph(path).directed
    assert not rp.read_graph(path, directed=False).directed
    assert not rp.read_graph(save("source,target,type\n1,2,Mutual\n2,3,Undirected\n")).directed
