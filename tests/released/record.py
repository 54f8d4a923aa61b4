"""Record a release: `python tests/released/record.py NUMBER`, with that release installed."""

import inspect
import json
import pkgutil
import runpy
import shlex
import subprocess
import sys
import tempfile
from contextlib import chdir, suppress
from pathlib import Path
from unittest.mock import patch

import observe
import typer

import sizewright as sw
from sizewright import catalogs, constraints
from sizewright.cli.app import app
from sizewright.models.registry import MACHINES


def command(line, code=0):
    ran = subprocess.run(
        [sys.executable, "-m", "sizewright", *shlex.split(line)], capture_output=True, encoding="utf-8"
    )
    assert ran.returncode == code, f"{line}: {ran.stderr}"
    return ran.stdout


def write_json(path, data):
    """A line for each entry of each section."""

    def section(entries):
        lines = (json.dumps({k: v}, ensure_ascii=False, separators=",:")[1:-1] for k, v in entries.items())
        return "{\n" + ",\n".join(lines) + "\n}"

    text = ",\n".join(f"{json.dumps(name)}: {section(entries)}" for name, entries in data.items())
    path.write_text(f"{{{text}}}\n", "utf-8")


def store_studies():
    """The hand design, the lightest under its method, and the cheapest under the method of a new study."""
    for machine in MACHINES:
        study = sw.load(machine)
        study.save(f"studies/{machine}.hand.toml")
        study.with_design(sw.optimize(study, "mass").best).save(f"studies/{machine}.winner.toml")
        with tempfile.TemporaryDirectory() as folder:
            command(f"new {machine} --out {folder}/new.toml")
            command(f"optimize {folder}/new.toml --minimize cost --out studies/{machine}.cheapest.toml")


def store_work(scripts):
    runpy.run_path(str(scripts / "make_pickle.py"))
    for name in catalogs.names():
        workbook = f"--out catalogues/{name}.xlsx" if name in ("bearings", "prices") else ""
        command(f"show {name} --out catalogues/{name}.csv {workbook}")
    command("new helical-reducer --out new.toml")
    command("pareto studies/turnbuckle.hand.toml --out front.json")
    command(
        "sweep studies/turnbuckle.hand.toml --vary load='10, 20, 80 kN' --storage sweep.jsonl "
        "--out sweep.csv --out sweep.xlsx --out sweep.json"
    )
    with patch("socket.gethostname", return_value="workshop"):
        for storage in ("trials.log", "sqlite:///trials.db"):
            for study in (sw.load(model=scripts / "cantilever.py"), "studies/turnbuckle.hand.toml"):
                sw.optimize(study, engine="optuna", trials=8, storage=storage)


def criteria():
    for module in pkgutil.iter_modules(constraints.__path__, f"{observe.CRITERIA}."):
        for name, found in vars(__import__(module.name, fromlist=["*"])).items():
            if callable(found) and getattr(found, "__module__", "") == module.name and name[0] != "_":
                yield f"{module.name}:{name}"


def samples():
    """Arguments for each criterion that takes plain numbers, at which it is defined."""
    for path in filter(lambda path: inspect.isfunction(observe.named(path)), criteria()):
        count = sum(default == "required" for *_, default in observe.parameters(observe.named(path)))
        for first, ratio in ((40, 0.8), (20, 1.3), (0.9, 0.8), (0.2, 1.3)):
            arguments = [float(f"{first * ratio**k:.3g}") for k in range(count)]
            with suppress(TypeError, ValueError, AttributeError, KeyError, IndexError, ArithmeticError):
                if "undefined" not in observe.sample(path, arguments):
                    yield path, arguments
                    break


def machine_names(machine):
    shown = json.loads(command(f"show {machine} --json"))
    stated = [each for each in shown["inputs"] if each["value"] and not each["value"].endswith(" rows")]
    return {
        "keys": [f"{each['section']}.{each['name']}" for each in shown["inputs"]],
        "values": {f"{each['section']}.{each['name']}": each["value"] for each in stated},
        "ends": {each["name"]: [each["options"][0], each["options"][-1]] for each in shown["choices"]},
        "checks": {each["name"]: [each["kind"], each["unit"]] for each in shown["checks"]},
    }


def record(release):
    stored = release / "stored"
    for folder in (release / "figures", stored / "studies", stored / "catalogues"):
        folder.mkdir(parents=True)
    with chdir(stored):
        store_studies()
        store_work(release / "scripts")
    for machine in MACHINES:
        write_json(
            release / "figures" / f"{machine}.json", observe.stored_designs(stored / "studies", machine)
        )
    arguments = dict(samples())
    values = {path: observe.sample(path, each) for path, each in arguments.items()}
    write_json(release / "figures" / f"{observe.CRITERIA}.json", {"samples": values})
    outputs = {}
    for line, code in observe.command_lines(release).items():
        with tempfile.TemporaryDirectory() as folder, chdir(folder):
            observe.unpack(release, folder)
            outputs[line] = observe.outputs(line, command(line, code))
    public = [f"sizewright:{name}" for name in sw.__all__ if inspect.isfunction(getattr(sw, name))]
    listed = (release / "scripts" / "names.txt").read_text("utf-8").split()
    commands = typer.main.get_command(app).commands
    names = {
        "package": {"__all__": sw.__all__},
        "signatures": {p: observe.parameters(observe.named(p)) for p in (*public, *listed, *criteria())},
        "samples": arguments,
        "flags": {
            name: [flag for p in each.params for flag in (*p.opts, *p.secondary_opts) if flag[0] == "-"]
            for name, each in commands.items()
        },
        "outputs": outputs,
        "machines": {machine: machine_names(machine) for machine in MACHINES},
    }
    write_json(release / "names.json", names)


if __name__ == "__main__":
    record(Path(__file__).absolute().parent / sys.argv[1])
