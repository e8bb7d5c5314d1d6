"""Numbers with units, in cells, headings and rules."""

from datetime import timedelta

import numpy as np
import pytest

import rainbowpath as rp
from rainbowpath.formats.rules import parse_line
from rainbowpath.formats.tables import read_table
from rainbowpath.model.durations import durations_in
from rainbowpath.tables.quantities import quantity
from rainbowpath.tables.table import Table
from rainbowpath.tables.units import HOURS, MINUTES, SECONDS, converted, unit_called, unit_in


@pytest.mark.parametrize(
    ("text", "number", "unit"),
    [
        *(("45 min", 45, "minutes"), ("1,5 Std.", 1.5, "hours"), ("1h 05m", 65, "minutes")),
        *(("3m20s", 200, "seconds"), ("1:30 h", 90, "minutes"), ("3:45 min", 225, "seconds")),
        *(("1 day, 1:00:00", 1500, "minutes"), (timedelta(hours=2), 120, "minutes")),
        *(("1 500 m", 1500, "meters"), ("−5 km", -5, "km"), ("20 sq m", 20, "m²")),
        *(("33.9 S", -33.9, "degrees"), ("33.9 s", 33.9, "seconds"), ("W 0.5", -0.5, "degrees")),
        *(("25%", 25, "%"), ("9 €/ha", 9, "EUR/ha"), ("1e3", 1000, None)),
    ],
)
def test_a_quantity(text, number, unit):
    found = quantity(text)
    assert (found.number, found.unit and found.unit.name) == (number, unit)


@pytest.mark.parametrize("value", ["E5", "1,500 m", "48°61′N", "5 apples", "min", "", True, None])
def test_what_is_no_quantity(value):
    assert quantity(value) is None


@pytest.mark.parametrize(
    ("heading", "unit"),
    [
        *(("Duration (ms)", "milliseconds"), ("travelMinutes", "minutes"), ("Time(s)", "seconds")),
        *(("hour(s)", "hours"), ("ha_min", "ha"), ("area (sq km)", "km²"), ("square feet", "ft²")),
        *(("min_stay", None), ("km/h", None), ("nautical miles", None), ("driver's", None)),
    ],
)
def test_the_unit_of_a_heading(heading, unit):
    assert getattr(unit_in(heading), "name", None) == unit


def test_a_currency_is_one_unit_however_it_is_written():
    assert unit_called("€ / ha") == unit_called("EUR/ha") != unit_called("USD/ha")


def test_conversions_come_back_whole():
    for unit in (MINUTES, HOURS):
        back = [converted(converted(n, SECONDS, unit), unit, SECONDS) for n in range(4000)]
        assert list(map(repr, back)) == list(map(repr, range(4000)))
    assert converted(np.float64(0.1), HOURS, MINUTES) == 6


def measured(heading, *cells, **options):
    found = Table({heading: cells}, len(cells), "the table").measured(heading, **options)
    return list(found.cells), found.unit and found.unit.name


def test_a_column_has_one_unit():
    assert measured("stay", "1 h", "45m", "-") == ([60, 45, None], "minutes")
    assert measured("stay (h)", "30 min", "2") == ([0.5, 2], "hours")
    assert measured("stay", "5 M ", kind="time") == ([5], "minutes")
    assert measured("lat", "33.9 S", "1.5 N") == ([-33.9, 1.5], "degrees")
    with pytest.warns(rp.InputWarning, match="row 2: 3 has no unit"):
        assert measured("size", "2 acres", "3") == ([2, 3], "acres")
    with pytest.raises(rp.InputError, match="row 2: '3 km' and '2 h' cannot be in one unit"):
        measured("way", "2 h", "3 km")


def test_negative_numbers_of_accounts_and_wide_digits(save):
    table = read_table(save("id;n\na;(90)\nb;1,5-\nc;１２，５\nd;(1.200,50 €)\n"))
    assert table.parse_numbers("n") == [-90, -1.5, 12.5, -1200.5]


@pytest.mark.filterwarnings("ignore:.*holds the columns' units")
@pytest.mark.parametrize(
    ("heading", "cells"),
    [
        *(("d", ["3 min"]), ("d", ["0.05 h"]), ("d (min)", ["3:00"]), ("d (min)", ["3"])),
        *(("Duration (ms)", ["180000"]), ("Sekunden", ["180"]), ("s", ["180"])),
        *(("d", ["min", "3"]), ("d", ["h:mm", "0:03"]), ("d", ["mm:ss", "3:00"])),
    ],
)
def test_a_rule_counts_in_the_unit_of_the_durations(save, heading, cells):
    rows = "".join(
        f"{id},{cell}\n" for id, cell in zip(["", "a"][-len(cells) :], cells, strict=True)
    )
    table = read_table(save(f"id,{heading}\n{rows}"))
    (takes,) = durations_in(table, heading, str, lambda _: True)
    for limit in ("90 minutes", "1.5 Std", "1h30"):
        (rule,) = parse_line(f"id: break {limit} by {heading}", table, None, None)
        assert rule.r == 30 * takes
