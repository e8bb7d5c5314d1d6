"""Print what a checker has found."""

import json
from argparse import Namespace
from collections.abc import Sequence

from rainbowpath.base.words import number
from rainbowpath.cli.terminal import say
from rainbowpath.results.solution import violation_record
from rainbowpath.results.track import Violation


def report_violations(found: Sequence[Violation], flags: Namespace, noun: str) -> int:
    """Returns the exit code. What breaks soft rules only is valid, at their penalty."""
    penalties = [each.penalty for each in found if each.penalty is not None]
    valid = len(penalties) == len(found)
    if flags.json:
        records = [violation_record(each, of_plan=noun != "route") for each in found]
        charged = {"penalty": sum(penalties)} if penalties else {}
        say(json.dumps({"valid": valid, "violations": records} | charged, default=str))
    else:
        say("\n".join(map(str, found)) or f"The {noun} obeys the rules.")
        if valid and penalties:
            say(f"The {noun} breaks soft rules only, at a penalty of {number(sum(penalties))}.")
    return 0 if valid else 1
