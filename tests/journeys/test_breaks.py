"""A break on the clock means the same however it is written, and a gap of just that is legal."""

import pickle
from dataclasses import replace
from datetime import timedelta
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import rainbowpath as rp

AN_HOUR = [
    *(60, "1:00", "1:00:00", timedelta(hours=1), pd.Timedelta("1h")),
    *(np.timedelta64(1, "h"), np.timedelta64(3600 * 10**9, "ns")),
]


def ferries(gap):
    """Two rides on one line, with a gap of this many seconds between them."""
    times = {"depart": ["6:00", str(timedelta(hours=7, seconds=gap))], "arrive": ["7:00", "12:00"]}
    return {"source": ["a", "b"], "target": ["b", "c"], "line": ["F", "F"], **times}


@pytest.mark.parametrize("hour", AN_HOUR, ids=repr)
def test_an_hour_in_python(hour):
    rule = rp.Rule("line", {"F": hour}, on="edges", time="clock")
    for gap, status in ((3600, "optimal"), (3599, "infeasible")):
        graph = rp.Graph.from_tables(ferries(gap))
        for own in (rule, pickle.loads(pickle.dumps(rule)), replace(rule, history=())):
            assert rp.best_journey(graph, "a", "c", rules=own).status == status
        assert rp.best_journey(graph, "a", "c", min_wait=hour).status == status


@pytest.mark.parametrize(
    ("limit", "seconds"),
    [
        *((f"{seconds} seconds by clock", seconds) for seconds in (1, 10, 25, 40, 70)),
        *(("1:00 by clock", 3600), ("0:05 by clock", 300), ("0:00:10 by clock", 10)),
        *(("2 by clock in hours", 7200), ("10 minutes by clock in hours", 600)),
    ],
)
def test_a_break_as_text(cli, limit, seconds):
    for gap, code in ((seconds, 0), (seconds - 1, 1)):
        pd.DataFrame(ferries(gap)).to_csv("ferries.csv", index=False)
        assert cli(f"journey ferries.csv a c --rule 'edge line: break {limit}'").code == code


def test_a_timetable_may_call_its_own_column_clock(cli):
    Path("calls.csv").write_text("source,target,clock,line\na,b,8:00,x\nb,c,8:10,x\n")
    line = "journey calls.csv a c --depart clock --arrive '' --rule 'edge line: break {} by clock'"
    assert [cli(line.format(limit)).code for limit in ("10 minutes", "11 minutes")] == [0, 1]


def test_elsewhere_a_column_called_clock_holds_seconds():
    tracks = {name: {"artist": name[0], "clock": "3:00"} for name in ("a1", "b1", "a2")}
    for r, status in (("0:03:00", "optimal"), ("0:03:01", "infeasible")):
        assert rp.arrange(tracks, rules=rp.Rule("artist", r, time="clock")).status == status
