"""`rainbowpath generate`: write the paper's hard instances as files for the other commands."""

import os
import shlex
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from rainbowpath.model.errors import InputError

if TYPE_CHECKING:
    from rainbowpath.theory.constructions.instance import Instance

app = typer.Typer(help="Write a hard instance from one of the paper's constructions.")

Folder = Annotated[
    Path, typer.Argument(help="Where to write nodes.csv, edges.csv and queries.csv.")
]
Force = Annotated[bool, typer.Option("--force", help="Replace these files if they exist.")]


@app.command("hitting-set")
def hitting_set(
    folder: Folder,
    k: Annotated[int, typer.Option("-k", min=1, help="The side of the grid, which is also r.")],
    count: Annotated[int, typer.Option(min=1, help="How many random sets must be hit.")],
    size: Annotated[
        int | None, typer.Option(min=0, help="The cells in each set.", show_default="k")
    ] = None,
    seed: Annotated[int, typer.Option(min=0, help="The same seed gives the same sets.")] = 0,
    symmetric: Annotated[
        bool, typer.Option("--symmetric", help="Give each edge its reverse.")
    ] = False,
    force: Force = False,
) -> None:
    """A graph that has a walk exactly if one permutation hits each of some random sets.

    Example: rainbowpath generate hitting-set grid -k 5 --count 12 --seed 1
    """
    from rainbowpath.theory import random_hitting_set_instance

    instance = random_hitting_set_instance(k, count, size=size, seed=seed, symmetric=symmetric)
    _write(instance, "walk", folder, force)


@app.command()
def sat(
    formula: Annotated[str, typer.Argument(help="A DIMACS CNF file, or - for standard input.")],
    folder: Folder,
    r: Annotated[int, typer.Option("-r", min=2, help="Equal colors lie over r steps apart.")] = 2,
    force: Force = False,
) -> None:
    """A graph that has a path exactly if a formula can be satisfied.

    Example: rainbowpath generate sat formula.cnf puzzle -r 3
    """
    from rainbowpath.formats.cnf import read_cnf
    from rainbowpath.theory import sat_instance

    _write(sat_instance(read_cnf(formula), r), "path", folder, force)


def _write(instance: "Instance", kind: str, folder: Path, force: bool) -> None:
    """Write the three files, and print the command that solves the instance."""
    from rainbowpath.formats.output import write_csv
    from rainbowpath.model.graph import data_of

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
    typer.echo(f"Wrote {size}. If there is a {kind}, its length is {instance.length:,}.", err=True)
    command = ["rainbowpath", kind, edges, *ends, "--nodes", nodes, "--color", "color", "-r", r]
    typer.echo(shlex.join(map(str, command)))


def _prepare(folder: Path, files: list[Path], force: bool) -> None:
    """Find out before the first file is written whether all can be."""
    from rainbowpath.formats.output import check_writable

    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"Cannot make the folder {folder}: {error.strerror}.") from None
    for file in files:
        if os.path.lexists(file) and not force:
            raise InputError(f"{file} exists. Choose another folder, or replace it with --force.")
        check_writable(file)
