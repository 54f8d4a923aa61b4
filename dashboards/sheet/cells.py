"""The three cells of a step, in either notation."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

from ...engine.units.quantities import factor
from ..common import wording
from .equations import Equation
from .formulas import FIGURES, RELATIONS, Symbol, Term
from .steps import Step, figures_apart
from .typesetting import Notation, amount, working_unit

_VERDICTS = {
    "binding": ("passes", "FAILS"),
    "advice": ("advice met", "advice not met"),
    "waived": ("waived; would pass", "waived; would fail"),
}


@dataclass(frozen=True)
class Line:
    """Words, and then mathematics in runs of pieces. A line breaks between runs, or else between pieces.

    The runs of an `equation` are its symbol with its formula, its numbers and its value; those of a
    `comparison` are its symbols and its numbers.
    """

    kind: str
    runs: Sequence[Sequence[str]] = ()
    words: str = ""


@dataclass(frozen=True)
class Row:
    """A step in print. `given` holds a symbol, its amount and its source; `result` the first two."""

    step: Step
    given: Sequence[tuple[str, str, str]]
    lines: Sequence[Line]
    result: tuple[str, str]
    remark: str


def _equation(equation: Equation, style: type[Notation], names: dict[int, str]) -> list[Line]:
    symbols, numbers = (style(equation.figures, substituted, names) for substituted in (False, True))
    lines = []
    for reason in equation.reasons:
        if isinstance(reason, Term):
            figures = figures_apart(*(side.value() for side in reason.args))
            runs = [style(figures, substituted, names).pieces(reason) for substituted in (False, True)]
            lines.append(Line("comparison", runs, "Since"))
    equals, result = symbols.token("mo", "="), equation.symbol
    formula, substitution = symbols.pieces(equation.term), numbers.pieces(equation.term)
    runs = [[symbols.name_of(result)]]
    if equation.term.op != "number":
        runs[0] += [equals + formula[0], *formula[1:]]
    if equation.term.args and substitution != formula:
        runs.append([equals + substitution[0], *substitution[1:]])
    # A sum of angles in degrees gives degrees; all else gives the unit that formulas work in.
    unit = result.unit if _sums_degrees(equation.term) else working_unit(result.unit)
    amounts = [amount(result.value, each) for each in dict.fromkeys([unit, result.unit])]
    runs.append([equals + symbols.amount(text) for text in amounts])
    notes = [Line("note", words=reason) for reason in equation.reasons if isinstance(reason, str)]
    return [*lines, Line("equation", runs), *notes]


def _sums_degrees(term: Term) -> bool:
    linear = term.op in ("sum", "negative", "product", "fraction")
    return term.degrees or (linear and any(map(_sums_degrees, term.args)))


def _comparison(step: Step, style: Notation) -> Line:
    assert step.check is not None
    check, size = step.check, factor(step.check.unit)
    signs = ("less_equal", "greater") if check.sense == "at_most" else ("greater_equal", "less")
    defined = not (math.isnan(check.demand) or math.isnan(check.limit))
    sign = style.token("mo", RELATIONS[signs[defined and not check.passes]])
    figures = figures_apart(check.demand, check.limit)
    amounts = [style.amount(amount(side * size, check.unit, figures)) for side in (check.demand, check.limit)]
    demand, limit = (
        style.name_of(s) if s.text else text for s, text in zip(step.sides, amounts, strict=True)
    )
    rule = [demand, style.token("mo", RELATIONS[signs[0]]) + limit]
    return Line("comparison", [rule, [amounts[0], sign + amounts[1]]])


def row_of(step: Step, style: type[Notation]) -> Row:
    """The step as `Notation` or `MathML` writes it."""
    plain = style(FIGURES, False, step.names)
    given = [(plain.name_of(each.symbol), each.amount, each.source) for each in step.given]
    lines = [line for equation in step.equations for line in _equation(equation, style, step.names)]
    if step.check is not None:
        changed = ", limit changed by the study" * step.check.limit_changed
        remark = f"{step.check.kind}, utilisation {wording.utilisation_text(step.check)}{changed}"
        verdict = _VERDICTS[step.role][not step.check.passes]
        return Row(step, given, [*lines, _comparison(step, plain)], ("", verdict), remark)
    assert isinstance(step.result, Symbol)
    result = plain.name_of(step.result), amount(step.result.value, step.result.unit)
    return Row(step, given, lines, result, "read from [given], not computed" * step.reading)
