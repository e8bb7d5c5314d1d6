"""The library's messages, for people who see controls and no flags."""

import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager

from rainbowpath.base.errors import InputError, marked
from rainbowpath.base.terms import Term, terms_in, word, worded
from rainbowpath.web.tasks.forms import Task

_MOST_WARNINGS = 20
_WORDS = {
    "source": "start",
    "target": "end",
    "node": "place",
    "node table": "table of places",
    "edge": "leg",
    "period": "year",
    "attribute": "column",
    "color": "name",
    "the color ": "",
    "An r": "A break",
    "r =": "a break of",
    "a larger r": "a longer one",
    "largest r": "longest break",
    "works with": "It would work with",
    "Colors with less keep theirs": "Shorter breaks stay as they are",
    "soften": "Edit a rule and give it a penalty, to come as near to it as can be.",
    "code": "Save its table as CSV.",
    "lost": "No break is kept after it.",
    "at_least": "“At least so often”",
    "tour": "trip",
    "interrupt": "You stopped the search.",
}
_ITEMS = {"year": "crop", "slot": "product", "track": "track"}
_VERBS = {"switch": "tick", "ticks": "tick", "choice": "choose", "list": "choose", "rules": "add"}
# The place on the page for each argument that has no control of its own name.
_PLACES = {"items": "file", "graph": "file", "directed": "direction"}
_PLACES |= dict.fromkeys(["rule", "quota", "quotas", "pins"], "rules")


@contextmanager
def noted_warnings() -> Iterator[list[str]]:
    """With their marks, once the block ends. A worker does one job at a time, so this is safe."""
    notes: list[str] = []
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            yield notes
        finally:
            own = (each.message for each in caught if issubclass(each.category, UserWarning))
            notes += list(dict.fromkeys(map(marked, own)))[:_MOST_WARNINGS]


def for_page(message: str, task: Task, **words: str) -> str:
    """A marked message in the words of a task, and in any further `words`."""
    words = _WORDS | {"sequence": task.solution, "item": _ITEMS.get(task.step, "place")} | words
    for noun in map(word, ("item", "edge", "attribute")):  # The page's nouns start with no vowel.
        message = message.replace(f" an {noun}", f" a {noun}")
    inputs = {each.id: each for each in task.inputs}
    labels = {id: f"“{label}”" for id, label in _labels(task).items()} | {"sheet": "“Sheet”"}

    def front(term: Term) -> str:
        if term.kind == "word":
            return words.get(term.name, term.text)
        id = _place_of(term.name, task)
        if term.kind == "verb":
            verb = _VERBS.get(inputs[id].kind if id in inputs else id, term.text)
            return verb.capitalize() if term.text.istitle() else verb
        if term.kind not in ("argument", "option"):
            return term.text
        flag, _, value = term.flag.partition(" ")
        if id == "rules" and value:
            return f"the rule {value}"
        if id in inputs and (choice := dict(inputs[id].choices).get(value.strip("'") or flag)):
            value = f"“{choice}”"
        label = labels.get(id, term.name.replace("_", " "))
        return f"{value} under {label}" if value else label

    return worded(message, front)


def place_of(error: InputError, task: Task, files: Mapping[str, list[str]]) -> str | None:
    """The control or the slot at which an error is shown. `files` has each slot's name and sheet.

    That is the control that would help, or else the one at fault, or else the slot of the file.
    """
    known = {"rules", *_labels(task)}
    names = [*(term.name for term in terms_in(marked(error), "option")), error.argument or ""]
    ids = (_place_of(name, task) for name in names)
    return next((id for id in ids if id in known), None) or slot_of(error, files)


def slot_of(error: InputError, files: Mapping[str, list[str]]) -> str | None:
    file = (error.file or "").removeprefix("./")
    return next((slot for slot, (name, _) in files.items() if name == file), None)


def _labels(task: Task) -> dict[str, str]:
    return {s.id: s.label for s in task.slots} | {each.id: each.label for each in task.inputs}


def _place_of(argument: str, task: Task) -> str:
    is_slot = any(slot.id == argument for slot in task.slots)
    return argument if is_slot else _PLACES.get(argument, argument.replace("_", "-"))
