import gzip

import pytest
from hypothesis import given
from hypothesis import strategies as st

import rainbowpath as rp
from rainbowpath.formats.cnf import read_cnf

FORMULAS = st.lists(st.lists(st.integers(-9, 9).filter(bool), max_size=4), max_size=6)


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    path = tmp_path_factory.mktemp("cnf") / "formula.cnf"

    def read(content):
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_cnf(path)

    return read


@given(FORMULAS, st.sampled_from(["", "\n%\n0\n\n"]), st.booleans(), st.data())
def test_any_layout_gives_the_same_clauses(read, clauses, ending, zipped, data):
    gaps = st.sampled_from([" ", "\t", "  ", "\n", "\r\n", "\nc 1 2 0\n"])
    body = "".join(f"{x}{data.draw(gaps)}" for clause in clauses for x in [*clause, 0])
    text = f"c a formula\n\np cnf 9  {len(clauses)} \n{body}{ending}"
    assert read(gzip.compress(text.encode()) if zipped else text) == clauses


def test_the_last_zero_may_be_missing(read):
    assert read("p cnf 2 2\n1 -2 0\n+2") == [[1, -2], [2]]


def test_a_wrong_count_is_a_warning(read):
    with pytest.warns(rp.InputWarning, match="declares 3 clauses and holds 1"):
        assert read("p cnf 2 3\n1 -2 0\n") == [[1, -2]]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "is empty"),
        ("c only a comment", "no line 'p cnf"),
        ("1 2 0", "line 1: expected 'p cnf"),
        ("c\np wcnf 2 1 9", "line 2: expected 'p cnf"),
        ("p cnf 2 1\n1 x 0", "line 2: 'x' is not a literal"),
        ("p cnf 2 1\n1 1_0 0", "'1_0' is not a literal"),
        ("p cnf 2 1\np cnf 2 1", "line 2: 'p' is not a literal"),
        ("p cnf 2 1\n\n1 -3 0", "line 3: -3 lies beyond the 2 declared"),
        ("p cnf 2 1\n" + "9" * 5000, "is not a literal"),
    ],
)
def test_faults_are_named_with_their_line(read, text, message):
    with pytest.raises(rp.InputError, match=message):
        read(text)


@pytest.mark.filterwarnings("ignore:.*formula.cnf (declares .* clauses and holds|is not UTF-8)")
@given(
    st.integers(0, 30),
    st.integers(0, 3),
    st.binary(max_size=4) | st.text("-0 9%cp\n²", max_size=6).map(str.encode),
)
def test_damage_gives_clauses_or_an_input_error(read, at, removed, inserted):
    good = b"p cnf 3 3\n1 -2 0\n3 0\n-1 2 -3 0\n"
    try:
        clauses = read(good[:at] + inserted + good[at + removed :])
    except rp.InputError as error:
        assert "formula.cnf" in str(error)  # noqa: PT017
    else:
        assert all(type(x) is int and x != 0 for clause in clauses for x in clause)


def test_satlib(shared):
    clauses = read_cnf(shared / "data" / "satlib" / "uuf50-01.cnf")
    assert [len(clause) for clause in clauses] == [3] * 218
