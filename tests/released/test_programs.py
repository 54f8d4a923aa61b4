"""Programs, command lines and bookmarks that were written for a release."""

import re
import runpy
import shlex
import subprocess
import sys
from urllib.request import ProxyHandler, build_opener

import pytest
from released.observe import RELEASES, command_lines, named, outputs, parameters

import sizewright as sw

POSITIONAL = ("POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD")


def breaks(old, new):
    """How a call that suits the parameters `old` could fail, or mean something else, under `new`."""
    now = {name: (place, kind, default) for place, (name, kind, default) in enumerate(new)}
    for place, (name, kind, default) in enumerate(old):
        if kind.startswith("VAR"):
            if kind not in [kind for _, kind, _ in new]:
                yield f"*{name} is gone"
        elif name not in now:
            yield f"{name} is gone"
        elif now[name][1] not in (kind, "POSITIONAL_OR_KEYWORD") or (
            kind in POSITIONAL and now[name][0] != place
        ):
            yield f"{name} has moved"
        elif default not in ("required", now[name][2]):
            yield f"{name} has another default"
    for name, kind, default in new:
        if default == "required" and not kind.startswith("VAR") and name not in [name for name, *_ in old]:
            yield f"{name} is new and required"


@pytest.mark.parametrize(
    ("changed", "faults"),
    [
        (lambda a, b=1, c=2, *, d=3: 0, []),
        (lambda a, c=2, b=1: 0, ["b has moved"]),
        (lambda a, b=2: 0, ["b has another default"]),
        (lambda x, b=1: 0, ["a is gone", "x is new and required"]),
    ],
)
def test_a_signature_may_only_grow(changed, faults):
    assert list(breaks(parameters(lambda a, b=1: 0), parameters(changed))) == faults


def test_public_names_keep_their_signatures(names):
    assert set(names["package"]["__all__"]) <= {name for name in sw.__all__ if getattr(sw, name)}
    found = {path: list(breaks(old, parameters(named(path)))) for path, old in names["signatures"].items()}
    assert {path: faults for path, faults in found.items() if faults} == {}


@pytest.mark.parametrize(
    ("release", "program"),
    [
        pytest.param(release, path.name, id=f"{release.name}-{path.stem}")
        for release in RELEASES
        for path in sorted(release.glob("scripts/use_*.py"))
    ],
)
def test_a_program_runs_and_its_assertions_hold(release, program, files):
    runpy.run_path(program, run_name="__main__")


@pytest.mark.parametrize(
    ("release", "line", "code"),
    [
        pytest.param(release, line, code, id=f"{release.name}-{number}-{line.split()[0]}")
        for release in RELEASES
        for number, (line, code) in enumerate(command_lines(release).items())
    ],
)
def test_a_command_keeps_its_exit_code_json_keys_and_columns(release, line, code, names, files, run):
    ran = run(*shlex.split(line))
    assert ran.code == code, f"{line}: {ran.err}"
    found = outputs(line, ran.out)
    for output, held in names["outputs"][line].items():
        assert [key for key in held if key not in found[output]] == [], f"{line}: {output}"


def test_the_help_lists_every_flag(names, run):
    for command, flags in names["flags"].items():
        assert set(flags) <= set(re.findall(r"--[a-z-]+", run(command, "--help").out)), command


def test_a_sweep_takes_a_scheduler(files, run):
    distributed = pytest.importorskip("distributed")
    local = {"host": "127.0.0.1", "protocol": "tcp", "dashboard_address": None, "processes": False}
    with distributed.LocalCluster(n_workers=1, threads_per_worker=1, **local) as cluster:
        line = (
            f"sweep --model hanger.py --vary 'load=5, 20 kN' --json --scheduler {cluster.scheduler_address}"
        )
        assert [row["status"] for row in run(*shlex.split(line)).json["rows"]] == ["optimal"] * 2


def test_the_explorer_answers_at_its_routes(release, files):
    line = "serve hanger.toml --model hanger.py --set load=9kN --host 127.0.0.1 --port 0 --time-limit 9"
    command = [sys.executable, "-m", "sizewright", *line.split(), "--no-browser"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, encoding="utf-8") as server:
        try:
            address = re.search(r"http://127\.0\.0\.1:\d+", server.stdout.readline())[0]
            for route in (release / "scripts" / "routes.txt").read_text("utf-8").splitlines():
                status, method, path = route.split()
                body = b"" if method == "POST" else None
                with build_opener(ProxyHandler({})).open(address + path, body, timeout=60) as answer:
                    assert answer.status == int(status), route
        finally:
            server.terminate()
