"""The guesses at what a column or a sheet is, by its name. The library and the page share them."""

import re
import unicodedata
from collections.abc import Hashable, Iterable
from typing import TypeVar

K = TypeVar("K", bound=Hashable)

HEADERS = {
    "items": ("id", "item", "items"),
    "crops": ("id", "item", "crop", "crops"),
    "fields": ("id", "field", "fields"),
    "values": ("field", "item", "crop", "values", "margins"),
    "transitions": ("previous", "next", "from", "to", "transitions"),
    "pins": ("field", "year", "period", "item", "crop", "pins"),
    "positions": ("position", "period", "item", "pins"),
    "nodes": ("id", "node"),
}
"""What the header of each table may hold, by which it is found under a title."""

FARM_SHEETS = {
    "file": ("crops", "items"),
    "fields": ("fields",),
    "values": ("values", "margins"),
    "transitions": ("transitions", "effects"),
    "pins": ("pins",),
}
"""What a farm's workbook calls the sheet for each of its tables."""

TOTALS = {
    *("total", "totals", "totale", "totales", "totaal", "totalt", "sum", "summa", "summe", "som"),
    *("somma", "somme", "suma", "soma", "razem", "celkem", "gesamt", "insgesamt", "gesamtsumme"),
    *("gesamtergebnis", "ergebnis", "zwischensumme", "итого", "всего", "合計", "合计", "σ", "∑"),
}
"""What a row of totals is called."""

# Whole names, the likeliest first.
TITLES = ("title", "track name", "titel", "song", "name")
ARTISTS = ("artist", "artists", "artist name", "artist name(s)")
DEPARTURES = ("depart", "departure", "departs", "departure_time", "dep", "dep_time", "time")
ARRIVALS = ("arrive", "arrival", "arrives", "arrival_time", "arr", "arr_time")

_PLACE = "(?:stop|station|place|poi|node|geo|gps|decimal|location)?"
_DEGREES = "(?:deg|degrees|dd|wgs84)?"
_AXES = {
    "lon": f"{_PLACE}(?:lon|lng|long|longitude[ew]?){_DEGREES}",
    "lat": f"{_PLACE}(?:lat|latitude[ns]?){_DEGREES}",
    "x": "(?:coord|pos)?x(?:coord|coordinate|pos|km|m)?|easting",
    "y": "(?:coord|pos)?y(?:coord|coordinate|pos|km|m)?|northing",
}

# By role, patterns that a name in lower case may hold, between spaces and the likeliest first.
_ROLES = {
    "breaks": r"(^|[^a-z])breaks?($|[^a-z]|years) pause return.?(time|period|interval) délai",
    "shares": r"max.*(share|percent|%|anteil)",
    "quotas": r"(max|min)\w*?[\s_-]?(share|area|ha\b|percent|%|anteil) quota",
    "margin": r"margin marge deckungsbeitrag ^db\b profit value income revenue €|£|\$ yield",
    "limit": "break|pause|return|share|anteil|year|jahr|duration|max|min",
    "code": r"code|(^|[\W_])(nr|no|id|n°)($|[\W_])",
    "money": r"price|preis|prix|cost|fare|fee|toll|ticket|€|£|\$",
    "tally": "total|count|number|reviews|visitors|votes",
    "moment": "open|clos|start|^end|depart|arriv|added|played|date",
    "stand": "^(years|duration|stand.?years|standzeit|standjahre)$",
    "area": r"area hectare \bha\b fl(ä|ae)che gr(ö|oe)(ß|ss)e size surface acre",
    "count": "^(batches|count|quantity|qty|runs|demand|lots|anzahl|menge)$",
    "color": "^(crop|kultur|frucht|culture) ^artist interpret ^station ^paint ^colou?r ^kind "
    "^activity ^category ^type ^country ^family ^genre ^airline ^line$",
    "crop": "^(crop|kultur|frucht|culture)",
    "artist": "^artist interpret",
    "kind": "^kind$ ^activity$ ^category$",
    "length": "duration seconds ^time(?!.?(sig|stamp)) length minutes dauer",
    "travel": "minutes time duration dauer zeit",
    "weight": "minutes ^weight ^km ^dist length miles ^cost time duration price fare",
    "worth": "value score rating worth priority stars points interest prize profit",
    "stay": "visit(?!or) stay duration minutes dauer",
    "minutes": "(?<![a-z])(minutes?|mins?$)",
    "seconds": "(?<![a-z])(seconds|secs?$|s$)",
    "day": r"(^|[\W_])(date|day|weekday)$",
}

_YEAR = re.compile(r"(?<![0-9])(?:19|20|21)[0-9]{2}(?![0-9])")
_IGNORED = str.maketrans("", "", "_-")
# The mark of a comment before a name, or the type that Neo4j and Gremlin write after it.
_TRIMMINGS = (
    r"(?i)^[#%]+\s*(?=\w)"
    r"|(?<=\w):(?:id|string|char|int|long|short|byte|float|double|bool(?:ean)?|date\w*)"
    r"(?:\(.*\))?(?:\[\])?$"
)


def likely(role: str, keys: Iterable[K]) -> list[K]:
    """The columns whose names suggest this role, the likeliest first.

    >>> likely("breaks", ["Anbaupause", "breakfast", "break_years"])
    ['break_years', 'Anbaupause']
    """
    names = {key: str(key).lower() for key in keys}
    found = (key for sign in _ROLES[role].split() for key in names if re.search(sign, names[key]))
    return list(dict.fromkeys(found))


def axis_column(axis: str, keys: Iterable[K]) -> K | None:
    """That of `lat`, `lon`, `x` or `y`. The shortest name wins, as `lat` does over `stop_lat`."""
    letters = {key: re.sub(r"[\W_]", "", str(key).lower()) for key in keys}
    found = [key for key, name in letters.items() if re.fullmatch(_AXES[axis], name)]
    return min(found, key=lambda key: len(letters[key]), default=None)


def year_in(name: Hashable) -> int | None:
    """The calendar year in a column's name."""
    years = _YEAR.findall(str(name))
    return int(years[-1]) if years else None


def trimmed_name(name: str) -> str:
    return re.sub(_TRIMMINGS, "", name) if name[:1] in "#%" or ":" in name else name


def fold(name: str) -> str:
    """A name without its case, its spacing, and the way that its accents are composed.

    >>> fold(" Break years") == fold("break_years")
    True
    """
    return "".join(unicodedata.normalize("NFKC", name).casefold().translate(_IGNORED).split())
