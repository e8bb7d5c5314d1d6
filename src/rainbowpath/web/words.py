"""A form as the words of a command. The page solves by these, and shows them to be copied."""

from rainbowpath.web.allowances import Refusal
from rainbowpath.web.entries import Entries
from rainbowpath.web.tasks import task_named
from rainbowpath.web.tasks.forms import Input


def command_words(entries: Entries) -> list[str]:
    """Only a slot's flag takes a file, and a slot holds only an upload."""
    task = task_named(entries.task)
    command, ordered, flags = task.command, [], []
    for slot in task.slots:
        if slot.id not in entries.files:
            if not slot.flag:
                raise Refusal("Choose a file here first.", at=slot.id)
        elif slot.flag:
            flags += [slot.flag, entries.path(slot.id)]
        else:
            ordered.append(entries.path(slot.id))
    for input in task.inputs:
        texts = entries.values.get(input.id, [])
        if input.required and not texts:
            raise Refusal(f"“{input.label}” is needed.", at=input.id)
        if input.id == "walk":
            command = "walk" if texts else command
        elif input.id in ("source", "target"):
            ordered += texts[:1]
        else:
            flags += _flags(input, texts, entries)
    for rule in entries.rules:
        flags += _flag("--rule", rule)
    if any(word.startswith("-") for word in ordered):
        return [command, *flags, "--", *ordered]
    return [command, *ordered, *flags]


def _flags(input: Input, texts: list[str], entries: Entries) -> list[str]:
    flag = f"--{input.id}"
    if input.kind == "choice" and not set(texts) <= dict(input.choices).keys():
        raise Refusal("Choose one from the list.", at=input.id)
    if input.id == "direction":
        return [f"--{text}" for text in texts]
    if input.kind == "switch":
        return [flag] * bool(texts)
    if input.id == "value" and not texts and "values" not in entries.files:
        return [flag, ""]  # Without the flag, a column named 'value' would be read.
    return [word for text in texts for word in _flag(flag, text)]


def _flag(flag: str, value: str) -> list[str]:
    return [f"{flag}={value}"] if value.startswith("-") else [flag, value]
