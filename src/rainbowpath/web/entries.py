"""What a user has entered in a form, checked as far as safety needs it."""

import re
from typing import Any, NamedTuple

from rainbowpath.web.allowances import Refusal
from rainbowpath.web.folders import Folder
from rainbowpath.web.tasks import task_named


class Entries(NamedTuple):
    task: str
    files: dict[str, list[str]]
    """By slot, the name of an upload, and its sheet or ''."""
    values: dict[str, list[str]]
    """By input. Those that are empty or do not apply are left out."""
    rules: list[str]
    draft: dict[str, str]
    """The inputs of a rule that is being built."""

    def value(self, input: str) -> str | None:
        return self.values[input][0] if input in self.values else None

    def path(self, slot: str) -> str:
        """As a command names it. With a dash in front, it would be a flag or standard input."""
        name, sheet = self.files[slot]
        return "./" * name.startswith("-") + name + (f"#{sheet}" if sheet else "")


def read_entries(message: dict[str, Any], folder: Folder) -> Entries:
    files = {}
    for slot, file in _object(message.get("files")).items():
        name = folder.file(_object(file).get("name")).name
        (sheet,) = texts_in([file.get("sheet") or ""])
        if re.search(r"[/\\]", sheet):
            raise Refusal("A sheet's name cannot hold a slash.", at=slot)
        files[slot] = [name, sheet]
    values = texts_by_key(message.get("values"))
    draft = _object(message.get("draft"))
    return Entries(
        task_named(message.get("task")).id,
        files,
        {key: texts for key, texts in values.items() if any(texts)},
        texts_in(message.get("rules", [])),
        dict(zip(draft, texts_in(list(draft.values())), strict=True)),
    )


def texts_in(value: object) -> list[str]:
    if not isinstance(value, list) or not all(isinstance(v, str) and "\0" not in v for v in value):
        raise Refusal("The request holds something other than text.")
    return value


def texts_by_key(value: object) -> dict[str, list[str]]:
    return {key: texts_in(texts) for key, texts in _object(value).items()}


def _object(value: object) -> dict[str, Any]:
    if not isinstance(value, dict | None):
        raise Refusal("The request is not what the page sends.")
    return value or {}
