"""The command line. Results go to standard output, and all else to standard error."""

import gc
import os
import sys
import warnings
from importlib import import_module
from typing import Annotated, Any

import typer

from rainbowpath import __version__
from rainbowpath.cli.terminal import tell
from rainbowpath.model.errors import InputError

# Each command, with its module. Only the one that is asked for is loaded, to start quickly.
_COMMANDS = {
    "path": "route",
    "walk": "route",
    "check": "check",
    "plan": "plan",
    "arrange": "arrange",
    "batch": "batch",
    "generate": "generate",
}


def main() -> None:
    # NumPy's linear algebra starts a thread for each core, and is not used.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # A short run makes many objects and no garbage to speak of.
    gc.set_threshold(200_000)
    sys.exit(run(sys.argv[1:]))


def run(arguments: list[str]) -> int:
    """Run one command, and return its exit code."""
    try:
        with warnings.catch_warnings():
            warnings.showwarning = _warner()
            _app(arguments)(arguments, prog_name="rainbowpath")
    except SystemExit as ending:
        return int(ending.code or 0)
    except (InputError, ConnectionError) as error:
        tell(f"Error: {error}")
        return 2
    except MemoryError:
        tell("Error: the machine ran out of memory.")
        return 3
    except KeyboardInterrupt:
        return 130
    return 0


def _app(arguments: list[str]) -> typer.Typer:
    app = typer.Typer(
        add_completion=False,
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["--help", "-h"]},
    )
    app.callback()(_top)
    wanted = arguments[:1] if arguments and arguments[0] in _COMMANDS else _COMMANDS
    for name in wanted:
        module = import_module(f"rainbowpath.cli.{_COMMANDS[name]}")
        if hasattr(module, "app"):
            app.add_typer(module.app, name=name)
        else:
            app.command(name)(getattr(module, name))
    return app


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"rainbowpath {__version__}")
        raise typer.Exit


def _top(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Find the best route or sequence in which no color comes back too soon, with proof.

    Example: rainbowpath path roads.csv Harbor Summit --nodes places.csv --color activity -r 2

    Exit codes: 0 with a solution, 1 if there is none, 2 for bad input, and 3 if a limit stopped
    the search before either was known.
    """


def _warner() -> Any:
    told = set()

    def show(message: object, *_: object) -> None:
        if str(message) not in told:
            told.add(str(message))
            tell(f"Warning: {message}")

    return show
