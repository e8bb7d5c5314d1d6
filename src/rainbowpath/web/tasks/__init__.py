"""The six tasks in the users' words: their files, their inputs, their rules and their examples."""

from pathlib import Path

from rainbowpath.web.allowances import Refusal
from rainbowpath.web.tasks.crops import FARM, FIELD
from rainbowpath.web.tasks.forms import Task
from rainbowpath.web.tasks.places import ROUTE, TRIP
from rainbowpath.web.tasks.sequences import LINE, PLAYLIST

TASKS = (FARM, FIELD, LINE, PLAYLIST, TRIP, ROUTE)


def task_named(name: object) -> Task:
    for task in TASKS:
        if task.id == name:
            return task
    raise Refusal("There is no such task.", 404)


def example_file(path: str) -> Path:
    """A wheel has the examples within the package, and a clone beside `src/`."""
    package = Path(__file__).parents[2]
    bundled = package / "examples"
    return (bundled if bundled.is_dir() else package.parents[1] / "examples") / path
