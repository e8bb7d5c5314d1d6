"""What the inputs can choose from, and what is likely."""

from collections.abc import Hashable, Iterable
from contextlib import suppress

from rainbowpath.base.errors import InputError
from rainbowpath.model.transitions import key_of
from rainbowpath.tables import headings, roles
from rainbowpath.tables.cells import colors_of
from rainbowpath.tables.columns import id_column
from rainbowpath.tables.contents import oldest_first, year_of
from rainbowpath.tables.table import Table
from rainbowpath.web.tasks.forms import Input
from rainbowpath.web.work.reading import Reading

Choices = dict[str, str]
"""Labels by value."""

EDGE, NODE = "edge:", "node:"
"""Before a rule's column, to tell whose it is. Items count as nodes."""
_MOST_CHOICES = 5000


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
        if fields := self._tables.get("fields"):
            self.choices["past"] = _named(_in_order_of_years(list(fields.columns)[1:]))
        if (ids := reading.ids) is not None and reading.task.command != "arrange":
            shown = range(min(len(ids), _MOST_CHOICES))
            labels = {str(ids.ids[at]): ids.label(at) for at in shown}
            self.choices["places" if reading.is_graph else "items"] = labels

    def likely(self, input: Input) -> list[str]:
        reading, choices = self._reading, self.choices.get(input.source, {})
        if input.kind == "ticks":
            return self._past_crops()
        if input.id == "weight" and reading.has_points:
            return ["minutes" if reading.task.command == "tour" else "distance"]
        if input.id == "source" and reading.task.command == "tour":
            return list(choices)[:1]
        if input.source == "attributes":
            return self._attribute(input.likely, choices)
        key = self._column(input, choices) if input.likely else None
        return [] if key is None else [str(key)]

    def _column(self, input: Input, choices: Choices) -> Hashable | None:
        tables, reading = self._tables, self._reading
        table = tables.get(input.source, reading.table)
        if table is None:
            return None
        if input.likely == "names":
            return self._names_of_crops(table)
        if input.likely == "key":
            return self._key_of_pairs(table)
        for own in filter(None, [table, reading.edge_table if input.source == "numbers" else None]):
            keys = [key for key in own.columns if key in choices and not self._holds_ids(own, key)]
            if (key := roles.column_for(input.likely, own, keys)) is not None:
                return key
        return None

    def _key_of_pairs(self, items: Table) -> Hashable | None:
        ids = self._reading.ids
        with suppress(InputError):  # The solve tells of it.
            return None if ids is None else key_of(self._tables.get("transitions"), ids, items)
        return None

    def _holds_ids(self, table: Table, key: Hashable) -> bool:
        ids = self._reading.ids
        return ids is not None and tuple(table.columns[key]) == ids.ids

    def _names_of_crops(self, crops: Table) -> Hashable | None:
        """The names, where numbers would be the ids and no other table goes by these."""
        first = id_column(crops, "item") or next(iter(crops.columns), None)
        names = roles.name_column(crops)
        if first is None or names is None or not roles.amounts_in(crops, first):
            return None
        others = [table for slot, table in self._tables.items() if slot != "file"]
        numbers = set(crops.columns[first])
        is_used = any(
            roles.past_crops(table, numbers) or numbers & table.columns.keys() for table in others
        )
        return None if is_used or "pins" in self._tables else names

    def _attribute(self, role: str, choices: Choices) -> list[str]:
        """Crops come back by themselves, so their rules are about their names."""
        values = {label: value for value, label in reversed(choices.items())}
        named = [values[label] for label in headings.likely(role, values)]
        table = self._reading.table
        if self._reading.task.step != "year" or table is None:
            return named[:1] or self._repeating(list(choices))
        names = roles.name_column(table)
        own = [value for value in named if headings.likely("crop", [choices[value]])]
        return own[:1] or (list(choices)[:1] if names is None else [f"{NODE}{names}"])

    def _repeating(self, attributes: list[str]) -> list[str]:
        """The first column that a rule could be about."""
        reading = self._reading
        for attribute in attributes:
            table, key = column_of(attribute, reading)
            cells = list(filter(None, table.columns[key])) if table else []
            if 1 < len(set(map(str, cells))) <= len(cells) / 2:
                return [attribute]
        return attributes[:1]

    def _edge_columns(self) -> list[str]:
        graph = self._reading.graph
        if graph is None or self._reading.has_points:
            return []
        return [key for key in graph.edge_table.columns if key not in graph.end_columns]

    def _past_crops(self) -> list[str]:
        fields, crops = self._tables.get("fields"), self._reading.ids
        if fields is None or crops is None:
            return []
        return list(map(str, roles.past_crops(fields, [*crops.ids, *crops.aliases])))


def column_of(attribute: str, reading: Reading) -> tuple[Table | None, str]:
    """The table and the key of one of the `attributes`."""
    table = reading.edge_table if attribute.startswith(EDGE) else reading.table
    return table, attribute.partition(":")[2]


def colors_in(table: Table, key: str) -> Choices:
    colors = {str(color) for cell in table.column(key) for color in colors_of(cell)}
    return _named(sorted(colors, key=str.casefold)[:_MOST_CHOICES])


def _in_order_of_years(keys: list[Hashable]) -> list[Hashable]:
    """Those that tell no year come first."""
    dated = [key for key in keys if year_of(key)]
    return [*(key for key in keys if key not in dated), *(oldest_first(dated) or dated)]


def _named(keys: Iterable[object]) -> Choices:
    return {str(key): str(key) for key in keys}
