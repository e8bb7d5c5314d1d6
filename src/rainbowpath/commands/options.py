"""The parser, and the groups of flags that several commands share."""

import argparse
import re
from argparse import Namespace
from collections.abc import Callable
from itertools import pairwise
from typing import Any, NoReturn

from rainbowpath.base.errors import InputError
from rainbowpath.base.terms import argument
from rainbowpath.base.words import suggestion

_SEVERAL_RULES = (
    "For several rules, repeat --rule, as in --rule 'artist: break 3' --rule 'album: break 5'."
)
_AXES = ("lat", "lon", "x", "y")


class Parser(argparse.ArgumentParser):
    def __init__(self, prog: str, **settings: Any) -> None:
        # An abbreviation would stop working when a later release adds a flag.
        style = argparse.RawDescriptionHelpFormatter
        super().__init__(prog, allow_abbrev=False, formatter_class=style, **settings)
        self._sections: dict[str, Any] = {}
        self._passed: list[str] = []

    @classmethod
    def of(cls, command: str) -> "Parser":
        parser = cls(f"rainbowpath {command}")
        parser.set_defaults(command=command)
        return parser

    def describe(self, usage: str, text: str, example: str) -> None:
        self.usage = f"%(prog)s {usage} [options]"
        self.description = f"{text}\n\nExample: {self.prog} {example}"

    def flag(self, section: str, names: str, value: str | None, text: str, **more: Any) -> str:
        """Add a flag that takes a `value`, or with None a switch. Returns its name in `flags`."""
        if section not in self._sections:
            self._sections[section] = self.add_argument_group(section)
        switch = {"nargs": 0, "const": True, "default": False}
        kind: dict[str, Any] = {"action": _Once} | (switch if value is None else {"metavar": value})
        return str(
            self._sections[section].add_argument(*names.split(), help=text, **kind | more).dest
        )

    def argument(self, section: str, names: str, value: str | None, text: str, **more: Any) -> None:
        """Add a flag that goes to the library as it is, as the argument of the same name."""
        self._passed.append(self.flag(section, names, value, text, **more))

    def positional(self, name: str, text: str, **more: Any) -> None:
        """The same for a word that is known by its position."""
        more.setdefault("metavar", name.upper())
        self.add_argument(name, help=text, **more)
        self._passed.append(name)

    def takes(self, flag: str) -> bool:
        return flag in self._option_string_actions

    def flags_from(self, arguments: list[str]) -> Namespace:
        if self._subparsers is not None:
            return self.parse_args(arguments)
        # Only intermixed parsing lets a list of nodes follow a flag, and it mistakes `--`. So what
        # follows that is hidden behind a character that no argument can hold.
        cut = arguments.index("--") if "--" in arguments else len(arguments)
        hidden = [
            *_with_dashed_values(arguments[:cut]),
            *(f"\0{text}" for text in arguments[cut + 1 :]),
        ]
        flags, unknown = self.parse_known_intermixed_args(hidden)
        flags = Namespace(**{name: _unhidden(value) for name, value in vars(flags).items()})
        if input_files(flags).count("-") > 1:
            raise InputError("Only one file can come from standard input.")
        if unknown := _unhidden(unknown):
            near = suggestion(unknown[0], self._option_string_actions)
            raise InputError(f"{self.prog} does not take {unknown[0]!r}.{near}")
        flags.passed = _pick(flags, *self._passed)
        return flags

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}. See '{self.prog} --help'.")


def _with_dashed_values(arguments: list[str]) -> list[str]:
    """A history may begin with `-`, and a pin with -1. argparse would take either for a flag."""
    return [
        f"\0{text}" if flag in ("--history", "--pins") and re.match("-[^-]", text) else text
        for flag, text in pairwise(["", *arguments])
    ]


def _unhidden(value: Any) -> Any:
    if isinstance(value, list):
        return list(map(_unhidden, value))
    return value.removeprefix("\0") if isinstance(value, str) else value


class _Once(argparse.Action):
    """A second value must not quietly replace the first. A second `--color` looks like a rule."""

    def __init__(self, *names: Any, type: Callable[[str], Any] = str, **more: Any) -> None:
        """argparse would turn a failed conversion into a message that names no argument."""
        super().__init__(*names, **more)
        self._convert = type

    def __call__(self, _: Any, flags: Namespace, value: Any, name: str | None = None) -> None:
        try:
            value = self.const if self.nargs == 0 else self._convert(value)
        except ValueError:
            cause = f"For {argument(self.dest)}, {value!r} is not {_EXPECTED[self._convert]}."
            raise InputError(cause) from None
        earlier_name, earlier = vars(flags).setdefault("given", {}).get(self.dest, (name, value))
        differs = earlier is not value and earlier != value  # A NaN differs from itself.
        if differs and earlier_name != name and self.nargs == 0:
            raise InputError(f"{earlier_name} and {name} exclude each other.")
        if differs:
            advice = (
                _SEVERAL_RULES if self.dest in ("r", "color", "edge_color") else "Give it once."
            )
            raise InputError(f"{name} is given twice.", remedy=advice)
        flags.given[self.dest] = name, value
        setattr(flags, self.dest, value)


def input_files(flags: Namespace) -> list[str]:
    names = "file", "nodes", "queries", "route", "sequence", "fields", "values"
    lists = (getattr(flags, name, ()) for name in ("transitions", "pins", "quotas", "rules"))
    paths = [getattr(flags, name, None) for name in names] + [p for each in lists for p in each]
    return [path for path in paths if path is not None]


def add_graph(parser: Parser, *, rules: bool = True) -> None:
    parser.add_argument(
        "file", metavar="GRAPH", help="a table of edges or of places, or a graph file"
    )
    parser.set_defaults(rules=[])
    if rules:
        add_rules(parser)
        parser.argument(
            "rules", "--edge-color", "COLUMN", "the edges' attribute that -r applies to"
        )
    parser.flag("files", "--nodes", "FILE", "a table of the nodes and their attributes")
    parser.flag("files", "--partial-nodes", None, "that table may lack some of the nodes")
    parser.flag(
        "files", "--source-column", "COLUMN", "where edges start, if not 'source' or the like"
    )
    parser.flag("files", "--target-column", "COLUMN", "where they end")
    one_way = {"dest": "directed", "default": None}
    parser.flag("files", "--directed", None, "the default for a table of edges", **one_way)
    both_ways = one_way | {"const": False}
    parser.flag("files", "--undirected", None, "edges may be taken both ways", **both_ways)
    add_tables(parser)
    text = "the distance covered in an hour, which gives the edges 'minutes' beside 'distance'"
    parser.flag("places", "--speed", "N", text, type=_speed)
    for axis in _AXES:
        text = f"the nodes' {axis}, if it has no usual name"
        parser.flag("places", f"--{axis}-column", "COLUMN", text)


def add_ends(parser: Parser, **target: Any) -> None:
    parser.positional("source", "the node to start at")
    parser.positional("target", "the node to end at", **target)


def add_limits(parser: Parser) -> None:
    text = "then give the best so far, with a bound"
    parser.argument("limits", "--time-limit", "SECONDS", text, type=float)
    text = "bytes, or such as 500M or 2G; by default 60%% of what is free"
    parser.argument("limits", "--memory-limit", "SIZE", text, type=_bytes)
    parser.argument("limits", "--threads", "N", "by default one a core", type=int)
    parser.flag("limits", "--progress", None, "the default on a terminal", default=None)
    quiet = {"dest": "progress", "const": False, "default": None}
    parser.flag("limits", "--no-progress", None, "show no progress", **quiet)


def add_json(parser: Parser) -> None:
    parser.flag("output", "--json", None, "print JSON")


def add_output(parser: Parser, *, ranked: bool, playlists: bool = True) -> None:
    add_json(parser)
    parser.flag("output", "--dry-run", None, "say how the problem is understood, and solve nothing")
    kinds = ".csv, .json or .m3u" if playlists and parser.takes("--cyclic") else ".csv or .json"
    parser.flag("output", "-o --output", "FILE", f"also write a {kinds} file")
    parser.flag("output", "--plot", "FILE", "also draw a .png, .svg or .pdf file")
    parser.set_defaults(best=None)
    if ranked:
        parser.flag("output", "--best", "K", "show the K best", type=_count)


def add_rules(parser: Parser) -> None:
    text = "a color waits N steps before it comes back: 2 means one step in three"
    parser.argument("rules", "-r --r", "N", text, type=int)
    parser.argument("rules", "--color", "COLUMN", "the attribute that -r applies to")
    text = (
        "one more rule, such as 'crop: break 2', 'crop: break from break_years' or "
        "'family=cereal: at most 2 in 3'; repeat it for several"
    )
    parser.flag("rules", "--rule", "RULE", text, action="append", default=[])
    parser.flag(
        "rules", "--rules", "FILE", "a file with one rule a line", action="append", default=[]
    )


def add_tables(parser: Parser) -> None:
    parser.flag(
        "files", "--id", "COLUMN", "the ids of nodes or items; by default 'id', or the first"
    )
    parser.flag("files", "--encoding", "NAME", "such as cp1252, for files that are not UTF-8")
    parser.flag("files", "--delimiter", "CHAR", "what stands between cells")
    parser.flag("files", "--decimal", "CHAR", "the decimal mark: . or ,")
    parser.flag("files", "--sheet", "NAME", "the sheet of the first workbook")
    text = "between colors in a cell; by default |; repeat it for several"
    parser.flag("files", "--color-separator", "TEXT", text, action="append")


def table_arguments(flags: Namespace) -> dict[str, Any]:
    return _pick(flags, "encoding", "delimiter", "decimal", "sheet", "color_separator")


def graph_arguments(flags: Namespace) -> dict[str, Any]:
    own = _pick(flags, "nodes", "directed", "source_column", "target_column", "id", "partial_nodes")
    places = _pick(flags, "speed", *(f"{axis}_column" for axis in _AXES))
    return own | places | table_arguments(flags)


def _pick(flags: Namespace, *names: str) -> dict[str, Any]:
    return {name: getattr(flags, name) for name in names}


def any_number(text: str) -> int | float:
    """A whole number stays one."""
    return int(text) if re.fullmatch(r"\s*[+-]?[0-9]{1,400}\s*", text) else float(text)


def _speed(text: str) -> float:
    """In km an hour, if it says so or is in mph."""
    number, unit = re.fullmatch(r"(?is)(.*?) ?(km/h|kmh|kph|mph|)", text).groups()  # type: ignore[union-attr]
    return float(number) * (1.609344 if unit.lower() == "mph" else 1)


def _bytes(text: str) -> int:
    size = re.fullmatch(r"(\d{1,20}(?:\.\d+)?(?:e\d{1,2})?) ?([kmgt]?)(?:i?b)?", text.lower())
    if size is None:
        raise ValueError
    return int(float(size[1]) * 1024 ** " kmgt".index(size[2] or " "))


def _count(text: str) -> int:
    if not re.fullmatch("0*[1-9][0-9]{0,8}", text):
        raise ValueError
    return int(text)


_EXPECTED: dict[Callable[[str], Any], str] = {
    int: "a whole number",
    float: "a number",
    any_number: "a number",
    _bytes: "a number of bytes, or such as 500M or 2G",
    _count: "a whole number from 1 to 999999999",
}
