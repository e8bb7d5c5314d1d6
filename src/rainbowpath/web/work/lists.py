"""What the inputs can choose from, and what is likely."""

from collections.abc import Iterable
from itertools import islice

from rainbowpath.base.errors import InputError
from rainbowpath.tables import headings
from rainbowpath.tables.cells import colors_of
from rainbowpath.tables.headings import year_in
from rainbowpath.tables.table import Table
from rainbowpath.tables.times import as_seconds
from rainbowpath.web.tasks.forms import Input
from rainbowpath.web.work.reading import Reading

Choices = dict[str, str]
"""Labels by value."""

EDGE, NODE = "edge:", "node:"
"""Before a rule's column, to tell whose it is. Items count as nodes."""
_MOST_CHOICES = 5000
_SAMPLE = 200


class Lists:
    def __init__(self, reading: Reading) -> None:
        self._reading = reading
        tables = {slot: file.table for slot, file in reading.files.items()}
        if reading.is_graph:
            tables["nodes"] = reading.table or tables.get("nodes") or tables.get("file")
            tables["edges"] = reading.edge_table
        self._tables = {name: table for name, table in tables.items() if table is not None}
        self.choices = {name: _named(table.columns) for name, table in self._tables.items()}
        own = list(reading.table.columns) if reading.table else []
        on_edges = self._edge_columns()
        self.choices["numbers"] = _named([*own, *on_edges])
        self.choices["attributes"] = {NODE + key: key for key in own}
        self.choices["attributes"] |= {EDGE + key: f"{key} (of the roads)" for key in on_edges}
        self.choices["edges"] = _named(["minutes", "distance"] if reading.has_points else on_edges)
        if (ids := reading.ids) is not None and reading.task.command != "arrange":
            shown = range(min(len(ids), _MOST_CHOICES))
            labels = {str(ids.ids[at]): ids.label(at) for at in shown}
            self.choices["places" if reading.is_graph else "items"] = labels

    def likely(self, input: Input) -> list[str]:
        if input.kind == "ticks":
            return self._past_crops()
        choices = self.choices.get(input.source, {})
        if input.id == "weight" and self._reading.has_points:
            return ["minutes" if self._reading.task.command == "tour" else "distance"]
        if input.id == "source" and self._reading.task.command == "tour":
            return list(choices)[:1]
        values = {label: value for value, label in reversed(choices.items())}
        for label in headings.likely(input.likely, choices.values()) if input.likely else ():
            if self._fits(input, values[label]):
                return [values[label]]
        return self._repeating(list(choices)) if input.source == "attributes" else []

    def _repeating(self, attributes: list[str]) -> list[str]:
        """The first column that a rule could be about. Crops come back by themselves."""
        reading = self._reading
        for attribute in attributes if reading.task.step != "year" else ():
            table, key = column_of(attribute, reading)
            cells = list(filter(None, table.columns[key])) if table else []
            if 1 < len(set(map(str, cells))) <= len(cells) / 2:
                return [attribute]
        return attributes[:1]

    def _fits(self, input: Input, key: str) -> bool:
        table = self._tables.get(input.source, self._reading.table)
        if not input.numeric or table is None or key not in table.columns:
            return True
        try:
            cells = list(islice(filter(None, table.parse_numbers(key)), _SAMPLE))
        except InputError:  # Its decimal mark is in doubt.
            return True
        numbers = sum(not isinstance(as_seconds(cell), str) for cell in cells)
        return input.id == "from" or 2 * numbers > len(cells)

    def _edge_columns(self) -> list[str]:
        graph = self._reading.graph
        if graph is None or self._reading.has_points:
            return []
        return [key for key in graph.edge_table.columns if key not in graph.end_columns]

    def _past_crops(self) -> list[str]:
        """The fields' columns that hold crops. Those that name a year leave no doubt."""
        fields, crops = self._tables.get("fields"), self._reading.ids
        if fields is None or crops is None:
            return []
        keys = [
            key
            for key in list(fields.columns)[1:]
            if any(c in crops for cell in fields.column(key) for c in colors_of(cell))
        ]
        dated = sorted(filter(year_in, keys), key=lambda key: year_in(key) or 0)
        return dated or [key for key in keys if len(keys) == 1 and not _holds_digits(fields, key)]


def column_of(attribute: str, reading: Reading) -> tuple[Table | None, str]:
    """The table and the key of one of the `attributes`."""
    table = reading.edge_table if attribute.startswith(EDGE) else reading.table
    return table, attribute.partition(":")[2]


def colors_in(table: Table, key: str) -> Choices:
    colors = {str(color) for cell in table.column(key) for color in colors_of(cell)}
    return _named(sorted(colors, key=str.casefold)[:_MOST_CHOICES])


def _holds_digits(table: Table, key: str) -> bool:
    return all(str(cell).isdecimal() for cell in table.columns[key] if cell)


def _named(keys: Iterable[object]) -> Choices:
    return {str(key): str(key) for key in keys}
