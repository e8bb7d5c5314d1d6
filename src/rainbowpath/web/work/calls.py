"""The call that a form means."""

import os
from typing import Any

from rainbowpath import commands
from rainbowpath.commands.options import Parser
from rainbowpath.engines.calls import Call
from rainbowpath.formats.tables import TableOptions, split_sheet
from rainbowpath.runtime.limits import ProgressArgument
from rainbowpath.web.entries import Entries
from rainbowpath.web.words import command_words
from rainbowpath.web.work.reading import Reading


def call_of(entries: Entries, progress: ProgressArgument = None) -> Call[Any, Any]:
    """It reads the files from the working folder."""
    command, *words = command_words(_without_paths(entries))
    parser = Parser.of(command)
    commands.configure(parser)
    return commands.call_of(parser.flags_from(words), progress)


def _without_paths(entries: Entries) -> Entries:
    """The command takes a history that names a file as that file, but the page reads only uploads.

    With a space in front, the text is the same name and no such path.
    """

    def is_path(text: str) -> bool:
        is_file = os.path.isfile(split_sheet(text, TableOptions())[0])
        return is_file and text not in (Reading(entries).ids or ())

    texts = [f" {text}" if is_path(text) else text for text in entries.values.get("history", ())]
    return entries._replace(values=entries.values | {"history": texts}) if texts else entries
