"""What the server reads and solves is what the command would."""

import gzip
import io
import json
import os
import random
import subprocess
import sys

import openpyxl
import pytest
from serving import EXAMPLES, endless_line, example, table

from rainbowpath.web.tasks import TASKS

CROPS = "crops.csv", "crop,family,margin\npea,legume,3\nwheat,cereal,5\nrye,cereal,4\n"
FIELDS = "fields.csv", "field,area,crop_2026\nHill,2,pea\nLong Acre,3,rye\n"
ROADS = "roads.csv", "from,to,km\na,b,1\n"
NO_KM = "roads.csv", "from,to,km\na,b,x\n"
FARM = {"periods": 1, "value": "margin", "area": "area"}


def by_the_command(form, result, folder):
    """Run it in a shell, beside the files as the page offers them."""
    for file in form.files.values():
        (folder / file["name"]).write_bytes(form.ask("GET", "file", name=file["name"]).data)
    script = f'rainbowpath() {{ "{sys.executable}" -m rainbowpath "$@"; }}\n{result["command"]}'
    script = script.replace(" -- ", " --json -- ") if " -- " in script else f"{script} --json"
    return json.loads(subprocess.check_output(["sh", "-c", script], cwd=folder))


@pytest.mark.parametrize(
    ("task", "key", "best"),
    [(task, "total", best) for task, best in zip(TASKS, (361_718, 4890, 115, 0), strict=False)]
    + [(TASKS[4], "value", 41), (TASKS[5], "cost", 117)],
    ids=[task.id for task in TASKS],
)
def test_each_example_and_its_command(server, tmp_path, task, key, best):
    form = example(server, task)
    result = form.solve()["result"]
    assert (result["status"], result["warnings"]) == ("optimal", [])
    own, command = form.download("json").json, by_the_command(form, result, tmp_path)
    assert own[key] == command[key] == pytest.approx(best)
    assert own.keys() == command.keys()


def test_the_command_holds_awkward_names_and_a_farms_pins(server, tmp_path):
    odd = 'Rye, "winter"; $(x) \'s: #1'
    crops = "-crop's $HOME.csv", 'crop,-m\npea,3\n"Rye, ""winter""; $(x) \'s: #1",1\n'
    chosen = {"periods": 2, "value": "-m", "area": "area"}
    form = server.form("farm", [], chosen, file=crops, fields=FIELDS)
    drafts = [
        {"kind": "pin", "field": "Long Acre", "at": "2", "item": odd},
        {"kind": "break", "column": "node:crop", "color": odd, "break": "1"},
    ]
    form.rules = [form.post("draft", draft=draft).json["rule"]["text"] for draft in drafts]
    result = form.solve()["result"]
    own = form.download("json").json
    assert own["plans"]["Long Acre"]["items"] == ["pea", odd]
    assert own == by_the_command(form, result, tmp_path)


def test_the_command_holds_places_that_look_like_flags(server, tmp_path):
    roads = "roads.csv", 'from,to\n-1,"x,y"\n"x,y",-b\n-1,-b\n'
    form = server.form("route", [], {"source": "-1", "target": "-b", "via": "x,y"}, file=roads)
    result = form.solve()["result"]
    assert by_the_command(form, result, tmp_path)["nodes"] == ["-1", "x,y", "-b"]


@pytest.mark.parametrize(
    ("task", "draft", "sentence"),
    [
        (
            "field",
            {"kind": "break", "break": "1"},
            "Each family has a break of 1 year before it comes back.",
        ),
        (
            "field",
            {"kind": "window", "color": "cereal", "most": "2", "window": "3", "penalty": "1.5"},
            "The family “cereal” comes at most 2 times in any 3 years. "
            "Each year too soon costs 1.5.",
        ),
        (
            "field",
            {"kind": "breaks", "column": "node:crop", "from": "margin"},
            "Each crop has its own break, from the column “margin”: "
            "pea 3 years, wheat 5 years, rye 4 years.",
        ),
        (
            "line",
            {"kind": "minutes", "minutes": "2", "time": "margin", "unit": "seconds"},
            "Each family has a break of 2 minutes before it comes back.",
        ),
        ("line", {"kind": "change", "cost": "7"}, "Each change of family costs 7."),
        (
            "farm",
            {"kind": "quota", "color": "legume", "side": "least", "amount": "2", "area": "ha"},
            "The family “legume” takes at least 2 ha in every year.",
        ),
        (
            "farm",
            {
                "kind": "quotas",
                "column": "node:crop",
                "side": "most",
                "from": "margin",
                "area": "percent",
            },
            "In every year, each crop takes at most this much of the farm, "
            "from the column “margin”: pea 3%, wheat 5%, rye 4%.",
        ),
        (
            "route",
            {"kind": "break", "column": "edge:km", "break": "1"},
            "Each km has a break of 1 leg before it comes back.",
        ),
    ],
    ids=lambda each: each["kind"] if isinstance(each, dict) else "",
)
def test_a_built_rule_reads_back_and_can_be_edited(server, task, draft, sentence):
    form = server.form(task, file=ROADS if task == "route" else CROPS)
    draft = {"column": "node:family"} | draft
    form.rules = [form.post("draft", draft=draft).json["rule"]["text"]]
    (rule,) = form.post("survey").json["rules"]
    assert (rule["sentence"], rule["error"], rule["draft"]) == (sentence, None, draft)


def test_a_rules_file_loses_nothing_but_its_comments(server):
    lines = [
        "crop: pea break 2, rye break 1; after pea, -",
        'family="cereal": at most 2 in 3, penalty 10',
        "crop=pea: at least 1 ha, at most 80%",
        'pin "Long Acre" in 2027: wheat',
        "colour: break 1",
    ]
    text = "\r\n".join(["version 1", "# A comment", *lines]).encode("utf-16")
    form = server.form("farm", file=CROPS, rules=())
    form.files["rules"] = form.upload("mine.txt", text).json
    form.rules = form.post("rules").json["rules"]
    saved = server.ask("POST", "/rules-file", {"rules": form.rules}).json["text"]
    assert saved.splitlines() == ["version 1", *lines]
    rules = form.post("survey").json["rules"]
    assert [rule["draft"] for rule in rules if rule["draft"]] == [rules[1]["draft"]]
    assert [bool(rule["error"]) for rule in rules] == [False] * 4 + [True]
    assert rules[4]["error"].startswith("There is no column 'colour' in crops.csv.")
    for content, cause in (("version 2\n", "mine.txt, line 1"), (CROPS[1], "holds no rules")):
        form.ask("PUT", "file", content.encode(), name="mine.txt", replace=1)
        assert cause in form.post("rules").json["error"]["message"]


def test_an_export_with_its_warning_and_its_likely_columns(server):
    text = "Kultur;Anbaupause;Deckungsbeitrag\nRüben;3;1250,5\nWeizen;1;820\n"
    fields = "Schlag;Nr;Fläche;Vorfrucht 2025\nHügel;1;2,5;Rüben\n"
    crops = "Höfe.csv.gz", gzip.compress(text.encode("cp1252"))
    survey = server.form("farm", file=crops, fields=("f.csv", fields)).post("survey").json
    assert survey["files"]["file"]["rows"][0] == ["Rüben", "3", "1250,5"]
    (warning,) = survey["files"]["file"]["warnings"]
    assert warning.startswith("Höfe.csv.gz is not UTF-8")
    assert "“Character set”" in warning
    assert survey["files"]["fields"]["warnings"] == []
    likely = {id: texts for id, texts in survey["likely"].items() if texts}
    assert likely == {
        "value": ["Deckungsbeitrag"],
        "area": ["Fläche"],
        "history": ["Vorfrucht 2025"],
    }
    assert [rule["text"] for rule in survey["suggested"]] == ["Kultur: break from Anbaupause"]


def test_a_workbook_is_read_by_its_sheets(server, tmp_path):
    book, content = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["notes"])
    for name, text in (FIELDS, CROPS):
        sheet = book.create_sheet(name.removesuffix(".csv").title())
        for line in text.splitlines():
            sheet.append(line.split(","))
    book.save(content)
    file = "farm.xlsx", content.getvalue()
    form = server.form(
        "farm", [], {"periods": 1, "value": "margin", "area": "area"}, file=file, fields=file
    )
    for slot, seen in form.post("survey").json["files"].items():
        form.files[slot]["sheet"] = seen["sheet"]
    assert [file["sheet"] for file in form.files.values()] == ["Crops", "Fields"]
    assert by_the_command(form, form.solve()["result"], tmp_path)["total"] == 25


def test_two_files_of_one_name_are_both_kept(server):
    form = server.form("farm", file=("export.csv", CROPS[1]), fields=("export.csv", FIELDS[1]))
    assert [file["name"] for file in form.files.values()] == ["export.csv", "export (2).csv"]


@pytest.mark.parametrize(
    ("task", "chosen", "files", "at", "words"),
    [
        ("field", {}, {"file": CROPS}, "periods", "needed"),
        ("farm", {}, {"file": CROPS}, "fields", "Choose a file"),
        ("field", {"periods": "2.5"}, {"file": CROPS}, "periods", "'2.5' is not a whole number"),
        ("field", {"periods": 0}, {"file": CROPS}, "periods", "“Years to plan” must be"),
        ("farm", FARM | {"gap": -1}, {"file": CROPS, "fields": FIELDS}, "gap", "“Accepted gap”"),
        ("field", {"periods": 1, "value": "family"}, {"file": CROPS}, "value", "crops.csv, line 2"),
        ("route", {"source": "a", "target": "b", "weight": "km"}, {"file": NO_KM}, "weight", "'x'"),
        ("line", {"time-limit": -1}, {"file": CROPS}, "time-limit", "0 or more"),
        ("line", {}, {"file": CROPS, "transitions": ROADS}, "transitions", "roads.csv, line 2"),
        ("route", {"source": "a", "target": "c"}, {"file": ROADS}, "target", "The end 'c'"),
        ("route", {"source": "a", "target": "b", "avoid": "z"}, {"file": ROADS}, "avoid", "'z'"),
    ],
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_an_error_names_its_input(server, task, chosen, files, at, words):
    error = server.form(task, [], chosen, **files).solve()["error"]
    assert error["at"] == at
    assert words in error["message"]
    assert "--" not in error["message"]
    assert os.fspath(server.scratch) not in error["message"]


@pytest.mark.parametrize(
    ("task", "files", "words"),
    [
        ("field", {"file": ("crops.parquet", b"PAR1\x15\0\0")}, "Save its table as CSV."),
        ("field", {"file": ("crops.csv", b"crop\nR\xfcben\n")}, "choose its “Character set”"),
        ("route", {"file": ROADS, "nodes": ("n.csv", "id,kind\na,x\n")}, "tick “Some places"),
        ("route", {"file": ("r.csv", "x,y,km\n1,2,3\n2,3,4\n")}, "“x on a flat map”"),
        ("trip", {"file": EXAMPLES / "day" / "places.csv", "nodes": CROPS}, "remove this file"),
    ],
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_advice_about_a_file_can_be_followed_on_the_page(server, task, files, words):
    seen = server.form(task, **files).post("survey").json["files"].values()
    text = " ".join(text for file in seen for text in (file["error"] or "", *file["warnings"]))
    assert words in text
    assert "--" not in text
    assert "pandas" not in text


def test_why_there_is_no_solution(server):
    form = server.form("playlist", ["artist: break 9"], file=EXAMPLES / "playlist" / "tracks.csv")
    result = form.solve()["result"]
    assert (result["status"], result["tables"]) == ("infeasible", [])
    assert "The Owls" in result["reason"]
    assert form.download("csv").status == 404


def endless(task):
    """The rules, choices and files of a problem that is soon solved somehow, but never proven."""
    dice, chosen = random.Random(2), {"time-limit": 3600}

    def random_table(header, names, *sizes):
        rows = ((name, *(dice.randrange(1, size) for size in sizes)) for name in names)
        return f"{header[1]}.csv", table(header, *rows)

    if task in ("line", "playlist"):
        files, rules = endless_line()
        return rules, chosen, files
    if task == "trip":
        places = random_table(("id", "x", "y", "v", "kind"), range(250), 200, 200, 50, 7)
        chosen |= {"source": 0, "budget": 900, "weight": "distance", "value": "v"}
        return ["kind: break 2"], chosen, {"file": places}
    if task == "route":
        ends = [f"{a},{a // 12 * 12 + 12 + b}" for a in range(720) for b in range(12)]
        files = {
            "file": random_table(("from", "to", "km"), ends, 99),
            "nodes": random_table(("id", "kind"), range(732), 37),
        }
        return ["kind: break 30"], chosen | {"source": 0, "target": 720, "weight": "km"}, files
    crops = [f"c{number}" for number in range(40)]
    files = {
        "file": random_table(("crop", "margin"), crops, 100),
        "transitions": random_table(("previous", *crops), crops, *[100] * 40),
    }
    if task == "field":
        return (
            ["crop: break 14"],
            chosen | {"periods": 40, "value": "margin", "cyclic": "on"},
            files,
        )
    files["fields"] = random_table(("field", "area"), range(12), 50)
    chosen |= {"periods": 12, "value": "margin", "area": "area"}
    return ["crop: break 4", "crop: at most 14%"], chosen, files


@pytest.mark.parametrize("task", [task.id for task in TASKS])
def test_stop_keeps_the_best(server, task):
    rules, chosen, files = endless(task)
    form = server.form(task, rules, chosen, **files)
    seen = float(form.begin()["progress"]["best"].replace(",", ""))
    form.ask("POST", "stop")
    result = form.until(lambda state: "result" in state)["result"]
    assert result["status"] == "feasible"
    assert "You stopped the search." in result["summary"]
    saved = form.download("json").json
    kept = next(saved[key] for key in ("total", "value", "cost") if key in saved)
    assert kept >= seen if task in ("farm", "field", "trip") else kept <= seen
    form.close()
