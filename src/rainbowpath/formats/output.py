"""Write files whole or not at all, and CSV that is safe to open in a spreadsheet."""

import contextlib
import numbers
import os
import re
import stat
from collections.abc import Iterable, Iterator

from rainbowpath.base.errors import InputError
from rainbowpath.formats.text import FilePath

# Text that already begins with the guard gets one more, so that guarding can be undone.
_FORMULA = re.compile(r"'*\s*[=+\-@]")
# Where a spreadsheet splits at semicolons or tabs, what follows one would begin a cell.
_NEEDS_QUOTES = re.compile(r'[",;\t\r\n]')
_NEW_FILE = os.O_WRONLY | os.O_CREAT | os.O_EXCL | getattr(os, "O_BINARY", 0)


def write_atomically(path: FilePath, data: str | bytes, *, sync: bool = True) -> None:
    """Replace a file in one step. Text is written as UTF-8, with its line ends as they are."""
    content = data.encode(errors="backslashreplace") if isinstance(data, str) else data
    with _writing(path):
        if (target := _target(path)) is None:
            with open(path, "wb") as stream:
                stream.write(content)
            return
        scratch, descriptor = _scratch_beside(target)
        try:
            with open(descriptor, "wb") as file:
                with contextlib.suppress(OSError):  # There may be no old file, or no permissions.
                    os.chmod(scratch, stat.S_IMODE(os.stat(target).st_mode) | stat.S_IWUSR)
                file.write(content)
                file.flush()
                if sync:
                    os.fsync(descriptor)
            os.replace(scratch, target)
        except BaseException:
            with contextlib.suppress(FileNotFoundError):
                os.remove(scratch)
            raise


def check_writable(path: FilePath) -> None:
    """Raise now what `write_atomically` would raise later, and leave nothing behind."""
    with _writing(path):
        if (target := _target(path)) is not None:
            scratch, descriptor = _scratch_beside(target)
            try:
                os.close(descriptor)
            finally:
                os.remove(scratch)


def csv_line(cells: Iterable[object]) -> str:
    """One row with its line end. Text that a spreadsheet would run gets an apostrophe before it.

    >>> csv_line(["=1+1", -2.5, None, "a,b"])
    '\\'=1+1,-2.5,,"a,b"\\n'
    """
    return (",".join(map(_csv_cell, cells)) or '""') + "\n"


def write_csv(path: FilePath, header: Iterable[object], rows: Iterable[Iterable[object]]) -> None:
    """Write a table atomically, with the byte-order mark by which Excel knows UTF-8."""
    write_atomically(path, "".join(["\ufeff", csv_line(header), *map(csv_line, rows)]))


def unguarded(cell: str) -> str:
    """The text that `csv_line` was given for this cell."""
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else cell


def _csv_cell(value: object) -> str:
    text = "" if value is None else str(value)
    if not isinstance(value, numbers.Number) and _FORMULA.match(text):
        text = f"'{text}"
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text


@contextlib.contextmanager
def _writing(path: FilePath) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(f"Cannot write {os.fspath(path)}: {error.strerror or error}.") from None


def _target(path: FilePath) -> str | None:
    """The file to replace, or None for a device or a pipe, such as /dev/null, which must stay.

    A link is followed, so that it stays a link.
    """
    name = os.fspath(path)
    if not name or "\0" in name:
        raise InputError(f"{name!r} is not the name of a file.")
    exists = os.path.exists(name)
    if not os.path.basename(name) or (exists and os.path.isdir(name)):
        raise OSError("it is a folder. Give the name of a file")
    if exists and not os.path.isfile(name):
        return None
    if exists and not os.access(name, os.W_OK):
        raise OSError("it is read-only")
    return os.path.realpath(name) if os.path.islink(name) else name


def _scratch_beside(target: str) -> tuple[str, int]:
    """A new open file. Unlike one from `tempfile`, it has the permissions of any new file."""
    folder = os.path.dirname(target)
    scratch = os.path.join(folder, f".rainbowpath-{os.urandom(6).hex()}.tmp")
    try:
        return scratch, os.open(scratch, _NEW_FILE, 0o666)
    except (FileNotFoundError, NotADirectoryError):
        if os.path.isdir(folder or os.curdir):
            raise
        raise OSError(f"the folder {folder} does not exist") from None
