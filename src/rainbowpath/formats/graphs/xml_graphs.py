"""GraphML and GEXF, through defusedxml.

Each node and edge is handled when its element closes, and then dropped, so no tree builds up.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import DefusedXMLParser, ParseError

from rainbowpath.formats.graphs.records import Cell, Draft
from rainbowpath.formats.sizes import MAX_DEPTH, check_depth
from rainbowpath.formats.text import number_text, text_of
from rainbowpath.tables.saved_lists import gephi_list


@dataclass(slots=True)
class _Element:
    """An element without its namespace, which differs from version to version."""

    tag: str
    attributes: dict[str, str]
    line: int
    text: list[str] = field(default_factory=list)
    children: list["_Element"] = field(default_factory=list)

    def below(self, tag: str) -> list["_Element"]:
        found = [child for child in self.children if child.tag == tag]
        return found + [inner for child in self.children for inner in child.below(tag)]


class _Schema:
    """The attributes that a file declares for its nodes, or for its edges."""

    def __init__(self) -> None:
        self.declared: dict[str, tuple[str, str]] = {}
        self.defaults: dict[str, Cell] = {}

    def declare(self, element: _Element, name: str | None, kind: str) -> None:
        key = element.attributes.get("id", "")
        self.declared[key] = text_of(name) or key, kind.lower()
        for default in element.below("default"):
            self.defaults.update([self.read(key, "".join(default.text))])

    def read(self, key: str, text: str, own_kind: str = "string") -> tuple[str, Cell]:
        """GEXF 1.3 lets a value that is not declared state its `own_kind`."""
        name, kind = self.declared.get(key, (key, own_kind.lower()))
        if kind.startswith("list"):
            convert = number_text if kind in ("listdouble", "listfloat") else text_of
            return name, [m for member in gephi_list(text) if (m := convert(member))]
        return name, number_text(text) if kind in ("double", "float") else text_of(text)


class _GraphML:
    def __init__(self, draft: Draft) -> None:
        self.draft = draft
        self.schemas = {"node": _Schema(), "edge": _Schema()}
        self.handlers = {"key": self.key, "node": self.node, "edge": self.edge}
        self.handlers["hyperedge"] = self.hyperedge

    def key(self, element: _Element, parents: list[_Element]) -> None:
        get = element.attributes.get
        for kind, schema in self.schemas.items():
            if get("for", "all") in (kind, "all"):
                schema.declare(element, get("attr.name"), get("attr.type", "string"))

    def node(self, element: _Element, parents: list[_Element]) -> None:
        self.draft.add_node(element.attributes.get("id"), self._values(element), element.line)

    def edge(self, element: _Element, parents: list[_Element]) -> None:
        get = element.attributes.get
        values = self._values(element)
        if "id" in element.attributes:
            values.setdefault("id", text_of(get("id")))
        default = parents[-1].attributes.get("edgedefault", "").lower() == "directed"
        directed = get("directed", str(default)).lower() in ("true", "1")
        self.draft.add_edge((get("source"), get("target")), values, element.line, directed)

    def hyperedge(self, element: _Element, parents: list[_Element]) -> None:
        raise self.draft.error(element.line, "hyperedges are not supported.")

    def _values(self, element: _Element) -> dict[str, Cell]:
        schema = self.schemas[element.tag]
        values = dict(schema.defaults)
        for data in (child for child in element.children if child.tag == "data"):
            if data.children:
                values = {**_drawn_by_yed(data), **values}
            else:
                values.update([schema.read(data.attributes.get("key", ""), "".join(data.text))])
        return values


def _drawn_by_yed(data: _Element) -> dict[str, Cell]:
    values: dict[str, Cell] = {}
    for label in (data.below("NodeLabel") + data.below("EdgeLabel"))[:1]:
        values["label"] = text_of("".join(label.text))
    for paint in (data.below("Fill") + data.below("LineStyle"))[:1]:
        values["color"] = text_of(paint.attributes.get("color"))
    for geometry in data.below("Geometry")[:1]:
        values.update(_position(geometry))
    return values


def _position(element: _Element) -> dict[str, Cell]:
    return {axis: text_of(element.attributes.get(axis)) for axis in "xy"}


class _GEXF:
    def __init__(self, draft: Draft) -> None:
        self.draft = draft
        self.schemas = {"node": _Schema(), "edge": _Schema()}
        self.handlers = {"attribute": self.attribute, "node": self.node, "edge": self.edge}

    def attribute(self, element: _Element, parents: list[_Element]) -> None:
        get = element.attributes.get
        if schema := self.schemas.get(parents[-1].attributes.get("class", "node")):
            schema.declare(element, get("title"), get("type", "string"))

    def node(self, element: _Element, parents: list[_Element]) -> None:
        self.draft.add_node(element.attributes.get("id"), self._values(element), element.line)

    def edge(self, element: _Element, parents: list[_Element]) -> None:
        get = element.attributes.get
        # The format's default weight is 1, and Gephi leaves that one out.
        values = {"weight": number_text(get("weight", "1")), **self._values(element)}
        title = self.schemas["edge"].declared.get("weight", ("", ""))[0]
        if (
            values.get(title) is not None and "weight" not in element.attributes
        ):  # Gephi's own column, under the title that it shows.
            values["weight"] = values[title]
        if "networkx_key" in values:
            values["key"] = values.pop("networkx_key")
        kind = get("type", "").lower()
        directed = kind == "directed" if kind else None
        self.draft.add_edge((get("source"), get("target")), values, element.line, directed)

    def _values(self, element: _Element) -> dict[str, Cell]:
        schema, own = self.schemas[element.tag], element.attributes
        values: dict[str, Cell] = {
            key: text_of(own[key]) for key in ("label", "kind") if key in own
        }
        for child in element.children:
            if child.tag == "position":
                values.update(_position(child))
            elif child.tag == "color":
                values["color"] = _hex_color(child.attributes)
        given: dict[str, Cell] = {}
        for value in element.below("attvalue"):
            get = value.attributes.get
            name, cell = schema.read(
                get("for") or get("id", ""), get("value", ""), get("type", "string")
            )
            if given.setdefault(name, cell) != cell:
                raise self.draft.error(
                    value.line, f"{name!r} changes over time. Export the graph at one moment."
                )
        return {**values, **schema.defaults, **given}


def _hex_color(attributes: dict[str, str]) -> str | None:
    try:
        return "#" + bytes(int(attributes[channel]) for channel in "rgb").hex()
    except (KeyError, ValueError):
        return text_of(attributes.get("hex"))


class _Target:
    """Receives the parser's events, and hands finished elements to the reader of the format."""

    def __init__(self, draft: Draft) -> None:
        self.draft = draft
        self.parser: Any = DefusedXMLParser(target=self)
        self.expat = self.parser.parser
        self.expat.specified_attributes = True  # Defaults from a DTD expand as entities do.
        self.open: list[_Element] = []
        self.handlers: dict[str, Callable[[_Element, list[_Element]], None]] = {}
        self.graphs = 0

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        element = _Element(tag.rpartition("}")[2], attributes, self.expat.CurrentLineNumber)
        if not self.open:
            self._choose_reader(element)
        elif len(self.open) >= MAX_DEPTH:
            check_depth(len(self.open) + 1, f"{self.draft.name}, line {element.line}")
        elif element.tag == "graph" and len(self.open) == 1:
            self.graphs += 1
            if self.graphs > 1:
                raise self.draft.error(element.line, "a second graph begins. Give one a file.")
            default = attributes.get("edgedefault") or attributes.get("defaultedgetype", "")
            self.draft.directed = default.lower() == "directed"
        self.open.append(element)

    def data(self, text: str) -> None:
        if self.open and (self.open[-1].text or not text.isspace()):
            self.open[-1].text.append(text)

    def end(self, tag: str) -> None:
        element = self.open.pop()
        if element.tag in self.handlers and self.open[-1].tag != "data":
            self.handlers[element.tag](element, self.open)
        elif self.open:
            self.open[-1].children.append(element)

    def _choose_reader(self, root: _Element) -> None:
        if root.tag not in ("graphml", "gexf"):
            raise self.draft.error(root.line, f"<{root.tag}> is neither GraphML nor GEXF.")
        reader = _GraphML(self.draft) if root.tag == "graphml" else _GEXF(self.draft)
        self.handlers.update(reader.handlers)


def parse(text: str, name: str) -> Draft:
    draft = Draft(name, len(text))
    target = _Target(draft)
    # Editors leave empty lines before the declaration, where XML allows none.
    text = re.sub(r"\A(\s+)(<\?xml[^>]*>)", r"\2\1", text)
    try:
        target.parser.feed(text)
        target.parser.close()
    except DefusedXmlException:
        raise draft.error(
            target.expat.CurrentLineNumber,
            "the file defines XML entities, which are refused as they can expand without limit.",
        ) from None
    except (ParseError, UnicodeError) as error:
        cause = str(error).partition(":")[0]
        raise draft.error(target.expat.ErrorLineNumber, f"bad XML: {cause}.") from None
    if not target.graphs:
        raise draft.error(1, "there is no <graph> in the file.")
    return draft
