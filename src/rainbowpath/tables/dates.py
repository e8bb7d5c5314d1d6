"""Dates and zones as people write them, apart from the ISO form."""

import re
from datetime import UTC, timedelta, timezone, tzinfo

from rainbowpath.base.errors import InputError

_WEEKDAY = r"(?:[^\W\d_]{2,10}\.?,? )??"
_MONTH = r"(?P<month>[^\W\d_]{3,10})\.?"
_DAY = r"(?P<day>[0-9]{1,2})(?:st|nd|rd|th|er|\.)?"
_END = r"(?P<year>[0-9]{4}|[0-9]{2})(?:,? (?:at |um |à )?(?P<time>.+))?"
_NUMERIC = re.compile(
    rf"{_WEEKDAY}(?P<first>[0-9]{{1,2}})(?P<mark>[./-]) ?(?P<second>[0-9]{{1,2}})(?P=mark) ?{_END}"
)
_NAMED = [
    re.compile(rf"{_WEEKDAY}{_DAY}[ -]?(?:de )?{_MONTH},?[ -]?(?:de )?{_END}"),
    re.compile(rf"{_WEEKDAY}{_MONTH} {_DAY},? {_END}"),
]
# In English, German, French, Spanish and Italian. The start of a name is enough.
_MONTHS = (
    "january januar jänner janvier enero gennaio",
    "february februar février febrero febbraio",
    "march märz mrz mars marzo",
    "april avril abril aprile",
    "may mai mayo maggio",
    "june juni juin junio giugno",
    "july juli juillet julio luglio",
    "august août agosto",
    "september septembre septiembre settembre",
    "october oktober octobre octubre ottobre",
    "november novembre noviembre",
    "december dezember décembre diciembre dicembre",
)
_OFFSET = re.compile(r"(?:UTC|GMT)? ?([+-])([01]?[0-9])(?::?([0-5][0-9]))?")
# IST and CST are left out, since each stands for zones that are many hours apart.
_ABBREVIATIONS = {
    name: hours
    for hours, names in {
        0: "Z UTC GMT WET",
        1: "CET MEZ BST WEST",
        2: "CEST MESZ EET",
        3: "EEST MSK",
        8: "HKT SGT AWST",
        9: "JST KST",
        10: "AEST",
        11: "AEDT",
        12: "NZST",
        13: "NZDT",
        -4: "EDT",
        -5: "EST CDT",
        -6: "MDT",
        -7: "MST PDT",
        -8: "PST AKDT",
        -9: "AKST",
    }.items()
    for name in names.split()
}


def is_day_first(text: str) -> bool | None:
    """What a date such as 14/03/2025 shows. None if it is ambiguous, or no such date."""
    found = _NUMERIC.fullmatch(text.strip())
    first, second = (int(found[name]) > 12 for name in ("first", "second")) if found else (0, 0)
    return None if first == second else bool(first)


def is_date(text: str) -> bool:
    """Whether it looks like one, in whichever order."""
    return bool(re.fullmatch(r"[0-9]{4}([-/.])[0-9]{1,2}\1[0-9]{1,2}", text)) or any(
        (found := form.fullmatch(text)) and (form is _NUMERIC or _month(found["month"]))
        for form in (_NUMERIC, *_NAMED)
    )


def year_first(text: str, day_first: bool | None) -> str:
    """The text, with its date in the ISO form if it begins with another.

    >>> year_first("03/04/2025 8:00", True), year_first("Fri, 14 Mar 2025", None)
    ('2025-04-03 8:00', '2025-03-14')
    """
    if found := _NUMERIC.fullmatch(text):
        if found["mark"] == "-" and len(found["year"]) == 2:  # The year may as well be first.
            return text
        day, month = int(found["first"]), int(found["second"])
        own = is_day_first(text)
        order = own if day_first is None else day_first
        if own not in (None, order):
            first = "day" if order else "month"
            raise InputError(f"is {text!r}, but the other dates have the {first} first.")
        if order is None and day != month and max(day, month) <= 12:
            raise InputError(
                f"is {text!r}, which can be read two ways, with the day or the month first.",
                remedy="Write the year first, as in 2025-03-14T08:15, or the month by its name.",
            )
        day, month = (day, month) if order else (month, day)
    elif found := next(filter(None, (form.fullmatch(text) for form in _NAMED)), None):
        day, month = int(found["day"]), _month(found["month"])
    else:
        return text
    year = int(found["year"])
    year += 0 if len(found["year"]) == 4 else 2000 if year < 69 else 1900
    return f"{year:04}-{month:02}-{day:02} {found['time'] or ''}".strip()


def _month(name: str) -> int:
    """0 unless the name fits just one."""
    start = f" {name.casefold()}"
    fitting = [number for number, names in enumerate(_MONTHS, 1) if start in f" {names}"]
    return fitting[0] if len(fitting) == 1 else 0


def zone_called(text: str) -> tzinfo | None:
    """Such as `+01:00`, `UTC+1`, `CET` or `Europe/Paris`."""
    text = text.strip().replace("−", "-")
    if (hours := _ABBREVIATIONS.get(text.upper())) is not None:
        return timezone(timedelta(hours=hours)) if hours else UTC
    if offset := _OFFSET.fullmatch(text.upper()):
        span = timedelta(hours=int(offset[2]), minutes=int(offset[3] or 0))
        return timezone(-span if offset[1] == "-" else span)
    if not re.fullmatch(r"[A-Za-z]{2,20}(/[A-Za-z][A-Za-z0-9_+-]{1,30}){1,2}", text):
        return None
    from zoneinfo import ZoneInfo

    try:
        return ZoneInfo(text)
    except (KeyError, ValueError, OSError):
        return None
