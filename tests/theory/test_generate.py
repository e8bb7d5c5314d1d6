import io
import shlex

import pytest

import rainbowpath as rp
from rainbowpath.model.graph import data_of


@pytest.fixture(autouse=True)
def _formula(tmp_path):
    (tmp_path / "formula.cnf").write_text("p cnf 2 2\n1 2 0\n-1 0\n")


@pytest.fixture
def generate(cli):
    return lambda line: cli(f"generate {line}")


def files_in(folder):
    return sorted(file.name for file in folder.iterdir() if file.name != "examples")


def assert_written(folder, instance, kind):
    graph = rp.read_graph(folder / "edges.csv", nodes=folder / "nodes.csv")
    assert (graph.nodes, graph.edges) == (instance.graph.nodes, instance.graph.edges)
    read, made = (data_of(g).node_table.column("color") for g in (graph, instance.graph))
    assert list(map(int, read)) == made
    queries = (folder / "queries.csv").read_text("utf-8-sig")
    assert queries == f"kind,source,target,r\n{kind},s,t,{instance.r}\n"


def test_hitting_set(generate, tmp_path):
    result = generate("hitting-set a/b -k 3 --count 4 --size 2 --seed 7 --symmetric")
    instance = rp.theory.random_hitting_set_instance(3, 4, size=2, seed=7, symmetric=True)
    assert_written(tmp_path / "a" / "b", instance, "walk")
    command = "rainbowpath walk a/b/edges.csv s t --nodes a/b/nodes.csv --color color -r 3\n"
    assert result.out == command


def test_sat_from_standard_input(generate, tmp_path, monkeypatch):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(b"p cnf 2 1\n1 -2 0\n")))
    result = generate("sat - 'my folder' -r 4")
    assert_written(tmp_path / "my folder", rp.theory.sat_instance([[1, -2]], 4), "path")
    assert shlex.split(result.out)[:3] == ["rainbowpath", "path", "my folder/edges.csv"]


def test_files_are_replaced_only_on_request(generate, tmp_path):
    (tmp_path / "queries.csv").write_text("mine")
    assert "queries.csv exists" in generate("sat formula.cnf .").err
    assert files_in(tmp_path) == ["formula.cnf", "queries.csv"]
    generate("sat formula.cnf . --force")
    assert_written(tmp_path, rp.theory.sat_instance([[1, 2], [-1]]), "path")


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("sat missing.cnf out", "does not exist"),
        ("sat formula.cnf formula.cnf", "Cannot make the folder"),
        ("hitting-set out -k 2 --count 1 --size 9", "only 4 cells"),
        ("hitting-set out -k 2000 --count 9", "most that is supported"),
    ],
)
def test_bad_input_writes_nothing(generate, tmp_path, line, message):
    result = generate(line)
    assert result.code == 2
    assert message in result.err
    assert files_in(tmp_path) == ["formula.cnf"]


@pytest.mark.parametrize("name", ["hitting-set", "sat"])
def test_the_example_in_the_help_works(generate, name):
    example = generate(f"{name} --help").out.split("Example: rainbowpath generate ")[1]
    assert generate(example.splitlines()[0]).code == 0
