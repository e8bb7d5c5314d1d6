"""The forms from which a rule is built. `work/builder.py` turns them into its text."""

from dataclasses import replace

from rainbowpath.web.tasks.forms import Input, RuleForm, column

_COLUMN = Input("column", "Column", "list", source="attributes", likely="color", required=True)
_WHICH = Input("color", "Applies to", "list", source="colors", blank="Each one in the column")
_FROM = replace(column("from", "Column with the numbers", "numbers", ""), required=True)
_PENALTY = Input(
    "penalty",
    "Penalty if broken",
    "number",
    "Leave it empty for a rule that must hold. With a number, it may bend at that cost.",
)
_SIDE = Input(
    "side", "Limit", "choice", choices=(("most", "At most"), ("least", "At least")), default="most"
)
_AREA_UNITS = ("percent", "Percent of the farm"), ("ha", "Hectares")
_AREA = Input("area", "Counted in", "choice", choices=_AREA_UNITS, default="percent")
_TIME_UNITS = (
    ("", "Find out"),
    ("seconds", "Seconds"),
    ("minutes", "Minutes"),
    ("ms", "Milliseconds"),
)


def _number(id: str, label: str, default: str) -> Input:
    return Input(id, label, "number", default=default, required=True)


def step_rules(step: str, soft: bool = True) -> tuple[RuleForm, ...]:
    penalty = (_PENALTY,) * soft
    wait = _number("break", f"Break in {step}s", "2")
    window = _number("most", "At most", "2"), _number("window", f"In any so many {step}s", "3")
    wanted = _number("least", "At least", "1"), _number("window", f"In any so many {step}s", "4")
    own = replace(_FROM, likely="breaks")
    return (
        RuleForm("break", "A break before it comes back", (_COLUMN, _WHICH, wait, *penalty)),
        RuleForm("window", "At most so often", (_COLUMN, _WHICH, *window, *penalty)),
        RuleForm("least", "At least so often", (_COLUMN, _WHICH, *wanted, *penalty)),
        RuleForm("breaks", "Breaks from a column", (_COLUMN, _WHICH, own, *penalty)),
    )


MINUTES = RuleForm(
    "minutes",
    "A break in minutes",
    (
        _COLUMN,
        _WHICH,
        _number("minutes", "Break in minutes", "60"),
        Input(
            "time",
            "Column with how long each takes",
            "list",
            source="numbers",
            likely="length",
            required=True,
        ),
        Input("unit", "Unit of that column", "choice", choices=_TIME_UNITS),
        _PENALTY,
    ),
)
CHANGE = RuleForm(
    "change", "A cost for each change", (_COLUMN, _number("cost", "Cost of a change", "1"))
)
PATTERN = RuleForm(
    "pattern",
    "A pattern that repeats",
    (
        _COLUMN,
        Input("pattern", "Pattern", "text", "With - for any, as in: hit, -, jingle", required=True),
    ),
)
QUOTAS = (
    RuleForm(
        "quota",
        "A limit on the area (quota)",
        (_COLUMN, _WHICH, _SIDE, _number("amount", "Amount", "25"), _AREA),
    ),
    RuleForm(
        "quotas",
        "Limits on the area from a column",
        (
            _COLUMN,
            _SIDE,
            replace(_FROM, likely="shares"),
            replace(_AREA, choices=(*_AREA_UNITS, ("share", "Fractions, such as 0.25"))),
        ),
    ),
)
TEXT = RuleForm(
    "text",
    "Written as text",
    (Input("text", "Rule as text", "text", "Such as crop: break 2", required=True),),
)
