"""`rainbowpath check`, `check-plan` and `verify`: print what a checker has found."""

import json
from argparse import Namespace
from collections.abc import Sequence

from rainbowpath.base.numbers import Number
from rainbowpath.base.words import number
from rainbowpath.checks.common import checked_sum
from rainbowpath.cli.terminal import say, tell
from rainbowpath.commands.checks import route_violations, sequence_violations, verdict_of
from rainbowpath.results.track import Violation


def run(flags: Namespace) -> int:
    if flags.command == "check":
        return _report(route_violations(flags, tell), flags, "route")
    if flags.command == "check-plan":
        found, transitions = sequence_violations(flags)
        return _report(found, flags, "sequence", transitions)
    verdict = verdict_of(flags)
    say(json.dumps(verdict.to_dict(), default=str) if flags.json else str(verdict))
    return 0 if verdict else 3 if verdict.stopped else 1


def _report(
    found: Sequence[Violation], flags: Namespace, noun: str, transitions: Number | None = None
) -> int:
    """Returns the exit code. What breaks soft rules only is valid, at their penalty."""
    penalties = [each.penalty for each in found if each.penalty is not None]
    valid = len(penalties) == len(found)
    total = None if transitions is None else checked_sum([transitions, *penalties])
    if flags.json:
        records = [each.to_dict() for each in found]
        charged = {"penalty": sum(penalties)} if penalties else {}
        charged |= {} if total is None else {"total": total}
        say(json.dumps({"valid": valid, "violations": records} | charged, default=str))
    else:
        say("\n".join(map(str, found)) or f"The {noun} obeys the rules.")
        if valid and penalties:
            say(f"The {noun} breaks soft rules only, at a penalty of {number(sum(penalties))}.")
        if total is not None:
            own = f", of which the transitions are {number(transitions or 0)}" if penalties else ""
            say(f"Its total is {number(total)}{own}.")
    return 0 if valid else 1
