"""GML. NetworkX's reader refuses files with repeated edges, and numbers such as `1e-05`."""

import html
import re
from collections.abc import Iterator

from rainbowpath.formats.graphs.records import Cell, Draft
from rainbowpath.formats.graphs.tokens import Tokens
from rainbowpath.formats.sizes import MAX_DEPTH, check_depth
from rainbowpath.formats.text import number_text, text_of

_TOKEN = re.compile(
    r'(?:\s+|#[^\n]*)*+(?:"(?P<string>[^"]*)"|(?P<word>[^\s\[\]"]+)|(?P<sign>.)|(?P<end>\Z))'
)
_ENTITY = re.compile(r"&#?\w{1,10};")
_LIST_MARK = "_networkx_list_start"
_DRAWN = {"graphics.x": "x", "graphics.y": "y", "graphics.fill": "color"}


def parse(text: str, name: str) -> Draft:
    draft = Draft(name, len(text), named_by_label=True)
    tokens = Tokens(text, _TOKEN, draft)
    graphs = 0
    while tokens.kind != "end":
        line, key = tokens.line, _key(tokens)
        if key == "graph" and tokens.accept("["):
            graphs += 1
            if graphs > 1:
                raise draft.error(line, "a second graph begins. Give one a file.")
            _graph(tokens, draft)
        else:
            _record(tokens, key)
    if not graphs:
        raise tokens.unexpected("'graph ['")
    return draft


def _graph(tokens: Tokens, draft: Draft) -> None:
    while not tokens.accept("]"):
        line, key = tokens.line, _key(tokens)
        values = _record(tokens, key)
        if key == "node":
            draft.add_node(values.pop("id", None), values, line)
        elif key == "edge":
            draft.add_edge((values.pop("source", None), values.pop("target", None)), values, line)
        elif key == "directed":
            draft.directed = str(values.get(key)).lower() in ("1", "true")


def _key(tokens: Tokens) -> str:
    if tokens.kind != "word" or not (tokens.text[0].isalpha() or tokens.text[0] == "_"):
        raise tokens.unexpected("a key or ']'")
    return tokens.take()


def _record(tokens: Tokens, key: str) -> dict[str, Cell]:
    """The values within a block, or a lone value under its key. A repeated key is a list."""
    found: dict[str, list[str | None]] = {}
    pairs = _block(tokens, "", 2) if tokens.accept("[") else [(key, _value(tokens))]
    for name, value in pairs:
        found.setdefault(name, []).append(value)
    values: dict[str, Cell] = {
        name: cells[0] if len(cells) == 1 else [c for c in cells if c and c != _LIST_MARK]
        for name, cells in found.items()
    }
    for name, plain in _DRAWN.items():
        if name in values and plain not in values:
            values[plain] = values.pop(name)
    return values


def _block(tokens: Tokens, prefix: str, depth: int) -> Iterator[tuple[str, str | None]]:
    if depth > MAX_DEPTH:
        check_depth(depth, f"{tokens.draft.name}, line {tokens.line}")
    while not tokens.accept("]"):
        key = prefix + _key(tokens)
        if tokens.accept("["):
            yield from _block(tokens, f"{key}.", depth + 1)
        else:
            yield key, _value(tokens)


def _value(tokens: Tokens) -> str | None:
    if tokens.kind == "word":
        return number_text(tokens.take())
    if tokens.kind != "string":
        raise tokens.unexpected("a number or quoted text")
    return text_of(_ENTITY.sub(lambda entity: html.unescape(entity[0]), tokens.take()))
