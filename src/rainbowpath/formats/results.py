"""Results as JSON and CSV. Users store these, so a key or column once written stays."""

import json
import os
from collections.abc import Sequence
from typing import Any

from rainbowpath.formats.output import check_writable, write_atomically, write_csv
from rainbowpath.formats.tables import TableOptions, read_table
from rainbowpath.formats.text import name_of, read_text
from rainbowpath.model.display import columns_of
from rainbowpath.model.errors import InputError
from rainbowpath.model.results import Plan, Route


def as_dict(result: Route | Plan) -> dict[str, Any]:
    names = ["status", "total", "bound", "items"]
    if isinstance(result, Route):
        names = ["status", "cost", "bound", "length", "nodes", "edges"]
    return {name: getattr(result, name) for name in names}


def as_json(results: Sequence[Route | Plan], ranked: bool) -> str:
    """One object for the best result. Where several were asked for, the others are within it."""
    record = as_dict(results[0])
    if ranked:
        record["alternatives"] = list(map(as_dict, results[1:]))
    return json.dumps(record) + "\n"


def output_kind(path: str, kinds: Sequence[str], flag: str) -> str:
    """The file's extension, once it is known that the file can be written."""
    kind = os.path.splitext(path)[1].lower().lstrip(".")
    if kind not in kinds:
        endings = ", ".join(f".{kind}" for kind in kinds)
        raise InputError(f"{flag} {path}: the name must end in one of {endings}.")
    check_writable(path)
    return kind


def write_results(path: str, results: Sequence[Route | Plan], ranked: bool) -> None:
    if output_kind(path, ("csv", "json"), "--output") == "json":
        write_atomically(path, as_json(results, ranked))
        return
    tables = [columns_of(result) if result else {} for result in results]
    names = max((list(table) for table in tables), key=len)
    rows = []
    for rank, (result, table) in enumerate(zip(results, tables, strict=True), 1):
        for row in range(max(map(len, table.values()), default=1)):
            cells = (table[name][row] if name in table else None for name in names)
            rows.append([rank, result.status, *cells])
    write_csv(path, ["rank", "status", *names], rows)


def read_route(path: str, options: TableOptions) -> tuple[list[str], list[str] | None]:
    """The nodes of a saved route and, in a multigraph, the keys of its edges."""
    if path == "-" or path.lower().endswith(".json"):
        return _from_json(path)
    table = read_table(path, options, ("node",))
    rows = range(table.rows)
    if table.find("rank") is not None:
        rows = range(table.cells("rank").count("1"))
    nodes = [table.cells("node")[row] for row in rows]
    return nodes, None if table.find("key") is None else [table.cells("key")[i] for i in rows[1:]]


def _from_json(path: str) -> tuple[list[str], list[str] | None]:
    text = read_text(path)
    try:
        record = json.loads(text)
        nodes, edges = record["nodes"], record.get("edges", [])
        keys = [str(edge[2]) for edge in edges if isinstance(edge, list) and len(edge) > 2]
        if isinstance(nodes, list):
            return list(map(str, nodes)), keys or None
    except (ValueError, RecursionError) as error:
        raise InputError(f"{name_of(path)} is not valid JSON: {error}.") from None
    except (KeyError, TypeError):
        pass
    raise InputError(f"{name_of(path)} must hold an object with a list 'nodes', as --json writes.")
