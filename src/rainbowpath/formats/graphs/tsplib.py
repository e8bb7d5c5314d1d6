"""TSPLIB: nodes from 1, and between all of them edges with the `weight` that the format defines."""

import re
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from rainbowpath.base.errors import InputError
from rainbowpath.formats.graphs.records import Draft
from rainbowpath.formats.sizes import check_shape
from rainbowpath.formats.text import text_of

Floats = NDArray[np.float64]

_KEYWORD = re.compile(r"([A-Za-z][A-Za-z_]*)\s*(?::(.*))?|([A-Z_]{4,})\s+(.*)")
_ATTRIBUTES = {"DEMAND_SECTION": "demand", "NODE_SCORE_SECTION": "score"}
# Whether a format lists the upper triangle row by row, or else the lower, and its diagonal too.
_TRIANGLES = {
    f"{side}_{diagonal}{order}": ((side == "UPPER") == (order == "ROW"), bool(diagonal))
    for side in ("UPPER", "LOWER")
    for diagonal in ("", "DIAG_")
    for order in ("ROW", "COL")
}
_METRICS = ("EUC_2D", "EUC_3D", "MAN_2D", "MAN_3D", "MAX_2D", "MAX_3D", "CEIL_2D", "ATT", "GEO")


@dataclass
class _Part:
    """A keyword's value, or a section's numbers."""

    line: int
    value: str = ""
    numbers: list[float] = field(default_factory=list)


def parse(text: str, name: str) -> Draft:
    draft = Draft(name, len(text))
    parts = _parts(text, draft)
    dimension, kind = _needed(parts, "DIMENSION", draft), parts.get("TYPE", _Part(1))
    if not re.fullmatch("[1-9][0-9]{0,17}", dimension.value):
        raise draft.error(dimension.line, f"the DIMENSION cannot be {dimension.value[:40]!r}.")
    if kind.value in ("SOP", "TOUR"):
        raise draft.error(kind.line, f"a TSPLIB file of the TYPE {kind.value} is no graph.")
    size = int(dimension.value)
    draft.number_nodes(size, len(text), dimension.line)
    points = _read_nodes(parts, draft)
    if "EDGE_DATA_SECTION" in parts:
        _listed_edges(parts, draft)
        return draft
    check_shape(f"The matrix of {name}", size, size, len(text))
    weights, line = _weights(parts, points, draft)
    draft.directed = kind.value == "ATSP" or not np.array_equal(weights, weights.T)
    tails, heads = (
        np.nonzero(~np.eye(size, dtype=bool)) if draft.directed else np.triu_indices(size, 1)
    )
    ids = np.array(draft.ids, dtype=object)
    values, codes = np.unique(weights[tails, heads], return_inverse=True)
    texts = np.array(list(map(text_of, values.tolist())), dtype=object)
    draft.sources, draft.targets = ids[tails].tolist(), ids[heads].tolist()
    draft.edges.lines = [line] * len(tails)
    draft.edges.set_column("weight", texts[codes].tolist())
    return draft


def _parts(text: str, draft: Draft) -> dict[str, _Part]:
    parts: dict[str, _Part] = {}
    section = None
    for line, row in enumerate(map(str.strip, text.split("\n")), 1):
        if keyword := _KEYWORD.fullmatch(row):
            key, value = (keyword[1] or keyword[3]).upper(), keyword[2] or keyword[4] or ""
            if key == "EOF":
                break
            parts[key] = _Part(line, (value.upper().split() or [""])[0])
            section, row = (parts[key], value) if key.endswith("_SECTION") else (None, "")
        if row and not row.startswith("#"):
            try:
                numbers = list(map(float, row.split()))
            except ValueError:
                numbers = []
            if section is None or not numbers or not all(abs(each) < 1e15 for each in numbers):
                raise draft.error(
                    line, f"expected a TSPLIB keyword, or a section's numbers, not {row[:40]!r}."
                )
            section.numbers += numbers
    return parts


def _needed(parts: dict[str, _Part], key: str, draft: Draft) -> _Part:
    if key not in parts:
        raise InputError(f"{draft.name} is a TSPLIB file without its {key}.")
    return parts[key]


def _by_node(part: _Part, widths: tuple[int, ...], draft: Draft) -> Floats:
    """The numbers of a section that has a line for each node, in the order of the nodes."""
    size = len(draft.ids)
    if len(part.numbers) in [size * (width + 1) for width in widths]:
        rows = np.array(part.numbers).reshape(size, -1)
        rows = rows[np.argsort(rows[:, 0])]
        if np.array_equal(rows[:, 0], np.arange(1, size + 1)):
            return rows[:, 1:]
    raise draft.error(
        part.line, f"the section needs one full line for each node from 1 to {size:,}."
    )


def _read_nodes(parts: dict[str, _Part], draft: Draft) -> Floats | None:
    """Set the nodes' attributes, and return the coordinates that distances come from."""
    columns: dict[str, Floats] = {}
    points = None
    if "DISPLAY_DATA_SECTION" in parts:
        columns.update(
            zip("xy", _by_node(parts["DISPLAY_DATA_SECTION"], (2,), draft).T, strict=True)
        )
    if "NODE_COORD_SECTION" in parts:
        points = _by_node(parts["NODE_COORD_SECTION"], (2, 3), draft)
        columns.update(zip("xyz", points.T, strict=False))
        if parts.get("EDGE_WEIGHT_TYPE", _Part(1)).value == "GEO":
            columns.update(zip(("lat", "lon"), _degrees(points).T, strict=False))
    for section in _ATTRIBUTES.keys() & parts.keys():
        columns[_ATTRIBUTES[section]] = _by_node(parts[section], (1,), draft)[:, 0]
    for key in sorted(columns):
        draft.nodes.set_column(key, list(map(text_of, columns[key].tolist())))
    return points


def _weights(parts: dict[str, _Part], points: Floats | None, draft: Draft) -> tuple[Floats, int]:
    metric = _needed(parts, "EDGE_WEIGHT_TYPE", draft)
    if metric.value == "EXPLICIT":
        section = _needed(parts, "EDGE_WEIGHT_SECTION", draft)
        return _explicit(section, _needed(parts, "EDGE_WEIGHT_FORMAT", draft), draft), section.line
    if metric.value not in _METRICS:
        known = ", ".join(("EXPLICIT", *_METRICS))
        raise draft.error(
            metric.line, f"the EDGE_WEIGHT_TYPE {metric.value[:40]!r} is not one of {known}."
        )
    line = _needed(parts, "NODE_COORD_SECTION", draft).line
    axes = 3 if metric.value.endswith("3D") else 2
    if points is None or points.shape[1] != axes:
        raise draft.error(line, f"{metric.value} needs {axes} coordinates for each node.")
    return (
        _geographic(points) if metric.value == "GEO" else _distances(points, metric.value)
    ), line


def _explicit(section: _Part, layout: _Part, draft: Draft) -> Floats:
    size = len(draft.ids)
    listed = np.ones((size, size), dtype=bool)
    if layout.value in _TRIANGLES:
        upper, diagonal = _TRIANGLES[layout.value]
        listed = np.triu(listed, 1 - diagonal) if upper else np.tril(listed, diagonal - 1)
    elif layout.value != "FULL_MATRIX":
        raise draft.error(
            layout.line, f"the EDGE_WEIGHT_FORMAT {layout.value[:40]!r} is not known."
        )
    if len(section.numbers) != listed.sum():
        raise draft.error(
            section.line,
            f"a {layout.value} of {size:,} nodes has {listed.sum():,} numbers, but the file has "
            f"{len(section.numbers):,}.",
        )
    weights = np.zeros((size, size))
    weights[listed] = section.numbers
    return np.where(listed, weights, weights.T)


def _distances(points: Floats, metric: str) -> Floats:
    total = np.zeros((len(points), len(points)))
    for axis in points.T:
        gaps = np.abs(axis[:, None] - axis)
        if metric.startswith("MAX"):
            total = np.maximum(total, gaps)
        else:
            total += gaps if metric.startswith("MAN") else gaps * gaps
    if metric in ("ATT", "CEIL_2D"):
        return np.ceil(np.sqrt(total / 10 if metric == "ATT" else total))
    return np.floor((np.sqrt(total) if metric.startswith("EUC") else total) + 0.5)


def _degrees(points: Floats) -> Floats:
    """The digits after the point are minutes."""
    return np.trunc(points) + 5 * (points - np.trunc(points)) / 3


def _geographic(points: Floats) -> Floats:
    """With the format's own pi and radius, on which its published optima rest."""
    lat, lon = (3.141592 * _degrees(points) / 180).T
    across, apart, together = (
        np.cos(lon[:, None] - lon),
        np.cos(lat[:, None] - lat),
        np.cos(lat[:, None] + lat),
    )
    cosine = 0.5 * ((1 + across) * apart - (1 - across) * together)
    distances: Floats = np.floor(6378.388 * np.arccos(cosine.clip(-1, 1)) + 1)
    return distances


def _listed_edges(parts: dict[str, _Part], draft: Draft) -> None:
    """The edges of a graph that is not complete. -1 ends a node's list, and the section."""
    section = parts["EDGE_DATA_SECTION"]
    if "EDGE_WEIGHT_TYPE" in parts:
        raise draft.error(
            section.line, "an EDGE_DATA_SECTION beside an EDGE_WEIGHT_TYPE is not supported."
        )
    by_node = _needed(parts, "EDGE_DATA_FORMAT", draft).value == "ADJ_LIST"
    source, pairs = None, dict[tuple[float, float], None]()
    for number in section.numbers:
        if number == -1 or source is None:
            source = None if number == -1 else number
        else:
            pairs[min(source, number), max(source, number)] = None
            source = source if by_node else None
    for ends in pairs:
        draft.add_edge(ends, {"weight": "1"}, section.line)
