"""Why there is no solution, with the controls, the places and the rules that the form shows."""

import re

from rainbowpath.base.terms import argument, option
from rainbowpath.base.words import listing
from rainbowpath.web.entries import Entries
from rainbowpath.web.work.reading import Reading
from rainbowpath.web.work.rules import described
from rainbowpath.web.work.wording import for_page

# The library's phrases about routes, and what the page says for each.
_PHRASES = {
    "It can if edges may be taken in both directions.": (
        f"It can with {option('directed', switch='undirected')}."
    ),
    "No path visits these waypoints: a node must repeat.": (
        f"To visit all under {argument('via')}, a place must be passed twice."
    ),
    "but no path: a node must repeat.": f"which repeats a place. For it, tick {option('walk')}.",
    "There is a walk of": "There is a route of",
    "is both to be visited and avoided.": f"is to be visited, but is under {argument('avoid')}.",
    "The length limit is too tight": f"{argument('max_length')} is too small",
    "The shortest path ": "The shortest route ",
    "The shortest walk ": "The shortest route ",
    "he waypoint ": "he stop ",
}
_AVOIDED = "It can over a node that is to be avoided."


def reason_for_page(reason: str, entries: Entries) -> str:
    """It reads the form's files from the working folder."""
    reading = Reading(entries)
    if reading.is_graph:
        reason = _about_a_route(reason, entries)
    for text in entries.rules:
        rule = described(text, reading)
        for name in rule["names"]:
            reason = reason.replace(f"he rule {name}", f"he rule “{rule['sentence'].rstrip('.')}”")
    start = entries.value("source")
    ends = {"source": f"start {start!r}", "target": f"end {entries.value('target') or start!r}"}
    return for_page(reason, reading.task, **ends)


def _about_a_route(reason: str, entries: Entries) -> str:
    avoided = listing(entries.values.get("avoid", ()))
    own = {_AVOIDED: f"It can if you remove one or more of {avoided} from {argument('avoid')}."}
    for phrase, said in (_PHRASES | own).items():
        reason = reason.replace(phrase, said)
    return re.sub(r"(?<=[0-9] )edge(?=s?\b)", "leg", reason)
