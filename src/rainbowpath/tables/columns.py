"""Which columns of a table hold the ids, and the ends of edges."""

import re
from collections.abc import Hashable, Iterable
from functools import cache

from rainbowpath.base.errors import InputError, about
from rainbowpath.base.terms import column, option
from rainbowpath.base.words import listing, suggestion
from rainbowpath.tables.table import Table

PLAIN_ENDS = (("source", "target"), ("from", "to"))
_SIDES = (
    *PLAIN_ENDS,
    *(("src", "dst"), ("src", "dest"), ("src", "tgt"), ("src", "trg"), ("source", "destination")),
    *(("source", "dest"), ("origin", "destination"), ("origin", "dest"), ("orig", "dest")),
    *(("start", "end"), ("tail", "head")),
)
_NOUNS = ("node", "vertex", "station", "stop", "airport", "city", "place")
# As the files of Neo4j and Gremlin mark them.
_MARKED_ID = r"(?i).*:id(\(.*\))?(\{.*\})?|~id"


@cache
def _usual_ends() -> list[tuple[str, str]]:
    """The likeliest first: `start` and `end` may also be times."""
    stems = [*(noun + "id" for noun in _NOUNS), "id", *_NOUNS, "name"]
    stems += [noun + end for end in ("code", "name") for noun in _NOUNS]
    pairs = [*_SIDES[:-2], ("u", "v"), ("outv", "inv")]
    for stem in stems:
        pairs += [(a + stem, b + stem) for a, b in (*_SIDES, ("departure", "arrival"))]
        pairs += [(stem + a, stem + b) for a, b in (*_SIDES, "12", "ab", "uv")]
    return [*pairs, *_SIDES[-2:], ("v1", "v2"), ("i", "j")]


def usual_ends(keys: Iterable[Hashable]) -> tuple[Hashable, Hashable] | None:
    """The two of these names that are usual for the ends of edges.

    >>> usual_ends(["km:int", ":START_ID(Town)", ":END_ID(Town)"])
    (':START_ID(Town)', ':END_ID(Town)')
    """
    by_letters: dict[str, Hashable] = {}
    for key in keys:
        marked = re.search(r":(start|end)_id\b", str(key).lower())
        letters = re.sub(r"[\W_]", "", marked[0] if marked else str(key).lower())
        by_letters.setdefault(letters, key)
    pairs = (pair for pair in _usual_ends() if pair[0] in by_letters and pair[1] in by_letters)
    ends = next(pairs, None) or _twins(list(by_letters)[:2])
    return None if ends is None else (by_letters[ends[0]], by_letters[ends[1]])


def _twins(names: list[str]) -> tuple[str, str] | None:
    """Two names that differ as `protein1` and `protein2` do, or `from_bus` and `to_bus`."""
    pattern = r"([a-z]{4,})1 \1(?:2)|from(\w+) to\2|source(\w+) target\3"
    return (names[0], names[1]) if re.fullmatch(pattern, " ".join(names)) else None


def end_columns(
    edges: Table, source: Hashable | None = None, target: Hashable | None = None
) -> tuple[Hashable, Hashable]:
    """`source` and `target` are the names that the user gave."""
    with about("source_column"):
        tail = None if source is None else named_column(edges, source, "the sources")
    with about("target_column"):
        head = None if target is None else named_column(edges, target, "the targets")
    found = plain_ends(edges) or usual_ends(edges.filled() if edges.rows else edges.columns)
    if tail is None:
        tail = found[0] if found else edges.find_any("source", "from")
    if head is None:
        head = found[1] if found else edges.find_any("target", "to")
    if tail is None or head is None:
        raise InputError(
            f"The columns 'source' and 'target' (or 'from' and 'to') are needed in {edges.name}. "
            f"Those that exist: {listing(edges.columns)}.",
            remedy=f"Name the two with {option('source_column')} and {option('target_column')}.",
        )
    if tail == head:
        raise InputError(f"The column {tail!r} of {edges.name} cannot hold both ends of the edges.")
    return tail, head


def end_options(source: object, target: object) -> str:
    """For a remedy that names the two columns."""
    return f"{option('source_column', str(source))} {option('target_column', str(target))}"


def plain_ends(edges: Table) -> tuple[Hashable, Hashable] | None:
    for names in PLAIN_ENDS:
        tail, head = map(edges.find, names)
        if tail is not None and head is not None and (edges.is_filled(tail) or not edges.rows):
            return tail, head
    return None


def id_column(table: Table, noun: str, given: Hashable | None = None) -> Hashable | None:
    """The column that is meant for the ids by its name, if one is."""
    if given is not None:
        return named_column(table, given, "the ids")
    keys = [table.find("id"), table.find(noun)]
    if noun == "node":
        marked = (key for key in table.columns if ":" in str(key) or "~" in str(key))
        keys += [key for key in marked if re.fullmatch(_MARKED_ID, str(key))]
    return next((key for key in keys if key is not None and table.is_filled(key)), None)


def named_column(table: Table, name: Hashable, role: str) -> Hashable:
    """A file's column may also be given by its number from 1."""
    key = table.find(name)
    if key is None and table.file:
        key = {str(at): key for at, key in enumerate(table.columns, 1)}.get(str(name))
    if key is None:
        raise InputError(
            f"There is no column {column(name)} for {role} in {table.name}."
            f"{suggestion(name, table.columns)} Those that exist: {listing(table.columns)}."
        )
    return key
