"""`rainbowpath fields`, where one workbook may stand for all tables."""

from argparse import Namespace

from rainbowpath.base.errors import InputError
from rainbowpath.base.words import listing
from rainbowpath.cli.report import check_outputs
from rainbowpath.cli.solve import solve
from rainbowpath.cli.terminal import tell
from rainbowpath.commands.fields import SHEETS, configure
from rainbowpath.formats.tables import sheets_in
from rainbowpath.formats.tables.file_table import fold

__all__ = ["configure", "run"]


def run(flags: Namespace) -> int:
    check_outputs(flags)
    if flags.value is not None and flags.values is not None:
        raise InputError("--value and --values exclude each other.")
    if flags.fields is None:
        _take_sheets(flags)
    return solve(flags)


def _take_sheets(flags: Namespace) -> None:
    """The sheets of the one workbook stand for the tables that no flag gives."""
    book, sheets = flags.file, {fold(sheet): sheet for sheet in sheets_in(flags.file)}
    if "fields" not in sheets:
        has = f" Its sheets are {listing(sheets.values())}." * bool(sheets)
        raise InputError(
            f"Give a table of fields after {book}, or a workbook with a sheet 'fields'.{has}"
        )
    replaced = {"file": flags.sheet, "values": flags.value}
    used = []
    for flag, names in SHEETS.items():
        sheet = next((sheets[name] for name in names if name in sheets), None)
        if sheet and replaced.get(flag) is None and (flag == "file" or not getattr(flags, flag)):
            setattr(flags, flag, [f"{book}#{sheet}"] if flag == "pins" else f"{book}#{sheet}")
            used.append(sheet)
    others = [sheet for sheet in sheets.values() if sheet not in (*used, flags.sheet)]
    rest = f" Not read, unless a flag names them: {listing(others)}." * bool(others)
    tell(f"From {book}, the sheets {listing(used)} are read.{rest}")
