"""Units, and the unit that a column's heading names."""

import re
from collections.abc import Hashable
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from rainbowpath.base.numbers import Number


class Unit(NamedTuple):
    """Units of one `kind` can be converted. `size` is in seconds, meters or hectares."""

    name: str
    kind: str
    size: Fraction = Fraction(1)


MILLISECONDS = Unit("milliseconds", "time", Fraction(1, 1000))
SECONDS = Unit("seconds", "time")
MINUTES = Unit("minutes", "time", Fraction(60))
HOURS = Unit("hours", "time", Fraction(3600))
DAYS = Unit("days", "time", Fraction(86_400))
METERS = Unit("meters", "length")
KILOMETERS = Unit("km", "length", Fraction(1000))
HECTARES = Unit("ha", "area")
PERCENT = Unit("%", "share")
DEGREES = Unit("degrees", "angle")
YEARS = Unit("years", "periods")

USUAL = {unit.kind: unit for unit in (MINUTES, KILOMETERS, HECTARES)}
"""By kind, the unit of a column whose cells have several."""

# Each unit with its symbols, and then its words. A word may stand anywhere in a heading.
_SPELLINGS = {
    MILLISECONDS: ("ms msec", "millisecond milliseconds millis"),
    SECONDS: (
        "s sec secs sek second sekunde seconde segundo",
        "seconds sekunden secondes segundos",
    ),
    MINUTES: ("min mins mn minuto", "minute minutes minuten minutos minuti"),
    HOURS: ("h hr hrs std hour stunde heure hora ora ore uur", "hours stunden heures horas"),
    DAYS: ("day tag tage jour jours día días", "days"),
    METERS: ("m meter metre", "meters metres"),
    KILOMETERS: ("", "km kilometer kilometers kilometre kilometres"),
    Unit("miles", "length", Fraction("1609.344")): ("mi mile", "miles"),
    Unit("feet", "length", Fraction("0.3048")): ("ft", "feet"),
    HECTARES: ("", "ha hectare hectares hektar hectárea hectáreas"),
    Unit("acres", "area", Fraction("0.40468564224")): ("ac", "acre acres"),
    Unit("m²", "area", Fraction(1, 10_000)): ("m² m2 sqm qm", ""),
    Unit("km²", "area", Fraction(100)): ("km² km2", ""),
    Unit("ft²", "area", Fraction("0.000009290304")): ("ft² ft2 sqft", ""),
    PERCENT: ("%", "percent"),
    YEARS: ("year years yr yrs jahr jahre an ans año años anno anni period periods", ""),
}
_WORDS = {word: unit for unit, (_, words) in _SPELLINGS.items() for word in words.split()}
_ALL = _WORDS | {sign: unit for unit, (signs, _) in _SPELLINGS.items() for sign in signs.split()}
_RATES = {"/", "per", "pro", "je", "par", "por"}
_MONEY = r"(eur|usd|gbp|chf|[€$£])(?: ?/ ?(ha|ac)(?:res?)?)?"
_CURRENCIES = {"€": "eur", "£": "gbp"}
_SQUARE = (
    r"(?<![a-z])(?:sq\.?|square)[ _]?(?:(k)(?:ilo)?)?(?:(m)(?:et(?:er|re)s?)?|ft|feet)(?![a-z])"
)


def is_time(unit: Unit | None) -> bool:
    return unit is not None and unit.kind == "time"


def spellings(kind: str) -> list[str]:
    """All that the units of a kind are called, the longest first."""
    return sorted((text for text, unit in _ALL.items() if unit.kind == kind), key=len)[::-1]


def _folded(text: str) -> str:
    """In lower case, with `m2` for `square meters`."""
    return re.sub(_SQUARE, lambda m: f"{m[1] or ''}{m[2] or 'ft'}2", text.casefold())


def unit_called(text: str) -> Unit | None:
    """Each currency is a kind of its own, since there is no fixed rate between two."""
    text = _folded(text.strip()).removesuffix(".")
    if money := re.fullmatch(_MONEY, text):
        currency, per = _CURRENCIES.get(money[1], money[1]), f"/{money[2]}" if money[2] else ""
        return Unit(currency.upper() + per, currency + per)
    return _ALL.get(text)


@lru_cache(maxsize=1024)
def unit_in(heading: Hashable) -> Unit | None:
    """A symbol counts only at the end, since `min_stay` is no time. A rate has no unit here.

    >>> [getattr(unit_in(h), "name", None) for h in ("visit_hours", "Dauer (min)", "EUR/ha")]
    ['hours', 'minutes', None]
    """
    text = _folded(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", str(heading)))
    # The s of "hour(s)" and of "driver's" is no second.
    text = re.sub(r"([a-z]+)\(s\)|['’]s\b", lambda m: _plural(m[1]) if m[1] else "", text)
    words = re.findall(r"(?:k?m|ft)[2²]|[^\W\d_]+|[%/]", text)
    if not words or not _RATES.isdisjoint(words) or {"nautical", "square", "sq"} & set(words):
        return None
    named = next((_WORDS[word] for word in words if word in _WORDS), None)
    is_symbol = words[-1] in _ALL and (len(words) > 1 or len(words[-1]) > 1)
    # After another unit, as in `ha_min`, min is the least.
    return _ALL[words[-1]] if is_symbol and not (named and words[-1] == "min") else named


def _plural(word: str) -> str:
    return f"{word}s" if f"{word}s" in _ALL else f"{word} s"


def converted(number: Number, unit: Unit, to: Unit) -> Number:
    """A float counts as the decimal that it prints as, so that 0.1 hours are exactly 6 minutes."""
    if unit == to or not abs(number) < float("inf"):
        return number
    exact = Fraction(str(number)) * unit.size / to.size
    # A float cannot hold a third of a minute, which must still come back as 20 seconds.
    slack = abs(exact) / 2**52 if isinstance(number, float) else 0
    return round(exact) if abs(exact - round(exact)) <= slack else float(exact)


def area_under(text: object) -> Unit | None:
    """The area in a rate, such as the hectare in `margin (EUR/ha)` or `800 per ha`."""
    found = re.search(rf"(?:/|[ _](?:{'|'.join(_RATES)})[ _]) ?([a-z]+[2²]?)", _folded(str(text)))
    unit = _ALL.get(found[1]) if found else None
    return unit if unit and unit.kind == "area" else None
