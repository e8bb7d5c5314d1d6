"""From a command's words to a call of the library. Both fronts solve through this, so they agree.

Each module has `configure(parser)`, which declares the flags. Those that solve also have
`prepare(flags)`, which reads the files and returns a solver with its arguments.
Nothing here prints.
"""

from argparse import Namespace
from importlib import import_module
from types import ModuleType
from typing import TYPE_CHECKING, Any

from rainbowpath.commands.options import Parser

if TYPE_CHECKING:
    from rainbowpath.engines.calls import Call
    from rainbowpath.runtime.limits import ProgressArgument

COUNTING = "path", "walk", "disjoint", "tree"
"""The commands that count the edges unless they are given a weight."""

_MODULES = {
    **dict.fromkeys(["path", "walk"], "route"),
    **dict.fromkeys(["disjoint", "tree", "separate"], "networks"),
    **dict.fromkeys(["check", "check-plan", "verify"], "checks"),
}


def configure(parser: Parser) -> None:
    _module(parser.get_default("command")).configure(parser)


def call_of(flags: Namespace, progress: "ProgressArgument") -> "Call[Any, Any]":
    """Read the files. The time limit starts after that, as it does with a call of the library."""
    from rainbowpath.engines.calls import Call

    solver, read = _module(flags.command).prepare(flags)
    if flags.command in COUNTING and not flags.weight:
        read["weight"] = None  # An empty one says that the edges are counted on purpose.
    return Call(solver, **flags.passed | read, progress=progress)


def _module(command: str) -> ModuleType:
    """Only the command that is asked for is loaded."""
    return import_module(f"rainbowpath.commands.{_MODULES.get(command, command)}")
