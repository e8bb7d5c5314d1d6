"""What a user can say about a file where the file itself does not."""

from collections.abc import Sequence
from dataclasses import dataclass, fields

from rainbowpath.base.errors import InputError

_DELIMITER_NAMES = {"tab": "\t", "\\t": "\t", "space": " ", "comma": ",", "semicolon": ";"}


@dataclass(frozen=True, kw_only=True)
class TableOptions:
    """How to read tables. What is None is worked out from the file.

    Args:
        encoding: That of files that are not UTF-8 and have no byte-order mark, such as `cp1252`.
        delimiter: The character between cells, or `tab` or `space`.
        decimal: The decimal mark, `.` or `,`.
        sheet: The name of a workbook's sheet, or its number from 1.
        color_separator: What stands between several colors in one cell: `|` by default, and
            empty for cells that are always one color. Of a list, each is one.
    """

    encoding: str | None = None
    delimiter: str | None = None
    decimal: str | None = None
    sheet: str | None = None
    color_separator: str | Sequence[str] | None = None

    def __post_init__(self) -> None:
        for field in fields(self):
            value = getattr(self, field.name)
            several = field.name == "color_separator" and isinstance(value, list | tuple)
            if not (
                all(isinstance(v, str) for v in value) if several else isinstance(value, str | None)
            ):
                raise InputError(f"{field.name} must be text, not {value!r}.")
        if isinstance(self.color_separator, list | tuple):
            object.__setattr__(self, "color_separator", tuple(self.color_separator))
            if "" in self.color_separator and any(self.color_separator):
                raise InputError("color_separator '' keeps cells whole, so it excludes any other.")
        if self.decimal not in (None, ".", ","):
            raise InputError(f"decimal must be '.' or ',', not {self.decimal!r}.")
        if self.delimiter is not None:
            delimiter = _DELIMITER_NAMES.get(self.delimiter.lower(), self.delimiter)
            if len(delimiter) != 1 or delimiter in '"\r\n\0':
                raise InputError(
                    f"delimiter must be one character, such as ';', or 'tab', not {delimiter!r}.",
                    argument="delimiter",
                )
            object.__setattr__(self, "delimiter", delimiter)
