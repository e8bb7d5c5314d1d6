"""A form within a rules file. It stands in comments, so the command reads the file as ever."""

import json
import re
from contextlib import suppress

from rainbowpath.web.tasks.forms import Task

Saved = dict[str, dict[str, list[str]]]
"""Under `choice` the texts of each input, and under `sheet` the sheet of each slot."""

_KINDS = ("choice", "sheet")
_LINE = re.compile(rf"(?m)^# page (\w+) ({'|'.join(_KINDS)}) ([\w-]+): (\[.*\])\s*$")


def form_lines(task: Task, saved: Saved) -> list[str]:
    return [
        f"# page {task.id} {kind} {id}: {json.dumps(texts, ensure_ascii=False)}"
        for kind in _KINDS
        for id, texts in saved[kind].items()
        if id in _ids(task, kind)
    ]


def form_in(text: str, task: Task) -> Saved:
    """Another task's lines are comments like any other, and so is a line that was damaged."""
    saved: Saved = {kind: {} for kind in _KINDS}
    for own, kind, id, written in _LINE.findall(text):
        with suppress(ValueError, RecursionError):
            texts = json.loads(written)
            are_texts = all(isinstance(each, str) and "\0" not in each for each in texts)
            if own == task.id and id in _ids(task, kind) and are_texts:
                saved[kind][id] = texts
    return saved


def _ids(task: Task, kind: str) -> set[str]:
    return {each.id for each in (task.inputs if kind == "choice" else task.slots)}
