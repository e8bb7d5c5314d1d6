from contextlib import contextmanager
from unittest import mock

import pytest

from rainbowpath.solvers import _search, search


@pytest.fixture(scope="session")
def tuned():
    """A context in which the search has other settings, and all its engines start at once."""

    @contextmanager
    def tuned(**settings):
        tuning = _search.Tuning()
        for name, value in ({"head_start": 0} | settings).items():
            setattr(tuning, name, value)
        with mock.patch.object(search, "tuning", lambda: tuning):
            yield

    return tuned
