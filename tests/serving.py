"""The page's server as a process of its own, and a client that asks it what the page would."""

import http.client
import json
import os
import random
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path
from types import SimpleNamespace
from urllib.parse import urlencode, urlsplit

EXAMPLES = Path(__file__).parent.parent / "examples"
_WITH_ALLOWANCES = """if True:
    from rainbowpath.web import allowances, server
    server.serve(0, lambda text: print(text, flush=True), False, allowances.Allowances(**{}))"""


@contextmanager
def running(scratch, **allowances):
    """Its temporary files go into `scratch`."""
    words = ["-m", "rainbowpath", "serve", "--port", "0", "--no-browser"]
    words = ["-c", _WITH_ALLOWANCES.format(allowances)] if allowances else words
    own = os.environ | {"TMPDIR": str(scratch)}
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen([sys.executable, *words], env=own, **pipes) as process:
        try:
            yield Server(process, process.stdout.readline().split()[-1], scratch)
        finally:
            process.terminate()
            said = process.stderr.read()
        assert "Traceback" not in said, said


class Server:
    def __init__(self, process, address, scratch):
        self.process, self.address, self.scratch = process, address, scratch
        self.port = urlsplit(address).port

    def ask(self, method, path, body=None, headers=None):
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=120)
        content = json.dumps(body) if isinstance(body, dict) else body
        connection.request(method, path, content, headers or {})
        answer = connection.getresponse()
        data = answer.read()
        connection.close()
        is_json = answer.headers["content-type"] == "application/json"
        parsed = json.loads(data) if is_json else None
        return SimpleNamespace(status=answer.status, headers=answer.headers, data=data, json=parsed)

    def form(self, task, rules=(), chosen=None, **files):
        """Each file is a path, or a name and a content."""
        form = Form(self, task, list(rules), chosen or {})
        for slot, file in files.items():
            name, content = (file.name, file.read_bytes()) if isinstance(file, Path) else file
            form.files[slot] = form.upload(name, content).json
        return form


class Form:
    def __init__(self, server, task, rules, values):
        self.server, self.task, self.rules, self.values, self.files = (
            server,
            task,
            rules,
            values,
            {},
        )
        self.path = "/folders/" + server.ask("POST", "/folders").json["folder"]

    def ask(self, method, what, body=None, **query):
        return self.server.ask(method, f"{self.path}/{what}?{urlencode(query)}", body)

    def upload(self, name, content):
        body = content.encode() if isinstance(content, str) else content
        return self.ask("PUT", "file", body, name=name)

    def post(self, job, **more):
        values = {k: v if isinstance(v, list) else [str(v)] for k, v in self.values.items()}
        entries = {"task": self.task, "files": self.files, "values": values, "rules": self.rules}
        return self.ask("POST", job, entries | more)

    def until(self, holds):
        state = {"version": -1}
        while not (holds(state) or state.get("done")):
            state = self.ask("GET", "run", seen=state["version"]).json
        return state

    def solve(self):
        """The state once it has the result, or the error."""
        refusal = self.post("run").json
        return refusal or self.until(lambda state: "result" in state)

    def begin(self):
        """Returns once a solution is known."""
        assert self.post("run").status == 200
        return self.until(lambda state: state.get("progress", {}).get("best"))

    def download(self, kind):
        return self.ask("GET", "result", kind=kind, task=self.task)

    def close(self):
        self.server.ask("DELETE", self.path)


def example(server, task):
    """With what is likely, as the page sends it."""
    form = server.form(task.id, task.example.rules)
    form.files = form.post("example").json["files"]
    if "rules" in form.files:
        form.rules = form.post("rules").json["rules"]
    defaults = {
        each.id: each.default for each in task.inputs if each.needs != "points" or task.id == "trip"
    }
    form.values = defaults | form.post("survey").json["likely"] | task.example.values
    for each in task.inputs:
        if each.unless in (*form.files, *task.example.values):
            del form.values[each.id]
    return form


def table(*rows):
    return "".join(",".join(map(str, row)) + "\n" for row in rows)


def endless_line():
    """The products, changeovers and rules of a day whose best order no run will prove."""
    dice, names = random.Random(1), [f"p{number}" for number in range(120)]
    products = [(name, dice.randrange(5), dice.randrange(7)) for name in names]
    costs = [(name, *(dice.randrange(1, 100) for _ in names)) for name in names]
    files = {
        "file": ("products.csv", table(("product", "oven", "mixer"), *products)),
        "transitions": ("changeovers.csv", table(("previous", *names), *costs)),
    }
    return files, ["oven: break 4, penalty 30", "mixer: break 6, penalty 20"]
