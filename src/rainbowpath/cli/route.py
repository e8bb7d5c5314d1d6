"""`rainbowpath path` and `rainbowpath walk`."""

from collections.abc import Callable
from itertools import islice
from typing import Annotated

from typer import Argument

from rainbowpath.cli import options
from rainbowpath.cli.inputs import graph_and_rules
from rainbowpath.cli.report import check_outputs, limits_to_explain, report, result_of
from rainbowpath.cli.terminal import search_progress
from rainbowpath.model.results import Plan, Route, Status
from rainbowpath.routes import all_routes, read_query
from rainbowpath.solvers.routing import best_route


def _command(is_path: bool, description: str) -> Callable[..., None]:
    def command(
        file: options.GraphFile,
        source: Annotated[str, Argument(metavar="SOURCE", help="The node to start at.")],
        target: Annotated[str, Argument(metavar="TARGET", help="The node to end at.")],
        rule_flags: options.RuleFlags,
        route_flags: options.RouteFlags,
        graph_flags: options.GraphFlags,
        table_flags: options.TableFlags,
        limit_flags: options.LimitFlags,
        output_flags: options.OutputFlags,
        best: options.Best = None,
    ) -> None:
        check_outputs(output_flags)
        arguments = vars(route_flags) | limit_flags.arguments()
        graph, rules = graph_and_rules(file, graph_flags, rule_flags, table_flags)
        routes: list[Route | Plan] = []
        with search_progress(limit_flags.progress) as progress:
            query, method, limits = read_query(
                graph, source, target, is_path=is_path, progress=progress, **rules, **arguments
            )
            try:
                if best is None:
                    routes.append(best_route(query, method, limits))
                else:
                    routes.extend(islice(all_routes(query, method, limits), best))
            except KeyboardInterrupt as interrupt:
                routes.append(result_of(interrupt))

        def reason() -> object:
            from rainbowpath.explaining import why_no_route

            return why_no_route(query, limits_to_explain(limits))

        routes = routes or [Route(Status.INFEASIBLE)]
        report(routes, output_flags, reason, ranked=best is not None, graph=graph)

    command.__doc__ = description
    return options.with_groups(command)


path = _command(
    True,
    """Find the cheapest route that repeats no node.

    Example: rainbowpath path roads.csv Harbor Summit --nodes places.csv --color activity -r 2
    """,
)
walk = _command(
    False,
    """Find the cheapest route, which may repeat nodes and edges.

    Example: rainbowpath walk flights.csv KEF NAN --edge-color airline -r 1 --weight km
    """,
)
