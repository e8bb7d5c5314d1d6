import os
import shlex
import shutil
from contextlib import contextmanager
from pathlib import Path
from types import SimpleNamespace
from unittest import mock

import pytest
from hypothesis import HealthCheck, settings

from rainbowpath.cli import run
from rainbowpath.engines import _search, search

ROOT = Path(__file__).parent.parent

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=int(os.environ.get("RAINBOWPATH_EXAMPLES", "150")),
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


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
    """Run a command line in a scratch folder that holds a copy of the examples."""
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)

    def cli(line):
        code = run(shlex.split(line))
        out, err = capsys.readouterr()
        return SimpleNamespace(code=code, out=out, err=err)

    return cli
