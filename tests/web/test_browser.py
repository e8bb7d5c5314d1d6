"""The page in a real browser, driven by its labels and roles."""

import csv
import json
import re

import openpyxl
import pytest
from browsing import DROP, expect, needs_a_browser
from serving import EXAMPLES, endless_line, table

pytestmark = needs_a_browser


def test_a_farm(user):
    user.start("A farm")
    files = {"Crops": "crops", "Fields": "fields", "Margins by field": "margins"}
    for label, name in files.items():
        user.upload(label, EXAMPLES / "farm" / f"{name}.csv")
    expect(user.input("crop_2026")).to_be_checked()
    user.input("Years to plan").fill("2")
    user.page.get_by_role("button", name="Use this: Each crop has its own break").click()
    user.input("Kind of rule").select_option(label="A limit on the area (quota)")
    user.input("Applies to").select_option("wheat")
    user.input("Amount").fill("40")
    user.press("Add rule")
    user.has_rule("The crop “wheat” takes at most 40% of the farm in every year.")
    user.solve("for 7 fields and 2 years")
    user.page.get_by_role("button", name="pin Hill in 2028").click()
    user.input("Crop").select_option("barley")
    user.press("Pin and solve again")
    pinned = user.page.get_by_role("button", name="barley: pin Hill in 2028", pressed=True)
    expect(pinned).to_be_visible()
    rows = csv.DictReader(user.download("Download CSV").decode("utf-8-sig").splitlines())
    assert {row["field"]: row["2028"] for row in rows}["Hill"] == "barley"
    assert user.download("Download picture").startswith(b"\x89PNG")
    assert user.download("Save rules", "button").decode().splitlines() == [
        "version 1",
        "crop: break from break_years",
        "crop=wheat: at most 40 percent",
        "pin Hill in 2028: barley",
        '# page farm choice periods: ["2"]',
    ]


def test_a_workbook_fills_the_slots_of_its_sheets(user, tmp_path):
    user.start("A farm")
    user.input("Years to plan").fill("1")
    for area in (2, 3):
        book = openpyxl.Workbook()
        sheets = {"Fields": [("field", "ha"), ("Hill", area)], "Crops": [("crop", "€"), ("pea", 7)]}
        for name, rows in sheets.items():
            sheet = book.create_sheet(name)
            for row in rows:
                sheet.append(row)
        book.save(path := tmp_path / f"farm-{area}.xlsx")
        user.upload("Crops", path)
        user.solve(f"total {7 * area} ")


def test_one_field_from_dropped_files(user, cli):
    user.start("One field")
    files = [[path.name, path.read_text()] for path in (EXAMPLES / "rotation").iterdir()]
    user.page.get_by_role("heading", name="One field").evaluate(DROP, files)
    user.input("Years to plan").fill("5")
    user.input("The rotation repeats for ever").check()
    user.solve("total 4,890")
    user.press("Copy the command")
    user.sees("Copied.")
    command = user.page.evaluate("navigator.clipboard.readText()")
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir("examples/rotation")
        assert json.loads(cli(f"{command.removeprefix('rainbowpath')} --json").out) == user.json()


def test_a_line_with_violations(user):
    user.start("A production line")
    user.upload("Products", EXAMPLES / "cars" / "cars.csv")
    user.upload("Load rules", EXAMPLES / "cars" / "rules.txt")
    user.page.get_by_text("More choices").click()
    user.input("Rows that are done").fill("day=Monday")
    user.solve("total 2,320")
    user.sees("Where a rule had to bend")
    user.page.get_by_role("button", name="Edit: The sunroof").click()
    expect(user.input("Penalty if broken")).to_have_value("1000")
    user.input("Penalty if broken").fill("")
    user.press("Change rule")
    user.press("Solve again")
    user.waits_for("No order can meet all of this.")
    user.waits_for("sunroof")
    user.page.get_by_role("button", name="Remove: The sunroof").click()
    user.solve("best possible")
    assert len(user.json()["items"]) == 8


def test_a_playlist(user):
    tracks = [f"#EXTINF:200,Band {n % 3} - Song {n}\nmusic/{n}.mp3\n" for n in range(9)]
    user.start("A playlist")
    user.upload("Tracks", ("show.m3u", "#EXTM3U\n" + "".join(tracks)))
    user.input("Kind of rule").select_option(label="A break in minutes")
    user.input("Break in minutes").fill("5")
    user.press("Add rule")
    user.has_rule("Each artist has a break of 5 minutes before it comes back.")
    user.solve("This order keeps every rule.")
    user.page.get_by_role("button", name="Pin Song 4 at").click()
    user.input("Position").fill("0")
    user.press("Pin and solve again")
    expect(user.page.get_by_role("dialog")).to_contain_text("a number from 1")
    user.input("Position").fill("last")
    user.press("Pin and solve again")
    expect(user.page.get_by_role("button", name="Pin Song 4 at 9", pressed=True)).to_be_visible()
    saved = user.download("Download M3U").decode()
    assert saved.endswith(tracks[4])
    assert all(track in saved for track in tracks)


def test_a_day_trip(user):
    user.start("A day trip")
    user.upload("Places", EXAMPLES / "day" / "places.csv")
    user.page.get_by_role("button", name="Use this").click()
    user.input("Time or distance that you have").fill("150")
    user.solve("best possible trip")
    user.page.get_by_role("button", name="End here").first.click()
    end = user.input("End").input_value()
    expect(user.rows("Trip").last).to_contain_text(end)
    nodes = user.json()["nodes"]
    assert (nodes[0], nodes[-1]) == ("Hotel", end)
    assert end != "Hotel"


def test_a_route(user):
    user.start("A route")
    user.upload("Roads", EXAMPLES / "trip" / "roads.csv")
    user.upload("Places", EXAMPLES / "trip" / "places.csv")
    user.input("Start").fill("Harbor")
    user.input("End").fill("Summit")
    user.input("Roads can be taken").select_option(label="Both ways")
    user.sees("It would read: Each activity")
    user.press("Add rule")
    user.solve("cost 117")
    user.press("Pin Gorge")
    user.press("Avoid Cove")
    expect(user.rows("Route").filter(has_text="Abbey")).to_have_count(1)
    assert user.json()["nodes"][:3] == ["Harbor", "Abbey", "Gorge"]
    user.sees("--via Gorge --avoid Cove")


def test_stop_keeps_the_best(user):
    files, rules = endless_line()
    user.start("A production line")
    user.upload("Products", files["file"])
    user.upload("Changeovers", files["transitions"])
    user.upload("Load rules", ("rules.txt", "\n".join(rules)))
    user.page.get_by_text("More choices").click()
    user.input("Time limit in seconds").fill("3600")
    user.press("Solve")
    expect(user.page.locator("dl")).to_contain_text(re.compile(r"so far\d.*Bound\D*\d.*Time"))
    user.press("Stop")
    user.waits_for("You stopped the search.")
    saved = user.json()
    assert (saved["status"], len(saved["items"])) == ("feasible", 120)


def test_a_bad_file_loses_nothing(user):
    user.start("One field")
    user.input("Years to plan").fill("3")
    user.upload("Crops", ("crops.csv", "crop,price,margin\npea,1,9\nrye,oops,2\noat,3,1\n"))
    user.input("Margin per hectare").select_option("price")
    user.press("Add rule")
    user.press("Solve")
    margin = user.input("Margin per hectare")
    expect(margin).to_have_accessible_description(re.compile("crops.csv, line 3.*'oops'"))
    expect(margin).to_be_focused()
    user.upload("Crops", ("crops.pdf", "%PDF-1.7\n\0\0"))
    expect(user.input("Crops")).to_have_accessible_description(re.compile("crops.pdf"))
    user.press("Solve")
    expect(user.input("Crops")).to_be_focused()
    user.page.get_by_role("link", name="See an example").click()
    user.waits_for("total 4,890")
    user.page.go_back()
    user.upload("Crops", ("crops.csv", "crop,price,margin\npea,1,9\nrye,2,2\noat,3,1\n"))
    user.solve("total 6 with 3 years")


def test_a_change_far_down_in_a_file_outdates_the_result(user):
    crops = [("crop", "margin"), *((f"crop {n}", 1) for n in range(9))]
    user.start("One field")
    user.upload("Crops", ("crops.csv", table(*crops, ("pea", 2))))
    user.solve("total 12 ")
    outdated = user.page.get_by_text("You have changed something")
    expect(outdated).to_be_hidden()
    user.upload("Crops", ("crops.csv", table(*crops, ("pea", 3))))
    user.press("Solve again")
    user.waits_for("total 18 ")
    expect(outdated).to_be_hidden()


def test_a_chosen_column_goes_with_its_file(user):
    user.start("A route")
    user.upload("Roads", ("long.csv", "from,to,km,toll\na,b,5,7\n"))
    user.input("Start").fill("a")
    user.input("End").fill("b")
    user.input("Length of each leg").select_option("toll")
    user.solve("cost 7 ")
    user.upload("Roads", ("bare.csv", "from,to\na,b\n"))
    user.solve("cost 1 ")


def test_a_warning_about_a_file_stands_once(user):
    content = "Kultur;Marge\nRüben;1,5\n".encode("cp1252")
    user.start("One field")
    user.upload("Crops", {"name": "crops.csv", "mimeType": "text/csv", "buffer": content})
    user.solve("total 9 ")
    expect(user.page.get_by_text("is not UTF-8")).to_have_count(1)


def test_names_that_hold_html(user):
    name = "<img src=x onerror=alert(1)>"
    user.start("One field")
    user.upload("Crops", (f"{name}.csv", table((f"<b>{name}", "margin"), (name, 2), ("pea", 1))))
    user.input("Applies to").select_option(name)
    user.press("Add rule")
    user.has_rule(f"The <b>{name} “{name}”")
    user.input("What grew there last").fill("<script>alert(2)</script>")
    user.solve("best possible")
    user.sees("'<script>alert(2)</script>' is not a known")
    expect(user.rows("Rotation").first).to_contain_text(name)
    expect(user.page.get_by_role("img", name="Picture of the rotation")).to_be_visible()
    assert user.page.locator("main img").count() == 1
    assert user.page.locator("main script, main b").count() == 0


def test_by_keyboard_in_a_narrow_window(user):
    page = user.page
    page.set_viewport_size({"width": 360, "height": 700})

    def tab_to(target):
        expect(target).to_be_visible()
        for _ in range(60):
            if target.evaluate("node => node === document.activeElement"):
                return page.keyboard.press("Enter")
            page.keyboard.press("Tab")
        raise AssertionError(f"Tab does not reach {target}")

    tab_to(page.get_by_role("link", name="See an example: A playlist"))
    expect(page.locator(".verdict")).to_be_focused()
    pin = page.get_by_role("button", name=re.compile("^Pin .* at 1$"))
    assert pin.evaluate("node => node.getBoundingClientRect().right") <= 360
    tab_to(pin)
    page.keyboard.press("Escape")
    expect(page.locator("dialog")).to_have_count(0)
    for key in ("ArrowDown", "Enter"):
        page.keyboard.press(key)
    expect(user.input("Position")).to_have_value("2")
    page.keyboard.press("Enter")
    user.has_rule("comes at position 2.")
    expect(page.get_by_role("dialog")).to_have_count(0)
    picture = page.get_by_role("img", name="Picture")
    expect(picture).to_be_visible()
    # The pin solves again, so the picture may be replaced just as it is measured.
    while (box := picture.bounding_box()) is None:
        expect(picture).to_be_visible()
    assert box["width"] > 600
    assert page.evaluate("document.documentElement.scrollWidth") <= 360


def test_a_long_playlist_is_shown_a_page_at_a_time(user):
    tracks = ((f"Song {n}", f"Band {n % 700}") for n in range(30_000))
    user.start("A playlist")
    user.upload("Tracks", ("library.csv", table(("title", "artist"), *tracks)))
    user.page.get_by_role("button", name="Use this").click()
    user.solve("30,000 tracks")
    user.press("Next")
    user.sees("101 to 200 of 30,000 rows")
    assert user.page.locator("*").count() < 4000
    user.input("Find in the table").fill("song 29999")
    expect(user.rows("Order")).to_have_count(1)
    assert user.download("Download CSV").count(b"\n") == 30_001


def test_the_large_farm(shared, user):
    user.start("A farm")
    files = [[path.name, path.read_text()] for path in (shared / "data/farms/large").glob("*.csv")]
    user.page.get_by_role("heading", name="A farm").evaluate(DROP, files)
    for rule in ("Each crop has its own break", "In every year"):
        user.page.get_by_role("button", name=f"Use this: {rule}").click()
    user.solve("for 140 fields and 6 years")
    user.input("Find in the table").fill("F140")
    expect(user.rows("Plan")).to_have_count(1)
