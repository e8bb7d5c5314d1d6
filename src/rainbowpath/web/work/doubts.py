"""What looks wrong in a form, found as its solve would find it, but before that."""

import os
from contextlib import suppress
from typing import Any

from rainbowpath.base.errors import InputError
from rainbowpath.web.allowances import MB, Refusal
from rainbowpath.web.entries import Entries
from rainbowpath.web.tasks import task_named
from rainbowpath.web.work.calls import call_of
from rainbowpath.web.work.wording import for_page, noted_warnings

# They are asked for after each change, so larger questions have theirs only with the result.
_MOST_BYTES = 2 * MB
_SECONDS = "5"


def doubts(entries: Entries) -> dict[str, Any]:
    """An error is left to the solve, since a form that is half typed is full of them."""
    if sum(map(os.path.getsize, {name for name, _ in entries.files.values()})) > _MOST_BYTES:
        return {"doubts": []}
    hurried = entries._replace(values=entries.values | {"time-limit": [_SECONDS]})
    with noted_warnings() as warnings, suppress(InputError, Refusal):
        call_of(hurried).question()
    return {"doubts": [for_page(warning, task_named(entries.task)) for warning in warnings]}
