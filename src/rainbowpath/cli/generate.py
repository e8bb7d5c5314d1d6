"""`rainbowpath generate`: write the paper's hard instances as files for the other commands."""

import os
import shlex
from argparse import Namespace
from pathlib import Path

from rainbowpath.base.arguments import whole_number
from rainbowpath.base.errors import InputError
from rainbowpath.cli.terminal import say, tell
from rainbowpath.commands.options import Parser
from rainbowpath.formats.cnf import read_cnf
from rainbowpath.formats.output import check_writable, write_csv
from rainbowpath.model.graph import data_of
from rainbowpath.theory import random_hitting_set_instance, sat_instance
from rainbowpath.theory.constructions.instance import Instance

_SETS = "A graph that has a walk exactly if one permutation hits each of some random sets."
_SAT = "A graph that has a path exactly if a formula can be satisfied."


def configure(parser: Parser) -> None:
    about = "Write a hard instance from one of the paper's constructions."
    parser.describe("KIND ...", about, "sat formula.cnf puzzle")
    kinds = parser.add_subparsers(dest="kind", metavar="KIND", required=True, prog=parser.prog)

    sets = kinds.add_parser("hitting-set", help=_SETS)
    sets.describe("FOLDER -k K --count N", _SETS, "grid -k 5 --count 12 --seed 1")
    sets.flag("instance", "-k", "K", "the side of the grid, and also r", type=int, required=True)
    sets.flag("instance", "--count", "N", "how many sets must be hit", type=int, required=True)
    sets.flag("instance", "--size", "N", "the cells in each set; by default K", type=int)
    sets.flag("instance", "--seed", "N", "the same seed gives the same sets", type=int, default=0)
    sets.flag("instance", "--symmetric", None, "give each edge its reverse")

    sat = kinds.add_parser("sat", help=_SAT)
    sat.describe("FORMULA FOLDER", _SAT, "formula.cnf puzzle -r 3")
    sat.add_argument("formula", metavar="FORMULA", help="a DIMACS CNF file")
    sat.flag("instance", "-r --r", "N", "2 (the default) or more", type=int, default=2)

    for kind in (sets, sat):
        text = "where to write nodes.csv, edges.csv and queries.csv"
        kind.add_argument("folder", metavar="FOLDER", type=Path, help=text)
        kind.flag("output", "--force", None, "replace these files if they exist")


def run(flags: Namespace) -> int:
    if flags.kind == "sat":
        _write(sat_instance(read_cnf(flags.formula), flags.r), "path", flags.folder, flags.force)
        return 0
    count = whole_number(flags.count, "--count", least=1)
    instance = random_hitting_set_instance(
        flags.k, count, size=flags.size, seed=flags.seed, symmetric=flags.symmetric
    )
    _write(instance, "walk", flags.folder, flags.force)
    return 0


def _write(instance: Instance, kind: str, folder: Path, force: bool) -> None:
    """Write the three files, and print the command that solves the instance."""
    if str(folder).startswith("-"):  # The printed command would take it for an option.
        folder = folder.absolute()
    nodes, edges, queries = (folder / f"{name}.csv" for name in ("nodes", "edges", "queries"))
    _prepare(folder, [nodes, edges, queries], force)
    graph, ends, r = instance.graph, (instance.source, instance.target), instance.r
    colors = data_of(graph).node_table.column("color")
    write_csv(edges, ["source", "target"], graph.edges)
    write_csv(nodes, ["id", "color"], zip(graph.nodes, colors, strict=True))
    write_csv(queries, ["kind", "source", "target", "r"], [(kind, *ends, r)])
    size = f"{len(graph.nodes):,} nodes and {len(data_of(graph).tails):,} edges"
    tell(f"Wrote {size}. If there is a {kind}, its length is {instance.length:,}.")
    command = ["rainbowpath", kind, edges, *ends, "--nodes", nodes, "--color", "color", "-r", r]
    say(shlex.join(map(str, command)))


def _prepare(folder: Path, files: list[Path], force: bool) -> None:
    """Find out before the first file is written whether all can be."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"Cannot make the folder {folder}: {error.strerror}.") from None
    for file in files:
        if os.path.lexists(file) and not force:
            raise InputError(
                f"{file} exists.", remedy="Choose another folder, or replace it with --force."
            )
        check_writable(file)
