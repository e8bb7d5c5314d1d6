"""`rainbowpath serve`."""

from argparse import Namespace
from importlib.util import find_spec

from rainbowpath.base.arguments import whole_number
from rainbowpath.base.errors import InputError
from rainbowpath.base.words import missing_extra
from rainbowpath.cli.terminal import say, tell
from rainbowpath.commands.options import Parser

_PORT = 8642
_LIBRARIES = ("Starlette", "uvicorn", "Matplotlib")


def configure(parser: Parser) -> None:
    parser.usage = "%(prog)s [options]"
    parser.description = "Open a page in the browser, which only this computer can reach."
    text = f"by default {_PORT}; 0 takes a free one"
    parser.flag("page", "--port", "N", text, type=int, default=_PORT)
    parser.flag("page", "--no-browser", None, "only print the address")
    parser.set_defaults(rules=[])


def run(flags: Namespace) -> int:
    port = whole_number(flags.port, "--port", most=65535)
    for library in _LIBRARIES:
        if find_spec(library.lower()) is None:
            raise InputError(missing_extra("The page", library, "web"))
    from rainbowpath.web.server import serve

    serve(port, _announce, open_browser=not flags.no_browser)
    return 0


def _announce(address: str) -> None:
    say(f"The page is at {address}")
    tell("Leave this window open while you use it. Ctrl-C ends it, and deletes all uploads.")
