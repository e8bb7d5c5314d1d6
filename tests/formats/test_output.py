import csv
import os

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from rainbowpath import InputError
from rainbowpath.formats.output import check_writable, csv_line, write_atomically, write_csv
from rainbowpath.formats.tables import read_table


def test_text_stays_text_and_numbers_stay_numbers():
    cells = ["=1+1", "+1", "-5", "@a", "\t=1", "'=1", "'s", "a;=1", -5, np.float64(-2.5), None]
    assert next(csv.reader([csv_line(cells)])) == [
        *["'=1+1", "'+1", "'-5", "'@a", "'\t=1", "''=1", "'s", "a;=1", "-5", "-2.5", ""]
    ]


CELLS = st.text("=+-@'\",;|\t\n aü1", min_size=1).map(str.strip).filter(bool)


@given(rows=st.lists(st.tuples(CELLS, CELLS), max_size=5))
def test_the_reader_gives_the_text_back(tmp_path, rows):
    path = tmp_path / "out.csv"
    write_csv(path, ["source", "target"], rows)
    assert path.read_bytes().startswith(b"\xef\xbb\xbf")
    table = read_table(path, expect=["source", "target"])
    assert list(zip(*table.columns.values(), strict=True)) == rows


def test_permissions_and_links_are_kept(tmp_path):
    (tmp_path / "plain").touch()
    path = tmp_path / "out"
    write_atomically(path, "ü")
    assert path.stat().st_mode == (tmp_path / "plain").stat().st_mode
    path.chmod(0o600)
    (tmp_path / "link").symlink_to(path)
    write_atomically(tmp_path / "link", b"new")
    assert (path.read_bytes(), path.stat().st_mode & 0o777) == (b"new", 0o600)


def test_a_failed_write_leaves_the_old_file_and_nothing_else(save, tmp_path, monkeypatch):
    def full_disk(_):
        raise OSError(28, "No space left on device")

    path = save("old")
    check_writable(path)
    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(InputError, match="No space left"):
        write_atomically(path, "new")
    assert path.read_text() == "old"
    assert list(tmp_path.iterdir()) == [path]


def test_a_pipe_is_written_to_and_not_replaced(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    reader = os.open(tmp_path / "pipe", os.O_RDONLY | os.O_NONBLOCK)
    write_atomically(tmp_path / "pipe", "text")
    assert os.read(reader, 9) == b"text"
    os.close(reader)


@pytest.mark.parametrize("write", [check_writable, lambda path: write_atomically(path, "")])
def test_places_that_cannot_be_written(tmp_path, write):
    with pytest.raises(InputError, match=r"the folder .*missing does not exist"):
        write(tmp_path / "missing" / "out.csv")
    with pytest.raises(InputError, match="it is a folder"):
        write(tmp_path)
