"""Results as JSON and CSV. Users store these, so a key or column once written stays."""

import json
import os
from collections.abc import Sequence

from rainbowpath.formats.output import check_writable, write_atomically, write_csv
from rainbowpath.formats.tables import TableOptions, is_workbook, split_sheet, table_in
from rainbowpath.formats.text import decode, name_of, read_bytes
from rainbowpath.model.display import Result
from rainbowpath.model.errors import InputError


def as_json(results: Sequence[Result], ranked: bool) -> str:
    """One object for the best result. Where several were asked for, the others are within it."""
    record = results[0]._record()
    if ranked:
        record["alternatives"] = [result._record() for result in results[1:]]
    return json.dumps(record) + "\n"


def output_kind(path: str, kinds: Sequence[str], flag: str) -> str:
    """The file's extension, once it is known that the file can be written."""
    kind = os.path.splitext(path)[1].lower().lstrip(".")
    if kind not in kinds:
        endings = ", ".join(f".{kind}" for kind in kinds)
        raise InputError(f"{flag} {path}: the name must end in one of {endings}.")
    check_writable(path)
    return kind


def write_results(path: str, results: Sequence[Result], ranked: bool) -> None:
    if output_kind(path, ("csv", "json"), "--output") == "json":
        write_atomically(path, as_json(results, ranked))
        return
    tables = [result._columns() if result else {} for result in results]
    names = max((list(table) for table in tables), key=len)
    rows = []
    for rank, (result, table) in enumerate(zip(results, tables, strict=True), 1):
        for row in range(max(map(len, table.values()), default=1)):
            cells = (table[name][row] if name in table else None for name in names)
            rows.append([rank, result.status, *cells])
    write_csv(path, ["rank", "status", *names], rows)


def read_route(path: str, options: TableOptions) -> tuple[list[str], list[str] | None]:
    """The nodes of a saved route, or of the first of several, and in a multigraph its keys."""
    file, options = split_sheet(path, options)
    name, data = name_of(file), read_bytes(file)
    if not is_workbook(data) and (text := decode(data, name, options.encoding)).lstrip()[:1] == "{":
        return _from_json(text, name)
    table = table_in(data, name, options, ("node",))
    rows = list(range(table.rows))
    if table.find("rank") is not None:
        ranks = table.numbers("rank", table.where)
        rows = [row for row in rows if ranks[row] == ranks[0]]
    nodes = [table.cells("node")[row] for row in rows]
    if table.find("key") is None:
        return nodes, None
    return nodes, [table.cells("key")[row] for row in rows[1:]]


def _from_json(text: str, name: str) -> tuple[list[str], list[str] | None]:
    try:
        record = json.loads(text)
        nodes, edges = record["nodes"], record.get("edges", [])
        keys = [str(edge[2]) for edge in edges if isinstance(edge, list) and len(edge) > 2]
        if isinstance(nodes, list):
            return list(map(str, nodes)), keys or None
    except (ValueError, RecursionError) as error:
        raise InputError(f"{name} is not valid JSON: {error}.") from None
    except (KeyError, TypeError):
        pass
    raise InputError(f"{name} must hold an object with a list 'nodes', as --json writes.")
