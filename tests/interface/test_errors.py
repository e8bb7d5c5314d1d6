"""An error tells a program its argument, file, row, column and remedy. Each front words it."""

import ast
import pickle
import re
from pathlib import Path

import pytest

import rainbowpath as rp

SOURCE = Path(rp.__file__).parent
CROPS = {"rye": {"value": 3, "years": 1}, "oat": {"value": "much", "years": 0}}


def fields_of(call, kind=rp.InputError):
    with pytest.raises(kind) as caught:
        call()
    found = pickle.loads(pickle.dumps(caught.value))
    assert str(found) == str(caught.value)
    assert "\0" not in f"{found} {found.remedy}"
    assert found.remedy is None or found.file or str(found).endswith(found.remedy)
    return found.argument, found.file, found.row, found.column


@pytest.mark.parametrize(
    ("call", "fields"),
    [
        (lambda: rp.plan(CROPS, 0), ("periods", None, None, None)),
        (lambda: rp.plan(CROPS, 1), ("value", None, 2, "value")),
        (lambda: rp.plan(CROPS, 1, duration="years"), ("duration", None, 2, "years")),
        (lambda: rp.plan(CROPS, 1, r=1, color="family"), ("rules", None, None, "family")),
        (lambda: rp.plan(CROPS, 1, time_limit=-1), ("time_limit", None, None, None)),
        (lambda: rp.arrange(CROPS, pins={0: "pea"}), ("pins", None, None, None)),
        (lambda: rp.arrange({"id": ["a", "a"]}.items()), ("items", None, None, None)),
        (lambda: rp.plan_fields(CROPS, {"Hill": {"area": -1}}, 1), ("area", None, 1, "area")),
    ],
)
def test_in_memory(call, fields):
    assert fields_of(call) == fields


def test_in_files(cli):
    Path("roads.csv").write_text("Roads\n\nfrom,to,km\na,b,1\nb,c,far\n")
    Path("places.csv").write_text("id,kind\na,x\nb,y\n")
    Path("twice.csv").write_text("id,kind\na,x\na,y\n")
    Path("broken.gml").write_text("graph [\n node [ id 1 ]\n edge [ source 1 target 2 ]\n]")
    graph = rp.read_graph("roads.csv")
    calls = {
        ("weight", "roads.csv", 5, "km"): lambda: rp.shortest_path(graph, "a", "c", weight="km"),
        ("target", None, None, None): lambda: rp.shortest_path(graph, "a", "z"),
        (None, "roads.csv", 5, "to"): lambda: rp.read_graph("roads.csv", nodes="places.csv"),
        (None, "twice.csv", 3, "id"): lambda: rp.read_graph("roads.csv", nodes="twice.csv"),
        ("nodes", "lost.csv", None, None): lambda: rp.read_graph("roads.csv", nodes="lost.csv"),
        (None, "broken.gml", 3, "target"): lambda: rp.read_graph("broken.gml"),
    }
    assert list(map(fields_of, calls.values())) == list(calls)


def test_a_warning_has_the_same_fields(tmp_path):
    (path := tmp_path / "roads.csv").write_bytes("from,to\nMühle,Hof\n".encode("cp1252"))
    with pytest.warns(rp.InputWarning, match="not UTF-8") as caught:
        rp.read_graph(path)
    warning = caught[0].message
    assert (warning.file, warning.remedy) == (str(path), "If that is wrong, give its encoding.")


def test_each_front_has_its_own_words(cli):
    with pytest.raises(rp.InputError, match=r"Name the two with source_column and target_column.$"):
        rp.Graph.from_tables({"left": [1], "right": [2]})
    Path("roads.csv").write_text("left,right\n1,2\n")
    with pytest.raises(rp.InputError, match=r"In Python: source_column, target_column.$") as caught:
        rp.read_graph("roads.csv")
    assert caught.value.remedy == "Name the two with source_column and target_column."
    assert cli("path roads.csv 1 2").err.endswith("with --source-column and --target-column.\n")
    done = cli("path examples/trip/roads.csv Cove Gorge --max-length -1")
    assert done.err.startswith("Error: --max-length must be a whole number")


def test_users_text_is_never_taken_for_a_term():
    with pytest.raises(rp.InputError, match=r"The source '--id \\x00' is not"):
        rp.shortest_path(rp.Graph.from_tables({"from": [1], "to": [2]}), "--id \0", 2)


def test_no_flag_is_spelt_below_the_commands():
    below = [p for p in SOURCE.rglob("*.py") if not {"cli", "web", "commands"} & set(p.parts[-3:])]
    spelt = [
        (path.name, node.value)
        for path in below
        for node in ast.walk(ast.parse(path.read_text("utf-8")))
        if isinstance(node, ast.Constant) and re.search(r"(?<![\w-])--[a-z]", str(node.value))
    ]
    assert [each for each in spelt if ">>>" not in each[1]] == []
