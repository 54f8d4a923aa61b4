"""What is held of a release, as plain data. The recorder and the tests look through the same functions."""

import csv
import inspect
import json
import math
import shlex
import shutil
from importlib import import_module
from itertools import pairwise
from numbers import Real
from pathlib import Path

import numpy as np

import sizewright as sw

HERE = Path(__file__).parent
RELEASES = sorted(path.parent for path in HERE.glob("*/names.json"))
CRITERIA = "sizewright.constraints"
# The keys of these depend on what a search or an explanation happens to find.
_FREE_KEYS = ("settings", "narrowed")


def read_json(path):
    return json.loads(path.read_text("utf-8"))


def unpack(release, folder):
    """Copy a release's files to where they may be written to."""
    for part in ("scripts", "stored"):
        shutil.copytree(release / part, folder, dirs_exist_ok=True)


def _short(value):
    if isinstance(value, bool | np.bool_):
        return bool(value)
    if isinstance(value, Real):
        return float(f"{value:.7g}") if math.isfinite(value) else "undefined"
    return value


def figures(design):
    """Every verdict and number of a design. A check counts alike whether it binds or advises."""
    found = {"feasible": [design.feasible]}
    found |= {f"choice {name}": [option] for name, option in design.choices.items()}
    found |= {f"objective {name}": [value] for name, value in design.objectives.items()}
    for check in (*design.checks, *design.advice, *design.waived):
        found[f"check {check.name}"] = [check.passes, check.demand, check.limit, check.unit]
    found |= {f"quantity {each.name}": [each.value, each.unit] for each in design.quantities}
    found |= {f"part {p.name}": [p.designation, p.count, p.mass, p.cost] for p in design.parts}
    return {name: [_short(value) for value in values] for name, values in found.items()}


def stored_designs(folder, machine):
    """The figures of a machine's study files. `readings` is the hand design with its [given] values."""
    found = {}
    for path in sorted(folder.glob(f"{machine}.*.toml")):
        study = sw.load(path)
        found[path.suffixes[0][1:]] = figures(sw.check(study, given=False))
        if study.given:
            found["readings"] = figures(sw.check(study))
    return found


def named(path):
    """The object of a name such as `sizewright.engine.assembly:assembly_faults`."""
    module, _, attributes = path.partition(":")
    found = import_module(module)
    for attribute in attributes.split("."):
        found = getattr(found, attribute)
    return found


def sample(path, arguments):
    """What a criterion returns, as a flat list."""
    with np.errstate(all="ignore"):
        values = np.ravel(np.array(named(path)(*arguments), complex)).tolist()
    return [_short(math.nan if value.imag else value.real) for value in values]


def parameters(function):
    """Each parameter as its name, kind and default. A default that is no plain value is `optional`."""

    def default(value):
        if value is inspect.Parameter.empty:
            return "required"
        return repr(value) if isinstance(value, str | int | float | tuple | None) else "optional"

    return [
        [p.name, p.kind.name, default(p.default)] for p in inspect.signature(function).parameters.values()
    ]


def command_lines(release):
    """Each line of `commands.txt`, and its exit code."""
    lines = (release / "scripts" / "commands.txt").read_text("utf-8").splitlines()
    return {line[2:]: int(line[0]) for line in lines if line[:1].isdigit()}


def json_keys(data, path=""):
    """Every key of a document, by its path, with the type of what it holds."""
    if isinstance(data, dict):
        free = path.endswith(_FREE_KEYS)
        inner = [] if free else [json_keys(value, f"{path}/{key}") for key, value in data.items()]
        return {f"{path} object"}.union(*inner)
    if isinstance(data, list):
        return {f"{path} list"}.union(*(json_keys(item, f"{path}/*") for item in data))
    kind = {bool: "flag", str: "text", int: "number", float: "number"}.get(type(data))
    return {path, f"{path} {kind}"} if kind else {path}


def outputs(line, printed):
    """The JSON keys and the table headers that a command has printed and written."""
    words = shlex.split(line)
    found = {"--json": sorted(json_keys(json.loads(printed)))} if "--json" in words else {}
    for path in (Path(word) for flag, word in pairwise(words) if flag == "--out"):
        assert path.stat().st_size, f"{path} is empty"
        if path.suffix == ".json":
            found[path.name] = sorted(json_keys(read_json(path)))
        elif path.suffix == ".csv":
            found[path.name] = next(csv.reader(path.read_text("utf-8").splitlines()))
    return found
