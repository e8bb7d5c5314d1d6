"""DIMACS graphs: `p sp` with arcs `a u v weight`, and the undirected `p edge` and `p tw`."""

from rainbowpath.formats.graphs.records import Network
from rainbowpath.formats.sizes import MAX_NODES

_MOST_WITHOUT_EDGES = 1_000_000


def parse(text: str, name: str) -> Network:
    network = Network(name, len(text))
    header: tuple[int, int] | None = None
    weights: list[str | None] = []
    for line, row in enumerate(text.split("\n"), 1):
        words = row.split()
        if not words or words[0][0] in "c#":
            continue
        if header is None:
            header = line, _header(words, line, network)
            continue
        if words[0] in ("a", "e"):
            del words[0]
        if not 2 <= len(words) <= 3 or not words[0].isdigit():
            raise network.error(line, f"expected 'a SOURCE TARGET WEIGHT', not {row[:40]!r}.")
        network.sources.append(words[0])
        network.targets.append(words[1])
        network.edges.lines.append(line)
        weights.append(words[2] if len(words) == 3 else None)
    if header is None:
        raise network.error(1, "there is no line 'p sp NODES EDGES'.")
    if header[1] != len(weights):
        raise network.error(
            header[0], f"the header claims {header[1]:,} edges, but the file has {len(weights):,}."
        )
    if any(weights):
        network.edges.set_column("weight", weights)
    return network


def _header(words: list[str], line: int, network: Network) -> int:
    """Add the nodes that the header claims, and return the number of edges that it does."""
    counts = [int(word) for word in words[2:] if word.isdecimal() and len(word) < 100]
    if words[0] != "p" or len(words) != 4 or len(counts) != 2 or words[1] == "cnf":
        found = " ".join(words)[:40]
        raise network.error(line, f"expected 'p sp NODES EDGES', not {found!r}.")
    nodes, edges = counts
    # To stand in an edge, a node takes two characters or more.
    most = min(MAX_NODES, _MOST_WITHOUT_EDGES + min(2 * edges, network.size // 2))
    if nodes > most:
        raise network.error(
            line,
            f"the header claims {nodes:,} nodes, and the limit for a file of its size is {most:,}.",
        )
    network.directed = words[1] == "sp"
    network.ids = list(map(str, range(1, nodes + 1)))
    network.nodes.lines = [line] * nodes
    return edges
