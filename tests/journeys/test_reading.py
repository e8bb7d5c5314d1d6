"""Timetables as people write them, what we say that we read, and what we doubt."""

import gc
import pickle
import weakref
from datetime import timedelta
from pathlib import Path

import pytest

import rainbowpath as rp


def rides(*times, names=("depart", "arrive"), **more):
    columns = dict(zip(names, (list(times[::2]), list(times[1::2])), strict=True))
    return rp.Graph.from_tables({"source": ["a", "b"], "target": ["b", "c"]} | columns | more)


def journey(*times, **options):
    return rp.best_journey(rides(*times), "a", "c", **options)


@pytest.mark.parametrize(
    ("first", "last"),
    [
        ("12/03/2025 23:00", "13/03/2025 1:00"),
        ("03/12/2025 11:00 PM", "3/13/25 1:00 AM"),
        ("Fr, 14.3.2025 23:00 Uhr", "15. März 2025, 01:00"),
        ("12-Mar-2025 23:00", "Thursday, March 13th, 2025 at 1:00 am"),
        ("2025-03-12 23:00 UTC+1", "2025-03-12 19:00 EST"),
        ("2025-03-12 11:00 PM CET", "13/03/2025 05:30 GMT+5:30"),
        ("2025-03-30 01:00 Europe/Paris", "2025-03-30T04:00+02:00[Europe/Paris]"),
    ],
)
def test_dates_and_zones(first, last):
    assert journey(first, first, first, last).cost == 120


def test_the_question_may_settle_the_order_of_day_and_month(cli):
    graph = rides("01/02/2025", "01/02/2025", "01/02/2025", "02/02/2025")
    for deadline, days in (("13/02/2025", 1), ("02/13/2025", 31), ("13/02/2025", 1)):
        assert rp.best_journey(graph, "a", "c", deadline=deadline).cost == days * 1440
    with pytest.raises(rp.InputError, match=r"two ways.*Write the year first"):
        rp.best_journey(graph, "a", "c")
    Path("t.csv").write_text("from,to,depart,arrive\na,b,12/03/2025,13/03/2025\n")
    assert cli("journey t.csv a b --start 11/03/2025 --plot j.svg").code == 0


@pytest.mark.parametrize(
    ("times", "options", "message"),
    [
        (("13/03/2025", "03/14/2025") * 2, {}, "has the day first, but '03/14/2025'"),
        (("13/03/2025",) * 4, {"start": "03/13/2025"}, "other dates have the day first"),
        (("25-03-14",) * 4, {}, "no number, time of day or ISO date"),
        (("2025-03-14 08:00 IST",) * 4, {}, "the zone 'IST'.*offset"),
        (("2025-03-14 08:00 Europe/Nowhere",) * 4, {}, "the zone 'Europe/Nowhere'"),
        (("2025-10-26 02:30 Europe/Paris",) * 4, {}, "skips or repeats"),
        (("8:00",) * 4, {"min_wait": "5 km"}, "min_wait must be a time"),
        (("8:00",) * 4, {"max_wait": "-5 min"}, "max_wait must be a time"),
        ((1, 2, 3, 4), {"min_wait": "5 min"}, "unknown unit"),
    ],
)
def test_what_is_refused(times, options, message):
    with pytest.raises(rp.InputError, match=message):
        journey(*times, **options)


@pytest.mark.parametrize("wait", ["90 min", "1.5 h", "1h30", "90m", "5400 s", timedelta(hours=1.5)])
@pytest.mark.parametrize(
    ("names", "times"),
    [
        (("ab", "an_"), ("7:00", "8:00", "9:30", "10:00")),
        (("ab (h)", "an (h)"), (7, 8, 9.5, 10)),
        (("t0", "t1"), tuple(1_700_000_000 + seconds for seconds in (0, 60, 5460, 6000))),
    ],
)
def test_waits_with_units(names, times, wait):
    options = {"depart": names[0], "arrive": names[1], "min_wait": wait, "max_wait": wait}
    assert rp.best_journey(rides(*times, names=names), "a", "c", **options)


def test_a_break_with_a_unit_on_plain_numbers(cli):
    def code(heading, start, gap, by="clock", warns=()):
        Path("t.csv").write_text(f"from,to,{heading},line\na,b,{start},x\nb,c,{start + gap},x\n")
        rule = f"edge line: break 1 hour by {by}"
        return cli(f"journey t.csv a c --depart {heading} --arrive '' --rule '{rule}'", warns).code

    for heading, start, hour in (
        ("t", 17 * 10**8, 3600),
        ("t", 17 * 10**11, 3_600_000),
        ("t_h", 5, 1),
    ):
        assert [code(heading, start, gap) for gap in (hour, hour - 1)] == [0, 1]
    assert [code("t", 5, gap, "clock in seconds") for gap in (3600, 3599)] == [0, 1]
    assert [code("t", 5, gap, warns="60 minutes count as 60") for gap in (60, 59)] == [0, 1]


DAYS, CLOCKS = ("2025-03-14",) * 4, ("8:00", "9:00", "9:10", "9:30")
LOCAL = tuple(f"2025-03-14 {clock}" for clock in CLOCKS)


@pytest.mark.parametrize(
    ("times", "columns", "message"),
    [
        (DAYS, {"lähtö": ["8:00", "7:30"], "tulo": ["9:00", "8:00"]}, "'lähtö' and 'tulo' are"),
        (CLOCKS, {"päivä": ["14.3.2025", "13.3.2025"]}, "'päivä' is not.*same day"),
        (LOCAL, {"vyöhyke": ["Europe/Paris", "Europe/London"]}, "'vyöhyke' is not.*one clock"),
        (CLOCKS, {"z0": ["CET", "CET"], "z1": ["CET", "UTC+3"]}, "'z0' and 'z1' are"),
        (LOCAL, {"utc_offset": [1, -5]}, "'utc_offset' is not"),
    ],
)
def test_columns_that_are_not_looked_at(times, columns, message):
    with pytest.warns(rp.InputWarning, match=message) as told:
        assert rp.best_journey(rides(*times, **columns), "a", "c")
    assert len(told) == 1


@pytest.mark.parametrize(
    ("times", "columns"),
    [
        (DAYS, {"duration": ["1:00", "0:30"]}),
        (CLOCKS, {"päivä": ["14.3.2025"] * 2, "zone": [1, 2], "line": ["A/B", "EST"]}),
        (LOCAL, {"tz": ["Europe/Paris", "Europe/Berlin"], "days": ["+1", "+0"]}),
    ],
)
def test_columns_that_change_nothing(times, columns):
    assert rp.best_journey(rides(*times, **columns), "a", "c")


@pytest.mark.parametrize(
    ("times", "options", "arrival"),
    [
        (("22:00", "23:50", "0:10", "1:00"), {}, "25:00"),
        (("0:05", "0:12", "0:19", "0:26"), {"start": "23:30"}, "24:26"),
        (("22:00", "23:00", "23:30", "24:30"), {"start": "21:00", "deadline": "1:00"}, "24:30"),
        (("10:00", "11:00", "8:00", "9:00"), {}, None),
        (("6:00", "7:00", "8:00", "9:00"), {"start": "10:00"}, None),
        (("6:00", "7:00", "8:00", "9:00"), {"deadline": "5:00"}, None),
        (("22:00", "23:50", "0:10", "1:00"), {"max_wait": 10}, None),
    ],
)
def test_a_journey_that_fails_at_midnight(times, options, arrival):
    graph = rides(*times)
    reason = rp.best_journey(graph, "a", "c", **options).reason
    assert f"arrive at {arrival}" in reason if arrival else "midnight" not in reason
    assert not rp.best_journey(graph, "a", "c", **options)


def test_the_reading():
    times = (f"14/03/2025 {clock}" for clock in CLOCKS)
    graph = rides(*times, line=["S1", "S2"], fare=[2, 3], note=["x", None])
    found = rp.best_journey(
        graph,
        "a",
        "c",
        min_wait="5 min",
        deadline="2025-03-15",
        weight="fare",
        r=1,
        edge_color="line",
    )
    assert found.reading == pickle.loads(pickle.dumps(found)).reading
    assert found.reading[:5] == [
        "2 connections between 3 nodes. Not used: note.",
        "Each leaves at its 'depart' and arrives at its 'arrive'. These are dates without zones "
        "and with the day first, from 2025-03-14 08:00 to 2025-03-14 09:30. Spans are in minutes.",
        "From a to c, leaving at 2025-03-14 08:00 or later and arriving by 2025-03-15 00:00.",
        "The least total fare is wanted. A connection's is from 2 to 3.",
        "A change takes at least 5 minutes.",
    ]
    assert "line waits 1 ride" in found.reading[5]


def test_the_reading_holds_no_graph():
    graph = rides(1, 2, 3, 4)
    reading, data = rp.best_journey(graph, "a", "c")._reading, weakref.ref(graph._data)
    del graph
    gc.collect()
    assert data() is None
    assert "plain numbers, from 1 to 4" in reading.sentences[1]
