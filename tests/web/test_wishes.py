"""A planner's wishes, as the page's forms have them."""

from browsing import expect, needs_a_browser
from serving import table

pytestmark = needs_a_browser


def test_a_legume_now_and_then_after_a_standing_ley(user):
    crops = ("rye", "cereal", 1, 9), ("ley", "legume", 2, 3)
    user.start("One field")
    user.upload("Crops", ("c.csv", table(("crop", "family", "years", "margin"), *crops)))
    user.input("Years to plan").fill("5")
    user.input("What grew there last").fill("ley")
    user.input("Kind of rule").select_option(label="At least so often")
    user.input("Column").select_option(label="family")
    user.input("Applies to").select_option("legume")
    user.input("In any so many years").fill("3")
    user.press("Add rule")
    user.has_rule("“legume” comes at least once in any 3 years")
    user.is_warned("tick “A ley that is still standing goes on”")
    user.input("A ley that is still standing goes on").check()
    expect(user.page.locator(".doubts")).to_be_empty()
    user.solve("total 27 ")
    assert user.json()["items"][0] == "ley"


def test_a_due_position_and_a_pattern(user):
    jobs = ("a", "red", ""), ("b", "red", 1), ("c", "blue", ""), ("d", "blue", 2)
    user.start("A production line")
    user.upload("Products", ("j.csv", table(("job", "paint", "due"), *jobs)))
    user.input("Kind of rule").select_option(label="A pattern that repeats")
    user.input("Column").select_option(label="paint")
    user.input("Pattern").fill("red, -")
    user.press("Add rule")
    user.has_rule("From the start, the paint repeats: red, any.")
    user.page.get_by_text("More choices").first.click()
    user.input("Latest position").select_option("due")
    user.solve("This order keeps every rule.")
    assert user.json()["items"] == ["b", "d", "a", "c"]
