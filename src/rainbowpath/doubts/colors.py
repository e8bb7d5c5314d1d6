"""Colors that probably do not say what was meant."""

import re
import unicodedata
from collections import Counter
from collections.abc import Collection, Hashable, Iterable, Iterator
from itertools import islice
from typing import Any

from rainbowpath.base.errors import about, warn
from rainbowpath.base.terms import option, verb, word
from rainbowpath.base.words import suggestion
from rainbowpath.model.graph import GraphData
from rainbowpath.model.point_graph import PointGraph
from rainbowpath.model.rule import Rule, restricts
from rainbowpath.runtime.pacing import paced
from rainbowpath.tables.cells import colors_of
from rainbowpath.tables.contents import skeleton
from rainbowpath.tables.table import Table

_MOST_WARNINGS = 5
_WORDS = "feat.", "feat", "featuring", "ft.", "ft", "vs.", "vs", "with", "x", "+"
_ANDS = " and ", " und ", " et ", " y "
_JOINERS = *",;/&|", *(f" {each} " for each in _WORDS), " (feat. ", " (ft. ", " (with ", *_ANDS
_JOINER = "(?i)" + "|".join(map(re.escape, _JOINERS))
_COLOR = word("color")


def doubt_colors(table: Table, rule: Rule) -> bool:
    """Returns whether some colors look as if they were meant to be one."""
    with about("rules", rule.color):
        carried = table.distinct_colors(rule.color)
        are_kin = _doubt_spellings(table, rule, carried) | _doubt_joined(table, rule, carried)
        _doubt_named(table, rule, carried)
        if table.rows and not carried:
            warn(f"Every {rule.color!r} in {table.name} is empty, so its rule does nothing.")
        elif "" in carried and restricts(rule, ""):
            warn(
                f"An empty text is a {_COLOR} of {rule.color!r} in {table.name}, and gets a break "
                "like any other. In a file it would be none.",
                remedy="Where there is none, give None.",
            )
    return are_kin


def doubt_colors_once(table: Table, rule: Rule) -> None:
    """For the tables of a graph, which serves many queries. Another `r` changes no doubt."""
    key = (rule.color, *rule.r) if isinstance(rule.r, dict) else rule.color
    if rule.history:
        key = key, *(color for value in rule.history for color in colors_of(value))
    if key not in table.doubted:
        doubt_colors(table, rule)
        table.doubted.add(key)


def doubt_graph_colors(graph: GraphData, rules: Iterable[Rule]) -> None:
    for rule in rules:
        # The pairs of many places are listed only if a search needs them.
        if rule.on == "nodes" or not isinstance(graph, PointGraph):
            doubt_colors_once(graph.table_of(rule), rule)


def _doubt_spellings(table: Table, rule: Rule, carried: Collection[Hashable]) -> bool:
    pairs = list(islice(_alike(carried), _MOST_WARNINGS))
    for first, second in pairs:
        bare = {"".join(str(color).casefold().split()) for color in (first, second)}
        is_text = isinstance(first, str) and isinstance(second, str)
        how = "differ only by case or spacing" if is_text and len(bare) == 1 else "look alike"
        warn(
            f"The {_COLOR}s {first!r} and {second!r} of {rule.color!r} in {table.name} {how}. "
            f"They count as two {_COLOR}s, so no break is kept between them.",
            remedy="If they are one, spell them alike.",
        )
    return bool(pairs)


def _alike(carried: Collection[Hashable]) -> Iterator[tuple[Hashable, Hashable]]:
    spellings: dict[Hashable, Hashable] = {}
    for color in () if _are_plainly_distinct(carried) else paced(carried):
        other = spellings.setdefault(skeleton(color), color)
        if other != color and not _differ_in_accents(str(other), str(color)):
            yield other, color


def _are_plainly_distinct(carried: Collection[Any]) -> bool:
    """The usual case, without a step in Python for each color."""
    if (kinds := set(map(type, carried))) != {str}:
        return str not in kinds
    text = "\0".join(carried)
    bare = set("".join(text.lower().split()).split("\0"))
    return text.isascii() and ".0" not in text and len(bare) == len(carried)


def _differ_in_accents(*names: str) -> bool:
    """'côte' and 'côté' are two words, while a name without any accent has often just lost them."""
    accents = [re.findall("[\u0300-\u036f]", unicodedata.normalize("NFD", name)) for name in names]
    return all(accents) and accents[0] != accents[1]


def _doubt_joined(table: Table, rule: Rule, carried: Collection[Hashable]) -> bool:
    """'Amber Fox, Brass Owl' is hardly one artist where 'Amber Fox' is one too."""
    texts = [color for color in carried if isinstance(color, str)]
    if not texts or not any(map("\n".join(texts).lower().__contains__, _JOINERS)):
        return False
    found: dict[str, tuple[str, str]] = {}
    for text, joiner, part in _splits(
        filter(re.compile(_JOINER).search, paced(texts)), rule, carried
    ):
        found.setdefault(joiner, (text, part))
    if found:
        text, part = next(iter(found.values()))
        ways = (option("color_separator", repr(each)) for each in islice(found, _MOST_WARNINGS))
        way = f"{verb('give', 'color_separator')} {' '.join(ways)}"
        warn(
            f"{text!r} of {rule.color!r} in {table.name} counts as one {_COLOR}, apart from "
            f"{part!r}, so no break is kept between them.",
            remedy=f"If it is several, {way if table.file else 'give them as a list'}.",
        )
    return bool(found)


def _splits(
    texts: Iterable[str], rule: Rule, carried: Collection[Hashable]
) -> Iterator[tuple[str, str, str]]:
    """Each text with a joiner in it, and a part that is a color elsewhere.

    Each joiner is tried by itself, since the slash in 'AC/DC;Adele' joins nothing.
    """
    cuts = [
        (text, joiner, dict.fromkeys(map(str.strip, text.split(joiner))))
        for text in texts
        for joiner in dict.fromkeys(re.findall(_JOINER, text))
    ]
    # Where a joiner is beyond doubt, it is enough that two such texts share a part.
    shared = Counter(part for _, joiner, parts in cuts if _is_sure(joiner) for part in parts)
    named = rule.r if isinstance(rule.r, dict) else {}
    for text, joiner, parts in cuts:
        if joiner.lower() in _ANDS and not all(part in carried for part in parts):
            continue  # 'Rock and Roll' is one genre, also beside 'Rock'.
        for part in filter(None, parts):
            if part in carried or (_is_sure(joiner) and (shared[part] > 1 or part in named)):
                yield text, joiner, part


def _is_sure(joiner: str) -> bool:
    return joiner == "|" or joiner.lower().strip(" (").startswith(("feat", "ft"))


def _doubt_named(table: Table, rule: Rule, carried: Collection[Hashable]) -> None:
    named = list(rule.r) if isinstance(rule.r, dict) else []
    named += [color for value in rule.history for color in colors_of(value)]
    for color in [color for color in dict.fromkeys(named) if color not in carried][:_MOST_WARNINGS]:
        warn(
            f"The rule on {rule.color!r} names {word('the color ')}{color!r}, which nothing in "
            f"{table.name} carries.{suggestion(color, carried)}"
        )
