"""Doubts about items, transitions and farms. Each also has its twin that must raise none."""

import io
import json
import warnings
from pathlib import Path

import pandas as pd
import pytest

import rainbowpath as rp

JOBS = "Auftrag,Lack\nA,weiß\nB,rot\nC,weiß\nD,rot\n"
CROPS = "Kultur,Ruhe,value\nRoggen,0,5\nRübe,3,9\n"
BREAKS = "--periods 1 --rule 'Kultur: break from Ruhe'"


def write(**tables):
    for name, text in tables.items():
        Path(f"{name}.csv").write_text(text, "utf-8")


def answer(cli, line, warns=()):
    return json.loads(cli(f"{line} --json --threads 1", warns=warns).out)


def doubts_of(call, *arguments, **options):
    with warnings.catch_warnings(record=True, action="always") as caught:
        call(*arguments, **options)
    assert all(each.filename == __file__ for each in caught)
    return [str(each.message) for each in caught]


@pytest.mark.parametrize("command", ["arrange", "check-plan", "plan --periods 2"])
@pytest.mark.parametrize(
    ("first", "second", "doubt"),
    [
        ("Zoë", "Zoe", "look alike.*no break is kept"),
        ("O’Day", "O'Day", "look alike"),
        ("1.0", "1", "look alike"),
        ("Al FEAT. Bo", "Bo", "--color-separator ' FEAT. '"),
        ("Al featuring Bo", "Al", "--color-separator ' featuring '"),
        ("AB/CD;Al", "AB/CD", "give --color-separator ';'[.]"),
        ("Al feat. Bo", "Al feat. Cy", "apart from 'Al'"),
        ("Al (feat. Bo)", "Al", "apart from 'Al'"),
        ("Rock and Roll", "Rock", ()),
        ("007", "7", ()),
        ("côte", "côté", ()),
        ("AB/CD", "Al", ()),
        ("は", "ば", ()),
    ],
)
def test_names_that_nearly_match(cli, command, first, second, doubt):
    write(t=f"id,wer,value\na,{first},1\nb,{second},2\n")
    name, _, flags = command.partition(" ")
    assert cli(f"{name} t.csv {flags} --rule 'wer: break 1'", warns=doubt).code == 0


@pytest.mark.parametrize(
    ("colors", "doubt"),
    [
        (["a|b", "b|c"], "give them as a list"),
        ([2, "2"], "2 and '2'"),
        (["", "x"], "empty text"),
        (["a|b", "c"], None),
    ],
)
def test_a_frame_says_where_a_file_would_be_read_otherwise(colors, doubt):
    found = doubts_of(rp.arrange, pd.DataFrame({"id": ["p", "q"], "color": colors}), r=1)
    assert [doubt in each for each in found] == ([True] if doubt else [])


def test_a_rule_on_a_column_without_repeats(cli):
    write(t="id,band\n" + "".join(f"t{n},b{n % 3}\n" for n in range(6)))
    assert cli("arrange t.csv --rule 'id: break 2'", warns="No 'id' .* occurs twice").code == 0
    assert cli("arrange t.csv --rule 'band: break 2'").code == 0


@pytest.mark.parametrize(
    ("lengths", "doubt"),
    [
        (["9:00:00", "9:04:00", "9:07:00"], "rises as the times of a clock"),
        (["201000", "185000", "240000"], "may be milliseconds"),
        (["3.4", "3.1", "4"], "may be minutes"),
        (["3:21", "3:05", "4:00"], ()),
        (["25 min", "1 h", "40 min"], ()),
    ],
)
def test_lengths_that_cannot_be_meant(cli, lengths, doubt):
    rows = zip("abc", "xyx", lengths, strict=True)
    write(t="id,wer,Dauer\n" + "".join(f"{','.join(row)}\n" for row in rows))
    assert cli("arrange t.csv --rule 'wer: break 1800 by Dauer' --dry-run", warns=doubt).code == 0


def test_the_key_of_the_transitions_is_found_and_may_be_the_history(cli):
    write(jobs=JOBS, m=",weiß,rot,blau\nweiß,-,5,1\nrot,20,-,1\nblau,70,30,-\n")
    line = "arrange jobs.csv --transitions m.csv"
    assert answer(cli, line)["total"] == 5
    assert answer(cli, f"{line} --history rot")["total"] == 20
    found = answer(cli, f"{line} --history weiß,blau")
    assert (found["total"], sorted(found["items"])) == (50, list("ABCD"))
    checked = json.loads(cli("check-plan jobs.csv --transitions m.csv --history blau --json").out)
    assert checked["total"] == 70 + 5 + 20 + 5
    rule = "--rule 'Lack: at most 3 in 4; after rot'"
    assert answer(cli, f"{line} {rule}", warns="first transition.*--history")["total"] == 5


def test_a_value_in_the_history_is_never_picked():
    items = {"a": {"hue": "red", "value": 1}, "b": {"hue": "blue", "value": 2}}
    pairs = {("gold", "red"): 9, ("gold", "blue"): 0, ("red", "blue"): 0, ("blue", "gold"): 99}
    best = rp.plan(items, 2, transitions=pairs, transitions_by="hue", history=["gold"])
    assert (best.items, best.total) == (["a", "b"], 12)


@pytest.mark.parametrize(
    ("past", "first"),
    [("id,wer\nold,x\n", "b"), ("id,wer\na,y\n", "a"), ("id\na\n", "b"), ("wer\ny\ny\n", "a")],
)
def test_a_history_from_a_table(cli, past, first):
    write(t="id,wer\na,x\nb,y\n", past=past)
    found = answer(cli, "arrange t.csv --rule 'wer: break 1' --history past.csv")
    assert (found["items"][0], len(found["items"])) == (first, 2)


@pytest.mark.parametrize(
    ("matrix", "total", "doubt"),
    [
        (",weiß,rot\nweiß,X,1 h\nrot,20 min,X\n", 20, ()),
        (",weiß,rot\nweiß,0,0:10\nrot,1:30,0\n", 10, ()),
        (",weiß,rot\nweiß,,5\nrot,20,\n", 30, "nothing that follows itself.*--unlisted 0"),
        (",weiß,rot\nweiß,0,-\nrot,20,0\n", 20, "the dash under 'rot' forbids"),
        ("nach \\ von,weiß,rot\nweiß,0,5\nrot,20,0\n", 5, "rows are what comes next"),
        (",weiß,rot,Notiz\nweiß,0,5,leicht\nrot,20,0,\n", 5, ()),
        ("von \\ nach,weiß,rot\nweiß,0,5\nrot,20,0\n", 5, ()),
    ],
)
def test_what_a_matrix_says_beside_its_numbers(cli, matrix, total, doubt):
    write(jobs=JOBS, m=matrix)
    assert answer(cli, "arrange jobs.csv --transitions m.csv", warns=doubt)["total"] == total


def test_a_matrix_may_have_other_products_but_no_slips(cli):
    write(m=",a,b,c\na,0,1,2\nb,3,0,4\nc,5,6,0\n", today="id\nc\nb\n", more="id\na\nd\n")
    assert answer(cli, "arrange today.csv --transitions m.csv")["items"] == ["b", "c"]
    assert "'b' is not a known item" in cli("arrange more.csv --transitions m.csv").err
    write(m="from,to,cost\nb,c,1\nc,b,2\nbb,c,3\n")
    assert "'bb' is not a known item" in cli("arrange today.csv --transitions m.csv").err


@pytest.mark.parametrize(
    ("years", "doubt", "crop"),
    [
        ("25/26,24/25", "order of its years", "Roggen"),
        ("Ernte26,Ernte25", "'Ernte26' sounds like it", "Rübe"),
        ("N-1,N-2", "change the order to --history 'N-2,N-1'", "Rübe"),
        ("Vorfrucht,Vorvorfrucht", "'Vorfrucht' sounds like it", "Rübe"),
    ],
)
def test_past_years_that_are_given_backwards(cli, years, doubt, crop):
    write(c=CROPS, f=f"Schlag,area,{years}\nHang,2,Rübe,Roggen\n")
    line = f"fields c.csv f.csv --periods 1 --rule 'Kultur: break 1' --history {years}"
    assert answer(cli, line, warns=doubt)["plans"]["Hang"]["items"] == [crop]


@pytest.mark.parametrize(
    ("columns", "history", "doubt"),
    [
        ("a,b,c,d", "", "past crops in f.csv do not count.*--history 'a,b,c,d'"),
        ("2023,2024,2025,2026", "--history 2025,2026", "under '2024' in f.csv"),
        ("2023,2024,2025,2026", "--history 2023,2024,2025", "under '2026'"),
        ("2023,2024,2025,2026", "--history 2024,2025,2026", ()),
    ],
)
def test_past_crops_that_a_break_reaches(cli, columns, history, doubt):
    write(c=CROPS, f=f"Schlag,area,Boden,{columns}\nHang,2,Sand,Rübe,Rübe,Roggen,Roggen\n")
    assert cli(f"fields c.csv f.csv {BREAKS} {history}", warns=doubt).code == 0


def test_a_past_crop_that_matches_nothing_is_named_once():
    crops = {"rye": {"color": "rye", "value": 1}}
    fields = {name: {"area": 1, "last": "Rye"} for name in "abc"}
    (doubt,) = doubts_of(rp.plan_fields, crops, fields, 1, r=1, history=["last"])
    assert "Did you mean 'rye'?" in doubt
    assert "its break is not kept" in doubt


def test_numbered_crops_are_found_by_name_and_seasons_go_on(cli):
    write(c="Nr,Kultur,Ruhe,value\n1,Roggen,0,5\n2,Rübe,3,9\n", f="id,area,2025/26\nHang,2,Rübe\n")
    line = f"fields c.csv f.csv {BREAKS} --history 2025/26"
    assert "Hang      2  1           10" in (out := cli(line).out)
    assert out.startswith("field  area  2026/27")
    reason = cli(f"{line} --rule 'pin Hang in 2026/27: Rübe'").out
    assert "'Rübe' grew there in 2025/26, and waits 3 years" in reason


def test_stands(cli):
    write(c="crop,years,kind,value\nley,2,a,3\nrye,1,a,2\n", f="id,area,last\nHill,1,ley\n")
    assert cli("plan c.csv --periods 2", warns="--duration years").code == 0
    line = "c.csv --duration years --periods"
    assert cli(f"plan {line} 2 --rule 'kind: at most 3 in 4'", warns="'ley' once").code == 0
    assert cli(f"plan {line} 2 --history ley,ley").code == 0
    assert cli(f"fields {line} 2 f.csv --history last", warns="'Hill' ends with 'ley'").code == 0
    reason = cli(f"fields {line} 1 f.csv --quota 'crop=ley: at least 50%'").out
    assert "A stand must end within the plan" in reason


def test_an_advised_share_works_as_it_is_written(cli):
    write(c="crop,value\noat,1\nrye,2\n", f="id,area\nA,4.2\nB,53.87\n")
    line = "fields c.csv f.csv --periods 1 --quota 'crop=oat: at least 1 ha, at most {}'"
    advice = cli(line.format("3 ha")).out.splitlines()[-1]
    assert advice.endswith("at most 4.2 ha (7.233%).")
    assert cli(line.format("7.233%")).code == 0
    write(f="id,area\nA,4.2\nB,53.92\n")
    assert "(7.227%)" in cli(line.format("3 ha")).out


def test_areas_with_units(cli):
    write(c="crop,value\noat,10\n", f='id,area\nA,"4,5 ha"\nB,5000 m²\n')
    assert answer(cli, "fields c.csv f.csv --periods 1")["total"] == 50
    write(f="id,area\nA,10 acres\n")
    line = "fields c.csv f.csv --periods 1 --quota 'crop: at most {}'"
    assert cli(line.format("10 ha"), warns="counts as that many acres").code == 0
    assert cli(line.format("100%")).code == 0


def test_one_table_or_column_in_two_roles(cli):
    write(t="id,area,value\nA,2,2\nB,1,0\n", none="id,value\na,0\nb,0\n")
    assert cli("fields t.csv t.csv --periods 1", warns="both as the crops and").code == 0
    assert cli("plan t.csv --periods 1 --count value", warns="both --count and --value").code == 0
    assert cli("plan none.csv --periods 1", warns="all plans are equally good").code == 0


def test_empty_cells_and_dashes(cli):
    crops = pd.read_csv(io.StringIO("crop,rest,value\nrye,,5\nbeet,3,9\n"))
    rule = rp.Rule("crop", dict(zip(crops["crop"], crops["rest"], strict=True)))
    assert rp.plan(crops, 4, rules=rule).total == 24
    write(c="crop,rest,value\nrye,–,5\nbeet,3,9\n", t="id,value\na,5\nb,\nc,3\n")
    assert answer(cli, "plan c.csv --periods 4 --rule 'crop: break from rest'")["total"] == 24
    assert answer(cli, "plan t.csv --periods 2 --count 1", warns="1 of 3 have no")["total"] == 8


def test_a_column_that_agrees_with_a_rule_in_one_cell_is_not_read(cli):
    write(
        c="crop,years,break,value\nrye,1,1,2\nley,3,4,1\noat,1,2,1\n",
        t="id,duration,value\na,3,1\nb,4,1\n",
    )
    line = "plan c.csv --periods 2 --rule 'crop=rye: break 1'"
    assert cli(line, warns=["--duration years", "No rule reads the column 'break'"]).code == 0
    assert cli("plan t.csv --periods 2").code == 0


@pytest.mark.parametrize(
    "pairs", [",Weiß,Rot\nWeiß,0,5\nRot,9,0\n", "from,to,n\nweiß,rot,5\nrot,weiß,9\nrot,weis,9\n"]
)
def test_transitions_that_are_spelt_otherwise(cli, pairs):
    write(jobs=JOBS, m=pairs)
    line = "arrange jobs.csv --transitions m.csv --transitions-by Lack --unlisted 0"
    assert cli(line, warns="are not used. Did you mean 'weiß'").code == 0


def test_a_frame_of_fields_with_totals_and_past_crops():
    crops = pd.DataFrame({"crop": ["rye", "oat"], "value": [2, 1]})
    fields = pd.DataFrame(
        {"id": ["A", "B", "Total"], "area": [4, 3, 7], 2026: ["rye", "oat", None]}
    )
    past, total = doubts_of(rp.plan_fields, crops, fields, 1, r=1, color="crop")
    assert past.endswith("Give history=[2026].")
    assert total.startswith("The area of 'Total' is the sum")


def test_a_margin_for_another_unit_of_area(cli):
    write(c="crop,DB (EUR/ha)\noat,800\n", f="id,Fläche (m²)\nA,45000\n", g="id,acres\nA,9\n")
    line = "fields c.csv {} --periods 1 --value 'DB (EUR/ha)' --area {}"
    assert cli(line.format("f.csv", "'Fläche (m²)'"), warns="10,000 times").code == 0
    line = "fields c.csv g.csv --periods 1 --value '' --area acres --quota 'crop: at most {} acres'"
    assert [cli(line.format(most)).code for most in (8, 9)] == [1, 0]


def test_a_log_with_the_latest_at_the_top(cli):
    write(t="id,wer\na,x\nb,y\n", log="Zeit,wer\n10:08,x\n10:04,y\n10:00,y\n")
    line = "arrange t.csv --rule 'wer: break 1' --history log.csv --dry-run"
    assert "The last is 10:00, with y." in cli(line, warns="'Zeit' runs backwards").out


def test_limits_in_a_narrow_series_count_as_they_are_written():
    limits = pd.Series({"rye": 7.7}, dtype="float32")
    assert rp.Quota("crop", most=limits).most == rp.Rule("crop", limits, time="t").r == {"rye": 7.7}


def test_a_rule_on_the_clock_shows_and_compares_its_unit():
    rule = rp.Rule("line", pd.Timedelta(minutes=30), time="clock")
    assert str(rule) == "line: break 30 minutes by clock"
    assert rp.Rule("line", 1800, time="clock") != rule == rp.Rule("line", "0:30:00", time="clock")


@pytest.mark.parametrize(
    ("flag", "cost", "doubt"),
    [("", 1, "give --weight Strecke_km"), ("--weight ''", 1, ()), ("--weight Strecke_km", 2, ())],
)
def test_a_command_asks_whether_edges_are_to_be_counted(cli, flag, cost, doubt):
    write(e="from,to,Strecke_km\na,b,1\nb,c,1\na,c,9\n")
    assert answer(cli, f"path e.csv a c {flag}", warns=doubt)["cost"] == cost


def test_a_color_that_nearly_fits_a_pattern(cli):
    write(t="id,Art\na,Hit\nb,hit\n")
    assert cli("arrange t.csv --pattern Art=hit", warns="'Hit' .* does not fit").code == 1
