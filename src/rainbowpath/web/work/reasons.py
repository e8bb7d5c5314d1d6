"""Why there is no solution, with the controls, the places and the rules that the form shows."""

from rainbowpath.base.terms import argument, option
from rainbowpath.base.words import listing
from rainbowpath.web.entries import Entries
from rainbowpath.web.work.reading import Reading
from rainbowpath.web.work.rules import described
from rainbowpath.web.work.wording import for_page

# What the page says for the marked words of a reason about a route.
_OF_ROUTES = {
    "undirected": f"It can with {option('directed', switch='undirected')}.",
    "via repeats": f"To visit all under {argument('via')}, a place must be passed twice.",
    "no path": f"which repeats a place. For it, tick {option('walk')}.",
    "avoided stop": f"is to be visited, but is under {argument('avoid')}.",
    "too short": f"{argument('max_length')} is too small",
    "path": "route",
    "walk": "route",
    "waypoint": "stop",
}


def reason_for_page(reason: str, entries: Entries) -> str:
    """It reads the form's files from the working folder."""
    reading = Reading(entries)
    start, avoided = entries.value("source"), listing(entries.values.get("avoid", ()))
    own = _OF_ROUTES | {
        "source": f"start {start!r}",
        "target": f"end {entries.value('target') or start!r}",
        "avoided": f"It can if you remove one or more of {avoided} from {argument('avoid')}.",
    }
    for rule in (described(text, reading) for text in entries.rules):
        own |= dict.fromkeys(rule["names"], f"“{rule['sentence'].rstrip('.')}”")
    words = {name: for_page(text, reading.task) for name, text in own.items()}
    return for_page(reason, reading.task, **words)
