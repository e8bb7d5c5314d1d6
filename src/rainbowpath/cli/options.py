"""The groups of flags that several commands share."""

import functools
import inspect
import re
from collections.abc import Callable
from dataclasses import dataclass, is_dataclass
from typing import Annotated, Any

from typer import Argument, Option

from rainbowpath.model.errors import InputError

GraphFile = Annotated[
    str, Argument(metavar="GRAPH", help="A table of edges or a graph file. - is standard input.")
]
ItemsFile = Annotated[
    str, Argument(metavar="ITEMS", help="A table with each item's id in its first column.")
]
Best = Annotated[
    int | None, Option(min=1, metavar="K", help="Show the K best.", rich_help_panel="Output")
]
Json = Annotated[bool, Option("--json", help="Print the result as JSON.", rich_help_panel="Output")]


def _flag(panel: str, metavar: str | None, text: str, *names: str) -> Any:
    return Option(*names, metavar=metavar, help=text, rich_help_panel=panel, show_default=False)


_rules = functools.partial(_flag, "Rules")
_route = functools.partial(_flag, "Route")
_sequence = functools.partial(_flag, "Sequence")
_limits = functools.partial(_flag, "Limits")
_output = functools.partial(_flag, "Output")
_files = functools.partial(_flag, "Files")


@dataclass
class RuleFlags:
    r: Annotated[
        int | None,
        _rules(
            "N",
            "A color waits N steps before it comes back: 2 means one step in three.",
            "-r",
            "--r",
        ),
    ] = None
    color: Annotated[str | None, _rules("COLUMN", "The attribute that -r applies to.")] = None
    rule: Annotated[
        list[str] | None,
        _rules(
            "RULE",
            "One more rule, such as 'crop: break 2', 'crop: break from break_years' or "
            "'family=cereal: at most 2 in 3'. Repeat it for several.",
        ),
    ] = None
    rules: Annotated[str | None, _rules("FILE", "A file with one rule a line.")] = None


@dataclass
class GraphFlags:
    nodes: Annotated[str | None, _files("FILE", "A table of the nodes and their attributes.")] = (
        None
    )
    directed: Annotated[
        bool | None,
        _files(None, "By default a table is directed.", "--directed/--undirected"),
    ] = None
    edge_color: Annotated[
        str | None, _rules("COLUMN", "The attribute of the edges that -r applies to.")
    ] = None


@dataclass
class RouteFlags:
    weight: Annotated[
        str | None, _route("COLUMN", "The edges' attribute to minimize. By default each counts 1.")
    ] = None
    max_length: Annotated[int | None, _route("N", "At most N edges.")] = None
    length: Annotated[int | None, _route("N", "Exactly N edges.")] = None
    max_detour: Annotated[int | None, _route("N", "At most N edges more than the fewest.")] = None
    method: Annotated[
        str,
        _route("NAME", "auto (the default), search, cp-sat, representative, detour or matching."),
    ] = "auto"


@dataclass
class SequenceFlags:
    transitions: Annotated[
        str | None,
        _sequence(
            "FILE", "A list (previous, next, number) or a matrix. Other pairs are forbidden."
        ),
    ] = None
    cyclic: Annotated[bool, _sequence(None, "The sequence repeats for ever.", "--cyclic")] = False
    history: Annotated[
        list[str] | None,
        _sequence("ITEMS", "The items just before the start, oldest first, as in 'pea,wheat'."),
    ] = None


@dataclass
class LimitFlags:
    time_limit: Annotated[
        float | None, _limits("SECONDS", "Then give the best so far, with a bound.")
    ] = None
    memory_limit: Annotated[
        str | None, _limits("SIZE", "Bytes, or such as 500M or 2G. By default 60% of what is free.")
    ] = None
    threads: Annotated[int | None, _limits("N", "By default one a core.")] = None
    progress: Annotated[
        bool | None, _limits(None, "By default on a terminal.", "--progress/--no-progress")
    ] = None

    def arguments(self) -> dict[str, Any]:
        memory = None if self.memory_limit is None else _bytes(self.memory_limit)
        return {"time_limit": self.time_limit, "memory_limit": memory, "threads": self.threads}


@dataclass
class OutputFlags:
    json: Json = False
    output: Annotated[
        str | None, _output("FILE", "Also write it to a .csv or .json file.", "--output", "-o")
    ] = None
    plot: Annotated[str | None, _output("FILE", "Draw it in a .png, .svg or .pdf file.")] = None


@dataclass
class TableFlags:
    encoding: Annotated[str | None, _files("NAME", "Such as cp1252, if it is not UTF-8.")] = None
    delimiter: Annotated[str | None, _files("CHAR", "What stands between cells.")] = None
    decimal: Annotated[str | None, _files("CHAR", "The decimal mark: . or ,")] = None
    sheet: Annotated[str | None, _files("NAME", "The sheet of the first workbook.")] = None
    color_separator: Annotated[
        str | None, _files("CHAR", "What stands between colors in one cell. By default |.")
    ] = None


def with_groups(command: Callable[..., None]) -> Callable[..., None]:
    """Show Typer the fields of each dataclass parameter as flags of their own."""
    parameters: list[inspect.Parameter] = []
    groups: dict[str, Any] = {}
    for name, parameter in inspect.signature(command).parameters.items():
        if is_dataclass(parameter.annotation):
            groups[name] = parameter.annotation
            parameters += inspect.signature(groups[name]).parameters.values()
        else:
            parameters.append(parameter)

    def flat(**flags: Any) -> None:
        for name, group in groups.items():
            flags[name] = group(*map(flags.pop, group.__dataclass_fields__))
        command(**flags)

    keywords = [parameter.replace(kind=parameter.KEYWORD_ONLY) for parameter in parameters]
    vars(flat)["__signature__"] = inspect.Signature(keywords)
    flat.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    flat.__doc__ = command.__doc__
    return flat


def _bytes(text: str) -> int:
    size = re.fullmatch(
        r"([0-9]{1,20}(?:\.[0-9]+)?(?:e[0-9]{1,2})?) ?([kmgt]?)(?:i?b)?", text.lower()
    )
    if size is None:
        raise InputError(f"--memory-limit must be bytes, or such as 500M or 2G, not {text!r}.")
    return int(float(size[1]) * 1024 ** " kmgt".index(size[2] or " "))
