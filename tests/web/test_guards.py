"""Who may ask, what can be read, and how much."""

import gzip
import socket
from urllib.parse import quote

import psutil
import pytest
from serving import EXAMPLES, endless_line, running

TRACKS = EXAMPLES / "playlist" / "tracks.csv"
SECRET = "id,value\nsecret-word,1\n"


@pytest.fixture(scope="module")
def small(tmp_path_factory):
    limits = {"upload": 100_000, "stored": 250_000, "unpacked": 200_000, "message": 10_000}
    with running(tmp_path_factory.mktemp("small"), solves=1, **limits) as server:
        yield server


@pytest.fixture
def secret(tmp_path):
    (path := tmp_path / "secret.csv").write_text(SECRET)
    return path


def test_it_listens_on_loopback_only(server):
    sockets = psutil.Process(server.process.pid).net_connections()
    listening = [tuple(each.laddr) for each in sockets if each.status == psutil.CONN_LISTEN]
    assert listening == [("127.0.0.1", server.port)]


@pytest.mark.parametrize(
    "headers",
    [
        {"Host": "other.example"},
        {"Host": "other.example:PORT"},
        {"Host": "localhost.other.example:PORT"},
        {"Host": "other.example:PORT", "Origin": "http://other.example:PORT"},
        {"Origin": "http://other.example"},
        {"Origin": "http://127.0.0.1:1"},
        {"Origin": "null"},
        {"Referer": "http://127.0.0.1:PORT.other.example/"},
        {"Sec-Fetch-Site": "cross-site"},
        {"Sec-Fetch-Site": "same-site"},
    ],
    ids=str,
)
def test_other_hosts_and_sites_are_refused(server, headers):
    form = server.form("playlist", file=TRACKS)
    headers = {name: text.replace("PORT", str(server.port)) for name, text in headers.items()}
    download = f"{form.path}/file?name=tracks.csv"
    for request in (("GET", "/"), ("POST", "/folders"), ("GET", download), ("DELETE", form.path)):
        assert server.ask(*request, headers=headers).status == 403
    assert server.ask("GET", download).data == TRACKS.read_bytes()


def test_the_page_itself_is_answered_and_may_load_only_its_own(server):
    host = f"localhost:{server.port}"
    own = {"Host": host, "Origin": f"http://{host}", "Sec-Fetch-Site": "same-origin"}
    page = server.ask("GET", "/", headers=own)
    assert page.status == 200
    for answer in (page, server.ask("GET", "/nothing")):
        directives = [each.split() for each in answer.headers["Content-Security-Policy"].split(";")]
        assert {source for _, *sources in directives for source in sources} == {"'self'", "'none'"}
        assert ["default-src", "'none'"] in directives


def test_no_name_in_a_request_reads_a_file(server, secret):
    form = server.form("field", file=("crops.csv", "crop,value\npea,1\n"), chosen={"periods": 1})
    for name in (str(secret), "../" * 12 + str(secret), "../app.py", "-"):
        assert server.ask("GET", f"/static/{quote(name, safe='')}").status == 404
        assert form.ask("GET", "file", name=name).status == 404
        assert form.ask("DELETE", "file", name=name).status == 404
        for job in ("survey", "rules", "run"):
            files = {"file": {"name": name}, "rules": {"name": name}}
            assert form.post(job, files=files).status == 404
    sheet = {"file": {"name": "crops.csv", "sheet": f"/../../../{secret}"}}
    assert form.post("survey", files=sheet).status == 400
    form.values |= {flag: str(secret) for flag in ("transitions", "rules", "pins", "output")}
    assert "secret" not in form.solve()["result"]["command"]
    assert form.download(f"csv/../../../../{secret}").status == 404
    assert secret.read_text() == SECRET


def test_no_value_becomes_a_flag(server, secret):
    chosen = {"source": f"--nodes={secret}", "target": "b", "weight": f"--rules={secret}"}
    state = server.form("route", chosen=chosen, file=("-", "from,to\na,b\n")).solve()
    assert state["error"]["message"].startswith(f"The start '--nodes={secret}' is not a known")


def test_no_name_within_a_file_reads_a_file(server, secret):
    graph = f"""<!DOCTYPE g [<!ENTITY e SYSTEM "file://{secret}">]>
        <graphml><graph><node id="a"><data key="k">&e;</data></node></graph></graphml>"""
    survey = server.form("route", file=("g.graphml", graph)).post("survey")
    assert "defines XML entities, which are refused" in survey.json["files"]["file"]["error"]
    assert b"secret-word" not in survey.data
    form = server.form("playlist", file=("list.m3u", f"#EXTM3U\n{secret}\n"))
    assert "secret-word" not in str(form.solve())
    assert form.download("m3u8").data.decode() == f"#EXTM3U\n{secret}\n"


def test_an_upload_stays_in_its_folder_and_is_never_run(tmp_path):
    with running(tmp_path) as server:
        form = server.form("playlist", file=TRACKS)
        names = [form.upload(name, "x").json["name"] for name in ("../../x", "..", "", "é" * 300)]
        assert names == [".._.._x", "file", "file", "é" * 100]
        for name in ("matplotlib.py", "difflib.py"):
            form.upload(name, "raise SystemExit")
        form.upload("matplotlibrc", "savefig.facecolor: red")
        form.solve()
        picture = form.download("png").data
        assert {path.parent.name for path in tmp_path.rglob("*") if path.is_file()} == {"in", "out"}
        plain = server.form("playlist", file=TRACKS)
        plain.solve()
        assert picture.startswith(b"\x89PNG")
        assert picture == plain.download("png").data


def test_users_text_stays_text_in_downloads(server):
    name = 'a"; b\r\nSet-Cookie: c.html'
    form = server.form("playlist", file=(name, "track\n=1+1\n<script>\n"))
    own = form.ask("GET", "file", **form.files["file"])
    assert own.headers["Content-Type"] == "application/octet-stream"
    assert own.headers["Content-Disposition"] == (
        "attachment; filename*=UTF-8''a%22%3B%20b__Set-Cookie%3A%20c.html"
    )
    form.solve()
    assert ",'=1+1" in form.download("csv").data.decode()


@pytest.mark.parametrize(
    ("body", "words"),
    [
        (b"{", "no JSON object"),
        (b"[]", "no JSON object"),
        (b"[" * 5000, "no JSON object"),
        ({"task": []}, "no such task"),
        ({"task": "farm", "files": 1}, "not what the page sends"),
        ({"task": "farm", "rules": "a"}, "other than text"),
    ]
    + [({"task": "line", "values": {"id": v}}, "other than text") for v in (1, [1], ["\0"])],
    ids=lambda body: str(body)[:40],
)
def test_a_malformed_request_gets_a_sentence(server, body, words):
    answer = server.form("farm").ask("POST", "survey", body)
    assert answer.status in (400, 404)
    assert answer.json["error"]["message"].endswith(f"{words}.")


def test_the_size_of_an_upload_is_limited(small):
    form = small.form("playlist")
    for content in (b"x" * 100_001, iter([b"x" * 60_000] * 2)):  # The second is sent in chunks.
        answer = form.upload("big.csv", content)
        assert answer.status == 413
        assert "big.csv is larger than" in answer.json["error"]["message"]
    assert form.post("survey", rules=["x" * 10_000]).status == 413
    assert not [path for path in small.scratch.rglob("*") if path.is_file()]


def test_a_size_that_is_announced_is_refused_before_it_is_sent(small):
    head = f"PUT {small.form('farm').path}/file HTTP/1.1\r\nHost: 127.0.0.1:{small.port}\r\n"
    with socket.create_connection(("127.0.0.1", small.port)) as connection:
        connection.sendall(f"{head}Content-Length: {10**12}\r\n\r\n".encode())
        assert connection.recv(12) == b"HTTP/1.1 413"


def test_the_unpacked_size_is_limited(small):
    form = small.form("playlist", file=("list.csv.gz", gzip.compress(b"track\n" * 50_000)))
    assert "list.csv.gz holds more than" in form.post("survey").json["files"]["file"]["error"]
    assert form.solve()["error"]["at"] == "file"
    form.close()


def test_the_stored_total_is_limited(small):
    forms = [small.form("playlist") for _ in range(3)]
    answers = [form.upload("list.csv", b"x" * 90_000) for form in forms]
    assert [answer.status for answer in answers] == [200, 200, 507]
    assert "Remove one" in answers[2].json["error"]["message"]
    forms[0].close()
    assert forms[2].upload("list.csv", b"x" * 90_000).status == 200
    for form in forms:
        form.close()


def test_solves_at_one_time_are_limited(small):
    files, rules = endless_line()
    long = small.form("line", rules, {"time-limit": 3600}, **files)
    short = small.form("playlist", file=TRACKS)
    long.begin()
    refused = short.post("run")
    assert refused.status == 429
    assert "Stop one" in refused.json["error"]["message"]
    long.close()
    assert short.solve()["result"]["status"] == "optimal"
    short.close()


def test_a_history_is_never_read_as_a_file(server, tmp_path):
    (other := tmp_path / "other.csv").write_text("crop\nunseen\n")
    chosen = {"periods": 1, "value": "margin", "history": str(other)}
    form = server.form("field", [], chosen, file=("crops.csv", "crop,margin\npea,3\n"))
    for answer in (form.post("doubts").json, form.solve()):
        assert "is not a known" in str(answer)
        assert "unseen" not in str(answer)
