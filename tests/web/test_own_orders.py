"""Lines and playlists in a browser, from the exports that people have."""

import re

import pytest
from browsing import expect, needs_a_browser
from serving import table

pytestmark = needs_a_browser

JOBS = table(("Job", "Paint"), ("J1", "red"), ("J2", "white"), ("J3", "red"))
PAINTS = table(
    ("from", "red", "white", "green"), ("red", 0, 5, 1), ("white", 7, 0, 1), ("green", 30, 40, 0)
)


def playlist(*lengths):
    tracks = (f"#EXTINF:{s},Band {n % 3} - Song {n}\nm/{n}.mp3\n" for n, s in enumerate(lengths))
    return "#EXTM3U\n#PLAYLIST:Morning\n" + "".join(tracks)


def break_of(user, minutes):
    user.input("Kind of rule").select_option(label="A break in minutes")
    user.input("Break in minutes").fill(str(minutes))
    user.press("Add rule")
    user.has_rule(f"a break of {minutes} minutes")


def test_changeovers_go_by_the_column_that_has_their_names(user):
    user.start("A production line")
    user.drop(("b.csv", PAINTS), ("a.csv", JOBS))
    key = user.input("The table of pairs goes by")
    expect(key).to_have_value("Paint")
    expect(key).to_be_visible()
    user.solve("total 5 ")
    user.input("What was made last").fill("red, green")
    user.solve("total 35 ")


def test_duets_are_told_before_solving(user):
    artists = ["AC/DC", "Ann;Bob", "Ann", "Bob", "Cy", "Cy;Ann"]
    user.start("A playlist")
    user.upload("Tracks", ("t.csv", table(("Track Name", "Artist Name(s)"), *enumerate(artists))))
    user.take("Each Artist")
    user.is_warned(re.compile(";.* under “Mark between names in a cell”"))
    user.input("Mark between names in a cell").fill(";")
    user.page.keyboard.press("Tab")
    expect(user.page.locator(".doubts")).to_be_empty()


@pytest.mark.parametrize(
    ("heading", "length"), [("Length", "3:5{}"), ("Length", "3.8{}"), ("Kesto", "3.8{}")]
)
def test_the_length_of_tracks_and_its_unit(user, heading, length):
    tracks = [(f"Song {n}", f"Band {n % 3}", 4, length.format(n)) for n in range(6)]
    user.start("A playlist")
    user.upload("Tracks", ("t.csv", table(("Title", "Artist", "Time Signature", heading), *tracks)))
    break_of(user, 7)
    expect(user.input("Column with how long each takes")).to_have_value(heading)
    if "." in length:
        user.has_rule(f"“{heading}” is read as minutes")
    user.solve("This order keeps every rule.")


def test_a_playlist_keeps_its_other_lines(user):
    option = "#EXTVLCOPT:start-time=9\nm/1.mp3"
    user.start("A playlist")
    user.upload("Tracks", ("show.m3u", playlist(200, 210, 220).replace("m/1.mp3", option)))
    user.solve("This order keeps every rule.")
    saved = user.download("Download M3U").decode()
    assert saved.startswith("#EXTM3U\n#PLAYLIST:Morning\n")
    assert option in saved


def test_a_way_on_where_a_length_is_not_known(user):
    user.start("A playlist")
    user.upload("Tracks", ("stream.m3u", playlist(200, 210, -1, 220, 230, 240)))
    break_of(user, 5)
    user.has_rule("is not known for 1 track, first at stream.m3u, line 8.")
    user.press("Solve")
    expect(user.page.get_by_role("list", name="Your rules")).to_be_focused()
    user.press("Use this instead")
    user.solve("This order keeps every rule.")
    user.has_rule("a break of 2 tracks")


def test_why_there_is_no_playlist_to_download(user):
    user.start("A playlist")
    user.upload("Tracks", ("t.csv", table(("Name", "Location"), ("One", "1.m4a"), ("Two", ""))))
    user.solve("This order keeps every rule.")
    user.sees("There is no M3U file to download. t.csv, line 3")
