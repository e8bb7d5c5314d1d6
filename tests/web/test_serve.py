"""How the server begins and ends."""

import re
import select
import signal
import socket
import sys
import threading
from unittest import mock

import psutil
import pytest
from serving import EXAMPLES, endless_line, running

from rainbowpath.web import server as serving


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGHUP], ids=str)
def test_nothing_is_kept_after_a_signal_during_a_solve(tmp_path, number):
    with running(tmp_path) as server:
        files, rules = endless_line()
        form = server.form("line", rules, {"time-limit": 3600}, **files)
        form.begin()
        workers = psutil.Process(server.process.pid).children()
        with socket.create_connection(("127.0.0.1", server.port)) as unfinished:
            head = f"PUT {form.path}/file HTTP/1.1\r\nHost: 127.0.0.1:{server.port}\r\n"
            unfinished.sendall(f"{head}Content-Length: 9\r\n\r\nhalf".encode())
            assert server.ask("GET", "/").status == 200
            server.process.send_signal(number)
            assert server.process.wait() == 0
    assert list(tmp_path.iterdir()) == []
    assert workers
    assert not any(worker.is_running() for worker in workers)


def test_no_solve_outlives_a_server_that_is_killed(tmp_path):
    with running(tmp_path) as server:
        files, rules = endless_line()
        server.form("line", rules, {"time-limit": 3600}, **files).begin()
        assert "Ctrl-C" in server.process.stderr.readline()
        server.process.kill()
        # Workers share its standard error, which ends only with the last of them.
        assert select.select([server.process.stderr], [], [], 120)[0]
        assert server.process.stderr.read() == ""


def test_a_worker_that_dies_is_told_of_and_replaced(server):
    files, rules = endless_line()
    form = server.form("line", rules, {"time-limit": 3600}, **files)
    form.begin()
    workers = psutil.Process(server.process.pid).children()
    for worker in workers:
        worker.kill()
    psutil.wait_procs(workers)
    assert "ended unexpectedly" in form.until(lambda _: False)["error"]["message"]
    assert "result" in server.form("playlist", file=EXAMPLES / "playlist" / "tracks.csv").solve()


@pytest.mark.parametrize("wanted", [True, False])
def test_the_address_is_printed_first_and_opened(cli, wanted):
    opened = threading.Event()
    with (
        mock.patch.object(serving._Server, "run"),
        mock.patch("signal.signal"),
        mock.patch("webbrowser.open", side_effect=lambda _: opened.set()) as browser,
    ):
        result = cli("serve --port 0" + " --no-browser" * (not wanted))
        assert not wanted or opened.wait(60)
    (address,) = re.findall(r"http://127\.0\.0\.1:[1-9]\d*/$", result.out.splitlines()[0])
    assert browser.call_args_list == [mock.call(address)] * wanted


def test_a_port_in_use(cli, server):
    result = cli(f"serve --no-browser --port {server.port}")
    assert (result.code, result.out) == (2, "")
    assert (
        result.err == f"Error: Port {server.port} is in use: give another, or --port 0 for any.\n"
    )
    assert "65,535" in cli("serve --port 70000").err


@pytest.mark.parametrize("library", ["starlette", "uvicorn", "matplotlib"])
def test_a_missing_extra(cli, library):
    with mock.patch.dict(sys.modules, {library: None}):
        result = cli("serve")
    assert result.code == 2
    assert "pip install 'rainbowpath[web]'" in result.err
