"""A user's program that handles each kind of result. It is type-checked against the wheel."""

from typing import Any, assert_type

import rainbowpath as rp


def report(result: rp.Result) -> str:
    assert_type(result.status, rp.Status)
    assert_type(result.to_dict(), dict[str, Any])
    assert_type(result.to_table(), dict[str, list[Any]])
    assert_type(result.reading, list[str])
    return result.reason or f"{result.status}, bound {result.bound}"


def watch(progress: rp.Progress) -> None:
    assert_type(progress.best, int | float | None)


def count(progress: rp.BatchProgress) -> None:
    assert_type(progress.done, int)


edges = {"source": ["a", "b"], "target": ["b", "c"], "depart": [1, 3], "arrive": [2, 4]}
nodes = {"id": ["a", "b", "c"], "color": ["red", "blue", "red"], "value": [1, 2, 3]}
items = {"a": {"color": "red", "value": 2}, "b": {"color": "blue", "value": 1}}
graph = rp.Graph.from_tables(edges, nodes, directed=False)

route: rp.Route = rp.shortest_path(graph, "a", "c", r=2, progress=watch)
tour: rp.Tour = rp.best_tour(graph, "a", budget=2)
journey: rp.Journey = rp.best_journey(graph, "a", "c")
paths: rp.DisjointPaths = rp.disjoint_paths(graph, [("a", "c")])
tree: rp.SteinerTree = rp.steiner_tree(graph, ["a", "c"])
cut: rp.Separator = rp.separator(graph, "a", "c", r=2)
plan: rp.Plan = rp.plan(items, 2, r=1)
farm: rp.Farm = rp.plan_fields(items, {"a": {"area": 1}}, 1)
batch: list[rp.Route] = rp.solve_many(graph, [{"source": "a", "target": "b"}], progress=count)
print(*map(report, [route, tour, journey, paths, tree, cut, plan, farm, *batch]), sep="\n")
print(
    tour.value, journey.waits, paths.routes[0].nodes, tree.edges, cut.nodes, farm.plans["a"].items
)

violations: list[rp.Violation] = rp.check(graph, ["a", "b", "c"], r=2)
why: rp.Explanation = rp.explain(graph, "a", "c", r=2)
rp.shortest_path(graph, "a", "c", certificate="proof.gz")
verdict: rp.Verdict = rp.verify(graph, "proof.gz")
print(violations[0].to_dict(), why.r, verdict.reason)

try:
    rp.plan(items, 0)
except rp.InputError as error:
    assert_type(error.row, int | None)
    print(error.argument, error.file, error.column, error.remedy)
