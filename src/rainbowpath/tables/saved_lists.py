"""Lists, sets, tuples and arrays that were saved as text, by Python, NumPy, JSON or Gephi."""

import ast
import re
import warnings
from collections.abc import Collection, Iterator
from itertools import pairwise

from rainbowpath.base.errors import InputError, warn
from rainbowpath.base.terms import option

# Patterns are compiled on first use, since few tables need them.
_QUOTED = r"""'(?:[^'\\]|\\.)*+'|"(?:[^"\\]|\\.)*+\""""
_TOKEN = (
    rf"(?s)(?P<quoted>{_QUOTED})|(?P<skipped>[\s,]+|dtype=(?:{_QUOTED}|\w+))"
    r"|(?P<open>[\[{(]|(?:frozenset|set|list|array|(?:np|numpy)\.\w+)\()|(?P<close>[\]})])"
    r"|(?P<word>[\w.+<>-]+)|(?P<other>.)"
)
_OPENINGS = ("[", "{", "(", "set(", "frozenset(", "array(", "<empty>")
_CLOSING = {"[": "]", "{": "}", "(": ")"}
_MISSING = ("nan", "NaN", "None", "null", "<NA>", "NaT", "np.nan")
_TRUTHS = {"np.True_": "True", "np.False_": "False"} | {
    word: word for word in ("True", "False", "true", "false")
}
_NUMBER = r"[+-]?(?:(?:[0-9]++\.?[0-9]*+|\.[0-9]++)(?:[eE][+-]?[0-9]+)?|inf)"
_GEPHI_MEMBER = rf"\s*+(?:({_QUOTED})\s*(?=,|$)|([^,]+))"
_THREE = rf"(?:\s*(?:{_QUOTED}|{_NUMBER}|nan|True|False)(?=[\s\]])){{3}}"
_CUT_SHORT = rf"\[{_THREE}\s+\.\.\.{_THREE}\s*\]"
_MOST_LEVELS = 20


def saved_lists(texts: Collection[str], place: str, ranges: bool) -> dict[str, list[str]]:
    """The colors of those texts of a column that are saved values. A tuple is one color.

    With `ranges`, or beside a text such as '(10, 20]', '[0, 10]' is the name of a range.

    >>> saved_lists(["['a' 'b']", "[(1, 2), 3.0]", "set()", "rye"], "", False)
    {"['a' 'b']": ['a', 'b'], '[(1, 2), 3.0]': ['(1, 2)', '3'], 'set()': []}
    """
    opened = [text for text in texts if text.startswith(_OPENINGS)]
    lists = {text: colors for text in opened if (colors := _printed(text, place)) is not None}
    others = [text for text in opened if text not in lists]
    if others and len(opened) == len(texts) and _are_from_gephi(opened):
        return {text: gephi_list(text) for text in opened}
    pairs = {text: ends for text in lists if (ends := _range_ends(text))}
    if ranges or any(re.fullmatch(r"\[[^\]]*|\([^)]*\]", text) for text in others):
        return {text: colors for text, colors in lists.items() if text not in pairs}
    if len(pairs) == len(texts) > 2:
        _warn_of_ranges(sorted(pairs.values()), place)
    if any(text[0] != "(" for text in lists):  # Beside [1], the lone 1.0 is the same color.
        lists |= {
            text: [text[:-2]] for text in texts if re.fullmatch(r"-?[1-9][0-9]*\.0|0\.0", text)
        }
    return lists


def gephi_list(text: str) -> list[str]:
    """A list in which only those members have quotation marks that need them.

    >>> gephi_list('[oat, "Rye, winter"]'), gephi_list("a|b"), gephi_list("<empty>")
    (['oat', 'Rye, winter'], ['a', 'b'], [])
    """
    text = text.strip()
    if text == "<empty>":
        return []
    if not text.startswith("["):  # The form of GEXF 1.2.
        return [member.strip(" \"'") for member in re.split("[|,;]", text)]
    members = re.findall(_GEPHI_MEMBER, text[1:].removesuffix("]"))
    return [
        _unquoted(quoted) if quoted else bare.strip() for quoted, bare in members if bare != "null"
    ]


def _are_from_gephi(texts: list[str]) -> bool:
    """Brackets around single words, as in '[live]', need not be lists."""
    return all(re.fullmatch(r"(?s)<empty>|\[.*\]", text) for text in texts) and any(
        "," in text or text == "<empty>" for text in texts
    )


def _printed(text: str, place: str) -> list[str] | None:
    if "..." in text and re.fullmatch(_CUT_SHORT, text):
        raise InputError(
            f"{place} holds an array that NumPy cut short.", remedy="Save it as a list."
        )
    tokens = (token for token in re.finditer(_TOKEN, text) if token.lastgroup != "skipped")
    try:
        colors = _colors(next(tokens), tokens, 0)
    except (ValueError, StopIteration):
        return None
    return colors if next(tokens, None) is None else None


def _colors(first: re.Match[str], tokens: Iterator[re.Match[str]], level: int) -> list[str]:
    """Those of the value that begins with this token. Raises ValueError if it is no value."""
    if first.lastgroup == "quoted":
        return [_unquoted(first[0])]
    if first.lastgroup == "word":
        return _scalar(first[0])
    if first.lastgroup != "open" or level > _MOST_LEVELS:
        raise ValueError
    colors: list[str] = []
    while (token := next(tokens))[0] != _CLOSING[first[0][-1]]:
        colors += _colors(token, tokens, level + 1)
    return [first.string[first.start() : token.end()]] if first[0] == "(" else colors


def _scalar(word: str) -> list[str]:
    if word in _MISSING:
        return []
    if word in _TRUTHS or word.lstrip("-").isdigit():
        return [_TRUTHS.get(word, word)]
    if not re.fullmatch(_NUMBER, word):
        raise ValueError
    number = float(word)
    return [str(int(number)) if number.is_integer() and abs(number) < 1e16 else repr(number)]


def _unquoted(literal: str) -> str:
    """The text of a string literal."""
    if "\\" not in literal:
        return literal[1:-1]
    try:
        with warnings.catch_warnings(action="ignore"):  # Of escapes that Python does not know.
            text: str = ast.literal_eval(literal)
        # JSON spells some characters in two halves.
        return text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
    except (SyntaxError, ValueError):
        return literal[1:-1]


def _range_ends(text: str) -> tuple[float, float] | None:
    ends = re.fullmatch(rf"\[({_NUMBER}), ?({_NUMBER})\]", text)
    return (float(ends[1]), float(ends[2])) if ends and float(ends[1]) < float(ends[2]) else None


def _warn_of_ranges(pairs: list[tuple[float, float]], place: str) -> None:
    touch = all(one[1] == other[0] for one, other in pairwise(pairs))
    if touch and any(high - low != 1 for low, high in pairs):
        no_separator = option("color_separator", "''")
        warn(
            f"{place} is read as lists of two colors each.",
            remedy=f"If it holds ranges, write them without brackets, or give {no_separator}.",
        )
