"""The page of an installed wheel has all its files, and solves and draws each example."""

import sys
import tempfile
from pathlib import Path

from serving import example, running

from rainbowpath.web.tasks import TASKS, example_file

STATIC = Path(__file__).parent.parent / "src" / "rainbowpath" / "web" / "static"

assert example_file("farm").is_relative_to(sys.prefix)
with tempfile.TemporaryDirectory() as scratch, running(scratch) as server:
    for path in STATIC.iterdir():
        assert server.ask("GET", f"/static/{path.name}").data == path.read_bytes()
    for task in TASKS:
        form = example(server, task)
        result = form.solve()["result"]
        assert result["status"] == "optimal"
        assert form.download("png").data.startswith(b"\x89PNG")
        print(f"{task.title}: {result['summary']}")
