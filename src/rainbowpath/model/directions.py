"""Columns of a table of edges that seem to set directions, and do not."""

import warnings
from collections.abc import Hashable, Iterator

import numpy as np
from numpy.typing import NDArray

from rainbowpath.model.errors import InputWarning
from rainbowpath.model.rule import is_missing
from rainbowpath.model.table import Table

_YES = ("true", "yes", "y", "t", "1", "1.0", "x")
_BOTH = ("both", "b", "two-way", "twoway", "bidirectional", "undirected")
# By the name of a column: some words, and whether they mean one way. All else means the opposite.
_COLUMNS = {
    **dict.fromkeys(["directed", "is_directed", "oneway", "one_way"], (_YES, True)),
    **dict.fromkeys(["undirected", "bidirectional", "twoway", "two_way"], (_YES, False)),
}


def warn_of_unread_directions(
    edges: Table, tails: NDArray[np.int32], heads: NDArray[np.int32], directed: bool
) -> None:
    """Warn where such a column says otherwise than the graph.

    OSMnx has a row for each way of a street that is not `oneway`, so a way back settles it.
    """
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
            warnings.warn(
                f"{edges.where(int(wrong.argmax()))}: the column {key!r} is ignored, so the edge "
                f"can be taken {fault}. To mix both kinds, write Directed or Undirected in a "
                "column 'Type' instead, and give neither --directed nor --undirected.",
                InputWarning,
                stacklevel=2,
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
