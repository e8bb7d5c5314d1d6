"""Matrix Market, through SciPy. Row i and column j give the edge from i to j, counted from 1."""

import io
import re

import numpy as np

from rainbowpath.formats.graphs.records import Draft
from rainbowpath.formats.sizes import check_shape
from rainbowpath.formats.text import text_of

_BANNER = re.compile(r"%%? ?matrixmarket\s+matrix\s+(coordinate|array)\s+(\S+)\s+(\S+)")
_REAL = r"\s+[+-]?(?:[0-9]++\.?[0-9]*+|\.[0-9]++)(?:[eE][+-]?[0-9]+)?"
_VALUES = {"pattern": "", "integer": r"\s+[+-]?[0-9]+", "real": _REAL, "double": _REAL}
_VALUES["unsigned-integer"] = _VALUES["integer"]


def parse(text: str, name: str) -> Draft:
    from scipy.io import mmread
    from scipy.sparse import coo_array

    draft = Draft(name, len(text), places=("row {}", "entry {}"))
    plain, symmetry = _checked(text, draft)
    try:
        matrix = coo_array(mmread(io.BytesIO(plain.encode())))
    except (ValueError, OverflowError) as error:
        cause = re.sub(r"^Line \d+: ", "", str(error))
        raise draft.error(1, f"this is no valid Matrix Market file: {cause}") from None
    draft.directed = symmetry != "symmetric"
    kept = np.flatnonzero(draft.directed | (matrix.row >= matrix.col))
    draft.sources = [draft.ids[row] for row in matrix.row[kept].tolist()]
    draft.targets = [draft.ids[column] for column in matrix.col[kept].tolist()]
    draft.edges.lines = list(range(1, len(kept) + 1))
    draft.edges.set_column("weight", list(map(text_of, matrix.data[kept].tolist())))
    return draft


def _checked(text: str, draft: Draft) -> tuple[str, str]:
    """The bare text and its symmetry. SciPy trusts the sizes, and would read '1,5' as 1."""
    lines = [(at, line.strip()) for at, line in enumerate(text.split("\n"), 1) if line.strip()]
    banner = _BANNER.fullmatch(lines[0][1].lower())
    if banner is None or banner[2] not in _VALUES:
        raise draft.error(
            lines[0][0], "expected a Matrix Market banner for a real, integer or pattern matrix."
        )
    is_sparse = banner[1] == "coordinate"
    (line, sizes), *entries = [each for each in lines if each[1][0] != "%"] or [(1, "")]
    counts = [int(word) for word in sizes.split() if re.fullmatch("[0-9]{1,18}", word)]
    if len(counts) != len(sizes.split()) or len(counts) != 2 + is_sparse or counts[0] != counts[1]:
        raise draft.error(
            line, f"expected the sizes of a square Matrix Market matrix, not {sizes[:40]!r}."
        )
    size = counts[0]
    if not is_sparse:
        check_shape(draft.name, size, size, len(text))
    half = size * (size + (-1 if "skew" in banner[3] else 1)) // 2
    claimed = counts[2] if is_sparse else size * size if banner[3] == "general" else half
    if claimed != len(entries) or not size:
        raise draft.error(
            line, f"the header claims {claimed:,} entries, but the file has {len(entries):,}."
        )
    draft.number_nodes(size, claimed, line)
    entry = re.compile(r"\s+([0-9]{1,18})" * 2 * is_sparse + _VALUES[banner[2]])
    for at, row in entries:
        found = entry.fullmatch(f" {row}")
        if found is None or not all(0 < int(index) <= size for index in found.groups()):
            raise draft.error(
                at, f"{row[:40]!r} is no entry of a {size} by {size} {banner[2]} matrix."
            )
    rows = [
        f"%%MatrixMarket matrix {' '.join(banner.groups())}",
        sizes,
        *(row for _, row in entries),
    ]
    return re.sub(r"(?<![eE])\+", "", re.sub(r"[^\S\n]+", " ", "\n".join(rows))) + "\n", banner[3]
