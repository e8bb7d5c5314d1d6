"""Transitions that forbid, or leave out, what was hardly meant to be."""

import numpy as np

from rainbowpath.base.errors import warn
from rainbowpath.base.terms import option, verb
from rainbowpath.model.items import Sequencing


def doubt_diagonal(given: Sequencing) -> None:
    """A table of changeovers seldom lists white to white, since that is no changeover."""
    pairs = given.transitions
    if pairs is None or pairs.unlisted is not None or pairs.has_diagonal():
        return
    uses = np.bincount(pairs.groups, [count or 0 for count in given.counts or ()])
    for group in np.flatnonzero(uses > 1).tolist():
        name, items = pairs.names[group], np.flatnonzero(pairs.groups == group).tolist()
        if not given.are_kept_apart(items):
            warn(
                f"The transitions list nothing that follows itself, so {name!r} may not come twice "
                "in a row.",
                remedy="If it may, write 0 for such pairs, or allow all that are not listed with "
                f"{option('unlisted', '0')}.",
                argument="transitions",
            )
            return


def doubt_first_transition(given: Sequencing) -> None:
    """A rule's own history tells the transitions nothing."""
    pairs, table = given.transitions, given.table
    if pairs is None or pairs.by is None or given.history:
        return
    for rule in given.rules:
        past = list(rule.history)[-1:]
        if past and past[0] in pairs.names and table.find(rule.color) == table.find(pairs.by):
            warn(
                f"{past[0]!r} comes before the start for the rule on {rule.color!r} alone, so the "
                "first transition, from it, is not counted.",
                remedy=f"To count it, {verb('give', 'history')} it as {option('history')} instead.",
                argument="rules",
            )
            return
