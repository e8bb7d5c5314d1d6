"""Trips and routes in a browser, from tables as travelers write them."""

import re

import pytest
from browsing import expect, needs_a_browser
from serving import table

pytestmark = needs_a_browser

NAMES, RATINGS = ("Inn", "Fort", "Dome", "Zoo"), (0, 4.5, 4.1, 3.5)
DEGREES = {"lat": (50.001, 50.006, 50.003, 50.008), "lon": (8.001, 8.002, 8.009, 8.007)}
MINUTES = (0, 180, 120, 90)
ROADS = 'from,to,km\nInn,Fort,1\nFort,Dome,1\nDome,"Zoo, east",1\n'
KINDS = table(("name", "kind"), ("Inn", "a"), ("Fort", "b"), ("Dome", "b"), ('"Zoo, east"', "c"))


def columns(**cells):
    return table(cells, *zip(*cells.values(), strict=True))


def begin(user, **cells):
    user.start("A day trip")
    user.upload("Places", ("sights.csv", columns(name=NAMES, **cells)))
    user.input("Time or distance that you have").fill("360")


def visits_two_sights(user):
    user.solve("best possible trip")
    found = user.json()
    assert sorted(found["nodes"][1:-1]) == ["Dome", "Fort"]
    assert 315 < found["cost"] < 345


def test_a_sight_at_the_end_is_told(user):
    begin(user, **DEGREES, rating=RATINGS, visit_minutes=MINUTES)
    user.input("End").fill("Fort")
    user.is_warned(re.compile("Fort.*180|180.*Fort"))
    user.input("End").fill("")
    user.input("Start").fill("Dome")
    user.is_warned(re.compile("Dome.*120|120.*Dome"))


@pytest.mark.parametrize(
    "cells",
    [
        {"rating": RATINGS, "visit_hours": (0, 3, 2, 1.5)},
        {"rating": RATINGS, "aika": [f"{each} min" for each in MINUTES]},
        {"rating": RATINGS, "Time needed (min)": MINUTES},
        {
            "user_ratings_total": (9, 80, 700, 6000),
            "rating": RATINGS,
            "visitors_per_year": (10, 20_000, 300, 40_000),
            "minutes": MINUTES,
        },
        {"kesto": MINUTES, "arvio": RATINGS},
    ],
    ids=lambda cells: list(cells)[-1],
)
def test_the_worth_and_the_stay(user, cells):
    begin(user, **DEGREES, **cells)
    visits_two_sights(user)


def test_a_missing_stay_is_named(user):
    begin(user, **DEGREES, rating=RATINGS, visit_minutes=("", "", 120, 90))
    user.is_warned("Fort")


@pytest.mark.parametrize(
    "cells",
    [
        {"X": DEGREES["lon"], "Y": DEGREES["lat"]},
        {"x": (1070, 1140, 1640, 1500), "y": (5110, 5670, 5330, 5890)},
    ],
    ids=["degrees", "meters"],
)
def test_the_unit_of_x_and_y_is_asked_for(user, cells):
    begin(user, **cells, rating=RATINGS, visit_minutes=MINUTES)
    if "X" in cells:
        user.sees("choose X under “Longitude” and Y under “Latitude”")
        user.input("Longitude").select_option("X")
        user.input("Latitude").select_option("Y")
    else:
        user.sees("give 4500 under “Speed in km an hour”")
        user.input("Speed in km an hour").fill("4500")
    visits_two_sights(user)
    expect(user.page.get_by_text("look like")).to_have_count(0)


@pytest.mark.parametrize("time", ["time", "aika"])
def test_the_time_is_the_weight_and_a_trip_at_home_says_why(user, time):
    legs = [("Inn", "Fort", 0.6, 8), ("Fort", "Dome", 0.9, 12), ("Inn", "Dome", 0.75, 10)]
    sights = columns(name=NAMES[:3], rating=RATINGS[:3], visit_minutes=MINUTES[:3])
    user.start("A day trip")
    user.drop(("places.csv", sights), ("roads.csv", table(("from", "to", "km", time), *legs)))
    expect(user.input("Length of each leg")).to_have_value(time)
    user.input("Time or distance that you have").fill("360")
    user.solve("This trip does not leave its start.")
    expect(user.page.locator(".verdict.idle")).to_contain_text("“Roads can be taken”")
    user.input("Roads can be taken").select_option(label="Both ways")
    visits_two_sights(user)
    user.input("Time or distance that you have").fill("6")
    user.solve("This trip does not leave its start.")
    expect(user.page.locator(".verdict.idle .reason")).to_contain_text("6")


def test_files_that_are_dropped_one_by_one_find_their_slots(user):
    user.start("A route")
    user.drop(("a.csv", KINDS))
    user.drop(("b.csv", ROADS))
    expect(user.page.locator(".slot [role=status]")).to_have_text(
        ["b.csv, 3 rows", "a.csv, 4 rows"]
    )


def test_why_there_is_no_route(user):
    def is_told(*words):
        user.solve(words[0])
        for each in words:
            user.waits_for(each)
        expect(user.page.locator(".reason")).not_to_contain_text(re.compile("node|edge|waypoint"))

    user.start("A route")
    user.drop(("places.csv", KINDS), ("roads.csv", ROADS))
    user.input("Start").fill("Dome")
    user.input("End").fill("Inn")
    is_told("end 'Inn'", "start 'Dome'", "“Both ways” under “Roads can be taken”")
    user.input("Roads can be taken").select_option(label="Both ways")
    user.add_rule("kind: break 2")
    is_told("The rule “Each kind has a break of 2 stops before it comes back” is too strict")
    user.page.get_by_role("button", name="Remove: Each kind").click()
    user.input("Pass through").fill("Zoo, east")
    user.page.keyboard.press("Tab")
    is_told("a route of 4 legs", "tick “A place may be passed twice”")
    user.input("Stay away from").fill("Fort")
    user.page.keyboard.press("Tab")
    is_told("'Fort' from “Stay away from”", "the stop 'Zoo, east'")


@pytest.mark.parametrize("task", ["field", "line", "trip", "route"])
def test_no_button_covers_a_figure_in_a_narrow_window(user, server, task):
    user.page.set_viewport_size({"width": 360, "height": 700})
    user.page.goto(f"{server.address}#{task}/example")
    user.waits_for("best possible")
    boxes = user.page.locator(".result tbody tr:nth-child(2) td:visible").evaluate_all(
        "cells => cells.map((cell) => cell.getBoundingClientRect().toJSON())"
    )
    *figures, buttons = boxes
    assert all(box["right"] <= 360 for box in boxes)
    assert all(b["right"] <= buttons["left"] or b["bottom"] <= buttons["top"] for b in figures)
    expect(user.page.locator(".warning:visible")).to_have_count(0)
