"""How times are read, and what is refused."""

import warnings
from datetime import datetime, time
from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd
import pytest

import rainbowpath as rp
from rainbowpath.checks.journeys import verified_journey
from rainbowpath.journeys.arguments import read_journey
from rainbowpath.model.query import Outcome


def two_rides(*times, **more):
    ends = {"source": ["a", "b"], "target": ["b", "c"]}
    return ends | {"depart": list(times[::2]), "arrive": list(times[1::2])} | more


def journey(edges, **options):
    return rp.best_journey(rp.Graph.from_tables(edges), "a", "c", **options)


def autumn(hour, minute, fold):
    return datetime(2024, 10, 27, hour, minute, fold=fold, tzinfo=ZoneInfo("Europe/Berlin"))


@pytest.mark.parametrize(
    ("times", "cost", "wait"),
    [
        ((0.1, 0.2, 0.3, 0.7), 0.6, 0.1),
        ((1_700_000_000_000, 1_700_000_000_001, 1_700_000_000_003, 1_700_000_000_007), 7, 2),
        (("23:00", "23:30:30", "24:10", "1 day, 1:00:00"), 120, 39.5),
        (("12:30 AM", "11:00am", "12:15 PM", "1:05:00 p.m."), 755, 75),
        (("2024/01/01 9:00", "2024-01-01 11:00 PM", "2024-01-01T24:00", "20240102T0100"), 960, 60),
        (("2024-01-01 08:00 UTC", "2024-01-01t09:00z", *["2024-01-01 11:00 +0100"] * 2), 120, 60),
        (("8:00", "8:00:20", "8:00:40", "9:00"), 60, 1 / 3),
        ((time(8), time(9), time(9, 5), time(10)), 120, 5),
        (("2024-02-28", "2024-02-29", "2024-03-01", "2024-03-01 06:00"), 3240, 1440),
        (("2024-01-01T10:00+02:00", "2024-01-01T09:00Z", *["2024-01-01T04:30-05:00"] * 2), 90, 30),
        ((autumn(2, 30, 0), autumn(2, 40, 0), autumn(2, 30, 1), autumn(3, 0, 0)), 90, 50),
        (tuple(np.datetime64(f"2024-01-01T0{hour}", "ns") for hour in range(4)), 180, 60),
    ],
)
def test_ways_to_write_times(times, cost, wait):
    found = journey(two_rides(*times), min_wait=wait, max_wait=wait)
    assert (found.cost, found.waits, found.departures) == (cost, [0, wait], list(times[::2]))
    assert not journey(two_rides(*times), min_wait=wait + 0.01)


def test_ways_to_write_limits():
    edges = two_rides("8:00", "9:00", "10:05", "11:00")
    assert journey(edges, min_wait="1:05", max_wait=np.float32("inf"), deadline=np.inf).cost == 180
    assert not journey(edges, max_wait="1:04")


@pytest.mark.parametrize(
    ("edges", "message"),
    [
        (two_rides("0850", "0910", "0915", "1005"), "0850 is read as a plain number"),
        (two_rides("8.50", "9.10", "9.15", "10.05"), "8.50 is read as a plain number"),
        (two_rides(20250131, 20250201, 20250201, 20250202), "If it is a date"),
        (two_rides(45730.34375, 45730.5, 45731, 45731.25), "a spreadsheet's count of days"),
        (two_rides("8:00", "9:00", "9:10", "9:30", service_date=[2, 1]), "'service_date' is not"),
    ],
)
def test_times_that_may_mean_something_else(edges, message):
    with pytest.warns(rp.InputWarning, match=message):
        assert journey(edges)


def test_plain_times_give_no_warning():
    with warnings.catch_warnings(action="error"):
        assert journey(two_rides("1000", "1010", "1015", "1105"))
        assert journey(two_rides(1.25, 2.25, 3.25, 4.25))
        assert journey(two_rides("8:00", "9:00", "9:10", "9:30", date=["2025-03-14"] * 2))


def test_columns_of_dates_in_frames_and_arrays():
    times = np.arange(4).astype("datetime64[h]").astype("datetime64[ns]")
    edges = two_rides() | {"depart": times[::2], "arrive": times[1::2]}
    assert journey(edges).cost == 180
    assert journey(pd.DataFrame(edges), start=pd.Timestamp("1969-12-31 23:00")).cost == 240


def test_thirds_of_a_minute_add_up_exactly():
    edges = {"source": list("abc"), "target": list("bcd"), "line": ["x", "y", "x"]}
    edges |= {"depart": ["0:00", "0:00:20", "0:01"], "arrive": ["0:00", "0:00:40", "0:01"]}
    graph = rp.Graph.from_tables(edges)
    for r, exists in ((1, True), (1.000001, False)):
        rule = rp.Rule("line", r, on="edges", time="clock")
        assert bool(rp.best_journey(graph, "a", "d", rules=rule)) == exists


@pytest.mark.parametrize(
    ("times", "options", "message"),
    [
        (("2024-01-01", "2024-01-02", "03/04/2024", "x"), {}, "row 2.*can be read two ways"),
        (("32.12.2024",) * 4, {}, "row 1.*no number, time of day or ISO date"),
        (("2024-01-01+02:00",) * 4, {}, "row 1.*no number, time of day or ISO date"),
        (("2024-01-01T08:30.5",) * 4, {}, "row 1.*no number, time of day or ISO date"),
        (("2024-01-01T24:01",) * 4, {}, "row 1.*no number, time of day or ISO date"),
        (("13:00 PM",) * 4, {}, "row 1.*no number, time of day or ISO date"),
        (("2024-02-30",) * 4, {}, "row 1.*no number, time of day or ISO date"),
        (("2024-01-01T08:00Z",) * 2 + ("2024-01-01T09:00",) * 2, {}, "row 2.*without a zone"),
        (("2024-01-01T08:00", "2024-01-01T09:00Z") * 2, {}, "row 1.*'arrive'.*with a zone"),
        ((1, 2, 4, 3), {}, "row 2: the arrival 3 is before its departure 4"),
        (("22:00", "23:00", "23:30", "0:30"), {}, "row 2.*After midnight"),
        ((1, 2, 3, None), {}, "row 2: the 'arrive' is missing"),
        ((1, 2, [3], 4), {}, "row 2: the 'depart' is .3."),
        ((1e-9, 2, 3, 1e30), {}, "too far apart"),
        ((1, 2, 3, 4), {"start": "8:00"}, "start is '8:00', a time of day, but"),
        ((1, 2, 3, 4), {"deadline": "soon"}, "deadline is 'soon'"),
        ((1, 2, 3, 4), {"min_wait": -1}, "min_wait must be"),
        ((1, 2, 3, 4), {"min_wait": 2, "max_wait": 1}, "less than the min_wait"),
        ((1, 2, 3, 4), {"depart": "departs"}, "Did you mean 'depart'"),
        ((1, 2, 3, 4), {"kind": "trail"}, "kind must be"),
        ((1, 2, 3, 4), {"rules": rp.Rule("id", 1, penalty=1)}, "no rule with a penalty"),
        ((1, 2, 3, 4), {"rules": rp.Rule("id", 1, time="depart")}, "can only be 'clock'"),
    ],
)
def test_bad_input(times, options, message):
    with pytest.raises(rp.InputError, match=message):
        journey(two_rides(*times), **options)


def test_contacts_at_one_time_can_follow_each_other():
    graph = rp.Graph.from_tables(two_rides(5, 5, 5, 5, w=[-1, 1]), directed=False)
    assert rp.best_journey(graph, "c", "a", arrive=None, start=1).cost == 4
    assert not rp.best_journey(graph, "c", "a", arrive=None, min_wait=1)
    with pytest.raises(rp.InputError, match="take no time form a cycle"):
        rp.best_journey(graph, "c", "a", arrive=None, weight="w")


@pytest.mark.parametrize("moment", [5, "8:00"])
def test_the_shortest_wait_keeps_contacts_apart(moment):
    assert not journey(two_rides(*[moment] * 4), arrive=None, min_wait=1e-12)


def test_an_empty_timetable():
    graph = rp.Graph.from_tables({"source": [], "target": []}, {"id": ["a", "b"]})
    assert (rp.best_journey(graph, "a", "a").cost, rp.best_journey(graph, "a", "b").cost) == (
        0,
        None,
    )


@pytest.mark.parametrize(
    ("changes", "fault"),
    [
        ({"start": 2}, "back in time"),
        ({"min_wait": 2}, "too short"),
        ({"max_wait": 0}, "too long"),
        ({"deadline": 3}, "deadline"),
        ({"rules": (rp.Rule("line", 1.5, on="edges", time="clock"),)}, "comes back"),
    ],
)
def test_the_checker_refuses(changes, fault):
    graph = rp.Graph.from_tables(two_rides(1, 2, 3, 4, line=["x", "x"]))
    options = dict.fromkeys(("start", "deadline", "max_wait", "weight"))
    options |= {"rules": (), "depart": "depart", "arrive": "arrive", "min_wait": 0, "kind": "walk"}
    with pytest.raises(RuntimeError, match=fault):
        verified_journey(read_journey(graph, "a", "c", **options | changes), Outcome([0, 1], True))
