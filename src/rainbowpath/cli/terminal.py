"""Tables, messages and progress on the terminal. Users' text cannot steer it."""

import os
import re
import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager, suppress
from typing import Any

_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f]")
_QUIET_SECONDS = 0.5


def replace_closed_streams() -> None:
    """What is written to a stream that the caller has closed goes nowhere."""
    for name in ("stdout", "stderr"):
        if getattr(sys, name) is None:
            setattr(sys, name, open(os.devnull, "w", encoding="utf-8"))  # noqa: SIM115


@contextmanager
def _silenced_on_failure(stream: Any) -> Iterator[None]:
    """Python flushes each stream again at exit, and changes the exit code if that fails."""
    try:
        yield
    except OSError:
        with suppress(OSError, ValueError):
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
        raise


def _printable(text: str) -> str:
    return _CONTROL.sub(lambda char: repr(char[0])[1:-1], text)


def _write(text: str, stream: Any) -> None:
    encoding = stream.encoding or "utf-8"
    with _silenced_on_failure(stream):
        print(text.encode(encoding, "backslashreplace").decode(encoding), file=stream, flush=True)


def emit(text: str) -> None:
    """Print what a program will read: as UTF-8, whatever the terminal's encoding."""
    if sys.stdout.isatty():
        text = "\n".join(map(_printable, re.split("\r?\n", text)))
    with _silenced_on_failure(sys.stdout):
        sys.stdout.buffer.write(text.encode(errors="backslashreplace"))
        sys.stdout.buffer.flush()


def say(text: str) -> None:
    """Print a part of the result."""
    _write("\n".join(map(_printable, text.split("\n"))), sys.stdout)


def tell(text: str) -> None:
    """Print a message. One that cannot be delivered changes nothing about the result."""
    with suppress(OSError):
        _write("\n".join(map(_printable, text.split("\n"))), sys.stderr)


def say_table(columns: Mapping[str, Sequence[str]], right: Sequence[bool]) -> None:
    """Rich's tables would take longer than most searches, and minutes for a long route."""
    padded = []
    for (name, cells), flush_right in zip(columns.items(), right, strict=True):
        texts = [_printable(text) for text in (name, *cells)]
        widths = list(map(_width, texts))
        most = max(widths)
        gaps = (" " * (most - width) for width in widths)
        column = [g + t if flush_right else t + g for g, t in zip(gaps, texts, strict=True)]
        padded.append([column[0], "-" * most, *column[1:]])
    say("\n".join("  ".join(row).rstrip() for row in zip(*padded, strict=True)))


def _width(text: str) -> int:
    if max(text, default="") < "\u0300":
        return len(text)
    from rich.cells import cell_len

    return cell_len(text)


@contextmanager
def search_progress(wanted: bool | None) -> Iterator[Callable[[Any], None] | None]:
    """What to pass as `progress`: a live line on a terminal, and elsewhere lines if asked for."""
    if wanted is False or not sys.stderr.isatty():
        yield (lambda progress: tell(str(progress))) if wanted else None
        return
    with ExitStack() as stack:
        line = None

        def show(progress: Any) -> None:
            nonlocal line
            if line is None and progress.seconds >= _QUIET_SECONDS:
                from rich.console import Console

                line = stack.enter_context(Console(stderr=True).status(""))
            if line is not None:
                line.update(f"Searching: {progress}")

        yield show


@contextmanager
def progress_bar(wanted: bool | None, done: int, total: int) -> Iterator[Callable[[], None]]:
    """Gives the function to call after each query."""
    from rich import progress
    from rich.console import Console

    shown = sys.stderr.isatty() if wanted is None else wanted
    columns = progress.BarColumn(), progress.MofNCompleteColumn(), progress.TimeRemainingColumn()
    with progress.Progress(
        "Queries",
        *columns,
        console=Console(stderr=True),
        disable=not shown,
        redirect_stdout=False,
    ) as bar:
        task = bar.add_task("", total=total, completed=done)
        yield lambda: bar.advance(task)
