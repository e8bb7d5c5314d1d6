"""Files that users stored with a release must open in every later one. Never edit `stored/`."""

import shutil
from pathlib import Path

import pytest

STORED = Path(__file__).parent / "stored"


@pytest.fixture(autouse=True)
def _copy(tmp_path):
    shutil.copytree(STORED, tmp_path, dirs_exist_ok=True)


@pytest.mark.parametrize("name", ["route.csv", "route.json"])
def test_a_route(cli, name):
    assert cli(f"check edges.csv --route {name} --edge-color line -r 1").code == 0
    assert cli(f"check edges.csv --route {name} --rule 'edge line: r=2; after ü'").code == 1


@pytest.mark.parametrize("name", ["batch.csv", "batch.json", "batch.jsonl"])
def test_a_batch(cli, name):
    rule = "edge line: break 1; after ü"
    result = cli(f"batch edges.csv queries.csv --rule '{rule}' --weight km -o {name}")
    assert "2 of 3 queries are already in" in result.err
    assert Path(name).read_bytes() == (STORED / name).read_bytes()


def test_a_batch_whose_queries_had_a_column_that_now_means_something(cli):
    header, *rows = Path("queries.csv").read_text().splitlines()
    Path("queries.csv").write_text("\n".join([f"{header},via", *(f"{r},the coast" for r in rows)]))
    rule = "edge line: break 1; after ü"
    line = f"batch edges.csv queries.csv --rule '{rule}' --weight km -o batch.csv"
    result = cli(line, warns="begun without the columns 'via' and 'avoid'")
    assert "2 of 3 queries are already in" in result.err
    assert Path("batch.csv").read_bytes() == (STORED / "batch.csv").read_bytes()


@pytest.mark.parametrize("name", ["proof.gz", "proof-priced.gz"])
def test_a_certificate(cli, name):
    assert cli(f"verify proof-edges.csv {name}").out.startswith("Proven: the cheapest ")
    with open("proof-edges.csv", "a") as edges:
        edges.write("0,6,1,\n")
    assert cli(f"verify proof-edges.csv {name}").code == 1
