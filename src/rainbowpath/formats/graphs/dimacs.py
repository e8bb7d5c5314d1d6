"""DIMACS graphs: `p sp` with arcs `a u v weight`, and the undirected `p edge` and `p tw`."""

from rainbowpath.formats.graphs.records import Draft

_UNDIRECTED = ("edge", "edges", "col", "tw")
_FLOWS = ("min", "max", "asn")


def parse(text: str, name: str) -> Draft:
    draft = Draft(name, len(text))
    header: tuple[int, str, int] | None = None
    weights: list[str | None] = []
    letters = set()
    for line, row in enumerate(text.split("\n"), 1):
        words = row.split()
        if not words or words[0][0] in "c#":
            continue
        if header is None and not weights and words[0] not in ("a", "e"):
            header = line, *_header(words, line, draft)
            continue
        if words[0] in ("a", "e"):
            letters.add(words.pop(0))
        if not 2 <= len(words) <= 3 or not words[0].isdigit():
            raise draft.error(line, f"expected 'a SOURCE TARGET WEIGHT', not {row[:40]!r}.")
        draft.sources.append(words[0])
        draft.targets.append(words[1])
        draft.edges.lines.append(line)
        weights.append(words[2] if len(words) == 3 else None)
    if header is None and not weights:
        raise draft.error(1, "there is no line 'p sp NODES EDGES'.")
    line, kind, edges = header or (1, "", len(weights))
    if edges != len(weights):
        raise draft.error(
            line, f"the header claims {edges:,} edges, but the file has {len(weights):,}."
        )
    draft.directed = kind == "sp" or (kind not in _UNDIRECTED and "a" in letters)
    _settle_ids(draft, has_header=header is not None)
    if any(weights):
        draft.edges.set_column("weight", weights)
    return draft


def _header(words: list[str], line: int, draft: Draft) -> tuple[str, int]:
    """Add the nodes that the header claims, and return its kind and its number of edges."""
    counts = [int(word) for word in words[2:] if word.isdecimal() and len(word) < 100]
    if words[0] != "p" or len(words) != 4 or len(counts) != 2 or words[1] == "cnf":
        found = " ".join(words)[:40]
        raise draft.error(line, f"expected 'p sp NODES EDGES', not {found!r}.")
    if words[1].lower() in _FLOWS:
        raise draft.error(
            line,
            f"'p {words[1]}' is a DIMACS flow problem, whose numbers are no plain weights. "
            "Write it as 'p sp', with lines 'a SOURCE TARGET WEIGHT'.",
        )
    draft.number_nodes(counts[0], counts[1], line)
    return words[1].lower(), counts[1]


def _settle_ids(draft: Draft, has_header: bool) -> None:
    """Some files count from 0, and some have only their edges."""
    if not has_header:
        pairs = zip(draft.sources, draft.targets, strict=True)
        draft.ids = list(dict.fromkeys(end for pair in pairs for end in pair))
        draft.nodes.lines = [1] * len(draft.ids)
    elif draft.ids and ("0" in draft.sources or "0" in draft.targets):
        last = draft.ids[-1]
        if last not in draft.sources and last not in draft.targets:
            draft.ids = ["0", *draft.ids[:-1]]
