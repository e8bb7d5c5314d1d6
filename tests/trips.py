"""What the tests of waypoints, tours and journeys share."""

import json

import networkx as nx
import slips
from hypothesis import settings

import rainbowpath as rp

slow = settings(max_examples=settings.default.max_examples // 4)
"""For tests that solve each example many times."""

ALONE = {"forward": False, "backward": False, "sweep": False, "dive": False}


def cases(shared, name):
    """Each as its graph, its other arguments, the name of its function, and its answer."""
    slips.allow(slips.OF_RANDOM_RULES + slips.OF_RANDOM_GRAPHS)
    for line in (shared / "cases" / f"{name}.jsonl").read_text().splitlines():
        case = json.loads(line)
        G = nx.MultiDiGraph() if case["graph"]["directed"] else nx.MultiGraph()
        G.add_nodes_from(case["graph"]["nodes"].items())
        G.add_edges_from((edge["source"], edge["target"], edge) for edge in case["graph"]["edges"])
        rules = [rp.Rule(**rule) for rule in case["rules"]]
        yield G, case["args"] | {"rules": rules}, case["call"], case["answer"]
