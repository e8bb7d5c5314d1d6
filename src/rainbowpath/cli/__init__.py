"""The command line. Results go to standard output, and all else to standard error.

It is built on argparse because importing Typer takes longer than reading a graph and solving it.
Each module has `run(flags)`, which returns the exit code. The flags of all problems are declared in
`commands/`, so only a module that solves none has a `configure(parser)` of its own.
"""

import argparse
import gc
import os
import signal
import sys
import warnings
from collections.abc import Callable
from functools import partial
from importlib import import_module

from rainbowpath import __version__, commands
from rainbowpath.base.errors import InputError, InputWarning, message_of
from rainbowpath.base.terms import Term, as_flag
from rainbowpath.base.words import listing, suggestion
from rainbowpath.cli.terminal import replace_closed_streams, tell
from rainbowpath.commands.options import Parser

_COMMANDS = {
    "path": ("solve", "the cheapest route that repeats no node"),
    "walk": ("solve", "the cheapest route, which may repeat nodes"),
    "tour": ("solve", "the most valuable path within a budget"),
    "journey": ("solve", "the earliest route on a timetable"),
    "check": ("checks", "check a route against the rules"),
    "verify": ("checks", "check the certificate of a best route, or of none"),
    "disjoint": ("solve", "the cheapest paths that share no node or edge"),
    "tree": ("solve", "the cheapest tree in which every path obeys the rules"),
    "separate": ("solve", "the cheapest nodes that cut all invalid, or all valid, paths"),
    "plan": ("solve", "the most valuable item for each period"),
    "fields": ("solve", "a plan for each field of a farm, with limits on areas"),
    "arrange": ("solve", "the cheapest order of all items"),
    "check-plan": ("checks", "check a sequence against the rules"),
    "batch": ("batch", "answer a table of queries"),
    "generate": ("generate", "write one of the paper's hard instances"),
    "serve": ("serve", "open a page in the browser"),
}
_ABOUT = """\
Find the best route or sequence in which no color comes back too soon, with proof.

Example: rainbowpath path roads.csv Harbor Summit --nodes places.csv --color activity -r 2"""
_EXIT_CODES = """\
The exit code is 0 with a solution, 1 if there is none, 2 for bad input, and 3 if a limit
stopped the search before either was known."""

_interrupts: list[int] = []


def main() -> None:
    # NumPy's linear algebra starts a thread for each core, and is not used.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # A run makes many objects and little garbage, and the collector would go through them all.
    gc.set_threshold(200_000)
    replace_closed_streams()
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, _interrupt)
    code = run(sys.argv[1:])
    gc.freeze()
    sys.exit(code)


def run(arguments: list[str]) -> int:
    """Run one command, and return its exit code."""
    parser = Parser.of(arguments[0] if arguments else "--help")
    words = partial(message_of, front=partial(_as_flags, parser))
    try:
        with warnings.catch_warnings(action="always", category=InputWarning):
            warnings.showwarning = _warner(words)
            return _dispatch(parser, arguments[1:])
    except SystemExit:  # After the help or the version.
        return 0
    except BaseException as error:  # Python itself would exit with 1, which claims a proof.
        is_interrupt = _interrupts or isinstance(error, KeyboardInterrupt)
        return 130 if is_interrupt else _failure(error, words(error))


def _interrupt(number: int, _: object) -> None:
    """Ctrl-C is noted, because a library that is being imported may turn it into another error."""
    _interrupts.append(number)
    raise KeyboardInterrupt


def _as_flags(parser: Parser, term: Term) -> str:
    """An argument at fault is called by its flag, if this command has one for it."""
    is_flag = term.kind == "argument" and parser.takes(f"--{term.flag}")
    return f"--{term.flag}" if is_flag else as_flag(term)


def _failure(error: BaseException, message: str) -> int:
    if isinstance(error, BrokenPipeError):  # The reader, such as `head`, has seen enough.
        return 141
    if isinstance(error, InputError | OSError):
        tell(f"Error: {message}")
        return 2
    if isinstance(error, MemoryError):
        tell("Error: the machine ran out of memory.")
        return 3
    import traceback

    tell("".join(traceback.format_exception(error)).rstrip())
    tell("Error: rainbowpath failed, which proves nothing. Please report the lines above.")
    return 70


def _dispatch(parser: Parser, arguments: list[str]) -> int:
    name = parser.get_default("command")
    if name.startswith("-"):
        _overview().parse_args([name])
    if name not in _COMMANDS:
        known = suggestion(name, _COMMANDS) or f" The commands are {listing(_COMMANDS)}."
        raise InputError(f"There is no command {name!r}.{known}")
    # Only the command that is asked for is loaded.
    module = import_module(f"rainbowpath.cli.{_COMMANDS[name][0]}")
    getattr(module, "configure", commands.configure)(parser)
    code: int = module.run(parser.flags_from(arguments))
    return code


def _overview() -> argparse.ArgumentParser:
    parser = Parser("rainbowpath", description=_ABOUT, epilog=_EXIT_CODES)
    parser.add_argument("--version", action="version", version=f"rainbowpath {__version__}")
    listed = parser.add_subparsers(title="commands", metavar="COMMAND")
    for name, (_, summary) in _COMMANDS.items():
        listed.add_parser(name, help=summary)
    return parser


def _warner(words: Callable[[object], str]) -> Callable[..., None]:
    told = set()

    def show(warning: object, *_: object) -> None:
        if (message := words(warning)) not in told:
            told.add(message)
            tell(f"Warning: {message}")

    return show
