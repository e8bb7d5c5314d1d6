"""A verdict in words: what is proven, or what fails."""

from collections.abc import Hashable, Iterator, Sequence

from rainbowpath.base.words import counted
from rainbowpath.model.graph import GraphData
from rainbowpath.model.query import Query
from rainbowpath.model.rule import Rule
from rainbowpath.results.status import Status
from rainbowpath.results.verdict import Verdict
from rainbowpath.tables.cells import colors_of


def refused(fault: str) -> Verdict:
    return Verdict(f"Not proven. {fault}")


def proven(query: Query, cost: int | None, route: Sequence[int]) -> Verdict:
    """Names are quoted, so that none can pass for a part of the sentence."""
    graph = query.graph
    edges = counted(len(graph.tails), "directed edge" if graph.directed else "undirected edge")
    rules = "; ".join(map(_rule_words, query.rules))
    setting = f"Rules: {rules or 'none'}.\nGraph: {counted(len(graph.nodes), 'node')}, {edges}."
    setting += "".join(f"\n{note}" for rule in query.rules for note in _mistyped(graph, rule))
    if cost is None:
        return Verdict(f"Proven: there is no {_route_words(query)}.\n{setting}", Status.INFEASIBLE)
    unit = "with 1 for each edge" if query.weight is None else f"by {query.weight!r}"
    claim = f"Proven: the cheapest {_route_words(query)} costs {cost:,} {unit}."
    nodes = [graph.nodes.ids[node] for node in route]
    return Verdict(f"{claim}\n{setting}", Status.OPTIMAL, cost, nodes)


def _route_words(query: Query) -> str:
    def names(nodes: Sequence[int]) -> str:
        return ", ".join(repr(query.graph.nodes.ids[node]) for node in nodes)

    words = ["path" if query.is_path else "walk"]
    words += [f"from {names([query.source])} to {names([query.target])}"]
    words += [f"via {names(query.via)}"] if query.via else []
    words += [f"that avoids {names(sorted(query.avoid))}"] if query.avoid else []
    limits = (
        ("with at most {}", query.max_length),
        ("with exactly {}", query.length),
        ("with at most {} more than the fewest", query.max_detour),
    )
    words += [text.format(counted(most, "edge")) for text, most in limits if most is not None]
    return " ".join(words)


def _mistyped(graph: GraphData, rule: Rule) -> Iterator[str]:
    """A rule on the color 7 says nothing of '7', which a reader would hardly notice."""
    named = dict.fromkeys(rule.r if isinstance(rule.r, dict) else ())
    named |= dict.fromkeys(colors_of(list(rule.history)))
    cells = graph.table_of(rule).column(rule.color) if named else ()
    carried = dict.fromkeys(colors_of(list(cells)))
    unnamed = {str(color): color for color in carried if color not in named}
    for color in named:
        if str(color) in unnamed and color not in carried:
            yield f"A rule names the color {color!r}, and not the graph's {unnamed[str(color)]!r}."


def _rule_words(rule: Rule) -> str:
    def limit(who: str, r: int) -> str:
        return f"{who} at most {rule.at_most} in any {r + 1}"

    def entry(colors: Sequence[Hashable]) -> str:
        return repr(colors[0] if len(colors) == 1 else list(colors))

    if isinstance(rule.r, dict):
        limits = ", ".join(limit(repr(color), r) for color, r in rule.r.items()) or "free"
    else:
        limits = limit("each", rule.r)
    past = ", ".join(entry(colors_of(value)) for value in rule.history)
    return f"{rule.color!r} of the {rule.on}, {limits}{past and f', after {past}'}"
