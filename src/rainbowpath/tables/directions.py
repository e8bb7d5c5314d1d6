"""The columns of a table of edges that set directions, or seem to."""

from collections.abc import Hashable, Iterator

import numpy as np
from numpy.typing import NDArray

from rainbowpath.base.errors import warn
from rainbowpath.base.terms import option
from rainbowpath.tables.cells import is_missing
from rainbowpath.tables.table import Table

_YES = ("true", "yes", "y", "t", "1", "1.0", "x")
_BOTH = ("both", "b", "two-way", "twoway", "bidirectional", "undirected")
# By the name of a column: some words, and whether they mean one way. All else means the opposite.
_COLUMNS = {
    **dict.fromkeys(["directed", "is_directed", "oneway", "one_way"], (_YES, True)),
    **dict.fromkeys(["undirected", "bidirectional", "twoway", "two_way"], (_YES, False)),
}


def stated_directions(edges: Table) -> list[bool | None] | None:
    """Whether each edge is directed, if the table has the column `Type` that Gephi writes."""
    key = edges.find_any("Type", "type")
    words = {"directed": True, "undirected": False, "mutual": False}
    cells = () if key is None else edges.columns[key]
    said = {str(cell).lower() for cell in cells if not is_missing(cell)}
    if "undirected" in said and (others := sorted(said - words.keys())):
        warn(
            f"The column {key!r} of {edges.name} sets no directions, since it holds {others[0]!r}.",
            remedy="To set them, write only Directed or Undirected in it.",
        )
    if not said or not said <= words.keys():
        return None
    return [words.get(str(cell).lower()) for cell in cells]


def warn_of_directions(edges: Table, directed: bool) -> None:
    if (key := edges.find("reverse_cost")) is not None and edges.is_filled(key):
        warn(
            f"The column {key!r} of {edges.name} is ignored for the way back.",
            remedy="Give each direction that is open a row of its own, with its cost, and read "
            "the edges as directed.",
        )
    if directed and edges.file is None and False in (stated_directions(edges) or ()):
        warn(
            f"The column 'Type' calls some of {edges.name} undirected, but all are taken as "
            "directed.",
            remedy="Give directed=False, or open their file with read_graph.",
        )


def warn_of_unread_directions(
    edges: Table, tails: NDArray[np.int32], heads: NDArray[np.int32], directed: bool
) -> None:
    """Warn where such a column says otherwise than the graph.

    OSMnx has a row for each way of a street that is not `oneway`, so a way back settles it.
    """
    remedy = "give each way that is open a row of its own, and read the edges as directed"
    if edges.file is not None:
        remedy = (
            "write Directed or Undirected in a column 'Type' instead, and give neither "
            f"{option('directed', 'True', 'directed')} nor "
            f"{option('directed', 'False', 'undirected')}"
        )
    for key, one_way in _claims(edges, directed):
        if directed:
            size = int(max(tails.max(), heads.max())) + 1
            forth, back = (
                a.astype(np.int64) * size + b for a, b in ((tails, heads), (heads, tails))
            )
            wrong = ~one_way & ~np.isin(back, forth)
            fault = "only as it is written"
        else:
            wrong, fault = one_way & (tails != heads), "both ways"
        if wrong.any():
            warn(
                f"{edges.where(int(wrong.argmax()))}: the column {key!r} is ignored, so the edge "
                f"can be taken {fault}.",
                remedy=f"To mix both kinds, {remedy}.",
            )


def _claims(edges: Table, directed: bool) -> Iterator[tuple[Hashable, NDArray[np.bool_]]]:
    """Each such column, with whether it calls each edge one-way."""
    # 'North' under `direction` says nothing, so only its words for both ways count.
    columns = _COLUMNS | ({"direction": (_BOTH, False)} if directed else {})
    keys = {edges.find(name): meaning for name, meaning in columns.items()}
    for key, (words, is_one_way) in keys.items():
        if key is not None and edges.is_filled(key):
            cells = edges.columns[key]
            said = [not is_missing(cell) and str(cell).lower() in words for cell in cells]
            yield key, np.array(said) == is_one_way
