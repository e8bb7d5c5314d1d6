"""`rainbowpath plan`, `arrange` and `tour`, whose flags and calls are in `commands/`."""

from argparse import Namespace
from importlib import import_module
from types import ModuleType

from rainbowpath.cli.report import check_outputs, report
from rainbowpath.cli.terminal import search_progress
from rainbowpath.commands.options import Parser


def configure(parser: Parser) -> None:
    _module(parser.get_default("command")).configure(parser)


def run(flags: Namespace) -> int:
    check_outputs(flags)
    return solve(flags)


def solve(flags: Namespace) -> int:
    with search_progress(flags.progress) as progress:
        call = _module(flags.command).prepare(flags, progress)
        results = call.results()
    return report(results, flags, lambda: call.reason(results[0]), call.graph)


def _module(command: str) -> ModuleType:
    return import_module(f"rainbowpath.commands.{command}")
