"""Ids that were probably meant to be one."""

from collections.abc import Hashable

from rainbowpath.base.errors import warn
from rainbowpath.base.terms import word
from rainbowpath.runtime.pacing import paced
from rainbowpath.tables.contents import skeleton
from rainbowpath.tables.ids import Ids
from rainbowpath.tables.table import Table

_MOST_TEXTS = 20_000
_SHORTEST_NAME = 4


def warn_of_twins(ids: Ids, edges: Table) -> None:
    """Where the edges alone name the nodes, a second spelling makes a second node."""
    if (twins := _number_and_text(ids) or _two_spellings(ids)) is not None:
        is_text = all(isinstance(each, str) for each in twins)
        warn(
            f"{twins[0]!r} and {twins[1]!r} in {edges.name} count as two {word('node')}s, each "
            f"with its own {word('edge')}s.",
            remedy="If they are one, write them alike."
            if is_text
            else "If they are one, give all ids one type, as pandas does with dtype=str.",
        )


def _number_and_text(ids: Ids) -> tuple[Hashable, Hashable] | None:
    kinds = set(map(type, ids.ids))
    if str in kinds and len(kinds) > 1:
        for text in (each for each in paced(ids.ids) if isinstance(each, str)):
            if not isinstance(same := skeleton(text), str) and same in ids.positions:
                return ids.ids[ids.positions[same]], text
    return None


def _two_spellings(ids: Ids) -> tuple[Hashable, Hashable] | None:
    """Short codes such as `a` and `A` differ on purpose, and very many ids do by chance."""
    texts = [each for each in ids.ids if isinstance(each, str)] if len(ids) <= _MOST_TEXTS else []
    # One long text is folded far quicker than each of its parts.
    joined = "\0".join([*texts, ""])
    for text in texts if ".0\0" in joined else ():
        if text.endswith(".0") and text[:-2] in ids.positions and text[:-2].isdecimal():
            return text[:-2], text
    if (folded := str(skeleton(joined))) == joined or joined.count("\0") > len(texts):
        return None
    spellings: dict[str, str] = {}
    for text, same in zip(texts, folded.split("\0"), strict=False):
        if len(text) >= _SHORTEST_NAME and (other := spellings.setdefault(same, text)) != text:
            return other, text
    return None
