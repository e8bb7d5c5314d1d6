import warnings

import pytest

from rainbowpath import InputWarning


@pytest.fixture(autouse=True)
def no_stray_warnings():
    """A file that is read right gives no warning, unless its test expects one."""
    with warnings.catch_warnings():
        warnings.simplefilter("error", InputWarning)
        yield


@pytest.fixture
def save(tmp_path):
    """Write text or bytes to a file, and return its path."""

    def save(content, name="table.csv"):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return save
