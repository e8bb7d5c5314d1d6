"""Names within a line of text, where punctuation splits and quotation marks protect."""

import re

from rainbowpath.base.errors import InputError, amended, warn
from rainbowpath.formats.text import canonical

# A quotation mark opens a name only at its start, so that 5" and O'Hare need none.
_QUOTED = r"""(?<![^\s:=,;|])(?:"((?:[^"]|"")*+)"|[“„]([^“”„]*)[”“]|'([^']*)'(?![^\s:=,;|]))"""
_COMMENT = r"|\s#(?:\s.*)?$"
_HIDDEN = re.compile("\0([0-9]+)\0")


class Line:
    """Quoted names are set aside first, so that punctuation can split the rest, which is `text`.

    In a line that is not `strict`, such as a flag's list of ids, only `,` and `|` mean anything.
    """

    def __init__(self, text: str, strict: bool = True) -> None:
        if "\0" in text:
            raise InputError("it holds a null character.")
        self._quoted: list[str] = []
        self._marks: list[str] = []
        self._strict = strict
        self.parts: dict[str, str] = {}
        """What a parser has found, as it was written. `writing.line_of` knows the keys."""
        self.is_simple = True
        """Whether these parts are all of the line: one limit, for one color or for each."""
        hidden = re.sub(_QUOTED + _COMMENT * strict, self._hide, canonical(text))
        self.text = " ".join(hidden.split()) if strict else hidden

    def name(self, text: str, what: str) -> str:
        text = text.strip()
        if hidden := _HIDDEN.fullmatch(text):
            return self._quoted[int(hidden[1])]
        if not text:
            raise InputError(f"{what} is missing.")
        if self._strict and re.search('[\0:=;|,]|^["“„]', text):
            raise InputError(
                f"put all of the name {self.shown(text)!r} in one pair of quotation marks."
            )
        return _HIDDEN.sub(lambda hidden: self._marks[int(hidden[1])], text)

    def history(self, text: str) -> list[str | list[str] | None]:
        """Steps between commas. `-` is one with nothing, and `a|b` one with both."""
        steps: list[str | list[str] | None] = []
        for step in text.split(","):
            blank = step.strip() == "-" or not (step.strip() or self._strict)
            names = (
                [] if blank else [self.name(n, "a name in the history") for n in step.split("|")]
            )
            steps.append(names[0] if len(names) == 1 else names or None)
        return steps

    def note(self, **parts: str | None) -> None:
        """Add to the `parts`. A second value for one of them makes the line more than simple."""
        for key, text in parts.items():
            if text and self.parts.setdefault(key, text) != text:
                self.is_simple = False

    def shown(self, text: str) -> str:
        return _HIDDEN.sub(lambda hidden: f'"{self._quoted[int(hidden[1])]}"', text)[:200]

    def _hide(self, match: re.Match[str]) -> str:
        if match.lastindex is None:  # A comment.
            return ""
        name = match[match.lastindex]
        self._quoted.append(name.replace('""', '"') if match.lastindex == 1 else name)
        self._marks.append(match[0])
        return f"\0{len(self._quoted) - 1}\0"


def parse_history(text: str) -> list[str | list[str] | None]:
    """What `--history` reads, which is what a rule's `after` reads.

    >>> parse_history('pea, -, "Rye, winter", oat|vetch')
    ['pea', None, 'Rye, winter', ['oat', 'vetch']]
    """
    if text.rstrip().endswith(","):
        message = f"The history {text!r} ends with a comma, so its last step is an empty one."
        warn(message)
    try:
        line = Line(text, strict=False)
        return line.history(line.text) if text.strip() else []
    except InputError as error:
        raise amended(error, f"In the history {text[:200]!r}: ") from None
