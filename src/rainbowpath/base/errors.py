"""The error and the warning for bad input. Their messages may hold the marks of `terms.py`."""

import sys
import warnings
from contextvars import ContextVar

from rainbowpath.base.terms import Front, as_flag, place_in, plain, terms_in, worded

_ABOUT: ContextVar[tuple[str | None, str | None]] = ContextVar("about", default=(None, None))


class _Finding(Exception):
    """What an error and a warning tell a program. Each attribute is None where it does not apply.

    Attributes:
        argument: The name of the argument that is at fault.
        file: The file that is at fault.
        row: The line of that file or the row of that sheet, or in memory the row from 1.
        column: The name of the column.
        remedy: What would help. It is also the end of the message.
    """

    argument: str | None
    file: str | None
    row: int | None
    column: str | None
    remedy: str | None

    def __init__(
        self, *args: object, remedy: str | None = None, argument: str | None = None
    ) -> None:
        """Other `args` than one message are kept as they are, as in any exception."""
        is_message = len(args) == 1 and isinstance(args[0], str)
        self._cause = f"{args[0]}" if is_message else str(Exception(*args))
        self._remedy = remedy or ""
        named, column = (
            next((term.name for term in terms_in(self._cause, kind)), known)
            for kind, known in zip(("argument", "column"), _ABOUT.get(), strict=True)
        )
        self.argument, self.column = argument or named, column
        self.file, self.row = place_in(self._cause)
        self.remedy = plain(self._remedy) or None
        super().__init__(*([self._in_python()] if is_message else args))

    def _in_python(self) -> str:
        """Programs match the flags in messages about files, so the keywords come after those."""
        text = marked(self)
        if self.file is None or not (options := terms_in(text, "option")):
            return plain(text)
        keywords = ", ".join(dict.fromkeys(term.text for term in options))
        return f"{worded(text, as_flag)} In Python: {keywords}."


class InputError(_Finding, ValueError):
    """The input cannot be used. The message names the cause and the place.

    For programs, it has the attributes `argument`, `file`, `row`, `column` and `remedy`.
    """


class InputWarning(_Finding, UserWarning):
    """The input can be used, but probably does not say what was meant.

    It has the attributes of an `InputError`.
    """


class about:
    """Within this block, errors and warnings are about this argument, or this column."""

    def __init__(self, argument: str | None = None, column: object = None) -> None:
        self._own = argument, None if column is None else str(column)

    def __enter__(self) -> None:
        (argument, column), outer = self._own, _ABOUT.get()
        self._before = _ABOUT.set((argument or outer[0], column or outer[1]))

    def __exit__(self, *_: object) -> None:
        _ABOUT.reset(self._before)


def warn(cause: str, *, remedy: str | None = None, argument: str | None = None) -> None:
    """Python shows the warning at the users' own line that called the library."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").startswith("rainbowpath."):
        frame, level = frame.f_back, level + 1
    warnings.warn(InputWarning(cause, remedy=remedy, argument=argument), stacklevel=level)


def marked(finding: object) -> str:
    """The message of any exception or warning, with its marks if it has some."""
    if not isinstance(finding, _Finding):
        return str(finding)
    return f"{finding._cause} {finding._remedy}" if finding._remedy else finding._cause


def message_of(finding: object, front: Front) -> str:
    return worded(marked(finding), front)


def amended(
    error: InputError, before: str = "", after: str = "", remedy: str | None = None
) -> InputError:
    """The same error with more words around its cause, such as its place, or with a remedy."""
    cause, remedy = f"{before}{error._cause}{after}", remedy or error._remedy
    new = InputError(cause, remedy=remedy, argument=error.argument)
    new.column = error.column or new.column
    return new
