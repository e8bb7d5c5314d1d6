"""Graphviz's DOT. pydot's reader takes time that doubles with each level of nesting."""

import re
from itertools import pairwise, product

from rainbowpath.formats.graphs.records import Cell, Draft
from rainbowpath.formats.graphs.tokens import Tokens
from rainbowpath.formats.sizes import check_depth
from rainbowpath.formats.text import text_of

_TOKEN = re.compile(
    r"(?:\s+|//[^\n]*|/\*.*?\*/|(?<![^\n])#[^\n]*|#\s[^\n]*)*+"
    r'(?:"(?P<string>(?:[^"\\]++|\\.)*+)"'
    r"|(?P<keyword>(?i:strict|digraph|graph|subgraph|node|edge)(?![\w\x80-\U0010ffff]))"
    r"|(?P<word>-?[0-9.]++(?:[eE][+-]?[0-9]+)?\w*|[\w\x80-\U0010ffff]+)"
    r"|(?P<sign>->|--|.)|(?P<end>\Z))",
    re.DOTALL,
)
_BRACKET = re.compile("[<>]")
_MOST_EDGES_FROM_GROUPS = 1_000_000
_MOST_COPIES = 10_000_000

Values = dict[str, Cell]
Members = dict[str, None]


def parse(text: str, name: str) -> Draft:
    draft = Draft(name, len(text))
    _Parser(Tokens(text, _TOKEN, draft), draft).graph()
    return draft


class _Parser:
    def __init__(self, tokens: Tokens, draft: Draft) -> None:
        self.tokens = tokens
        self.draft = draft
        self.strict = False
        # A later statement can add to a node, and in a strict graph to an edge.
        self.nodes: dict[str, tuple[Values, int]] = {}
        self.edges: dict[object, tuple[tuple[str, str], Values, int]] = {}
        self.subgraphs: dict[str, tuple[dict[str, Values], Members]] = {}
        self.edges_from_groups = 0
        self.copies = 0

    def graph(self) -> None:
        tokens = self.tokens
        self.strict = self._keyword("strict")
        self.draft.directed = self._keyword("digraph")
        if not self.draft.directed and not self._keyword("graph"):
            raise tokens.unexpected("'graph' or 'digraph'")
        if tokens.kind != "sign":
            self._name()
        self._block({"node": {}, "edge": {}}, {}, 1)
        tokens.accept(";")
        if tokens.kind != "end":
            raise tokens.unexpected("one graph only")
        for node, (values, line) in self.nodes.items():
            self.draft.add_node(node, {**_position(values), **values}, line)
        for ends, values, line in self.edges.values():
            self.draft.add_edge(ends, values, line)

    def _block(self, defaults: dict[str, Values], members: Members, depth: int) -> None:
        tokens = self.tokens
        check_depth(depth, f"{self.draft.name}, line {tokens.line}")
        if not tokens.accept("{"):
            raise tokens.unexpected("'{'")
        while not tokens.accept("}"):
            if tokens.kind == "keyword" and tokens.text.lower() in ("graph", "node", "edge"):
                kind = tokens.take().lower()
                defaults[kind] = self._merged(defaults.get(kind, {}), self._attributes())
            elif not tokens.accept(";"):
                self._statement(defaults, members, depth)

    def _statement(self, defaults: dict[str, Values], members: Members, depth: int) -> None:
        tokens, line = self.tokens, self.tokens.line
        is_subgraph = self._at_subgraph()
        groups = [self._group(defaults, depth)]
        arrow, wrong = ("->", "--") if self.draft.directed else ("--", "->")
        while tokens.accept(arrow):
            groups.append(self._group(defaults, depth))
        if tokens.kind == "sign" and tokens.text == wrong:
            raise tokens.unexpected(f"{arrow!r} in this kind of graph")
        values = self._attributes()
        for group in groups:
            self._count(len(group))
            members.update(group)
        if len(groups) == 1 and not is_subgraph:
            for node in groups[0]:
                old, first_line = self.nodes[node]
                self.nodes[node] = self._merged(old, values), first_line
        for tails, heads in pairwise(groups):
            self.edges_from_groups += max(len(tails) * len(heads) - 1, 0)
            if self.edges_from_groups > max(_MOST_EDGES_FROM_GROUPS, self.draft.size):
                raise self.draft.error(
                    line,
                    f"groups stand for more than {_MOST_EDGES_FROM_GROUPS:,} edges, the limit.",
                )
            for ends in product(tails, heads):
                self._edge(ends, defaults["edge"], values, line)

    def _edge(self, ends: tuple[str, str], defaults: Values, values: Values, line: int) -> None:
        key: object = len(self.edges)
        if self.strict:
            key = ends if self.draft.directed else frozenset(ends)
        ends, old, line = self.edges.get(key, (ends, defaults, line))
        self.edges[key] = ends, self._merged(old, values), line

    def _merged(self, old: Values, new: Values) -> Values:
        """Values are shared and never changed."""
        if not old or not new:
            return old or new
        self._count(len(old) + len(new))
        return {**old, **new}

    def _count(self, copies: int) -> None:
        """Defaults and subgraphs let a short text stand for many copies."""
        self.copies += copies
        if self.copies > _MOST_COPIES + self.draft.size:
            raise self.draft.error(
                self.tokens.line,
                f"defaults and subgraphs stand for more than {_MOST_COPIES:,} values, the limit.",
            )

    def _at_subgraph(self) -> bool:
        return (self.tokens.kind, self.tokens.text.lower()) in (
            ("sign", "{"),
            ("keyword", "subgraph"),
        )

    def _group(self, defaults: dict[str, Values], depth: int) -> Members:
        """The nodes at one end of an edge: a subgraph, or names with commas between them."""
        tokens = self.tokens
        members: Members = {}
        if self._at_subgraph():
            inner = dict(defaults)
            if self._keyword("subgraph") and tokens.kind != "sign":
                inner, members = self.subgraphs.setdefault(self._name(), (inner, members))
            self._block(inner, members, depth + 1)
            return members
        while not members or tokens.accept(","):
            line, node = tokens.line, self._name()
            if tokens.accept("="):  # An attribute of the graph.
                self._name()
                break
            while tokens.accept(":"):  # A port.
                self._name()
            self.nodes.setdefault(node, (defaults["node"], line))
            members[node] = None
        return members

    def _attributes(self) -> Values:
        tokens = self.tokens
        values: Values = {}
        while tokens.accept("["):
            while not tokens.accept("]"):
                key = self._name()
                values[key] = (self._name() or None) if tokens.accept("=") else "true"
                if not tokens.accept(","):
                    tokens.accept(";")
        return values

    def _keyword(self, word: str) -> bool:
        found = self.tokens.kind == "keyword" and self.tokens.text.lower() == word
        if found:
            self.tokens.take()
        return found

    def _name(self) -> str:
        tokens = self.tokens
        if tokens.kind == "word":
            return tokens.take()
        if tokens.kind == "sign" and tokens.text == "<":
            return self._html()
        parts: list[str] = []
        while not parts or tokens.accept("+"):
            if tokens.kind != "string":
                raise tokens.unexpected("a name")
            parts.append(tokens.take().replace("\\\n", "").replace('\\"', '"'))
        return text_of("".join(parts)) or ""

    def _html(self) -> str:
        tokens, depth = self.tokens, 0
        for bracket in _BRACKET.finditer(tokens.source, tokens.start):
            depth += 1 if bracket[0] == "<" else -1
            if not depth:
                tokens.text, tokens.end = tokens.source[tokens.end : bracket.start()], bracket.end()
                return text_of(tokens.take()) or ""
        raise self.draft.error(tokens.line, "a '<' is never closed.")


def _position(values: Values) -> Values:
    parts = str(values.get("pos")).removesuffix("!").split(",")
    return {"x": text_of(parts[0]), "y": text_of(parts[1])} if len(parts) > 1 else {}
