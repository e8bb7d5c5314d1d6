import os
import re
import shlex
import shutil
import warnings
from contextlib import contextmanager
from pathlib import Path
from types import SimpleNamespace
from unittest import mock

import pytest
from hypothesis import HealthCheck, settings

from rainbowpath.cli import run
from rainbowpath.engines import _search, search
from rainbowpath.runtime.limits import Limits

ROOT = Path(__file__).parent.parent
AN_HOUR = 3600
# Many tests leave out the weight of the example's roads, since they are about something else.
COUNTS_EDGES = "Each edge costs 1. To add up their km, give --weight km. To count them"
HIDDEN_BY_PYTHON = DeprecationWarning, PendingDeprecationWarning, ImportWarning, ResourceWarning

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=int(os.environ.get("RAINBOWPATH_EXAMPLES", "150")),
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(scope="session", autouse=True)
def no_hurry():
    """A time limit is either 0 or at least an hour, so that a slow machine gives the same answers.

    This matters most for the search for a reason, which gives itself only a few seconds. A
    test that takes away the means of a proof must turn that search off, or it may last for hours.
    """
    start = Limits.__init__

    def unhurried(self, time_limit=None, *others, **more):
        is_short = isinstance(time_limit, int | float) and 0 < time_limit < AN_HOUR
        start(self, AN_HOUR if is_short else time_limit, *others, **more)

    with mock.patch.object(Limits, "__init__", unhurried):
        yield


@pytest.fixture(scope="session")
def shared():
    """The folder that holds `data/` and `cases/`."""
    folder = os.environ.get("RAINBOWPATH_DATA")
    if not folder:
        pytest.skip("RAINBOWPATH_DATA is not set")
    folder = Path(folder).resolve()
    return folder if (folder / "data").is_dir() else folder.parent


@pytest.fixture(scope="session")
def tuned():
    """A context in which the search has other settings, and all its engines start at once."""

    @contextmanager
    def tuned(**changes):
        tuning = _search.Tuning()
        for name, value in ({"head_start": 0} | changes).items():
            setattr(tuning, name, value)
        with mock.patch.object(search, "tuning", return_value=tuning):
            yield

    return tuned


@pytest.fixture
def cli(capsys, tmp_path, monkeypatch):
    """Run a command line in a scratch folder that holds a copy of the examples.

    `warns` is a regular expression or a list of them. Each must match a warning on standard error,
    and each warning there must match one of them.
    """
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)

    def cli(line, warns=()):
        with warnings.catch_warnings(action="always"):
            for category in HIDDEN_BY_PYTHON:
                warnings.simplefilter("ignore", category)
            code = run(shlex.split(line))
        out, err = capsys.readouterr()
        told = re.findall(r"^Warning: (.*)", err, re.M)
        expected = [warns] if isinstance(warns, str) else warns
        allowed = [*expected, *[COUNTS_EDGES] * ("examples/trip/roads.csv" in line)]
        stray = [text for text in told if not any(re.search(each, text) for each in allowed)]
        assert not stray, f"{line} gave a warning that the test does not declare:\n{err}"
        missing = [each for each in expected if not any(re.search(each, text) for text in told)]
        assert not missing, f"{line} did not give a warning that the test declares:\n{err}"
        return SimpleNamespace(code=code, out=out, err=err)

    return cli
