from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from rainbowpath import InputError, InputWarning, Rule
from rainbowpath.formats.rules import parse_rule, read_rules
from rainbowpath.formats.tables import read_table

CROPS = "crop;family;Break years\npea;legume;4\nbean;legume;3,0\ngrass;;\n"


@pytest.mark.parametrize(
    ("text", "rule"),
    [
        ("crop: break 2", Rule("crop", 2)),
        ("  Modularity Class :R = 0 ", Rule("Modularity Class", 0)),
        ("edges airline: r=1", Rule("airline", 1, on="edges")),
        ("edge: r=1", Rule("edge", 1)),
        ("node edge type: r=1", Rule("edge type", 1)),
        ("id=007, 1: break 1", Rule("id", {"007": 1, "1": 1})),
        ("crop=Mo\u0308hre (früh): break 1", Rule("crop", {"Möhre (früh)": 1})),
        ("a='x, y', “z:”, O'Hare, 5\": r=1", Rule("a", {"x, y": 1, "z:": 1, "O'Hare": 1, '5"': 1})),
        ("color=#ff0000: r=1 # red", Rule("color", {"#ff0000": 1})),
        ("song: tea break break 2, r r=1", Rule("song", {"tea break": 2, "r": 1})),
        ("crop: at most 1 in 3 years", Rule("crop", 2)),
        ('crop: r=3; after a|b, -, "-"', Rule("crop", 3, history=[["a", "b"], None, "-"])),
    ],
)
def test_forms(text, rule):
    assert parse_rule(text) == rule


def test_a_printed_rule_can_be_typed_back():
    for rule in (Rule("crop", 2), Rule("family", {"cereal": 4, "root crop": 2}, at_most=2)):
        assert parse_rule(str(rule)) == rule


@given(st.lists(st.text("ab \"':=,;|#-", min_size=1), min_size=2, max_size=4))
def test_any_name_can_be_quoted(names):
    attribute, *colors = ['"' + name.replace('"', '""') + '"' for name in names]
    text = f"edge {attribute}={','.join(colors)}: at most 2 in 4; after {', '.join(colors)}"
    r = dict.fromkeys(names[1:], 3)
    assert parse_rule(text) == Rule(names[0], r, at_most=2, on="edges", history=names[1:])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("crop", "a colon"),
        (": break 2", "attribute is missing"),
        ("crop=: break 2", "color is missing"),
        ("crop: break -1", "not a limit"),
        ("crop: break 1.5", "not a limit"),
        ("crop: break 3 to 4", "not a limit"),
        ("crop: brake 2", "not a limit"),
        ("crop: at most 3 in 2", "at least 3"),
        ("crop: at most 0 in 2", "at_most must be"),
        ("crop: break 2 at most 2 in 3", "two limits"),
        ("crop: break 2, pea break 4", "one limit for all"),
        ("crop: pea break 2, pea break 4", "two limits"),
        ("crop: pea break 2, rye at most 2 in 3", "a rule for each"),
        ("crop: break 2; family: break 1", "only the history"),
        ('crop="pea: break 2', "quotation marks"),
        ("crop: break from years", "no table"),
    ],
)
def test_bad_rules(text, message):
    with pytest.raises(InputError, match=f"In the rule.*{message}"):
        parse_rule(text)


def test_values_from_a_column(save):
    table = read_table(save(CROPS))
    assert parse_rule("crop: break from break_years", table).r == {"pea": 4, "bean": 3}
    assert parse_rule("crop=pea: break from Break years", table).r == {"pea": 4}
    rule = parse_rule("edge crop: at most 2 in from break years", None, table)
    assert rule == Rule("crop", {"pea": 3, "bean": 2}, at_most=2, on="edges")
    with pytest.raises(InputError, match=r"'legume' has two values.*line 2.*line 3"):
        parse_rule("family: break from break_years", table)
    with pytest.raises(InputError, match="Did you mean 'Break years'"):
        parse_rule("crop: break from brake years", table)
    with pytest.raises(InputError, match=r"line 2: 'break_years' must be a whole number.*'3 to 4'"):
        parse_rule("crop: break from break_years", read_table(save(CROPS.replace("4", "3 to 4"))))


def test_version_1_keeps_its_meaning(save):
    assert read_rules(Path(__file__).with_name("version-1.rules"), read_table(save(CROPS))) == [
        Rule("crop", {"pea": 4, "bean": 3}),
        Rule("family", {"root": 1}),
        Rule("family", {"cereal": 2}, at_most=2),
        Rule("crop", {"pea": 4, "Rye, winter": 2}, history=["pea", None, ["oat", "pea"]]),
        Rule("edge type", {"a: b": 4, "C#": 4, "Acker-/Puff-/Pferdebohne": 4}, at_most=2),
        Rule("airline", 1, on="edges"),
    ]


def test_rules_files(save):
    assert read_rules(save("\r\nversion: break 1\r\n".encode("utf-16"))) == [Rule("version", 1)]
    with pytest.raises(InputError, match=r"line 1: these rules are of version 2.*newer"):
        read_rules(save("version 2\nsomething new\n"))
    with pytest.raises(InputError, match=r"table.csv, line 3: In the rule 'crop 2'"):
        read_rules(save("crop: r=1\n\ncrop 2\n"))
    with pytest.warns(InputWarning, match="holds no rule"):
        assert read_rules(save("# none yet\n")) == []
