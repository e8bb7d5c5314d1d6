import csv
import json
import shlex
import subprocess
import sys
from pathlib import Path
from unittest import mock

import pytest

import rainbowpath as rp
from rainbowpath.runtime.limits import Limits

GRAPH = "--nodes examples/trip/places.csv --undirected --color activity"
TRIP = f"examples/trip/roads.csv Harbor Summit {GRAPH} --weight km"
UNREAD_BREAKS = "No rule reads the column 'break_years'"
CROPS = "plan examples/rotation/crops.csv --value margin"
BEST = ["Harbor", "Cove", "Gorge", "Market", "Castle", "Summit"]


def rows(path):
    return list(csv.DictReader(Path(path).read_text(encoding="utf-8-sig").splitlines()))


def test_json(cli):
    result = cli(f"path {TRIP} -r 2 --json")
    edges = [BEST[step : step + 2] for step in range(5)]
    expected = {"status": "optimal", "cost": 117, "bound": 117, "length": 5, "nodes": BEST}
    assert (result.code, json.loads(result.out), result.err) == (0, expected | {"edges": edges}, "")


def test_no_route_is_explained_apart_from_the_json(cli):
    result = cli(f"path {TRIP} -r 4 --json")
    empty = {"cost": None, "bound": None, "length": None, "nodes": [], "edges": []}
    assert (result.code, json.loads(result.out)) == (1, {"status": "infeasible", **empty})
    assert "The largest r that works is 3" in result.err


def test_a_limit_is_not_infeasible(cli):
    for limit in ("--time-limit 0", "--memory-limit 0.1k"):
        result = cli(f"walk {TRIP} -r 2 {limit}")
        assert (result.code, result.out[:7]) == (3, "Unknown")


@pytest.mark.parametrize(
    ("line", "message"),
    [
        (f"path {TRIP.replace('Summit', 'sumit')} -r 2", "Did you mean 'Summit'?"),
        (f"path {TRIP.replace('km', 'kms')} -r 2", "Did you mean 'km'?"),
        (f"path {TRIP} -r -1", "r must be"),
        (f"path {TRIP}", "needs r"),
        (f"path {TRIP} -r 2 --memory-limit lots", "500M"),
        (f"path {TRIP} -r 2 --output out.xls", "must end in"),
        (f"path {TRIP} -r 2 --plot nowhere/trip.png", "does not exist"),
        (f"walk {TRIP} -r 2 --method cp-sat", "paths only"),
        (f"path {TRIP} -r 2 --rule activity", "crop: break 2"),
        ("path missing.csv a b", "missing.csv"),
        ("path --weight", "--weight"),
        (f"path {TRIP} --colour x", "Did you mean '--color'"),
        (f"path {TRIP} -r 2 --color x", "given twice"),
        (f"path {TRIP} -r 2 -o examples/trip/roads.csv", "would replace an input"),
        ("plan - --periods 1 --transitions -", "Only one file"),
        ("pth", "Did you mean 'path'"),
        (f"path {TRIP} --best 0", "--best"),
        (f"check examples/trip/roads.csv {GRAPH} -r 1", "either"),
    ],
)
def test_bad_input(cli, line, message):
    result = cli(line)
    assert (result.code, result.out) == (2, "")
    assert message in result.err


@pytest.mark.parametrize(
    "command",
    [
        "",
        "path",
        "walk",
        "check",
        "batch",
        "plan",
        "arrange",
        "generate sat",
        "generate hitting-set",
    ],
)
def test_each_help_has_an_example(cli, command):
    result = cli(f"{command} --help")
    assert result.code == 0
    assert "Example: rainbowpath" in result.out


def test_version(cli):
    assert cli("--version").out == f"rainbowpath {rp.__version__}\n"


def test_alternatives(cli):
    result = json.loads(cli(f"path {TRIP} -r 2 --best 3 --json -o best.csv").out)
    costs = [route["cost"] for route in (result, *result["alternatives"])]
    assert costs == [117, 118, 122]
    assert [int(row["total"]) for row in rows("best.csv") if row["node"] == "Summit"] == costs
    assert cli(f"path {TRIP} -r 4 --best 3").code == 1


def test_rotations_of_a_cycle_count_once(cli):
    line = f"{CROPS} --periods 2 --cyclic --rule 'crop: r=1' --best 99 --json"
    result = json.loads(cli(line, warns=UNREAD_BREAKS).out)
    assert len(result["alternatives"]) + 1 == 8 * 7 // 2


def test_a_dead_end_in_a_plan(cli):
    result = cli(f"{CROPS} --periods 9 --color family -r 1 --rule 'crop: break 9'", UNREAD_BREAKS)
    assert result.code == 1
    assert "The rule on 'crop' is too strict. The largest r that works is 7" in result.out


@pytest.mark.parametrize("name", ["route.json", "route.csv"])
def test_a_saved_route_can_be_checked(cli, name):
    Path("g.csv").write_text("source,target,line,km\n=a,b,x,1\nb,c,x,1\nb,c,y,2\n")
    assert cli(f"path g.csv =a c --edge-color line -r 1 --weight km -o {name}").code == 0
    assert cli(f"check g.csv --route {name} --edge-color line -r 1").code == 0
    result = cli(f"check g.csv --route {name} --edges 0,0 --edge-color line -r 1 --json")
    assert (result.code, json.loads(result.out)["violations"][0]["color"]) == (1, "x")


def test_users_text_stays_text(cli):
    Path("g.csv").write_text('source,target\n=1+1,"[red]\x1b[2J"\n')
    result = cli("path g.csv =1+1 '[red]\x1b[2J' -o out.csv")
    assert r"[red]\x1b[2J" in result.out
    assert rows("out.csv")[0]["node"] == "'=1+1"


@pytest.mark.parametrize("name", ["value", "cost", "total", "step", "node", "rank"])
def test_an_attribute_may_be_named_like_a_column_of_the_result(cli, name):
    Path("g.csv").write_text(f"source,target,{name}\na,b,1000\nb,c,y\n")
    assert " 1000 " in cli(f"path g.csv a c --edge-color {name} -r 1").out
    Path("i.csv").write_text(f"id,{name},gain\na,1000,1\nb,y,2\n")
    assert " 1000 " in cli(f"plan i.csv --periods 2 --value gain --color {name} -r 1").out


def test_each_shared_format_prints_and_draws_a_route(shared, cli):
    colors = {"LesMiserables": "'Modularity Class'", "karate": "Faction", "viewfile": "color"}
    for path in (shared / "data" / "formats").iterdir():
        flags = f"--color {colors.get(path.stem, 'value')}"
        if path.stem in ("piedmont", "maisons_laffitte"):
            flags = "--edge-color highway --weight length"
        ends = shlex.join(rp.read_graph(path).edges[0][:2])
        assert "Optimal" in cli(f"path {path} {ends} {flags} -r 0 --plot route.png").out


def test_a_saved_route_is_never_cut_short(cli):
    check = f"check examples/trip/roads.csv {GRAPH} -r 2 --route saved"
    Path("saved").write_text("rank,node\n2.0,Harbor\n2,Cove\n2,Dunes\n3,Harbor\n")
    assert cli(check).code == 1
    Path("saved").write_text("rank,node\n1,Harbor\n1,Cove\n,Dunes\n")
    assert "line 4" in cli(check).err
    Path("saved").write_text('{"nodes": ["Harbor", "Cove"]}')
    assert cli(check).code == 0


def test_ids_that_look_like_flags(cli):
    Path("g.csv").write_text("source,target\n-a,--json\n")
    assert cli("check g.csv --undirected -- --json -a").code == 0
    assert json.loads(cli("path g.csv --json -- -a --json").out)["nodes"] == ["-a", "--json"]


def test_warnings_are_plain(cli):
    result = cli(f"path {TRIP} -r 1 --rule 'activity=beech: break 2'", warns="the color 'beech'")
    assert result.err.startswith("Warning: ")
    assert "Did you mean 'beach'?" in result.err


@pytest.mark.parametrize(
    ("line", "warns"), [(f"path {TRIP} -r 2", []), (f"{CROPS} --periods 3", UNREAD_BREAKS)]
)
def test_ctrl_c(cli, line, warns):
    with mock.patch.object(Limits, "poll", side_effect=KeyboardInterrupt):
        assert cli(line, warns).code == 130


def test_a_missing_extra_gives_its_install_command(cli):
    with mock.patch.dict(sys.modules, {"matplotlib": None, "distributed": None}):
        assert "pip install 'rainbowpath[plot]'" in cli(f"path {TRIP} -r 2 --plot a.png").err
        batch = f"batch examples/trip/roads.csv examples/trip/queries.csv {GRAPH}"
        assert "pip install 'rainbowpath[dask]'" in cli(f"{batch} --scheduler 127.0.0.1:1").err


def test_a_route_command_loads_no_heavy_library(cli):
    command = [sys.executable, "-X", "importtime", "-m", "rainbowpath", "path", *TRIP.split()]
    done = subprocess.run([*command, "-r", "2"], capture_output=True, text=True, check=True)
    loaded = {line.split("|")[-1].strip() for line in done.stderr.splitlines()}
    assert "numpy" in loaded
    assert not loaded & {"networkx", "ortools", "narwhals", "matplotlib", "flint", "rich.console"}
