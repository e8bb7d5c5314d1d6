"""Take jobs from standard input, and write their news to standard output, as lines of JSON."""

import contextlib
import json
import os
import queue
import sys
import threading
import traceback
from collections.abc import Callable
from typing import Any

from rainbowpath.base.errors import InputError, marked
from rainbowpath.base.terms import plain
from rainbowpath.formats import sizes
from rainbowpath.web.entries import Entries
from rainbowpath.web.work.builder import draft, loaded_rules
from rainbowpath.web.work.doubts import doubts
from rainbowpath.web.work.placing import placed
from rainbowpath.web.work.solving import Stop, solve
from rainbowpath.web.work.survey import survey
from rainbowpath.web.work.wording import noted_warnings

_READERS = {
    "survey": survey,
    "draft": draft,
    "rules": loaded_rules,
    "doubts": doubts,
    "place": placed,
}
_BUG = "rainbowpath failed. Please report the lines in the window from which it was started."


def main() -> None:
    sizes.MAX_BYTES = int(sys.argv[1])
    channel = os.fdopen(os.dup(1), "w", encoding="ascii")
    os.dup2(2, 1)  # What a library prints must not pass for news.

    def tell(news: object) -> None:
        channel.write(json.dumps(news) + "\n")
        channel.flush()

    jobs: queue.SimpleQueue[tuple[dict[str, Any], Stop]] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=[jobs.put], daemon=True).start()
    while True:
        try:
            _do(*jobs.get(), tell)
        except Exception as error:
            tell({"error": {"message": _message_for(error), "at": None}})
        tell(None)


def _listen(put: Callable[[tuple[dict[str, Any], Stop]], None]) -> None:
    stop = Stop()
    for message in map(json.loads, sys.stdin.buffer):
        if message["job"] == "stop":
            stop.ask()
        else:
            put((message, stop := Stop()))
    os._exit(0)  # The server is gone.


def _do(message: dict[str, Any], stop: Stop, tell: Callable[[object], None]) -> None:
    entries = Entries(**message["arguments"]["entries"])
    if message["job"] == "solve":
        solve(message["folder"], entries, message["arguments"]["outputs"], stop, tell)
        return
    # The warnings that matter are noted nearer to their cause.
    with contextlib.chdir(message["folder"]), noted_warnings():
        tell(_READERS[message["job"]](entries))


def _message_for(error: Exception) -> str:
    if isinstance(error, InputError):
        return plain(marked(error))
    if isinstance(error, MemoryError):
        return "The computer ran out of memory."
    if isinstance(error, OSError):
        return f"A file could not be used: {error.strerror}."
    traceback.print_exception(error)
    return _BUG


if __name__ == "__main__":
    main()
