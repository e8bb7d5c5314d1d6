"""A farm, and one field."""

from dataclasses import replace

from rainbowpath.tables.headings import FARM_SHEETS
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
from rainbowpath.web.tasks.rule_forms import PATTERN, QUOTAS, TEXT, step_rules
from rainbowpath.web.tasks.sequences import CYCLIC, PAIRS, history, names_in

_CROPS = Slot(
    "file",
    "Crops",
    "A row for each crop, with its margin per hectare and, if you like, its family and its break.",
    FARM_SHEETS["file"],
)
_EFFECTS = Slot(
    "transitions",
    "Effects of the previous crop",
    "What each crop (the row) adds to the next (the column). An empty cell forbids the pair.",
    FARM_SHEETS["transitions"],
    "--transitions",
)
_YEARS = Input("periods", "Years to plan", "number", default="6", required=True)
_MARGIN = column("value", "Margin per hectare", "file", "No margins", "margin")
_STANDS = column(
    "duration",
    "Years that a crop stands",
    "file",
    "One year each",
    "stand",
    "For a ley that stays for several years.",
)
_NAMES = replace(names_in("crops"), likely="names")
_CARRY_OVER = Input("carry-over", "A ley that is still standing goes on", "switch", unless="cyclic")
_CYCLIC = replace(CYCLIC, label="The rotation repeats for ever")

FARM = Task(
    "farm",
    "A farm",
    "A crop for each field and year, with every break kept and every area within its limits.",
    "fields",
    (
        _CROPS,
        Slot(
            "fields",
            "Fields",
            "A row for each field, with its area and what grew there in the last years.",
            FARM_SHEETS["fields"],
        ),
        Slot(
            "values",
            "Margins by field",
            "Fields as rows and crops as columns. An empty cell means that the crop does not suit.",
            FARM_SHEETS["values"],
            "--values",
        ),
        _EFFECTS,
        Slot(
            "pins",
            "Sown already",
            "The field, the year and the crop of whatever is fixed.",
            FARM_SHEETS["pins"],
            "--pins",
        ),
    ),
    (
        _YEARS,
        replace(_MARGIN, unless="values"),
        replace(column("area", "Area", "fields", "", "area"), required=True),
        _STANDS,
        _CARRY_OVER,
        Input(
            "history",
            "Past crops",
            "ticks",
            "The columns with what grew on each field.",
            "past",
            unless="cyclic",
        ),
        _CYCLIC,
        *more(
            Input(
                "first-year", "First year", "number", "By default, the one after the past crops."
            ),
            _NAMES,
            *PAIRS,
            Input(
                "gap",
                "Accepted gap",
                "number",
                "It ends once proven this close to the best. By default 0.001, which is 0.1%.",
            ),
        ),
        TIME_LIMIT,
        *READING,
    ),
    (*step_rules("year"), *QUOTAS, TEXT),
    Example(
        {
            "file": "farm/crops.csv",
            "fields": "farm/fields.csv",
            "values": "farm/margins.csv",
            "transitions": "farm/effects.csv",
            "rules": "farm/rules.txt",
        }
    ),
    step="year",
    solution="plan",
    result_file="farm-plan",
    headings={"total": "margin", "least": "at least", "most": "at most"},
)

FIELD = Task(
    "field",
    "One field",
    "The rotation with the greatest margin in which every crop gets its break.",
    "plan",
    (_CROPS, _EFFECTS),
    (
        _YEARS,
        _MARGIN,
        _STANDS,
        _CARRY_OVER,
        history("What grew there last", "Oldest first, as in: potato, wheat"),
        _CYCLIC,
        *more(
            column("count", "Most uses of each crop", "file", "No limit"),
            _NAMES,
            *PAIRS,
        ),
        TIME_LIMIT,
        *READING,
    ),
    (*step_rules("year"), PATTERN, TEXT),
    Example(
        {
            "file": "rotation/crops.csv",
            "transitions": "rotation/effects.csv",
            "rules": "rotation/rules.txt",
        },
        {"periods": ["5"], "cyclic": ["on"]},
    ),
    step="year",
    solution="rotation",
    result_file="rotation",
    headings={"period": "year", "item": "crop", "value": "margin", "transition": "effect"},
)
