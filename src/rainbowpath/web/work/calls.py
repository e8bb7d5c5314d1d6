"""The call that a form means."""

from typing import Any

from rainbowpath import commands
from rainbowpath.commands.options import Parser
from rainbowpath.engines.calls import Call
from rainbowpath.runtime.limits import ProgressArgument
from rainbowpath.web.entries import Entries
from rainbowpath.web.words import command_words


def call_of(entries: Entries, progress: ProgressArgument = None) -> Call[Any, Any]:
    """It reads the files from the working folder."""
    command, *words = command_words(entries)
    parser = Parser.of(command)
    commands.configure(parser)
    flags = parser.flags_from(words)
    flags.texts_name_files = False  # The page reads only what was uploaded.
    return commands.call_of(flags, progress)
