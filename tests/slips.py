"""The warnings that random problems rightly cause.

Each function that draws such a problem calls `allow`, so only the tests that use it ignore them.
"""

import warnings

from rainbowpath import InputWarning

_DRAWN = "'(hue|tone)'"

OF_RANDOM_RULES = (
    f"The rule on {_DRAWN} names the color .*, which nothing in .* carries",
    f"Every {_DRAWN} in .* is empty, so its rule does nothing",
    f"No {_DRAWN} in .* occurs twice",
    r"The rule \((hue|tone):.* counts a stand of .* once",
    "The column '\\w+' of the items is read as lengths",
    "Every 'value' in the items is 0",
)
OF_RANDOM_GRAPHS = (
    "The '\\w+' of every (edge|node) is 0, so all",
    "No node between the ends has a 'value' other than 0",
    "The tour earns a value at .* is not counted",
    "The 'stay' is missing for",
)
OF_RANDOM_PLACES = ("Each edge costs 1", "The weight 'distance' is in km, but the stays")
OF_RANDOM_QUOTAS = (
    "The past crops .*in the fields do not count",
    f"The quota on {_DRAWN} names the color .*, which nothing in .* carries",
    f"Every {_DRAWN} in .* is empty, so its quota does nothing",
)
OF_RANDOM_TRANSITIONS = (
    f"The transitions do not name .* of {_DRAWN}, and no item has",
    "The transitions list nothing that follows itself",
    f".* comes before the start for the rule on {_DRAWN} alone",
)
OF_RANDOM_HISTORIES = (
    "In the history, 'gone' is not a known item",
    "The history .*ends with .* That stand counts as ended",
)


def allow(messages):
    """Ignore the warnings that begin with these patterns. pytest undoes this after each test."""
    for message in messages:
        warnings.filterwarnings("ignore", message, InputWarning)
