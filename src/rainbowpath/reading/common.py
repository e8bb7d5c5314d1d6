"""The sentences that several kinds of problem share."""

from collections.abc import Collection, Hashable, Iterable, Iterator, Sequence
from itertools import islice

from rainbowpath.base.numbers import Numbers
from rainbowpath.base.words import counted, number
from rainbowpath.model.rule import Rule, r_of
from rainbowpath.tables.table import Table
from rainbowpath.tables.units import MILLISECONDS, MINUTES, SECONDS, Unit, converted

_MOST_NAMED = 6
_MOST_RULES = 5


def names(things: Iterable[object], most: int = _MOST_NAMED) -> str:
    """
    >>> names("a"), names("abc"), names("abcde", most=2)
    ('a', 'a, b and c', 'a, b and 3 more')
    """
    texts = list(map(str, things))
    if len(texts) > most + 1:
        texts[most:] = [f"{len(texts) - most:,} more"]
    return " and ".join(filter(None, [", ".join(texts[:-1]), *texts[-1:]]))


def origin(table: Table) -> str:
    """It goes on from a count, such as '7 crops'."""
    return f", from {table.name}" if table.file else ""


def unused(table: Table, used: Iterable[Hashable]) -> str:
    """A sentence to add to another, or nothing."""
    keys = set(map(table.find, used))
    others = [key for key in table.filled() if key not in keys]
    return f" Not used: {names(others)}." if others else ""


def spread(numbers: Numbers, unit: Unit | None = None) -> str:
    """Such as 'from 310 to 1,900'."""
    if not numbers.size:
        return "none"
    least, most = (number(round(n.item(), 4)) for n in (numbers.min(), numbers.max()))
    words = f"always {most}" if least == most else f"from {least} to {most}"
    return f"{words} {unit.name}" if unit else words


def rule_lines(sentences: Sequence[str]) -> Iterator[str]:
    """One for each rule, unless that would bury the rest of the reading."""
    if not sentences:
        yield "There is no rule, so anything may repeat."
    shown = len(sentences) if len(sentences) <= _MOST_RULES + 1 else _MOST_RULES
    yield from islice(sentences, shown)
    if shown < len(sentences):
        yield f"There are {len(sentences) - shown:,} more rules."


def _time(r: float, unit: Unit | None) -> str:
    if (
        unit
        and unit in (SECONDS, MILLISECONDS)
        and (minutes := converted(r, unit, MINUTES)) % 1 == 0
    ):
        return counted(int(minutes), "minute")
    return f"{number(r)} {unit.name}" if unit else number(r)


def rule_line(
    rule: Rule, step: str, colors: Collection[Hashable] = (), unit: Unit | None = None
) -> str:
    """`step` is the word for one, `colors` are those that occur, and `unit` that of a rule's time.

    >>> rule_line(Rule("crop", {"beet": 3, "pea": 3, "rye": 1}), "year", ["rye", "ley"])
    'By crop: beet and pea wait 3 years; rye waits 1 year. No limit for ley.'
    >>> rule_line(Rule("line", 4, at_most=2, penalty=5), "step")
    'Each line comes at most 2 times in any 5 steps. Each step too soon costs 5.'
    """

    def limit(r: float, is_one: bool) -> str:
        if rule.at_least is not None:
            times = "once" if rule.at_least == 1 else f"{rule.at_least} times"
            return (
                f"come{'s' if is_one else ''} at least {times} in any {counted(int(r) + 1, step)}"
            )
        span = counted(int(r) + (rule.at_most > 1), step)
        if rule.time is not None:
            span = f"{_time(r, unit)} by the column {rule.time}"
        verb = ("wait" if rule.at_most == 1 else "come") + ("s" if is_one else "")
        times = "" if rule.at_most == 1 else f" at most {rule.at_most} times in any"
        return f"{verb}{times} {span}"

    if isinstance(rule.r, dict):
        by_r = {r: [c for c in rule.r if rule.r[c] == r] for r in set(rule.r.values()) if r}
        parts = [f"{names(by_r[r], 3)} {limit(r, len(by_r[r]) == 1)}" for r in sorted(by_r)[::-1]]
        text = f"By {rule.color}: {'; '.join(parts[:_MOST_NAMED]) or 'nothing waits'}"
        text += "; others less." if len(parts) > _MOST_NAMED else "."
        free = [color for color in colors if not r_of(rule, color)]
        if free and rule.at_least is None:
            text += f" No limit for {names(free, 3)}."
    else:
        among = f" There are {len(colors):,}, such as {next(iter(colors))}." if colors else ""
        text = f"Each {rule.color} {limit(rule.r, True)}.{among if len(colors) > 1 else ''}"
    if rule.history:
        past = ("nothing" if each is None else each for each in list(rule.history)[::-1])
        text += f" Before the start, latest first: {names(past, 3)}."
    if rule.penalty is not None:
        per = step if rule.time is None else unit.name.removesuffix("s") if unit else "unit"
        fault = f"{per} too soon" if rule.at_least is None else "that is missing from a window"
        text += f" Each {fault} costs {number(rule.penalty)}."
    return text
