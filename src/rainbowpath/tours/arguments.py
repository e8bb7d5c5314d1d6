"""Check the arguments of `best_tour`."""

import math
import sys
from collections.abc import Hashable
from typing import Any

import numpy as np

from rainbowpath.model.errors import InputError
from rainbowpath.model.graph import data_of
from rainbowpath.model.query import Query
from rainbowpath.model.rule import Rule, amount, require_plain
from rainbowpath.model.times import as_seconds
from rainbowpath.model.tours import TourQuery, node_stays, node_values


def read_tour(
    graph: Any,
    source: Hashable,
    target: Hashable | None,
    rules: tuple[Rule, ...],
    budget: Any,
    value: Hashable,
    weight: Hashable | None,
    stay: Hashable | None,
) -> TourQuery:
    require_plain(rules, "best_tour")
    budget = amount(sys.float_info.max if budget == math.inf else as_seconds(budget), "budget")
    data = data_of(graph)
    start = data.nodes.position(source, "The source")
    end = start if target is None else data.nodes.position(target, "The target")
    for edge in np.flatnonzero(data.weights(weight) < 0)[:1].tolist():
        raise InputError(
            f"The {weight!r} of {data.describe_edge(edge)} is negative, "
            "and best_tour takes no negative weight."
        )
    stays = None if stay is None else node_stays(data, stay)
    path = Query(data, start, end, rules, weight, is_path=True)
    return TourQuery(path, budget, node_values(data, value), stays)
