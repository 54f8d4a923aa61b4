"""What the explorer refuses. Requests go only to the server that the test itself starts."""

import base64
import http.client
import json
import socket
from urllib.parse import urlsplit

import pytest

import sizewright as sw
from sizewright.dashboards.explorer.guards import MOST_REQUEST_BYTES, host_allowed
from sizewright.dashboards.explorer.library import MOST_UPLOAD_BYTES, Library

PRESS = 'machine = "press"\n[duty]\nload = "5 kN"\nlift = "100 mm"\n'


def ask(server, path="/", body=None, **headers):
    connection = http.client.HTTPConnection(urlsplit(server.url).netloc, timeout=30)
    named = {name.replace("_", "-"): value for name, value in headers.items()}
    connection.request("GET" if body is None else "POST", path, body, named)
    response = connection.getresponse()
    response.text = response.read().decode()
    connection.close()
    return response


def upload(text, library=None):
    return (library or Library()).uploaded("mine.toml", base64.b64encode(text.encode()).decode())[0]


@pytest.mark.parametrize("path", ["/", "/_dash-layout", "/assets/explorer.js"])
def test_a_foreign_host_header_is_refused(explorer, path):
    assert ask(explorer, path).status == 200
    assert ask(explorer, path, Host="localhost:9000").status == 200
    for host in ("example.test", "localhost.example.test", "127.0.0.1.example.test", "a@localhost", ""):
        assert ask(explorer, path, Host=host).status == 403


def test_beyond_loopback_addresses_and_the_bound_name_pass_and_other_names_do_not():
    assert host_allowed("[::1]:8050", "127.0.0.1")
    assert not host_allowed("192.0.2.7:8050", "127.0.0.1")
    assert host_allowed("192.0.2.7:8050", "0.0.0.0")
    assert host_allowed("Workshop.test:8050", "workshop.test")
    assert not host_allowed("example.test:8050", "0.0.0.0")


def test_another_sites_request_is_refused(explorer):
    assert ask(explorer, "/stop", "", Origin=explorer.url.rstrip("/")).status == 204
    for origin in ("http://example.test", "null"):
        assert ask(explorer, "/stop", "", Origin=origin).status == 403


def test_a_large_request_is_refused_unread(explorer):
    assert ask(explorer, "/_dash-update-component", "", Content_Length=MOST_REQUEST_BYTES + 1).status == 413


def test_the_page_may_load_and_run_only_what_the_server_holds(explorer):
    response = ask(explorer)
    policy = dict(rule.split(" ", 1) for rule in response.headers["Content-Security-Policy"].split("; "))
    assert policy["default-src"] == "'self'" and "unsafe" not in policy["script-src"]
    assert 'src="http' not in response.text and 'href="http' not in response.text
    assert json.loads(ask(explorer, "/_dash-layout").text)


@pytest.mark.parametrize(
    "entry",
    [
        'prices = "{path}"',
        'prices = {{ Extend = "{path}" }}',
        'prices = {{ replace = "{path}", "stock.steel" = 2 }}',
        'bearings = "{path}"',
        'bearings = ["{path}"]',
        'bearings = {{ replace = "{path}" }}',
        'bearings = {{ stock = ["6204"], EXTEND = "{path}" }}',
        'bearings = {{ stock = "{path}" }}',
        'bearings = {{ stock = ["6204"], Stock = "{path}" }}',
        'bearings.stock.deeper = "{path}"',
    ],
)
def test_a_path_under_catalogs_is_refused_in_an_upload_and_in_a_tabs_state(entry, tmp_path):
    path = tmp_path / "table.csv"
    path.write_text("designation\n6204\n")
    text = f"{PRESS}[catalogs]\n{entry.format(path=path.as_posix())}"
    for opening in (upload, Library().study):
        with pytest.raises(sw.InputError, match="reads no file"):
            opening(text)


def test_a_stock_list_names_no_path():
    study = upload(f'{PRESS}[catalogs]\nbearings = {{ stock = ["6204"] }}')
    assert study.model.inputs.catalogs["bearings"].designations == ("6204",)


def test_only_the_study_on_the_command_line_may_name_files(tmp_path):
    (tmp_path / "stock.csv").write_text("designation\n6204\n")
    text = f'{PRESS}[catalogs]\nbearings = {{ stock = "stock.csv" }}'
    (tmp_path / "study.toml").write_text(text)
    library = Library(sw.load(tmp_path / "study.toml"))
    assert library.study(text).model.inputs.catalogs["bearings"].designations == ("6204",)
    with pytest.raises(sw.InputError, match="reads no file"):
        library.study(text.replace("stock.csv", "other.csv"))
    with pytest.raises(sw.InputError, match="reads no file"):
        upload(text, library)


def test_an_upload_cannot_name_code_or_another_study(tmp_path, tie_rod):
    path = (tmp_path / "code.py").as_posix()
    (tmp_path / "code.py").write_text("raise SystemExit")
    for library in (Library(), Library(tie_rod)):
        for text in (
            f'machine = "{path}"',
            f'builder = "{path}"\n{PRESS}',
            f'folder = "{path}"\n{PRESS}',
            path,
        ):
            with pytest.raises(sw.InputError):
                upload(text, library)
    with pytest.raises(sw.InputError, match="no machine"):
        Library().picked("example:../../pyproject")


def test_a_large_upload_is_refused():
    with pytest.raises(sw.InputError, match="too large for a study"):
        upload(PRESS + "#" * MOST_UPLOAD_BYTES)


def test_a_port_in_use_gets_a_clear_error(run):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        ran = run("serve", "--port", port, "--no-browser")
    assert ran.code == 2 and f"Port {port} is in use" in ran.err and "--port" in ran.err


def test_the_command_listens_on_loopback_and_opens_a_browser_unless_told_not_to(run, monkeypatch):
    from queue import SimpleQueue

    from sizewright.dashboards.explorer.server import Server

    opened, bound = SimpleQueue(), []

    def look_and_close(server):
        bound.append(server._server.socket.getsockname()[0])
        server._server.server_close()

    monkeypatch.setattr(Server, "run", look_and_close)
    monkeypatch.setattr("webbrowser.open", opened.put)
    assert run("serve", "--port", 0, "--no-browser").code == 0
    ran = run("serve", "--port", 0)
    assert opened.get(timeout=30) in ran.out and opened.empty()
    assert bound == ["127.0.0.1"] * 2


@pytest.mark.parametrize("option", [("--time-limit", 0), ("--host", ""), ("--model", "absent.py")])
def test_bad_options_are_refused_before_listening(run, option):
    ran = run("serve", "--no-browser", *option)
    assert ran.code == 2 and option[0] in ran.err
