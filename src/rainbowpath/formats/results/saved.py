"""Routes read back from the JSON or CSV that they were saved as."""

import json

from rainbowpath.base.errors import InputError
from rainbowpath.formats.tables import TableOptions, is_workbook, split_sheet, table_in
from rainbowpath.formats.text import decode, name_of, read_bytes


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
    raise InputError(f"{name} must hold an object with a list 'nodes', as saved results do.")
