"""What a user can say about a file where the file itself does not."""

from dataclasses import dataclass, fields

from rainbowpath.model.errors import InputError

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
            empty for cells that are always one color.
    """

    encoding: str | None = None
    delimiter: str | None = None
    decimal: str | None = None
    sheet: str | None = None
    color_separator: str | None = None

    def __post_init__(self) -> None:
        for field in fields(self):
            value = getattr(self, field.name)
            if not isinstance(value, str | None):
                raise InputError(f"{field.name} must be text, not {value!r}.")
        if self.decimal not in (None, ".", ","):
            raise InputError(f"decimal must be '.' or ',', not {self.decimal!r}.")
        if self.delimiter is not None:
            delimiter = _DELIMITER_NAMES.get(self.delimiter.lower(), self.delimiter)
            if len(delimiter) != 1 or delimiter in '"\r\n\0':
                raise InputError(
                    f"delimiter must be one character, such as ';', or 'tab', not {delimiter!r}."
                )
            object.__setattr__(self, "delimiter", delimiter)
