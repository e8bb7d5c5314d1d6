"""What a form is made of. The page draws it from this description."""

from dataclasses import dataclass, field, replace
from typing import Literal

Kind = Literal["number", "text", "switch", "choice", "list", "ticks", "place", "places"]


@dataclass(frozen=True)
class Slot:
    """The place for one file. Without a `flag`, the command takes it by position, and needs it."""

    id: str
    label: str
    help: str
    names: tuple[str, ...]
    """What such a sheet or file is usually called."""
    flag: str = ""


@dataclass(frozen=True)
class Input:
    """`id` is the command's flag without its dashes."""

    id: str
    label: str
    kind: Kind
    help: str = ""
    source: str = ""
    """The survey's list that it chooses from. A slot's id stands for its columns."""
    choices: tuple[tuple[str, str], ...] = ()
    default: str = ""
    blank: str = ""
    """What it is called to choose nothing from a list."""
    required: bool = False
    likely: str = ""
    """The role of the column that is chosen at first. `tables/roles.py` knows most of them."""
    needs: str = ""
    """It applies only with this slot or switch, or this fact of the survey."""
    unless: str = ""
    part: Literal["main", "more", "reading"] = "main"


@dataclass(frozen=True)
class RuleForm:
    id: str
    label: str
    inputs: tuple[Input, ...]


@dataclass(frozen=True)
class Example:
    files: dict[str, str]
    """By slot, within `examples/`. The slot `rules` has a rules file."""
    values: dict[str, list[str]] = field(default_factory=dict)
    rules: tuple[str, ...] = ()


@dataclass(frozen=True)
class Task:
    id: str
    title: str
    about: str
    command: str
    slots: tuple[Slot, ...]
    inputs: tuple[Input, ...]
    rule_forms: tuple[RuleForm, ...]
    example: Example
    step: str
    """What the users call one step of a solution."""
    solution: str
    result_file: str
    headings: dict[str, str]
    """The users' words for the columns of a result."""


def more(*inputs: Input) -> tuple[Input, ...]:
    return tuple(replace(input, part="more") for input in inputs)


def reading(*inputs: Input) -> tuple[Input, ...]:
    return tuple(replace(input, part="reading") for input in inputs)


def column(id: str, label: str, source: str, blank: str, likely: str = "", help: str = "") -> Input:
    """A choice among columns."""
    return Input(id, label, "list", help, source, blank=blank, likely=likely)


_AUTOMATIC = ("", "Find out")
_ENCODINGS = (
    ("utf-8", "Unicode (UTF-8)"),
    ("cp1252", "Western European"),
    ("cp1250", "Central European"),
    ("cp1257", "Baltic"),
    ("cp1251", "Cyrillic"),
    ("cp1253", "Greek"),
    ("cp1254", "Turkish"),
    ("cp1255", "Hebrew"),
    ("cp1256", "Arabic"),
    ("cp1258", "Vietnamese"),
    ("cp874", "Thai"),
    ("cp932", "Japanese"),
    ("cp936", "Simplified Chinese"),
    ("cp950", "Traditional Chinese"),
    ("cp949", "Korean"),
    ("mac_roman", "Old Macintosh"),
    ("cp850", "DOS"),
)
_DELIMITERS = (",", "Comma"), (";", "Semicolon"), ("tab", "Tab"), ("space", "Space"), ("|", "Bar")
_DECIMALS = (".", "Point, as in 1.5"), (",", "Comma, as in 1,5")

READING = reading(
    Input("encoding", "Character set", "choice", choices=(_AUTOMATIC, *_ENCODINGS)),
    Input("delimiter", "Mark between cells", "choice", choices=(_AUTOMATIC, *_DELIMITERS)),
    Input("decimal", "Decimal mark", "choice", choices=(_AUTOMATIC, *_DECIMALS)),
    Input(
        "color-separator",
        "Mark between names in a cell",
        "text",
        "For a cell with two crops or two artists. By default it is |.",
    ),
)
TIME_LIMIT = Input(
    "time-limit", "Time limit in seconds", "number", "You then get the best so far.", part="more"
)
