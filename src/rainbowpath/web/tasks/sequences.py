"""A production line and a playlist, and the inputs that all sequences share."""

from dataclasses import replace

from rainbowpath.web.tasks.forms import (
    READING,
    TIME_LIMIT,
    Example,
    Input,
    Slot,
    Task,
    column,
    more,
)
from rainbowpath.web.tasks.rule_forms import CHANGE, MINUTES, PATTERN, TEXT, step_rules

CYCLIC = Input("cyclic", "The order repeats for ever", "switch")
PAIRS = (
    replace(
        column("transitions-by", "The table of pairs goes by", "file", "Find out", "key"),
        needs="transitions",
    ),
    Input(
        "unlisted",
        "Number for missing pairs",
        "number",
        "If empty, a pair that the table leaves out is forbidden.",
        needs="transitions",
    ),
)
_POSITIONS = (
    column("earliest", "Earliest position", "file", "No limit"),
    column("latest", "Latest position", "file", "No limit"),
)


def names_in(things: str) -> Input:
    return column("id", f"Names of the {things}", "file", "Find out")


def history(label: str, help: str) -> Input:
    return Input("history", label, "text", help, unless="cyclic")


LINE = Task(
    "line",
    "A production line",
    "The order of a day's batches with the least changeover, and no station used too soon.",
    "arrange",
    (
        Slot(
            "file",
            "Products",
            "A row for each product or order, with its number of batches and what it needs.",
            ("products", "items", "orders"),
        ),
        Slot(
            "transitions",
            "Changeovers",
            "What it costs to change from one product (the row) to the next (the column).",
            ("changeovers", "transitions"),
            "--transitions",
        ),
    ),
    (
        column("count", "Number of batches", "file", "Each row once", "count"),
        history("What was made last", "Oldest first, as in: red, black"),
        CYCLIC,
        *more(
            Input(
                "history-where",
                "Rows that are done",
                "text",
                "A column and its value, as in: day=Monday",
                unless="cyclic",
            ),
            *_POSITIONS,
            names_in("products"),
            *PAIRS,
        ),
        TIME_LIMIT,
        *READING,
    ),
    (*step_rules("slot"), MINUTES, CHANGE, PATTERN, TEXT),
    Example(
        {
            "file": "line/products.csv",
            "transitions": "line/changeovers.csv",
            "rules": "line/rules.txt",
        }
    ),
    step="slot",
    solution="order",
    result_file="line-order",
    headings={"item": "product", "transition": "changeover"},
)

PLAYLIST = Task(
    "playlist",
    "A playlist",
    "An order of your tracks in which artists and albums stay apart.",
    "arrange",
    (
        Slot(
            "file",
            "Tracks",
            "An M3U playlist, or your player's export with a row for each track.",
            ("tracks", "items", "playlist"),
        ),
        Slot(
            "transitions",
            "Costs of transitions",
            "What it costs to go from one track, key or genre (the row) to the next (the column).",
            ("transitions",),
            "--transitions",
        ),
    ),
    (
        Input("seed", "Shuffle number", "number", "Each number gives another order. May be empty."),
        replace(CYCLIC, label="The list plays on repeat"),
        *more(
            history("What played last", "Oldest first, with commas between the tracks."),
            column("count", "Plays of each track", "file", "Each once"),
            *_POSITIONS,
            names_in("tracks"),
            *PAIRS,
        ),
        TIME_LIMIT,
        *READING,
    ),
    (*step_rules("track"), MINUTES, CHANGE, PATTERN, TEXT),
    Example({"file": "playlist/tracks.csv"}, rules=("artist: break 2", "album: break 4")),
    step="track",
    solution="order",
    result_file="playlist",
    headings={"item": "track"},
)
