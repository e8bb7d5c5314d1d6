"""What users give `plan_fields` and the command `fields`, and what they are told."""

import csv
import json
import re
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest

import rainbowpath as rp

CROPS = {"potato": {"crop": "potato", "value": 9}, "wheat": {"crop": "wheat", "value": 5}}
FIELDS = {"Hill": {"area": 4, "last": "potato"}, "Mill": {"area": 2.5, "last": None}}
TABLES = {
    "crops": "crop,family,most,value\npotato,root,50,9\nwheat,cereal,,5\npea,legume,100,1\n",
    "fields": "field,area,crop 2024\nHill,4,potato\nBrook,3,wheat\nMill,2,\n",
    "pins": "field,year,crop\nMill,2026,pea\n",
}
FARM = "fields crops.csv fields.csv --periods 2 --history 'crop 2024' --rule 'crop=potato: break 1'"


@pytest.fixture
def farm(cli):
    def run(flags="", warns=(), **tables):
        for name, text in (TABLES | tables).items():
            Path(f"{name}.csv").write_text(text)
        return cli(f"{FARM} {flags}", warns)

    return run


def test_the_tables_and_the_files(farm):
    result = farm("--quota 'crop: at most percent from most' --pins pins.csv -o a.csv --plot a.svg")
    lines = [line.split() for line in result.out.splitlines()]
    assert lines[0] == ["field", "area", "2025", "2026", "total"]
    assert ["Mill", "2", "wheat", "pea", "12"] in lines
    assert ["potato", "3", "4", "4.5"] in lines
    assert "total 110 " in result.out
    assert "Brook" in Path("a.svg").read_text()
    again = json.loads(farm("--pins a.csv --json").out)
    assert (again["total"], again["periods"]) == (110, [2025, 2026])
    assert again["plans"]["Hill"] == {"area": 4, "total": 14, "items": ["wheat", "potato"]}


def test_one_workbook(cli):
    book = openpyxl.Workbook()
    for name, text in TABLES.items():
        sheet = book.create_sheet(name.title())
        for row in csv.reader(text.splitlines()):
            sheet.append([int(cell) if cell.isdigit() else cell or None for cell in row])
    book.save("farm.xlsx")
    result = cli(
        "fields farm.xlsx --periods 2 --first-year 2025 --json", warns="past crops .* do not count"
    )
    assert json.loads(result.out)["plans"]["Mill"]["items"] == ["potato", "pea"]
    assert "--history 'crop 2024'" in result.err
    assert re.search("Not read.*'Sheet'", result.err)


def test_years_are_put_in_order():
    fields = {"Hill": {"area": 1, 2024: "potato", 2023: "wheat"}}
    with pytest.warns(rp.InputWarning, match="order of its years"):
        farm = rp.plan_fields(CROPS, fields, 1, r=1, color="crop", history=[2024, 2023])
    assert farm.plans["Hill"].items == ["wheat"]


@pytest.mark.parametrize("years", ["2025,crop 2026", "crop_2025,crop_2026", "1,2"])
def test_pins_as_fields_by_years(farm, years):
    result = farm("--pins pins.csv --json", pins=f"field,{years},note 2025\nMill,pea,pea,wet\n")
    assert json.loads(result.out)["plans"]["Mill"]["items"] == ["pea", "pea"]


def test_a_pin_without_a_crop_is_not_dropped_in_silence(farm):
    result = farm(
        "--pins pins.csv --json",
        warns="pins nothing",
        pins="field,year,crop\nMill,2026,pea\nHill,2025,\n",
    )
    assert "pins.csv, line 3: the row names no item, so it pins nothing." in result.err
    assert json.loads(result.out)["plans"]["Mill"]["items"][1] == "pea"


def test_a_saved_plan_with_past_years_serves_as_pins(farm):
    fields = "field,area,2023,crop 2024\nHill,4,pea,potato\n"
    farm("-o a.csv", fields=fields)
    assert "total 56 " in farm("--pins a.csv", fields=fields).out


def test_a_crop_that_is_not_grown_shows_its_limit(farm):
    crops = 'crop,most,value\npotato,"10,125 %",9\nwheat,,5\n'
    result = farm("--quota 'crop: at most percent from most' --json --plot a.svg", crops=crops)
    potato = json.loads(result.out)["areas"][0]
    assert (potato["color"], potato["areas"], potato["most"]) == ("potato", [0, 0], 0.91125)


def test_input_that_does_nothing(farm):
    crops = "crop,min_area\npotato,1\nwheat,\n"
    warns = ["at least ha from min_area", "No field has a value for 'potato'"]
    farm("--values v.csv", warns, crops=crops, v="field,wheat\nHill,1\nBrook,1\nMill,1\n")


@pytest.mark.parametrize(
    ("quota", "limits"),
    [
        ("crop=potato: at most 3.5 ha", [None, 3.5]),
        ("crop=potato|pea: at least 20 percent and at most 50 %", [1.8, 4.5]),
        ("crop: pea at least 2 ha, potato at least 2 ha, at most 60%  # a comment", [2, 5.4]),
        ("crop=potato: at most ha from most", [None, 50]),
    ],
)
def test_quotas_as_text(farm, quota, limits):
    Path("rules.txt").write_text(f"version 1\n{quota}\n")
    for flags in (f"--quota '{quota}'", "--rules rules.txt", "--quotas rules.txt"):
        potato = json.loads(farm(f"{flags} --json").out)["areas"][0]
        assert [potato["color"], potato["least"], potato["most"]] == ["potato", *limits]


@pytest.mark.parametrize(
    ("flags", "tables", "message"),
    [
        ("", {"fields": "id,area,crop 2024\nA,1,\nB,-2,\n"}, r"'B' \(fields.csv, line 3\) is -2"),
        (
            "",
            {"fields": "id,area,crop 2024\nA,,\nB,2,\n"},
            r"'A' \(fields.csv, line 2\) is missing",
        ),
        ("", {"fields": "id,area\nA,1\nA,2\n"}, r"line 3: the field 'A' is a duplicate .* line 2"),
        (
            "--quota 'crop: at most 120%'",
            {},
            "'crop: at most 120%': the limit is 120%, which is above",
        ),
        ("--quota 'crop: at most share from most'", {}, "crops.csv, line 2: 'most' is 5000%"),
        ("--quota 'crop: at most 3'", {}, "'at most 3' is not a limit on an area"),
        ("--quota 'kind: at most 3 ha'", {}, "In the quota .* no attribute 'kind' in crops.csv"),
        (
            "--pins pins.csv",
            {"pins": "field,year,crop\nMill,2031,pea\n"},
            "line 2: .* 2025 to 2026",
        ),
        ("--pins pins.csv", {"pins": "field,year,crop\nMil,1,pea\n"}, "line 2: .* mean 'Mill'"),
        ("--pins pins.csv", {"pins": "Mill 2026 pea\n"}, "needs the columns"),
        ("--values v.csv", {"v": "field,crop\nMill,pea\n"}, "needs a column of numbers"),
        ("--rule 'pin 1: pea'", {}, "names no field"),
        ("--rule 'crop: break 2 by value'", {}, "takes no rule with a time"),
        ("--first-year 2030", {}, "the first year is 2025"),
        ("--cyclic", {}, "cyclic and history exclude"),
        ("--first-year 0", {}, "first year must be"),
        ("", {"fields": "id,area,crop 2024\nA,1e300,\n"}, r"line 2\) is 1e.300. It must be"),
        (
            "--quota 'crop: at most ha from most'",
            {"crops": "crop,most,value\npotato,25%,9\nwheat,,5\n"},
            "line 2: 'most' is '25%'.* write 'percent from'",
        ),
        ("--gap 5", {}, "gap must be a fraction"),
        ("-o fields.csv", {}, "would replace an input"),
    ],
)
def test_bad_input(farm, flags, tables, message):
    result = farm(flags, **tables)
    assert (result.code, result.out) == (2, "")
    assert re.search(message, result.err), result.err


def test_a_color_that_nothing_carries(farm):
    warns = "q.csv, line 2: .* 'potatoe', which nothing .* mean 'potato'"
    farm("--quotas q.csv", warns, q="\ncrop=potatoe: at most 1 ha\n")


def test_other_commands_refuse_quotas(cli):
    result = cli("plan examples/farm/crops.csv --periods 2 --rules examples/farm/rules.txt")
    assert re.search("line 5: .* only the command 'fields'", result.err)


@pytest.mark.parametrize(
    ("arguments", "reason"),
    [
        ({"quotas": rp.Quota("crop", least={"oat": 1})}, "at least 1 ha, and no item carries"),
        ({"quotas": rp.Quota("crop", least=7)}, "at least 7 ha, and the fields .* have 6.5 ha"),
        ({"quotas": rp.Quota("crop", most=3)}, r"all of the field 'Hill' \(4 ha\).* at most 3 ha"),
        (
            {"quotas": rp.Quota("crop", most={"potato": 3}), "pins": {("Hill", 1): "potato"}},
            "In period 2, the pins on 'Hill' give 4 ha to crop 'potato', .* at most 3 ha",
        ),
        (
            {"rules": rp.Rule("crop", 1), "history": ["last"], "pins": {("Hill", 0): "potato"}},
            "(?s)'Hill' .* has no plan.*'potato' is pinned .* period 1.*too close to the history",
        ),
        ({"values": {("Hill", "wheat"): 1}}, "No item suits the field 'Mill'"),
        (
            {"rules": rp.Rule("crop", 1), "quotas": rp.Quota("crop", least={"potato": 3})},
            "(?s)'potato' on at least 3 ha.*without the rule on 'crop'.*plan with .* least 2.5 ha",
        ),
    ],
)
@pytest.mark.filterwarnings("ignore:The quota on 'crop' names the color 'oat', which nothing")
@pytest.mark.filterwarnings("ignore:The past crops in the fields do not count")
def test_causes(arguments, reason):
    farm = rp.plan_fields(CROPS, FIELDS, 2, **arguments)
    assert farm.status == "infeasible"
    assert re.search(reason, farm.stats["reason"]), farm.stats["reason"]


def test_values_in_each_form():
    rows = [("Hill", "wheat", 3), ("Mill", "potato", 2), ("Mill", "wheat", 4)]
    matrix = pd.DataFrame({"potato": [None, 2], "wheat": [3, 4]}, index=["Hill", "Mill"])
    listed = pd.DataFrame(rows, columns=["field", "crop", "margin"])
    fields = pd.DataFrame.from_dict(FIELDS, orient="index")
    for values in (
        rows,
        listed,
        matrix,
        matrix.assign(field=["Hill", "Mill"]).reset_index(drop=True),
        np.array(matrix, dtype=float),
    ):
        assert rp.plan_fields(CROPS, fields, 1, values=values).total == 22


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: rp.Quota("crop"), "needs least or most"),
        (
            lambda: rp.Quota("crop", most={"pea": 25}, share=True),
            "'pea' is 25, which is above 100%",
        ),
        (lambda: rp.Quota("crop", least=-1), "at least 0"),
        (lambda: rp.plan_fields(CROPS, FIELDS, 2, pins={("Hill", 2): "wheat"}), "lies outside"),
        (lambda: rp.plan_fields(CROPS, {}, 2), "no field"),
        (lambda: rp.plan_fields(CROPS, {n: {"area": 1 / n} for n in range(1, 999)}, 1), "Round"),
        (lambda: rp.plan_fields({"a": {"value": 1e300}}, {1: {"area": 1e20}}, 1), "too large"),
    ],
)
def test_bad_arguments(call, message):
    with pytest.raises(rp.InputError, match=message):
        call()


def test_penalties_count_by_area():
    farm = rp.plan_fields(CROPS, {"<b>": {"area": 4}}, 2, rules=rp.Rule("crop", 1, penalty=1))
    assert (farm.total, farm.penalty, farm.plans["<b>"].total) == (68, 4, 17)
    assert str(farm.violations[0]).startswith("Field '<b>': Period 2")
    assert "<b>" not in farm._repr_html_()
