"""Node-link JSON, as NetworkX and D3 write it, and Cytoscape's JSON."""

import json
from typing import Any

from rainbowpath.base.errors import InputError
from rainbowpath.formats.graphs.records import Cell, Draft
from rainbowpath.formats.sizes import MAX_DEPTH, check_depth
from rainbowpath.formats.text import text_of


def parse(text: str, name: str) -> Draft:
    document = _from_cytoscape(_load(text, name))
    key = "links" if isinstance(document, dict) and "links" in document else "edges"
    nodes, edges = _objects(document, "nodes", name), _objects(document, key, name)
    directed = document.get("directed", False)
    if directed not in (True, False):
        raise InputError(f'{name}: "directed" must be true or false.')
    draft = Draft(name, len(text), bool(directed), places=("nodes[{}]", f"{key}[{{}}]"))
    # Without ids, D3's links give the positions of their nodes, or else their names.
    by_position = all(isinstance(edge.get("source"), int) for edge in edges)
    id_key = "id" if any("id" in node for node in nodes) else None if by_position else "name"
    for index, node in enumerate(nodes):
        node_id = index if id_key is None else _text(node.pop(id_key, None), name)
        draft.add_node(node_id, _values(node, name), index)
    for index, edge in enumerate(edges):
        source, target = (_text(edge.pop(end, None), name) for end in ("source", "target"))
        draft.add_edge((source, target), _values(edge, name), index)
    return draft


def _from_cytoscape(document: Any) -> Any:
    """Cytoscape wraps each node and edge in `data`. Any other document stays as it is."""
    outer = document if isinstance(document, dict) else {}
    elements = document if "nodes" in outer else outer.get("elements", document)
    if isinstance(elements, dict):
        groups: list[Any] = [elements.get("nodes"), elements.get("edges", [])]
        if not all(isinstance(group, list) for group in groups):
            return document
        elements = groups[0] + groups[1]
    if (
        not elements
        or not isinstance(elements, list)
        or not all(
            isinstance(each, dict)
            and isinstance(each.get("data"), dict)
            and not {"id", "source"} & each.keys()
            for each in elements
        )
    ):
        return document
    nodes: list[dict[str, Any]] = []
    edges: list[dict[str, Any]] = []
    for element in elements:
        data, position = element["data"], element.get("position")
        is_edge = element.get("group") != "nodes" and "source" in data and "target" in data
        drawn = position if isinstance(position, dict) and not is_edge else {}
        (edges if is_edge else nodes).append(drawn | data)
    return {"directed": outer.get("directed", False), "nodes": nodes, "edges": edges}


def _load(text: str, name: str) -> Any:
    try:
        return json.loads(text)
    except json.JSONDecodeError as error:
        raise InputError(f"{name}, line {error.lineno}: bad JSON: {error.msg}.") from None
    except RecursionError:
        check_depth(MAX_DEPTH + 1, name)
    except ValueError:
        raise InputError(f"{name} holds a number with thousands of digits.") from None


def _objects(document: Any, key: str, name: str) -> list[dict[str, Any]]:
    found = document.get(key) if isinstance(document, dict) else None
    if not isinstance(found, list) or not all(isinstance(member, dict) for member in found):
        raise InputError(f'{name} is not node-link JSON: it needs "{key}", a list of objects.')
    return found


def _values(record: dict[str, Any], name: str) -> dict[str, Cell]:
    values: dict[str, Cell] = {}
    for key, value in record.items():
        if isinstance(value, list):
            values[key] = [text for member in value if (text := _text(member, name))]
        else:
            values[key] = _text(value, name)
    position = values.get("pos")
    if isinstance(position, list) and len(position) > 1:
        return {"x": position[0], "y": position[1], **values}
    return values


def _text(value: Any, name: str, depth: int = 1) -> str | None:
    """A value as text. NetworkX saves the tuple (0, 1) as a list, which becomes '(0, 1)'."""
    if isinstance(value, bool):
        return json.dumps(value)
    if isinstance(value, str):  # JSON can spell half a character, which nothing can print.
        return text_of(value.encode(errors="replace").decode())
    if not isinstance(value, list | dict):
        return text_of(value)
    check_depth(depth, name)
    members = value if isinstance(value, list) else map(list, value.items())
    return f"({', '.join(_text(member, name, depth + 1) or '' for member in members)})"
