"""A day trip, and a route."""

from dataclasses import replace

from rainbowpath.web.tasks.forms import (
    READING,
    TIME_LIMIT,
    Example,
    Input,
    Slot,
    Task,
    column,
    more,
    reading,
)
from rainbowpath.web.tasks.rule_forms import MINUTES, TEXT, step_rules

_START = Input("source", "Start", "place", source="places", required=True)
_END = Input("target", "End", "place", source="places", required=True)
_WEIGHT = column("weight", "Length of each leg", "edges", "Each counts 1", "weight")
_DIRECTIONS = (
    ("", "As in the file (a table: one way)"),
    ("undirected", "Both ways"),
    ("directed", "One way only"),
)
_DIRECTION = Input("direction", "Roads can be taken", "choice", choices=_DIRECTIONS, needs="roads")
_SPEED = Input(
    "speed",
    "Speed in km an hour",
    "number",
    "On foot, about 4.5. If x and y are meters, give meters an hour: 4500.",
    default="4.5",
    needs="points",
)
_READING = (
    *reading(
        column("source-column", "Roads start in the column", "file", "Find out"),
        column("target-column", "Roads end in the column", "file", "Find out"),
        column("lat-column", "Latitude", "nodes", "Find out"),
        column("lon-column", "Longitude", "nodes", "Find out"),
        column("x-column", "x on a flat map", "nodes", "Find out"),
        column("y-column", "y on a flat map", "nodes", "Find out"),
        column("id", "Names of the places", "nodes", "Find out"),
        Input("partial-nodes", "Some places have no row of their own", "switch", needs="nodes"),
    ),
    *READING,
)

TRIP = Task(
    "trip",
    "A day trip",
    "The sights that are worth most within your time, without two of a kind too close together.",
    "tour",
    (
        Slot(
            "file",
            "Places",
            "A row for each place, with its latitude, longitude, kind and how much you want to "
            "see it. Or a table of travel times.",
            ("places", "edges", "roads"),
        ),
        Slot(
            "nodes",
            "About the places",
            "Only beside a table of travel times: a row for each place, with its kind and worth.",
            ("nodes", "sights"),
            "--nodes",
        ),
    ),
    (
        _START,
        replace(_END, required=False, help="Leave it empty to come back to the start."),
        Input(
            "budget",
            "Time or distance that you have",
            "number",
            "In the unit of the legs: 300 minutes are five hours.",
            default="300",
            required=True,
        ),
        replace(_WEIGHT, likely="travel"),
        _SPEED,
        replace(
            column("value", "Worth of each place", "nodes", ""),
            likely="worth",
            help="A column of numbers in your table of places.",
            required=True,
        ),
        column("stay", "Stay at each place", "nodes", "None", "stay"),
        _DIRECTION,
        TIME_LIMIT,
        *_READING,
    ),
    (*step_rules("stop", soft=False), TEXT),
    Example({"file": "day/places.csv"}, {"source": ["Hotel"]}, ("kind: break 2",)),
    step="stop",
    solution="trip",
    result_file="day-trip",
    headings={"step": "stop", "node": "place", "cost": "leg", "value": "worth"},
)

ROUTE = Task(
    "route",
    "A route",
    "The shortest way from here to there on which nothing comes back too soon.",
    "path",
    (
        Slot(
            "file",
            "Roads",
            "A row for each road, with where it starts, where it ends and its length. Or a "
            "network file, such as GraphML.",
            ("roads", "edges"),
        ),
        Slot(
            "nodes",
            "Places",
            "A row for each place, with what must not repeat, such as its kind or its country.",
            ("places", "nodes"),
            "--nodes",
        ),
    ),
    (
        _START,
        _END,
        _WEIGHT,
        _DIRECTION,
        _SPEED,
        Input("via", "Pass through", "places", "In this order.", "places"),
        Input("avoid", "Stay away from", "places", source="places"),
        *more(
            Input("walk", "A place may be passed twice", "switch"),
            Input("max-length", "Most legs", "number"),
        ),
        TIME_LIMIT,
        *_READING,
    ),
    (*step_rules("stop"), MINUTES, TEXT),
    Example(
        {"file": "trip/roads.csv", "nodes": "trip/places.csv"},
        {"source": ["Harbor"], "target": ["Summit"], "direction": ["undirected"]},
        ("activity: break 2",),
    ),
    step="stop",
    solution="route",
    result_file="route",
    headings={"step": "stop", "node": "place", "cost": "leg"},
)
