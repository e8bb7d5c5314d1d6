"""The library's messages, for people who see inputs and no flags."""

import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager

from rainbowpath.engines.sequence_causes import SOFTEN
from rainbowpath.web.tasks.forms import Task

_MOST_WARNINGS = 20
# What is in quotation marks is the users' own, and stays as it is.
_QUOTED = r"""(?<!\w)'[^']*'(?!\w)|"[^"]*\""""
_FLAG = r"(?<![\w-])--([a-z][a-z-]*[a-z])"
_PHRASES = {
    "The source": "The start",
    "The target": "The end",
    "known node": "known place",
    "no attribute": "no column",
    "largest r that works": "longest break that works",
    "Colors with less keep theirs": "Shorter breaks stay as they are",
    SOFTEN: "Edit a rule and give it a penalty, to come as near to it as can be.",
    "largest whole r that works": "longest break that works",
    "counts as one color": "counts as one name",
    "count as two colors": "count as two names",
    "names the color": "names",
    "The colors": "The names",
    " (unlisted=0)": "",
    "It works with r =": "It works with a break of",
    "a larger r.": "a longer one.",
    "An r of": "A break of",
    "the node table": "the table of places",
    "some nodes": "some places",
    "a node table": "a table of places",
    "give --partial-nodes": "tick --partial-nodes",
    "give its --encoding": "choose its --encoding",
    "give the --delimiter": "choose the --delimiter",
    "Give the decimal mark with --decimal '.' or --decimal ','": "Choose its --decimal",
    "give --color-separator ''": "write them without brackets, as in 0-10",
    "give --undirected": "choose “Both ways” under --direction",
    "give neither --directed nor --undirected": "leave --direction as in the file",
    "Give --history": "Under --history, tick",
    "give one such as --quota": "add a rule such as",
    "give --rule": "add the rule",
    "Give a table of pins with --pins": "Click a crop in the plan, or put a table into --pins",
}
_PROGRAMMING = r"(?:Load it (?:with|in) (?:pandas|SciPy|Python)|Save it with scipy)[^\n]*"
_OPENINGS = {
    "The source": "source",
    "The target": "target",
    "In the history": "history",
    "In the rule": "rules",
    "In the quota": "rules",
    "The rule ": "rules",
    "The pin ": "rules",
    "Among the pins": "rules",
    "the pins among the rules": "rules",
}


@contextmanager
def noted_warnings() -> Iterator[list[str]]:
    """The list is filled when the block ends. A worker does one job at a time, so this is safe."""
    notes: list[str] = []
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            yield notes
        finally:
            texts = (str(each.message) for each in caught if issubclass(each.category, UserWarning))
            notes += list(dict.fromkeys(texts))[:_MOST_WARNINGS]


def plain(message: str, task: Task) -> str:
    """With the labels of the inputs in place of their flags."""
    labels = {f"--{each.id}": f"“{each.label}”" for each in task.inputs}
    labels |= {slot.flag: f"“{slot.label}”" for slot in task.slots}
    labels |= {"--rule": "the rule", "--quota": "the rule", "--sheet": "“Sheet”"}
    if (flag := _opening_flag(message)) in labels and " must " in message:
        message = f"{flag} {message.partition(' ')[2]}"
    message = re.sub(_PROGRAMMING, "Save its table as CSV.", message)
    message = re.sub(r"^argument --\S+: | See '.* --help'\.$", "", message)
    message = re.sub(r"The largest r that works is \d+: ", "It would work with ", message)
    message = re.sub(r"^invalid int value: (.*)\.$", r"\1 is not a whole number.", message)
    message = re.sub(r"^invalid float value: (.*)\.$", r"\1 is not a number.", message)
    message = _replaced(message, "|".join(map(re.escape, _PHRASES)), _PHRASES)
    return _replaced(message, _FLAG, labels)


def _replaced(message: str, pattern: str, words: dict[str, str]) -> str:
    return re.sub(f"{_QUOTED}|{pattern}", lambda found: words.get(found[0], found[0]), message)


def _opening_flag(message: str) -> str:
    """The library begins a message with the name of the argument that is wrong."""
    return "--" + message.partition(" ")[0].replace("_", "-")


def cause_of(message: str, task: Task, given: dict[str, object]) -> str | None:
    """The input or slot that an error is about. `given` has what the command got, by id."""
    for opening, id in _OPENINGS.items():
        if message.startswith(opening):
            return id
    inputs = [each.id for each in task.inputs]
    named = [*re.findall(_FLAG, message), _opening_flag(message)[2:]]
    if flag := next((name for name in named if name in inputs), None):
        return flag
    cause, quoted = message.partition(" Those that exist")[0], []
    for id in inputs:
        texts = given.get(id)
        for text in texts if isinstance(texts, list) else [texts]:
            if isinstance(text, str) and text and repr(text) in cause:
                quoted.append((cause.index(repr(text)), id))
    if quoted:
        return min(quoted)[1]
    files = {slot.id: given.get(slot.id) for slot in task.slots}
    return file_named_in(message, {slot: path for slot, path in files.items() if path})


def file_named_in(message: str, paths: dict[str, object]) -> str | None:
    """The slot whose file the message names first."""
    found = []
    for slot, path in paths.items():
        text = str(path[0] if isinstance(path, list) else path)
        book, _, sheet = text.rpartition("#")
        for name in (text, f"{book}, sheet {sheet!r}"):
            if name in message:
                found.append((message.index(name), -len(name), slot))
    return min(found)[2] if found else None
