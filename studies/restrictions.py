"""What a study changes in a finished model: narrowed choices, caps, waived checks and changed limits."""

from collections.abc import Mapping
from typing import Any

from ..catalogs.reading.notices import notify
from ..engine.errors import InputError, nearest, respelt
from ..engine.modelling.checks import LIMITS_SECTION, RETIRED_SECTION, SLACK
from ..engine.modelling.expr import as_expr
from ..engine.modelling.model import Model
from ..engine.solids.spans import usual_span
from ..engine.units.quantities import conversion, parse_quantity, quantity_text

CHECK_KEYS = ("waive", "check_limits")


def restricted(
    model: Model, method: Mapping[str, Any], choices: Mapping[str, Any], limits: Mapping[str, Any]
) -> Model:
    """A copy of `model` under a study's `[method]`, `[choices]` and `[limits]`."""
    method = {respelt(key, CHECK_KEYS): value for key, value in method.items()}
    model = model.narrowed({respelt(key, model.choices): typed for key, typed in choices.items()})
    model = model.with_checks(_changed_limits(model, method.get("check_limits", {})))
    model = model.with_checks(_waivers(model, method.get("waive", [])))
    model.section(LIMITS_SECTION)
    for key, typed in limits.items():
        _cap(model, key, typed)
    return model


def limit_name(name: str, at_most: bool = True) -> str:
    """The name of the check that a key of `[limits]` adds."""
    return f"{'limit' if at_most else 'lower limit'} on {name}"


def _check_named(model: Model, typed: str, where: str) -> str:
    name = respelt(typed, model.checks)
    if name not in model.checks:
        raise InputError(f"{where}: there is no check '{typed}'. {nearest(typed, model.checks)}")
    if model.checks[name].section == RETIRED_SECTION:
        notify(model.inputs.origin, f"{where}: the check '{name}' is retired, so this has no effect.")
    return name


def _changed_limits(model: Model, typed: Any) -> dict[str, dict[str, Any]]:
    where = model.inputs.where("method", "check_limits")
    if not isinstance(typed, Mapping):
        raise InputError(f'{where}: expected a table. Write check_limits = {{ "name of a check" = 2.5 }}.')
    changes = {}
    for key, limit in typed.items():
        name = _check_named(model, key, where)
        value = parse_quantity(limit, model.checks[name].unit, f"{where}.{key}")
        _note_conversion(model, limit_name(name), limit, model.checks[name].unit)
        changes[name] = {"limit": as_expr(value), "changed": True}
    return changes


def _waivers(model: Model, typed: Any) -> dict[str, dict[str, Any]]:
    where = model.inputs.where("method", "waive")
    names = [
        _check_named(model, str(n), where) for n in (typed if isinstance(typed, list | tuple) else [typed])
    ]
    for name in names:
        if (kind := model.checks[name].kind) != "practice":
            raise InputError(
                f"{where}: '{name}' is a {kind} check, and only practice checks can be waived. "
                "To change its limit, use check_limits."
            )
    return {name: {"role": "waived"} for name in names}


def _cap(model: Model, key: str, typed: Any) -> None:
    where = model.inputs.where("limits", key)
    series = [name for name, choice in model.choices.items() if choice.series]
    known = [*model.objective_names, *model.quantities, *series]
    sizes = {} if key in known else model._overall_sizes
    name = respelt(key, known := [*known, *sizes])
    if name not in known:
        raise InputError(f"{where}: there is no such objective or quantity. {nearest(key, known)}")
    is_objective = name in model.objective_names
    node = model.objective_named(name) if is_objective else model[name]
    for end, limit in (typed if isinstance(typed, Mapping) else {"max": typed}).items():
        if end not in ("min", "max"):
            raise InputError(f"{where}.{end}: unknown key. Use min, max or both.")
        # Money has no unit to mistake.
        value = parse_quantity(limit, node.data.unit, where, bare=is_objective and name == "cost")
        side: dict[str, Any] = {"at_most" if end == "max" else "at_least": value}
        model.require(limit_name(name, end == "max"), node, unit=node.data.unit, kind="practice", **side)
        _note_conversion(model, limit_name(name, end == "max"), limit, node.data.unit)
        if name in sizes and end == "max":
            model._hint(limit_name(name), usual_span(model, model._axis_of(node)), value * (1 + SLACK))


def _note_conversion(model: Model, name: str, typed: Any, unit: str) -> None:
    if read := conversion(typed, unit):
        model._conversions.append(f"{name} {quantity_text(typed)} = {read}")
