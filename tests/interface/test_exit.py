"""Exit code 1 means infeasible, and nothing else."""

import os
import pty
import subprocess
import sys
from unittest import mock

import networkx as nx
import pandas as pd
import pytest
from ortools.sat.python import cp_model

import rainbowpath as rp
from rainbowpath.engines import cpsat
from rainbowpath.runtime import cgroups
from rainbowpath.runtime.limits import Limits

TRIP = "path examples/trip/roads.csv Harbor Gorge"
pytestmark = pytest.mark.usefixtures("cli")


@pytest.mark.parametrize(
    ("ending", "code"),
    [(">&-", 0), ("2>&-", 0), ("--json >&- 2>&-", 0), (">/dev/full", 2), ("-r x 2>/dev/full", 2)],
)
def test_streams_that_take_nothing(ending, code):
    command = f"{sys.executable} -m rainbowpath {TRIP} {ending}"
    assert subprocess.run(command, shell=True, capture_output=True).returncode == code


def test_a_bug(cli):
    with mock.patch("rainbowpath.routes.best_route", side_effect=ZeroDivisionError):
        result = cli(TRIP)
    assert result.code == 70
    assert "proves nothing" in result.err


def test_ctrl_c_that_an_import_turns_into_another_error():
    code = """if True:
        import signal, rainbowpath.cli as cli
        def load(name):
            try:
                signal.raise_signal(signal.SIGINT)
            except KeyboardInterrupt:
                raise ImportError("initialization failed") from None
        signal.signal(signal.SIGINT, signal.default_int_handler)
        cli.import_module = load
        cli.main()"""
    run = subprocess.run([sys.executable, "-c", code, *TRIP.split()], capture_output=True)
    assert (run.returncode, run.stderr) == (130, b"")


def test_ctrl_c_while_cp_sat_loads(cli):
    with mock.patch.object(cpsat, "load", side_effect=KeyboardInterrupt):
        result = cli(f"{TRIP} --method cp-sat")
    assert (result.code, result.err) == (130, "")
    assert "Ctrl-C stopped the search" in result.out


def test_only_our_own_poll_ends_cp_sat_for_time():
    """CP-SAT's own clock would end it a moment before ours knows why."""
    limits, solve = [], cp_model.CpSolver.solve

    def watched(solver, *arguments):
        limits.append(solver.parameters.max_time_in_seconds)
        return solve(solver, *arguments)

    with mock.patch.object(cp_model.CpSolver, "solve", watched):
        rp.shortest_path(nx.path_graph(3), 0, 2, method="cp-sat", time_limit=1000)
    assert limits == [float("inf")]


@pytest.mark.parametrize(
    "flags",
    [
        "--weight km --weight miles",
        "--nodes a.csv --nodes b.csv",
        "--time-limit 1 --time-limit 2",
        "-o a.csv --output b.csv",
        "--directed --undirected",
        "--progress --no-progress",
    ],
)
def test_a_flag_that_is_given_twice(cli, flags):
    result = cli(f"{TRIP} {flags}")
    assert result.code == 2
    assert "twice" in result.err or "exclude each other" in result.err


def test_a_batch_cannot_steer_the_terminal(tmp_path):
    (tmp_path / "e.csv").write_text("source,target\ns\x1b[31m\x9b,t\n", encoding="utf-8")
    screen, terminal = pty.openpty()
    command = [sys.executable, "-m", "rainbowpath", "batch", "e.csv", "e.csv"]
    subprocess.run(command, stdout=terminal, stderr=subprocess.DEVNULL, check=True)
    shown = os.read(screen, 9999).decode()
    assert r"s\x1b[31m\x9b" in shown
    assert not {"\x1b", "\x9b"} & set(shown)


def test_empty_cells_in_a_frame_of_queries():
    columns = {"target": [2, 2, None], "kind": ["walk", None, None], "length": [4, None, None]}
    frame = pd.DataFrame(columns)
    for rows in (frame, frame.convert_dtypes()):
        queries = [row._asdict() for row in rows.itertuples(index=False)]
        with pytest.warns(rp.InputWarning, match="1 of the queries .* has no target"):
            routes = rp.solve_many(nx.path_graph(3), queries, source=0)
        assert [route.cost for route in routes] == [4, 2, None]
        assert routes[2].error == "The query has no target."


@pytest.mark.parametrize(
    ("memberships", "files"),
    [
        (
            "0::/slice/job\n",
            {
                "slice/memory.max": "5000",
                "slice/memory.stat": "anon 4000\nfile 900",
                "slice/cpu.max": "150000 100000",
                "slice/job/memory.max": "max",
                "slice/job/cpu.max": "max 100000",
            },
        ),
        (
            "5:cpu,cpuacct:/job\n4:memory:/job\n",
            {
                "memory/memory.limit_in_bytes": "9223372036854771712",
                "memory/job/memory.limit_in_bytes": "1200",
                "memory/job/memory.stat": "total_rss 200",
                "cpu/cpu.cfs_quota_us": "-1",
                "cpu/cpu.cfs_period_us": "100000",
                "cpu/job/cpu.cfs_quota_us": "75000",
                "cpu/job/cpu.cfs_period_us": "50000",
            },
        ),
        ("0::/not/mounted/here\n", {"memory.max": "1000", "cpu.max": "3 2"}),
    ],
)
def test_the_limits_of_control_groups(tmp_path, monkeypatch, memberships, files):
    for name, text in (files | {"memberships": memberships}).items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    monkeypatch.setattr(cgroups, "_MEMBERSHIPS", tmp_path / "memberships")
    assert (cgroups.free_memory(tmp_path), cgroups.core_quota(tmp_path)) == (1000, 1.5)


def test_the_default_threads_heed_the_quota():
    with mock.patch("rainbowpath.runtime.limits._core_quota", return_value=0.4):
        assert Limits().threads == 1
