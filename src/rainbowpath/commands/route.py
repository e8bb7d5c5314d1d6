"""`rainbowpath path` and `rainbowpath walk`, as far as they ask for the one best route."""

from argparse import Namespace

from rainbowpath.commands import options
from rainbowpath.commands.call import Call, limits_to_explain
from rainbowpath.commands.inputs import graph_and_rules, waypoint_arguments
from rainbowpath.model.graph import Graph
from rainbowpath.model.query import Query
from rainbowpath.routes.arguments import read_query
from rainbowpath.routes.solving import best_route
from rainbowpath.runtime.limits import Limits, ProgressArgument


def configure(parser: options.Parser) -> None:
    options.add_route(parser)
    options.add_graph(parser)
    parser.add_argument("source")
    parser.add_argument("target")
    options.add_limits(parser)


def prepare(flags: Namespace, progress: ProgressArgument) -> Call:
    graph, query, method, limits = read_route_query(flags, progress)
    return Call(
        limits, lambda: [best_route(query, method, limits)], lambda _: why_not(query, limits), graph
    )


def read_route_query(
    flags: Namespace, progress: ProgressArgument
) -> tuple[Graph, Query | None, str, Limits]:
    graph, rules = graph_and_rules(flags)
    arguments = rules | options.route_arguments(flags) | options.limit_arguments(flags)
    arguments |= waypoint_arguments(flags, graph)
    ends, is_path = (flags.source, flags.target), flags.command == "path"
    return graph, *read_query(graph, *ends, is_path=is_path, progress=progress, **arguments)


def why_not(query: Query | None, limits: Limits) -> object:
    from rainbowpath.routes.explaining import why_no_route

    return query and why_no_route(query, limits_to_explain(limits))
