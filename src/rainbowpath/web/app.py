"""What the page can ask of the server."""

import json
import os
from collections.abc import AsyncIterator
from dataclasses import asdict
from pathlib import Path
from typing import Any
from urllib.parse import quote

from starlette.applications import Starlette
from starlette.requests import ClientDisconnect, Request
from starlette.responses import Response
from starlette.routing import Route

from rainbowpath.formats.rules.writing import rules_file
from rainbowpath.web.allowances import Allowances, Refusal
from rainbowpath.web.entries import Entries, read_entries, texts_by_key, texts_in
from rainbowpath.web.folders import Folder, Folders
from rainbowpath.web.runs import Runs
from rainbowpath.web.saved import form_lines
from rainbowpath.web.tasks import TASKS, example_file, task_named
from rainbowpath.web.words import command_words
from rainbowpath.web.workers import Workers

_STATIC = Path(__file__).parent / "static"
_MEDIA = {
    ".html": "text/html",
    ".css": "text/css",
    ".js": "text/javascript",
    ".svg": "image/svg+xml",
    ".csv": "text/csv",
    ".json": "application/json",
    ".m3u8": "audio/x-mpegurl",
    ".png": "image/png",
}


class Site:
    def __init__(self, root: Path, allowances: Allowances) -> None:
        self.workers = Workers(allowances)
        self._allowances = allowances
        self._folders = Folders(root, allowances)
        self._runs = Runs(self.workers, allowances.solves)
        self._static = {path.name: path for path in _STATIC.iterdir() if path.suffix in _MEDIA}

    def app(self) -> Starlette:
        own = "/folders/{folder}"
        routes = [
            ("GET", "/", self._page),
            ("GET", "/static/{name}", self._page),
            ("GET", "/tasks", self._tasks),
            ("POST", "/rules-file", self._rules_file),
            ("POST", "/folders", self._create),
            ("DELETE", own, self._forget),
            ("PUT", f"{own}/file", self._upload),
            ("GET", f"{own}/file", self._own_file),
            ("DELETE", f"{own}/file", self._remove),
            ("POST", f"{own}/example", self._example),
            ("POST", f"{own}/run", self._solve),
            ("GET", f"{own}/run", self._news),
            ("POST", f"{own}/stop", self._stop),
            ("GET", f"{own}/result", self._download),
            ("POST", f"{own}/{{job}}", self._read),
        ]
        return Starlette(
            routes=[Route(path, answer, methods=[method]) for method, path, answer in routes],
            exception_handlers={Refusal: _refuse, ClientDisconnect: _refuse},
        )

    async def _page(self, request: Request) -> Response:
        if (path := self._static.get(request.path_params.get("name", "index.html"))) is None:
            raise Refusal("There is no such page.", 404)
        return Response(path.read_bytes(), media_type=_MEDIA[path.suffix])

    async def _tasks(self, _: Request) -> Response:
        return _json([asdict(task) for task in TASKS])

    async def _rules_file(self, request: Request) -> Response:
        message = await self._message(request)
        lines = texts_in(message.get("rules"))
        if "task" in message:
            saved = {kind: texts_by_key(message.get(kind)) for kind in ("choice", "sheet")}
            lines += form_lines(task_named(message["task"]), saved)
        return _json({"text": rules_file(lines)})

    async def _create(self, _: Request) -> Response:
        return _json({"folder": self._folders.create()})

    async def _forget(self, request: Request) -> Response:
        await self._runs.end(self._folder(request))
        self._folders.remove(request.path_params["folder"])
        return _json({})

    async def _upload(self, request: Request) -> Response:
        folder, name = self._folder(request), request.query_params.get("name", "")
        self._folders.check_size(name, int(request.headers.get("content-length", 0)))
        replace = "replace" in request.query_params
        return _json({"name": await self._folders.store(folder, name, request.stream(), replace)})

    async def _own_file(self, request: Request) -> Response:
        path = self._folder(request).file(request.query_params.get("name"))
        return _attachment(path, path.name, "application/octet-stream")

    async def _remove(self, request: Request) -> Response:
        self._folder(request).remove(request.query_params.get("name", ""))
        return _json({})

    async def _example(self, request: Request) -> Response:
        task = task_named((await self._message(request)).get("task"))
        folder, files = self._folder(request), {}
        for slot, path in task.example.files.items():
            source = example_file(path)
            name = await self._folders.store(folder, source.name, _chunks_of(source), replace=True)
            files[slot] = {"name": name}
        return _json({"files": files})

    async def _read(self, request: Request) -> Response:
        if (job := request.path_params["job"]) not in (
            "survey",
            "draft",
            "rules",
            "doubts",
            "place",
        ):
            raise Refusal("There is no such page.", 404)
        entries, inputs = await self._entries(request), self._folder(request).inputs
        return _json(await self.workers.answer(job, inputs, entries=entries._asdict()))

    async def _solve(self, request: Request) -> Response:
        entries = await self._entries(request)
        command_words(entries)  # What is missing is refused at once.
        await self._runs.start(self._folder(request), entries)
        return _json({})

    async def _news(self, request: Request) -> Response:
        seen = request.query_params.get("seen", "")
        run = self._runs[self._folder(request)]
        return _json(await run.news(int(seen[:18]) if seen.isdecimal() else -1))

    async def _stop(self, request: Request) -> Response:
        self._runs[self._folder(request)].stop()
        return _json({})

    async def _download(self, request: Request) -> Response:
        task = task_named(request.query_params.get("task"))
        path = await self._runs[self._folder(request)].file(request.query_params.get("kind", ""))
        return _attachment(path, task.result_file + path.suffix, _MEDIA[path.suffix])

    def _folder(self, request: Request) -> Folder:
        return self._folders[request.path_params["folder"]]

    async def _entries(self, request: Request) -> Entries:
        return read_entries(await self._message(request), self._folder(request))

    async def _message(self, request: Request) -> dict[str, Any]:
        body = bytearray()
        async for chunk in request.stream():
            body += chunk
            if len(body) > self._allowances.message:
                raise Refusal("That is more than the page can take at once.", 413)
        try:
            message = json.loads(body)
        except (ValueError, RecursionError):
            message = None
        if not isinstance(message, dict):
            raise Refusal("The request is no JSON object.")
        return message


async def _chunks_of(path: Path) -> AsyncIterator[bytes]:
    yield path.read_bytes()


def _json(content: object, status: int = 200) -> Response:
    return Response(json.dumps(content), status, media_type="application/json")


def _attachment(path: Path, name: str, media_type: str) -> Response:
    disposition = f"attachment; filename*=UTF-8''{quote(os.fsencode(name), safe='')}"
    return Response(path.read_bytes(), 200, {"Content-Disposition": disposition}, media_type)


async def _refuse(_: Request, error: Exception) -> Response:
    at = getattr(error, "at", None)
    return _json({"error": {"message": str(error), "at": at}}, getattr(error, "status", 400))
