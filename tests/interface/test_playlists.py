"""Tracks from a file, through `arrange`, into a file that can be played."""

from pathlib import Path

import pytest

import rainbowpath as rp
from rainbowpath.formats.tables import read_table

TRACKS = (
    "Artist,Title,Time,Location,Code\n"
    'Fox,"One\nTwo",3:20,#1.mp3,x\nFox,Home,,b.mp3,y\nOwl,Home,61,c.mp3,z\n'
)
RULE = "--rule 'artist: break 1'"


@pytest.fixture(autouse=True)
def _tracks(cli):
    Path("t.csv").write_text(TRACKS)


@pytest.mark.parametrize("text", ["My Song\nAway\n", "pea,4\nrye,2\n", "Home,A\nAway,B\n"])
def test_no_first_row_is_lost_in_silence(text):
    Path("t.csv").write_text(text)
    with pytest.warns(rp.InputWarning, match="is read as the header"):
        rp.arrange(read_table("t.csv"))


def test_rows_are_shown_by_their_names(cli):
    assert cli(f"arrange t.csv {RULE}").out.splitlines()[3].split() == ["2", "3", "Home", "Owl"]
    assert cli(f"arrange t.csv {RULE} --id code").out.splitlines()[3].split() == ["2", "z", "Owl"]


def test_the_output_keeps_the_users_columns(cli):
    cli("arrange t.csv --rule 'Artist: break 1' -o out.csv")
    text = Path("out.csv").read_text("utf-8-sig")
    assert text.startswith("rank,status,position,item,Artist,Title,Time,Location,Code\n")
    assert "1,optimal,2,3,Owl,Home,61,c.mp3,z\n" in text


def test_a_playlist_is_written_and_read_back(cli):
    assert cli(f"arrange t.csv {RULE} -o a.m3u").code == 0
    lines = Path("a.m3u").read_text().splitlines()
    assert lines[3:5] == ["#EXTINF:61,Owl - Home", "c.mp3"]
    others = {"#EXTINF:200,Fox - One Two", "./#1.mp3", "#EXTINF:-1,Fox - Home", "b.mp3"}
    assert set(lines[1:3] + lines[5:]) == others
    assert cli(f"arrange a.m3u {RULE} -o b.m3u8").code == 0
    assert sorted(Path("b.m3u8").read_text().splitlines()) == sorted(lines)


def test_no_playlist_is_written_without_locations_or_an_order(cli):
    assert "'location'" in cli("arrange examples/rotation/crops.csv -o a.m3u").err
    assert "was not written" in cli("arrange t.csv --rule 'artist: break 2' -o a.m3u").err
    assert "must end in" in cli("path examples/trip/roads.csv Harbor Cove -o a.m3u").err
    assert not Path("a.m3u").exists()


def test_a_playlist_keeps_its_own_lines(cli):
    head = '#EXTM3U x-url="a"\n#PLAYLIST:Night\n# Made by hand\n'
    tracks = [
        '#EXTINF:61.5 tvg-id="1",Fox – One - Live\n#EXTVLCOPT:stop-time=9\n1.mp3\n',
        "#EXTGRP:Slow\n#EXTINF:-1,Fox - Two\n2.mp3\n",
        "# A note\n#EXTINF:5,Owl - Three\n3.mp3\n",
    ]
    lost = "#EXTINF:1,Bat - Gone\n"
    text = f"{head}#EXTENC:cp1252\n{tracks[0]}\n{tracks[1]}{tracks[2]}{lost}# The end\n"
    Path("in.m3u").write_text(text, "utf-8")
    line = f"arrange in.m3u {RULE} --pins 1=2.mp3 -o"
    assert cli(f"{line} out.m3u").code == cli(f"{line} out.csv").code == 0
    expected = f"{head}{tracks[1]}{tracks[2]}{tracks[0]}# The end\n"
    assert Path("out.m3u").read_text("utf-8") == expected
    assert "VLC" not in Path("out.csv").read_text("utf-8")


@pytest.mark.parametrize(
    ("heading", "cell"), [("Length (min)", "1.5"), ("Time", "90 s"), ("duration_ms", "90000")]
)
def test_a_length_is_written_in_seconds(cli, heading, cell):
    Path("t.csv").write_text(f"title,{heading},file\nOne,{cell},a.mp3\n")
    cli("arrange t.csv -o a.m3u")
    assert "#EXTINF:90,One" in Path("a.m3u").read_text()
