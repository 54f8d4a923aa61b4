"""A design as it is built, so that other inputs load its parts and do not resize them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ...engine.modelling.checks import Check
from ...engine.modelling.compute import Values
from ...engine.modelling.expr import Expr, ancestors, as_expr
from ...engine.modelling.model import Model
from ...engine.rating.design import Design
from ...engine.rating.evaluate import rate_all, values_of
from ...engine.units.quantities import inside_unit
from ..solve import check
from ..study import Study

DERIVED = "derived size"


def design_of(problem: Study | Model | str, design: Design | Mapping[str, Any] | None) -> Design:
    """The design to examine, rated by formula: a chart reading would not follow the inputs."""
    if isinstance(design, Design):
        rated = rate_all(design.model, [design.records])[0]
        rated.completion = None if design.given else design.completion
        return rated
    return check(problem, design, given=False)


def is_load(node: Expr) -> bool:
    """Whether an input is a force, a torque or a power of the duty."""
    return node.data.section == "duty" and inside_unit(node.data.unit) in ("N", "N*mm", "W")


def shapes_parts(node: Expr) -> bool:
    """Whether an input is a length or an angle, which the parts follow."""
    return inside_unit(node.data.unit) in ("mm", "rad")


class AsBuilt:
    """A model rounds some sizes up from the load, such as a key's length. Here each is held and checked.

    `checks` are the binding checks and one of the kind `derived size` for each such size.
    """

    def __init__(self, design: Design) -> None:
        self.design = design
        self.checks = design.model.binding_checks
        self._held: dict[int, Any] = {}
        for node, label in _derived_sizes(design.model).items():
            if np.isfinite(size := design.value(node)):
                self._held[node.serial] = np.float64(size)
                name = f"{DERIVED}: {label}"
                name += f" ({len(self._held)})" * any(other.name == name for other in self.checks)
                self.checks.append(Check(name, node.args[0], as_expr(size), True, kind=DERIVED))
        nodes = ancestors(each.excess for each in self.checks)
        self.read = {node.data.name for node in nodes if node.op == "input"}
        self.slow = any(node.op == "opaque" and node.data.scalar for node in nodes)
        self.inputs = _numeric_inputs(design.model)

    def values(self, inputs: Mapping[int, Any], held: bool = True) -> Values:
        """The graph with arrays in place of some inputs, by serial number."""
        return values_of(self.design.model, [self.design.records], {**(self._held if held else {}), **inputs})


def failing(values: Values, checks: Sequence[Check], count: int) -> Any:
    """A row for each check and a column for each of `count` cases: whether it fails or is undefined."""
    values.compute(each.excess for each in checks)
    rows = [np.broadcast_to(~(values[each.excess] <= 0), count) for each in checks]
    return np.array(rows, dtype=bool).reshape(len(checks), count)


def with_capacity(each: Check, share: Expr) -> Check:
    """A check whose capacity, which is the side that must be the larger, is multiplied by `share`."""
    if each.at_most:
        return replace(each, limit=as_expr(each.limit * share))
    return replace(each, demand=as_expr(each.demand * share))


def _numeric_inputs(model: Model) -> dict[str, Expr]:
    found = []
    for spec in model.inputs.declared.values():
        value = model.inputs.take(spec)
        found += (
            [cell for row in value for cell in row.values()] if spec.kind == "rows" and value else [value]
        )
    return {node.data.name: node for node in found if isinstance(node, Expr)}


def _derived_sizes(model: Model) -> dict[Expr, str]:
    """The roundings through which a part's mass follows a load, each with the name that it goes by."""
    sizes: dict[Expr, str] = {}
    loaded: set[int] = set()
    for node in ancestors(as_expr(part.mass) for part in model.parts.values()):
        if node.op == "input" and not shapes_parts(node):
            loaded.add(node.serial)
        elif any(arg.serial in loaded for arg in node.args):
            if node.op in ("round_up", "ceil"):
                sizes[node] = ""
            else:
                loaded.add(node.serial)
    users = [*model.quantities.items(), *((part.name, as_expr(part.mass)) for part in model.parts.values())]
    seen: set[int] = set()
    # A quantity has a size as its own if no other quantity lies between them.
    named = {node.serial for node in model.quantities.values()}
    for name, root in users if sizes else ():
        for node in ancestors(root.args or [root], named):
            if node in sizes and node.serial not in seen:
                seen.add(node.serial)
                sizes[node] = name
    return sizes
