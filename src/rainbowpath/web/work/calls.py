"""The call that a command's words mean."""

from typing import Any

from rainbowpath import commands
from rainbowpath.commands.options import Parser
from rainbowpath.engines.calls import Call
from rainbowpath.runtime.limits import ProgressArgument


def call_of(words: list[str], progress: ProgressArgument = None) -> Call[Any, Any]:
    """It reads the files from the working folder."""
    parser = Parser.of(words[0])
    commands.configure(parser)
    return commands.call_of(parser.flags_from(words[1:]), progress)
