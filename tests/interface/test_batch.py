import csv
import json
import multiprocessing
import os
import signal
import time
from concurrent.futures import Executor, Future, ProcessPoolExecutor, ThreadPoolExecutor
from pathlib import Path
from unittest import mock

import networkx as nx
import pytest
from distributed import Client, LocalCluster

import rainbowpath as rp
from rainbowpath.batch import as_solved, job
from rainbowpath.routes.solving import best_route

BATCH = (
    "batch examples/trip/roads.csv queries.csv --nodes examples/trip/places.csv --undirected "
    "--color activity --weight km"
)
QUERIES = "source,target,r\nHarbor,Summit,0\nHarbor,Sumit,2\nHarbor,Summit,2\nHarbor,Summit,4\n"


@pytest.fixture(scope="module")
def grid():
    G = nx.grid_2d_graph(6, 6)
    nx.set_node_attributes(G, {(x, y): (x * x + 3 * y) % 7 for x, y in G}, "color")
    kinds = "path", "walk"
    queries = [{"source": node, "r": 1 + sum(node) % 4, "kind": kinds[node[0] % 2]} for node in G]
    return rp.Graph.from_networkx(G), queries, {"target": (5, 5), "r": 9}


def one_by_one(graph, queries, shared):
    finds = {"path": rp.shortest_path, "walk": rp.shortest_walk}
    return [
        finds[query["kind"]](graph, **{k: v for k, v in (shared | query).items() if k != "kind"})
        for query in queries
    ]


@pytest.fixture(scope="module")
def client():
    options = {"host": "127.0.0.1", "dashboard_address": None, "scheduler_port": 0}
    with (
        LocalCluster(n_workers=2, threads_per_worker=1, **options) as cluster,
        Client(cluster) as client,
    ):
        yield client


def test_threads_and_processes(grid):
    graph, queries, shared = grid
    expected = one_by_one(*grid)
    assert rp.solve_many(graph, queries, **shared) == expected
    spawn = multiprocessing.get_context("spawn")
    for executor in (ThreadPoolExecutor(3), ProcessPoolExecutor(2, spawn)):
        with executor:
            assert rp.solve_many(graph, iter(queries), executor=executor, **shared) == expected


def test_the_graph_goes_to_a_worker_once(grid):
    parcels = []

    class OneWorker(Executor):
        def submit(self, function, *arguments):
            parcels.extend(each for each in arguments if isinstance(each, bytes))
            future = Future()
            future.set_result(function(*arguments))
            return future

    rp.solve_many(grid[0], grid[1], executor=OneWorker(), threads=1, **grid[2])
    assert len(parcels) == 1


def solve_and_kill_a_worker(client, graph, queries, shared):
    client.wait_for_workers(2)
    victim = min(client.run(os.getpid).values())

    def progress(state):
        if state.done == 3:
            os.kill(victim, signal.SIGKILL)

    return rp.solve_many(graph, queries, executor=client, progress=progress, **shared)


def test_a_cluster_that_loses_a_worker(grid, client):
    assert solve_and_kill_a_worker(client, *grid) == one_by_one(*grid)
    assert not any(client.run(lambda: len(job.installed)).values())


def test_a_client_that_vanishes_leaves_nothing_behind(grid, client):
    other = Client(client.scheduler.address, set_as_default=False)
    solved = as_solved(grid[0], dict(enumerate(grid[1])), grid[2], other)
    next(solved)
    other.close()
    for _ in range(600):
        if not (left := sum(client.run(lambda: len(job.installed)).values())):
            break
        time.sleep(0.1)
    assert left == 0
    solved.close()


def test_the_flights_everywhere(shared, client):
    folder = shared / "data" / "flights"
    graph = rp.read_graph(folder / "edges.csv", nodes=folder / "nodes.csv")
    rows = list(csv.DictReader((folder / "queries.csv").read_text().splitlines()))
    costs = [row.pop("cost") for row in rows]
    queries = [row | {"r": int(row["r"])} for row in rows]
    options = {"color": "country", "weight": "km"}
    expected = one_by_one(graph, queries, options)
    assert [str(route.cost).lower() for route in expected] == costs
    assert rp.solve_many(graph, queries, **options) == expected
    assert solve_and_kill_a_worker(client, graph, queries, options) == expected


def test_a_bad_query_does_not_stop_the_others():
    queries = [{"target": 9}, {"target": 1}, {}, {"target": 1, "kind": "tour"}, {"targt": 1}, 7]
    with pytest.warns(rp.InputWarning, match="5 of the queries"):
        routes = rp.solve_many(nx.path_graph(2), queries, source=0)
    assert [route.status for route in routes] == ["unknown", "optimal", *["unknown"] * 4]
    assert routes[1].error is None
    assert "9 is not a known node" in routes[0].error
    with pytest.raises(rp.InputError, match="'km'"):
        rp.solve_many(nx.path_graph(2), queries, weight="km")


def test_shared_rules_may_be_an_iterator(grid):
    rules = iter([rp.Rule("color", 99)])
    routes = rp.solve_many(grid[0], [{}, {}], source=(0, 0), target=(5, 5), rules=rules)
    assert [route.status for route in routes] == ["infeasible"] * 2


@pytest.mark.threaded
def test_the_memory_limit_is_divided(grid):
    with mock.patch("rainbowpath.routes.best_route", wraps=best_route) as solver:
        rp.solve_many(grid[0], grid[1], threads=4, memory_limit=4_000_000, **grid[2])
    assert {call.args[2].memory for call in solver.call_args_list} == {1_000_000}


def test_idle_threads_go_to_the_last_queries(grid):
    threads = []

    def solve(query, method, limits, certificate):
        threads.append(limits.threads)
        return rp.Route(rp.Status.UNKNOWN)

    with mock.patch("rainbowpath.routes.best_route", solve):
        rp.solve_many(grid[0], grid[1][:1], threads=4, **grid[2])
        rp.solve_many(grid[0], grid[1], threads=4, **grid[2])
    assert threads[:2] == [4, 1]


def test_the_command(cli, client):
    Path("queries.csv").write_text(QUERIES)
    result = cli(BATCH)
    rows = list(csv.DictReader(result.out.splitlines()))
    assert [row["status"] for row in rows] == ["optimal", "error", "optimal", "infeasible"]
    assert "queries.csv, line 3" in rows[1]["error"]
    assert (result.code, rows[2]["cost"]) == (2, "117")
    assert cli(f"{BATCH} --scheduler {client.scheduler.address}").out == result.out
    costs = [json.loads(line)["cost"] for line in cli(f"{BATCH} --json").out.splitlines()]
    assert costs == [100, None, 117, None]


@pytest.mark.parametrize("name", ["out.csv", "out.json", "out.jsonl"])
def test_a_killed_run_resumes_wherever_it_was_cut(cli, name):
    Path("queries.csv").write_text(QUERIES)
    cli(f"{BATCH} -o {name}")
    whole = Path(name).read_bytes()
    for cut in [*range(4, len(whole), 53), len(whole)]:
        Path(name).write_bytes(whole[:cut])
        written = sum(
            b"Summit" in line and b"Sumit" not in line for line in whole[:cut].split(b"\n")[:-1]
        )
        with mock.patch.object(job, "Call", wraps=job.Call) as asked:
            cli(f"{BATCH} -o {name}")
        assert (Path(name).read_bytes(), asked.call_count) == (whole, 4 - written)


def test_a_run_goes_on_after_ordinary_edits(cli):
    Path("queries.csv").write_text(QUERIES)
    cli(f"{BATCH} -o out.csv")
    Path("queries.csv").write_text(QUERIES.replace("Sumit", "Summit").replace(",0", ",0.0"))
    header, first, error, _, last = Path("out.csv").read_text("utf-8").splitlines()
    Path("out.csv").write_text("\r\n".join([header, first, "", error, "," * 11, last, ""]), "utf-8")
    result = cli(f"{BATCH} -o out.csv")
    assert (result.code, result.err.splitlines()[0][:6]) == (0, "2 of 4")
    rows = csv.DictReader(Path("out.csv").read_text("utf-8-sig").splitlines())
    assert [row["cost"] for row in rows] == ["100", "117", "117", ""]


@pytest.mark.parametrize("flag", ["--method fast", "--max-length -1", "-r -1", "--edge-color x"])
def test_a_bad_shared_flag_writes_nothing(cli, flag):
    Path("queries.csv").write_text(QUERIES)
    assert (cli(f"{BATCH} {flag} -o out.csv").code, Path("out.csv").exists()) == (2, False)


def test_other_files_are_never_resumed_or_replaced(cli):
    Path("queries.csv").write_text(QUERIES)
    cli(f"{BATCH} -o out.csv")
    saved = Path("out.csv").read_bytes()
    assert "a result for query 1, but" in cli(f"{BATCH} --max-length 5 -o out.csv").err
    assert "is left as it is" in cli(f"{BATCH} -o queries.csv").err
    for name, text in (("a.json", "[1, 2]"), ("a.jsonl", '{"query": "mine"}'), ("a.csv", "a")):
        Path(name).write_text(text)
        assert (cli(f"{BATCH} -o {name}").code, Path(name).read_text()) == (2, text)
    Path("examples/trip/roads.csv").write_text("source,target,km\nHarbor,Summit,1\n")
    assert "has changed since" in cli(f"{BATCH} -o out.csv").err
    assert (Path("out.csv").read_bytes(), Path("queries.csv").read_text()) == (saved, QUERIES)
