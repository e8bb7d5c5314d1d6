"""Tables of items as programs export them, and playlists."""

import openpyxl
import pandas as pd
import pytest

import rainbowpath as rp
from rainbowpath.formats.results.sequences import read_sequence
from rainbowpath.formats.tables import TableOptions, read_table
from rainbowpath.tables.item_table import read_items


def ids_of(path, id=None):
    return read_items(read_table(path), None, id)[0]


def test_rows_are_the_items_where_the_first_column_repeats(save):
    path = save("Name\tArtist\tCode\nHome\tA\tx\nAway\tA\ty\nHome\tB\tz\n")
    ids = ids_of(path)
    assert (ids.ids, ids.position("Away", "")) == (("1", "2", "3"), 1)
    with pytest.raises(rp.InputError, match="Give the id: '1', '3'"):
        ids.position("Home", "")
    assert ids_of(path, "code").ids == ("x", "y", "z")
    with pytest.raises(rp.InputError, match="line 4: the item 'Home' is a duplicate"):
        ids_of(path, "Name")
    with pytest.raises(rp.InputError, match="duplicate"):
        ids_of(save("id,hue\na,x\na,y\n"))
    with pytest.warns(rp.InputWarning, match="line 2: the row has no 'title'"):
        ids_of(save("title,seconds\n,3\nHome,1\nHome,2\n"))
    frame = pd.DataFrame({"artist": ["A", "A", "B"]}, index=[5, 7, 9])
    assert rp.arrange(frame, r=1, color="artist").items[1] == 9


def test_the_vehicles_of_renault(shared):
    for path in (shared / "data" / "renault").glob("*/vehicles.txt"):
        rows = len(path.read_text().strip().splitlines()) - 1
        assert len(ids_of(path)) == len(ids_of(path, "Ident")) == rows


def test_tabs_need_no_quoting(save):
    table = read_table(save('Name\tArtist\n"Quiet" Storm\tA\nAway\tB\n'))
    assert table.columns["Name"] == ['"Quiet" Storm', "Away"]
    with pytest.warns(rp.InputWarning, match="line 2: the quotation mark is read as text"):
        table = read_table(save('Name\tArtist\n"Open\tA\nLong\tA\n12"\tB\nNorth\tC\n'))
    assert table.columns["Name"] == ['"Open', "Long", '12"', "North"]


@pytest.mark.parametrize(
    "last",
    [
        "Total;;3,5",
        "Summe:;;3,50 €",
        "Total (2 crops);;3,5",
        ";Total;3,5",
        ";;3,5",
        "Total;;99",
        "Farm total;;3,5",
        "All;;3,5",
        "All crops;;3,5",
        "Total;2 crops;3,5",
        "Total;Total;3,5",
        "Total;;3,5\nMax;;2,5",
        "Total;;",
        "Total;;3,5\nPrices of May",
        "\nTotal;;3,5\nAverage;;1,75",
    ],
)
def test_a_row_of_totals_is_no_item(save, last):
    with pytest.warns(rp.InputWarning, match="holds totals and is left out"):
        assert ids_of(save(f"crop;kin;ha\na;x;1\nb;y;2,5\n{last}\n")).ids == ("a", "b")


@pytest.mark.parametrize(
    "last",
    ["2 tracks", "2 Songs;;7:30", ";2 items;", "Total: 2 tracks", "2 tracks, 8 min", "(2 rows)"],
)
def test_a_row_that_counts_the_others_is_no_item(save, last):
    with pytest.warns(rp.InputWarning, match="counts the others and is left out"):
        assert ids_of(save(f"song;artist;time\na;x;3:00\nb;y;4:30\n{last}\n")).ids == ("a", "b")


def test_a_song_may_begin_with_a_number(save):
    for last in ("2 Hearts,,3", "2 Songs,z,3"):
        assert len(ids_of(save(f"song,artist,n\na,x,1\nb,y,2\n{last}\n"))) == 3
    assert len(ids_of(save("size,n\n0 items,1\n1 item,2\n2 items,4\n"))) == 3
    with pytest.warns(rp.InputWarning, match="'5 tracks', is read like any other"):
        assert len(ids_of(save("song,artist\na,x\nb,y\n5 tracks,\n"))) == 3


def test_a_last_transition_is_no_row_of_totals(save):
    path = save("previous,next,cost\n1,2,1\n2,7,2\n7,sum,3\n")
    assert read_table(path, expect=("previous", "next")).rows == 3


def test_a_song_may_be_called_total(save):
    assert len(ids_of(save("song,artist,n\na,x,1\nb,y,2\nTotal Eclipse,z,3\n"))) == 3
    with pytest.warns(rp.InputWarning, match="is read like any other"):
        assert len(ids_of(save("song,artist,n\na,x,1\nb,y,2\nTotal,z,3\n"))) == 3


def test_ids_that_a_sheet_shows_as_dates(tmp_path):
    book = openpyxl.Workbook()
    for row in (["source", "target"], [7, 8], [100, 2]):
        book.active.append(row)
    for row in (2, 3):
        book.active[f"A{row}"].number_format = "yyyy-mm-dd"
        book.active[f"B{row}"].number_format = "[h]:mm"
    book.save(tmp_path / "book.xlsx")
    assert rp.read_graph(tmp_path / "book.xlsx").edges == (("7", "8"), ("100", "2"))


def test_playlists(save):
    assert ids_of(save("a/one, two.mp3\nb.flac\n")).ids == ("a/one, two.mp3", "b.flac")
    assert len(ids_of(save("http://radio.example/1\nhttp://radio.example/2\n", "a.m3u"))) == 2
    text = '#EXTM3U\n#EXTINF:200 logo="a,b",Jay-Z - One, Two - Live\n#EXTALB:X\ne\u0301.mp3\n'
    assert read_table(save(text + "#EXTINF:-1,News\nnews\n")).columns == {
        "location": ["e\u0301.mp3", "news"],
        "artist": ["Jay-Z", None],
        "title": ["One, Two - Live", "News"],
        "seconds": ["200", None],
        "album": ["X", None],
    }


def test_subtotals_go_with_their_total(save):
    text = "crop,kin,ha\na,x,1\nb,x,2\nx Total,,3\nc,y,4\nSubtotal,,4\nGrand Total,,7\n"
    with pytest.warns(rp.InputWarning, match="as are the subtotals, such as 'x Total'"):
        assert ids_of(save(text)).ids == ("a", "b", "c")
    with pytest.warns(rp.InputWarning, match=r"first row.*'Total', is read like any other"):
        ids_of(save("crop,ha\nTotal,3\na,1\nb,2\n"))


@pytest.mark.parametrize("last", ["All of Me,3", "Max,3", "Lump Sum,4", "All,4"])
def test_other_last_rows_stay(save, last):
    assert len(ids_of(save(f"song,n\na,1\nb,2\n{last}\n"))) == 3


def test_a_class_may_be_called_all(save):
    assert len(ids_of(save("class,roof,radio,count\na,1,0,4\nb,0,1,5\nall,1,1,2\n"))) == 3


@pytest.mark.parametrize("text", ["Job A,red,3\nJob B,blue,4\n", "Love Song,Fox\nAway,Owl\n"])
def test_a_usual_word_does_not_make_a_header(save, text):
    with pytest.warns(rp.InputWarning, match="is read as the header"):
        read_table(save(text)).warn_of_lost_row()
    read_table(save("Song title,Singer\nAway,Owl\n")).warn_of_lost_row()


def test_itunes_writes_the_title_first(save):
    text = (
        "#EXTM3U\r#EXTINF:200,One - Amber Fox\r/Music/Amber Fox/One/01 One.m4a\r"
        "#EXTINF:90,Two - Live - Owl\rC:\\Music\\Owl\\Hits\\02 Two - Live.mp3\r"
    )
    with pytest.warns(rp.InputWarning, match="'Title - Artist'"):
        columns = read_table(save(text)).columns
    assert (columns["artist"], columns["title"]) == (["Amber Fox", "Owl"], ["One", "Two - Live"])
    single = read_table(save("#EXTM3U\n#EXTINF:200,Owl - One\nOne/Owl - One.mp3\n"))
    assert single.columns["artist"] == ["Owl"]


def test_a_plain_playlist_may_begin_with_a_comma(save):
    assert len(ids_of(save("Sun, Rain/One.mpc\nTwo.mpc\n", "list.m3u"))) == 2


@pytest.mark.parametrize(
    "text",
    [
        "#EXTM3U\n#EXTINF:1,Fox - One\na.mp3\n#EXTINF:1,Owl - Two\nb.mp3\n",
        "Track URI,Track Name\nspotify:track:a,One\nspotify:track:b,Two\n",
        ",song,n\n0,One,5\n1,Two,6\n",
    ],
)
def test_a_title_finds_its_item(save, text):
    ids = ids_of(save(text))
    assert (ids.position("Two", ""), ids.shown) == (1, {})


def test_a_sequence_of_titles_keeps_its_first(save):
    ids = ids_of(save("artist,title\nFox,One\nFox,Two\nOwl,Three\n"))
    names = read_sequence(save("One\nThree\nTwo\n", "order.txt"), TableOptions(), ids)
    assert [ids.position(name, "") for name in names] == [0, 2, 1]
