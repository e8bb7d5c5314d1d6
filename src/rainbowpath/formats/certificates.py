"""A certificate as a file: one line of JSON and then arrays, packed by gzip.

Users store these, so each version stays readable. docs/certificates.md has the format.
"""

import json
import zlib
from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rainbowpath.base.errors import InputError, marked
from rainbowpath.base.words import listing
from rainbowpath.formats.output import write_atomically
from rainbowpath.formats.sizes import MAX_DEPTH, check_size
from rainbowpath.formats.text import FilePath, name_of, read_bytes
from rainbowpath.model.certificate import ARRAYS, Certificate, Claim, Color, Evidence
from rainbowpath.model.query import MAX_LENGTH
from rainbowpath.model.rule import Rule, all_r, record_of
from rainbowpath.runtime.pacing import paced
from rainbowpath.tables.cells import colors_of

RULE_PARTS = ("color", "r", "at_most", "on", "history")
"""What a certificate can hold of a rule, and so what it can prove."""

_FORMAT = "rainbowpath certificate"
_VERSION = 1
_BLOCK = 4000
"""A smaller file takes no less room on a disk, so it is not worth the time to shrink it."""
_LARGEST = 2**256
"""Of a scale or a price. The checker holds a number of that size for each arc."""
_TYPES = {"u8": "<u1", "u16": "<u2", "u32": "<u4", "i64": "<i8"}
_LIMITS = ("max_length", "length", "max_detour")
_QUERY = ("kind", "source", "target", "via", "avoid", "rules", "weight", *_LIMITS)
_EVIDENCE = ("backward", "layered", "nodes", "palette", "scale", "prices", "arrays")


def require_storable(names: Sequence[Hashable], noun: str) -> None:
    """Refuse names that would not be read back as they are."""
    for name in () if set(map(type, names)) <= {str, int} else names:
        try:
            if _name(json.loads(_json(name))) == name:
                continue
        except (TypeError, ValueError):
            pass
        raise InputError(
            f"A certificate cannot name the {noun} {name!r}.",
            remedy="Use text, numbers or tuples of them.",
        )


def write_certificate(path: FilePath, certificate: Certificate) -> None:
    claim, evidence = certificate.claim, certificate.evidence
    arrays = {name: _narrowed(getattr(evidence, name)) for name in ARRAYS}
    query = {"kind": "path" if claim.is_path else "walk"} | {
        name: claim.limit.get(name) if name in _LIMITS else getattr(claim, name)
        for name in _QUERY[1:]
    }
    header = {
        "format": _FORMAT,
        "version": _VERSION,
        "query": query | {"rules": list(map(_rule_record, claim.rules))},
        "answer": {
            "status": "infeasible" if claim.cost is None else "optimal",
            "cost": claim.cost,
            "nodes": claim.nodes,
            "edges": claim.edges,
        },
        "evidence": {name: getattr(evidence, name) for name in _EVIDENCE[:-1]}
        | {"arrays": {name: [kind, len(array)] for name, (kind, array) in arrays.items()}},
    }
    content = b"".join([_json(header).encode(), b"\n", *(a.data for _, a in arrays.values())])
    check_size(f"The certificate for {name_of(path)}", len(content))
    # Waiting for the disk takes longer than most searches, and the checksum shows any damage.
    write_atomically(path, _packed(content), sync=False)


def _packed(content: bytes) -> bytes:
    """Huffman codes alone are fast, and never shrink a file by more than a reader allows."""
    if len(content) < _BLOCK:
        packer = zlib.compressobj(0, wbits=31, memLevel=1)
    else:
        packer = zlib.compressobj(1, wbits=31, strategy=zlib.Z_HUFFMAN_ONLY)
    return packer.compress(content) + packer.flush()


def _json(value: Any) -> str:
    return json.dumps(value, separators=(",", ":"), default=_plain_number, check_circular=False)


def _plain_number(value: Any) -> Any:
    if isinstance(value, np.integer | np.bool_ | np.float16 | np.float32):
        return value.item()
    raise TypeError(value)


def _narrowed(array: NDArray[Any]) -> tuple[str, NDArray[Any]]:
    least, most = (array.item(array.argmin()), array.item(array.argmax())) if len(array) else (0, 0)
    if least < 0 or most >= 2**32:
        kind = "i64"
    else:
        kind = "u8" if most < 2**8 else "u16" if most < 2**16 else "u32"
    return kind, np.ascontiguousarray(array, dtype=_TYPES[kind])


def _rule_record(rule: Rule) -> dict[str, Any]:
    record = {name: own for name, own in record_of(rule).items() if name in RULE_PARTS}
    r = list(rule.r.items()) if isinstance(rule.r, dict) else rule.r
    return record | {"r": r, "history": list(map(colors_of, rule.history))}


def read_certificate(path: FilePath) -> Certificate:
    """Only its form is checked here: each part has its type, and each index its range."""
    name, content = name_of(path), read_bytes(path)
    line, _, rest = content.partition(b"\n")
    if _FORMAT.encode() not in line[:200]:
        cause = "it does not begin as one" if content else "it is empty"
        raise InputError(f"{name} is not a certificate: {cause}.")
    try:
        header = json.loads(line, object_pairs_hook=_object)
        version = _typed(_typed(header, dict, "the first line").get("version"), int, "version")
        if version == _VERSION:
            kind, _, query, answer, evidence = _fields(
                header, "the first line", "format", "version", "query", "answer", "evidence"
            )
            _require(kind == _FORMAT, f"format must be {_FORMAT!r}")
            return Certificate(_claim(query, answer), _evidence(evidence, rest))
    except InputError as error:
        raise InputError(f"{name} is a damaged certificate: {marked(error).rstrip('.')}.") from None
    except (ValueError, RecursionError) as error:
        cause = f"its first line is not valid JSON: {error}"
        raise InputError(f"{name} is a damaged certificate: {cause}.") from None
    raise InputError(
        f"{name} is a certificate of version {version}, and this rainbowpath reads only version "
        f"{_VERSION}."
    )


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """Another reader might take the first of two equal keys, and so see another claim."""
    found: dict[str, Any] = {}
    for key, value in pairs:
        _require(key not in found, f"it has the key {key[:50]!r} twice")
        found[key] = value
    return found


def _claim(query: Any, answer: Any) -> Claim:
    kind, source, target, via, avoid, rules, weight, *limits = _fields(query, "query", *_QUERY)
    status, cost, nodes, edges = _fields(answer, "answer", "status", "cost", "nodes", "edges")
    _require(kind in ("path", "walk"), "kind must be 'path' or 'walk'")
    limit = {name: most for name, most in zip(_LIMITS, limits, strict=True) if most is not None}
    for name, most in limit.items():
        _index(most, MAX_LENGTH + 1 if name == "length" else None, name)
    _require(len(limit) <= 1, "the query has several length limits")
    nodes, steps = _names(nodes, "the route's nodes"), _rows(edges, 2, "the route's edges")
    if status == "infeasible":
        _require(cost is None and not nodes and not steps, "an infeasible answer has a route")
    else:
        _require(status == "optimal", "status must be 'optimal' or 'infeasible'")
        _typed(cost, int, "cost")
        _require(len(nodes) == len(steps) + 1, "the route must have one more node than edges")
    return Claim(
        is_path=kind == "path",
        source=_name(source),
        target=_name(target),
        via=_names(via, "via"),
        avoid=_names(avoid, "avoid"),
        rules=tuple(map(_rule, _typed(rules, list, "rules"))),
        weight=_name(weight),
        limit=limit,
        cost=cost,
        nodes=nodes,
        edges=[(_typed(own, int, "a weight"), _colors(colors)) for own, colors in steps],
    )


def _rule(record: Any) -> Rule:
    color, r, at_most, on, past = _fields(record, "a rule", *RULE_PARTS)
    if isinstance(r, list):
        r = {_name(name): own for name, own in _rows(r, 2, "r")}
    else:
        _typed(r, int, "r")
    history = [_names(entry, "a history's entry") for entry in _typed(past, list, "history")]
    rule = Rule(_name(color), r, at_most=at_most, on=on, history=history)
    _require(max(all_r(rule), default=0).bit_length() < 14_000, "r has too many digits to print")
    return rule


def _evidence(record: Any, content: bytes) -> Evidence:
    backward, layered, nodes, palette, scale, prices, shapes = _fields(
        record, "evidence", *_EVIDENCE
    )
    nodes, palette = _names(nodes, "the evidence's nodes"), _colors(palette)
    arrays = _arrays(shapes, content)
    labels, held = len(arrays["places"]), int(arrays["sizes"].sum())
    counts = {"legs": len(nodes), "costs": labels, "lengths": labels, "sizes": labels}
    counts |= {"colors": held, "lives": held, "hosts": len(arrays["parents"])}
    for name, count in counts.items():
        _require(len(arrays[name]) == count, f"{name} must have {count:,} entries")
    ends = {"places": len(nodes), "colors": len(palette), "parents": labels, "hosts": labels}
    for name, end in ends.items():
        _require(bool((arrays[name] < end).all()), f"an entry of {name} is out of range")
    windows = [
        (_index(color, len(palette), "a priced color"), _index(step, 2**31, "a priced step"), price)
        for color, step, price in _rows(prices, 3, "prices")
    ]
    for _, _, price in windows:
        _require(abs(_typed(price, int, "a price")) < _LARGEST, "a price is out of range")
    backward, layered = _typed(backward, bool, "backward"), _typed(layered, bool, "layered")
    _require(abs(_typed(scale, int, "scale")) < _LARGEST, "scale is out of range")
    return Evidence(backward, layered, nodes, palette, scale, windows, **arrays)


def _arrays(shapes: Any, content: bytes) -> dict[str, NDArray[np.int64]]:
    arrays, offset = {}, 0
    listed = _rows(_fields(shapes, "arrays", *ARRAYS), 2, "arrays")
    for name, (kind, count) in zip(ARRAYS, listed, strict=True):
        kinds = list(_TYPES) if name == "costs" else list(_TYPES)[:-1]
        _require(kind in kinds, f"the type of {name} must be one of {listing(kinds)}")
        size = np.dtype(_TYPES[kind]).itemsize * _index(count, None, f"the size of {name}")
        _require(offset + size <= len(content), f"it ends within the array {name}")
        arrays[name] = np.frombuffer(content, _TYPES[kind], count, offset).astype(np.int64)
        offset += size
    _require(offset == len(content), "it goes on after its last array")
    return arrays


def _colors(value: Any) -> list[Color]:
    return [
        (None if rule is None else _index(rule, None, "a color's rule"), _name(color))
        for rule, color in _rows(value, 2, "colors")
    ]


def _name(value: Any, depth: int = 0) -> Hashable:
    """No name is a list, so a list stands for a tuple."""
    if isinstance(value, list):
        _require(depth < MAX_DEPTH, f"a name is nested deeper than the limit of {MAX_DEPTH} levels")
        return tuple(_name(part, depth + 1) for part in value)
    _require(not isinstance(value, dict), "a name must be text, a number or a list")
    return value  # type: ignore[no-any-return]


def _names(value: Any, what: str) -> list[Hashable]:
    return list(map(_name, paced(_typed(value, list, what))))


def _rows(value: Any, width: int, what: str) -> list[list[Any]]:
    rows: list[list[Any]] = _typed(value, list, what)
    fit = all(isinstance(row, list) and len(row) == width for row in rows)
    _require(fit, f"each entry of {what} must be a list of {width}")
    return rows


def _fields(value: Any, what: str, *keys: str) -> list[Any]:
    """A key that is not known could seem to be part of what is proven."""
    for key in _typed(value, dict, what):
        _require(key in keys, f"{what} has the unknown key {key[:50]!r}")
    for key in keys:
        _require(key in value, f"{what} lacks the key {key!r}")
    return [value[key] for key in keys]


def _index(value: Any, end: int | None, what: str) -> int:
    index: int = _typed(value, int, what)
    _require(index >= 0 and (end is None or index < end), f"{what} is out of range")
    return index


def _typed(value: Any, kind: type, what: str) -> Any:
    if type(value) is not kind:
        words = {int: "a whole number", bool: "true or false", list: "a list", dict: "an object"}
        raise InputError(f"{what} must be {words[kind]}")
    return value


def _require(condition: bool, fault: str) -> None:
    if not condition:
        raise InputError(fault)
