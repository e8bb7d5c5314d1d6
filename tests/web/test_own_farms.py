"""Farms and fields in a browser, from workbooks as farmers keep them."""

import re

import openpyxl
import pytest
from browsing import expect, needs_a_browser
from serving import table

pytestmark = needs_a_browser

GERMAN = ("Kultur", "Deckungsbeitrag €/ha", "Anbaupause"), ("Schlag", "Fläche (ha)")
FINNISH = ("Kasvi", "Kate", "Tauko"), ("Lohko", "Ala")
CROPS = [("Rübe", 900, 3), ("Raps", 700, 2), ("Hafer", 300, 2), ("Gras", 100, 0)]
SHORT_BREAK = [("Rübe", 900, 1), *CROPS[1:]]
FIELDS = [("Anger", 2.5, "Hafer", "Rübe"), ("Bühl", 4.25, "Rübe", "Raps")]


@pytest.fixture
def workbook(tmp_path):
    def write(past=(2025, 2026), headings=GERMAN, crops=CROPS, fields=FIELDS, name="hof", **more):
        """The fields come first, and no sheet has a name that is known."""
        sheets = {"Eins": [(*headings[1], *past), *fields], "Zwei": [headings[0], *crops], **more}
        book = openpyxl.Workbook()
        book.remove(book.active)
        for title, rows in sheets.items():
            sheet = book.create_sheet(title)
            for row in rows:
                sheet.append(row)
        book.save(path := tmp_path / f"{name}.xlsx")
        return path

    return write


def begin(user, path, years=1):
    user.start("A farm")
    user.upload("Crops", path)
    user.input("Years to plan").fill(str(years))
    user.take("Each")
    user.has_rule("its own break")


def has_past(user, *columns):
    years = user.page.get_by_role("list", name="Order of the past years").get_by_role("listitem")
    expect(years).to_have_text([re.compile(f": {column}←?$") for column in columns])
    expect(years.last).to_contain_text("Last year")


def first_crops(user):
    return [plan["items"][0] for plan in user.json()["plans"].values()]


@pytest.mark.parametrize("past", [("N-1", "N-2"), ("Vorfrucht", "Vorvorfrucht")])
def test_past_years_are_ticked_in_their_order(user, workbook, past):
    begin(user, workbook(past, crops=SHORT_BREAK))
    has_past(user, past[1], past[0])
    user.solve("best possible plan")
    assert first_crops(user) == ["Rübe", "Hafer"]
    expect(user.page.locator(".result .warning:visible")).to_have_count(0)
    expect(user.page.get_by_role("list", name="How your input")).to_contain_text(past[0])
    user.press("Reverse the order")
    has_past(user, *past)
    user.is_warned("oldest first")
    for column in past:
        user.input(column).uncheck()
    user.is_warned("“Past crops”")
    for column in past:
        user.input(column).check()
    has_past(user, past[1], past[0])


def test_the_order_of_past_years_can_be_changed(user, workbook):
    begin(user, workbook(("viime", "toissa"), crops=SHORT_BREAK))
    has_past(user, "viime", "toissa")
    user.solve("best possible plan")
    assert first_crops(user) == ["Raps", "Rübe"]
    user.press("Earlier: toissa")
    has_past(user, "toissa", "viime")
    user.press("Solve again")
    expect(user.rows("Plan").first).to_contain_text("Rübe")


@pytest.mark.parametrize(("headings", "slot"), [(GERMAN, "Crops"), (FINNISH, "Fields")])
def test_sheets_and_columns_are_found_by_their_content(user, workbook, headings, slot):
    user.start("A farm")
    user.upload(slot, workbook(headings=headings, Notiz=[("Kalk", "bestellt"), ("Saat", "da")]))
    expect(user.input("Margin per hectare")).to_have_value(headings[0][1])
    expect(user.input("Area")).to_have_value(headings[1][1])
    expect(user.input("Sheet").nth(0)).to_have_value("Zwei")
    expect(user.input("Sheet").nth(1)).to_have_value("Eins")
    user.take(f"Each {headings[0][0]} has its own break, from the column “{headings[0][2]}”")


def test_the_command_finds_the_sheets_too(workbook, cli):
    path = workbook(headings=FINNISH)
    said = cli(f"fields {path} --periods 1 --value Kate --area Ala --history 2025,2026")
    assert "the sheets 'Zwei', 'Eins' are read" in said.err.replace(" and ", ", ")


def test_both_slots_follow_a_new_workbook(user, workbook):
    begin(user, workbook())
    fields = [("Anger", 10, "Gras", "Gras")]
    user.upload(
        "Crops", workbook(crops=[("Rübe", 7, 3), ("Gras", 1, 0)], fields=fields, name="neu")
    )
    user.solve("total 70 ")


def test_numbered_crops_go_by_their_names(user, workbook):
    crops, fields = ([(n, *row) for n, row in enumerate(rows, 1)] for rows in (CROPS, FIELDS))
    begin(user, workbook(headings=[("Nr", *each) for each in GERMAN], crops=crops, fields=fields))
    has_past(user, 2025, 2026)
    expect(user.input("Names of the crops")).to_be_visible()
    user.solve("best possible plan")
    assert first_crops(user) == ["Raps", "Hafer"]


def test_past_crops_that_match_no_crop_are_told_before_solving(user, workbook):
    begin(user, workbook(fields=[("Anger", 2.5, "Hafer", "Rüben"), ("Bühl", 4, "Gras", "raps")]))
    for words in ("'Rüben'", "'raps'", "break"):
        user.is_warned(words)
    user.solve("best possible plan")
    expect(user.page.locator(".warning", has_text="'raps'")).to_have_count(1)


def test_a_plan_goes_on_in_seasons(user, workbook):
    begin(user, workbook(("2024/25", "2025/26")))
    user.solve("best possible plan")
    user.page.get_by_role("button", name="pin Anger in 2026/27").click()
    user.input("Crop").select_option("Gras")
    user.press("Pin and solve again")
    pinned = user.page.get_by_role("button", name="Gras: pin Anger in 2026/27", pressed=True)
    expect(pinned).to_be_visible()


def test_a_pin_that_clashes_with_the_past(user, workbook):
    begin(user, workbook())
    user.add_rule("pin Anger in 2027: Rübe")
    user.solve("No plan can meet all of this.")
    reason = user.page.locator(".reason")
    expect(reason).to_contain_text(re.compile("Rübe.*2026.*3 years", re.DOTALL))
    expect(reason).not_to_contain_text(re.compile("period|in any|Hafer"))


def test_an_advised_share_gives_a_plan(user, workbook):
    begin(user, workbook(fields=[("Anger", 4, "Gras", "Gras"), ("Bühl", 8, "Gras", "Gras")]))
    user.add_rule("Kultur=Hafer: at least 1 ha")
    user.has_rule("at least 1 ha")
    user.add_rule("Kultur=Hafer: at most 25%")
    user.solve("No plan can meet all of this.")
    advised = re.findall(r"33\.[0-9]+%", user.page.locator(".reason").inner_text())[-1]
    user.page.get_by_role("button", name="Remove: The Kultur “Hafer” takes at most").click()
    user.add_rule(f"Kultur=Hafer: at most {advised}")
    user.solve("best possible plan")


def test_one_crops_break_leaves_the_others_on_offer(user):
    user.start("One field")
    user.upload("Crops", ("beet.csv", table(GERMAN[0], *CROPS)))
    user.input("Applies to").select_option("Rübe")
    user.press("Add rule")
    user.has_rule("“Rübe” has a break")
    user.take("Each Kultur has its own break")
    user.has_rule("its own break")
    expect(user.page.get_by_text("Suggested:")).to_have_count(0)


def test_the_form_comes_back_after_a_reload_and_with_its_rules(user, workbook, cli, tmp_path):
    path = workbook(Drei=[(*GERMAN[1], 2025, 2026), ("Kamp", 1, "Hafer", "Rübe")])

    def is_as_it_was():
        expect(user.input("Years to plan")).to_have_value("2")
        expect(user.input("Sheet").nth(1)).to_have_value("Drei")
        has_past(user, 2026)
        user.has_rule("its own break")

    begin(user, path, years=2)
    user.input("Sheet").nth(1).select_option("Drei")
    user.input("2025").uncheck()
    saved = tmp_path / "rules.txt"
    saved.write_bytes(user.download("Save rules", "button"))
    user.page.reload()
    is_as_it_was()
    user.solve("total 1,000 ")
    user.page.add_init_script("sessionStorage.clear()")  # From here on, a reload is a new tab.
    for files in ({"Load rules": saved, "Crops": path}, {"Crops": path, "Load rules": saved}):
        user.page.reload()
        expect(user.input("Years to plan")).to_have_value("6")
        for label, file in files.items():
            user.upload(label, file)
        is_as_it_was()
    flags = f"--periods 2 --value '{GERMAN[0][1]}' --area 'Fläche (ha)' --history 2025,2026"
    assert "total 1,000 " in cli(f"fields '{path}#Zwei' '{path}#Drei' {flags} --rules {saved}").out
