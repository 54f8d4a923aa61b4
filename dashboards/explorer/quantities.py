"""First estimates and geometry: a model's named quantities as lines of a name, a symbol and a value."""

from __future__ import annotations

from collections.abc import Callable, Iterable

from ...engine.modelling.compute import Values
from ...engine.modelling.expr import Expr
from ...engine.modelling.model import Model
from ...engine.rating.design import Design
from ..sheet.symbols import words
from ..sheet.typesetting import amount

Sections = dict[str, list[tuple[str, str, str]]]


def _sections(nodes: Iterable[Expr], value: Callable[[Expr], float], title: str = "") -> Sections:
    found: Sections = {}
    for node in nodes:
        line = words(node.data.name), node.data.symbol, amount(value(node), node.data.unit)
        found.setdefault(title or node.data.section or "Quantities", []).append(line)
    return found


def from_the_duty(model: Model) -> Sections:
    """What is known before anything is chosen."""
    values = Values(lambda column: float("nan"))
    return _sections(
        (node for node in model.quantities.values() if not node.reads), lambda n: float(values[n])
    )


def of_design(design: Design) -> tuple[Sections, Sections]:
    """The main dimensions with the first estimates, and then every other section."""
    nodes = (design.model.quantities | design.model._overall_sizes).values()
    main = _sections((node for node in nodes if node.data.dimension), design.value, "Main dimensions")
    rest = _sections(nodes, design.value)
    return main | {title: rest.pop(title) for title in list(rest) if "estimate" in title.lower()}, rest
