"""Pajek. NetworkX's reader loses directions where arcs and edges mix, and knows no lists."""

import re

from rainbowpath.formats.graphs.records import Cell, Draft
from rainbowpath.formats.text import number_text, text_of
from rainbowpath.tables.cells import as_number

_WORD = re.compile(r'"([^"]*)"|(\S+)')
_SHAPES = ("ellipse", "box", "diamond", "triangle", "cross", "empty", "house", "man", "woman")
_PLAIN_KEYS = {"ic": "color", "c": "color", "l": "label"}
_LINKS = ("*arcs", "*edges", "*arcslist", "*edgeslist", "*matrix")


def parse(text: str, name: str) -> Draft:
    draft = Draft(name, len(text), named_by_label=True)
    vertices: dict[str, tuple[dict[str, Cell], int]] = {}
    section, row, values = "", 0, dict[str, Cell]()
    for line, content in enumerate(text.split("\n"), 1):
        words = [quoted or bare for quoted, bare in _WORD.findall(content)]
        if not words or content.lstrip()[0] in "%#":
            continue
        if words[0].startswith("*"):
            section, row = words[0].lower(), 0
            # '*Arcs :2 "likes"' begins one of several relations.
            values = {"relation": text_of(words[-1])} if words[1:] and words[1][:1] == ":" else {}
            _begin(section, words, line, draft)
        elif section == "*vertices":
            if words[0] in vertices:
                raise draft.error(line, f"the vertex {words[0]} is listed twice.")
            vertices[words[0]] = _vertex(words), line
        elif section in _LINKS:
            row += 1
            for ends, own in _links(section, words, row, line, draft):
                draft.add_edge(ends, values | own, line, directed="edges" not in section)
        else:
            raise draft.error(line, "expected '*Vertices N', as a Pajek file begins.")
    lines, draft.nodes.lines = draft.nodes.lines, []
    for node, line in zip(draft.ids, lines, strict=True):
        draft.nodes.add(*vertices.pop(node or "", ({}, line)))
    for node, (_, line) in vertices.items():
        raise draft.error(line, f"expected a vertex from 1 to {len(lines):,}, not {node[:40]!r}.")
    return draft


def _begin(section: str, words: list[str], line: int, draft: Draft) -> None:
    if section == "*vertices":
        if draft.ids or len(words) < 2 or not re.fullmatch("[0-9]{1,18}", words[1]):
            raise draft.error(line, "expected one line '*Vertices N'. Give one network a file.")
        draft.number_nodes(int(words[1]), draft.size, line)
    elif section not in ("*network", *_LINKS):
        raise draft.error(
            line, f"Pajek's {words[0][:40]} is not read. Save the network alone, as .net."
        )


def _vertex(words: list[str]) -> dict[str, Cell]:
    values: dict[str, Cell] = {"label": text_of(words[1])} if words[1:] else {}
    rest = words[2:]
    for axis in "xyz":
        if rest and _is_number(rest[0]):
            values[axis] = number_text(rest.pop(0))
    if rest and (rest[0].lower() in _SHAPES or len(rest) % 2):
        values["shape"] = rest.pop(0)
    return _pairs(rest) | values


def _links(
    section: str, words: list[str], row: int, line: int, draft: Draft
) -> list[tuple[tuple[str, str], dict[str, Cell]]]:
    """The edges of one line. The format's default weight is 1."""
    if section.endswith("list"):
        return [((words[0], target), {"weight": "1"}) for target in words[1:]]
    if section == "*matrix":
        if len(words) != len(draft.ids) or not all(map(_is_number, words)):
            raise draft.error(line, f"expected a row of {len(draft.ids):,} numbers.")
        cells = [(at, word) for at, word in enumerate(words, 1) if as_number(word)]
        return [((str(row), str(at)), {"weight": number_text(word)}) for at, word in cells]
    if len(words) < 2:
        raise draft.error(line, f"expected 'SOURCE TARGET WEIGHT', not {words[0][:40]!r}.")
    rest = words[2:]
    weight = number_text(rest.pop(0)) if rest and (_is_number(rest[0]) or len(rest) % 2) else "1"
    return [((words[0], words[1]), {"weight": weight} | _pairs(rest))]


def _pairs(words: list[str]) -> dict[str, Cell]:
    values: dict[str, Cell] = {k: text_of(v) for k, v in zip(words[::2], words[1::2], strict=False)}
    return {plain: values[key] for key, plain in _PLAIN_KEYS.items() if key in values} | values


def _is_number(word: str) -> bool:
    return not isinstance(as_number(word), str)
