"""A digest of all that decides a trial's outcome, so that a changed study never meets old trials."""

from __future__ import annotations

import dis
import hashlib
import inspect
from contextlib import suppress
from functools import partial
from pathlib import PurePath
from types import CodeType, FunctionType, MethodType
from typing import Any

import numpy as np

from ..modelling.expr import Expr, Opaque
from .rating import Rater


def fingerprint(rater: Rater) -> str:
    """A digest of the options, the objectives, and the formulas and numbers of every binding check."""
    model = rater.model
    numbers = {node.serial: number for number, node in enumerate(rater.nodes)}
    described: dict[int, Any] = {}

    def content(node: Expr) -> Any:
        match node.op:
            case "input":
                return _plain(node.data.value)
            case "column":
                table = list(model.choices.values())[node.data.choice].table
                return node.data.choice, _plain(node.data.values(table))
            case "opaque" if id(node.data) not in described:
                return described.setdefault(id(node.data), _plain(node.data))
            case "opaque":
                return described[id(node.data)]
        return _plain(node.data)

    parts = [
        [(name, choice.table.designations) for name, choice in model.choices.items()],
        [(node.data.name, node.data.unit, numbers[node.serial]) for node in rater.objectives],
        [(check.name, numbers[check.excess.serial]) for check in model.binding_checks],
        [(node.op, [numbers[arg.serial] for arg in node.args], content(node)) for node in rater.nodes],
    ]
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:16]


def _plain(value: Any, inside: tuple[Any, ...] = ()) -> Any:
    """What is fixed about a value, as data that prints alike in every process. Else None.

    Lists and dictionaries are left out, since a function may keep a log or a cache in one.
    """
    if isinstance(value, float):
        # Twelve figures hide the last bit, in which two computers' libraries may differ.
        return f"{value:.12g}"
    if isinstance(value, int | str | bytes | np.generic | PurePath):
        return str(value)
    if isinstance(value, np.ndarray):
        return _plain(tuple(value.ravel().tolist()))
    if isinstance(value, tuple):
        return [_plain(item, inside) for item in value]
    if isinstance(value, Opaque):
        return value.name, _plain(value.function, inside)
    if isinstance(value, partial):
        return _plain((value.func, value.args, tuple(value.keywords.items())), inside)
    if isinstance(value, MethodType):
        return _plain(value.__func__, inside)
    if callable(value) and hasattr(value, "__wrapped__"):
        return _plain(value.__wrapped__, inside)
    return _function(value, inside) if isinstance(value, FunctionType) and value not in inside else None


def _function(function: FunctionType, inside: tuple[Any, ...]) -> Any:
    """A function's text, and the constants and the functions of its own file that it reads."""
    code, inside = function.__code__, (*inside, function)
    if code.co_filename != inside[0].__code__.co_filename:
        return function.__qualname__
    steps = _instructions(code)
    scope = dict(function.__globals__)
    for name, cell in zip(code.co_freevars, function.__closure__ or (), strict=True):
        with suppress(ValueError):
            scope[name] = cell.cell_contents
    read = {step.argval for step in steps if step.opname == "LOAD_GLOBAL"} | set(code.co_freevars)
    read -= {step.argval for step in steps if step.opname in ("STORE_GLOBAL", "STORE_DEREF")}
    text: Any
    try:
        text = inspect.getsource(code)
    except OSError:
        text = [(step.opname, _plain(step.argval)) for step in steps]
    defaults = (function.__defaults__, tuple((function.__kwdefaults__ or {}).items()))
    return text, _plain(defaults, inside), [(name, _plain(scope.get(name), inside)) for name in sorted(read)]


def _instructions(code: CodeType) -> list[dis.Instruction]:
    nested = (
        step for inner in code.co_consts if isinstance(inner, CodeType) for step in _instructions(inner)
    )
    return [*dis.get_instructions(code), *nested]
