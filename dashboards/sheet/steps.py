"""The calculation of one design as numbered steps in sections: what is given, the working, the result."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from ...engine.modelling.checks import RETIRED_SECTION, Check
from ...engine.modelling.expr import Expr, ancestors
from ...engine.rating.design import CheckResult, Design
from .equations import Equation, Working, uses
from .formulas import FIGURES, Symbol, Term, is_angle, rounded
from .symbols import words
from .typesetting import amount, working_unit

_FROM_PARTS = ("mass", "cost", "envelope")


@dataclass(frozen=True)
class Given:
    """A value that a step reads, as it is substituted. `source` is a step's number or words."""

    symbol: Symbol
    amount: str
    source: str


@dataclass(frozen=True)
class Step:
    """One row of the sheet: a quantity with its `result`, or a `check` of the given `role`.

    `names` holds the symbols that are primed to tell them from others of the same letters.
    A `reading` is a result that the study states in place of the formula's.
    """

    number: int
    title: str
    help: str
    given: Sequence[Given]
    equations: Sequence[Equation]
    names: dict[int, str]
    result: Symbol | None = None
    reading: bool = False
    check: CheckResult | None = None
    sides: Sequence[Symbol] = ()
    role: str = ""


def figures_apart(first: float, second: float) -> int:
    """Enough figures to show which of two values is the greater."""
    close = math.isclose(first, second, rel_tol=1e-10)
    return next((n for n in range(FIGURES, 12) if close or rounded(first, n) != rounded(second, n)), FIGURES)


def _quantities(design: Design, checks: Sequence[Check]) -> list[Expr]:
    """The named quantities, less those that only serve a branch or a check that does not apply."""
    model = design.model
    named = [node for node in model.quantities.values() if node.data.section != RETIRED_SECTION]
    present = [check for check in model.checks.values() if check.section != RETIRED_SECTION]
    others = [value for part in model.parts.values() for value in (part.mass, part.cost)]
    others = [value for value in others if isinstance(value, Expr)] + _own_objectives(design)

    def sides(checks: Sequence[Check]) -> list[Expr]:
        return [side for check in checks for side in (check.demand, check.limit)]

    everything = ancestors([*named, *others, *sides(present)])
    read = {arg.serial for node in everything for arg in node.args}
    read |= {side.serial for side in sides(present)}
    ends = [n for n in named if n.serial not in read or n.data.dimension or n.data.name in design.given]
    live = uses(design, [*ends, *others, *sides(checks)])
    return [node for node in named if live[node.serial]]


def _own_objectives(design: Design) -> list[Expr]:
    model = design.model
    names = [name for name in model.objective_names if name != "utilisation"]
    nodes = [model.objective_named(name) for name in names if not (model.parts and name in _FROM_PARTS)]
    return [
        Expr("named", n.args, replace(n.data, unit="%")) if n.data.name in model._shares else n for n in nodes
    ]


def _in_order(quantities: Sequence[Expr], checks: Sequence[Check]) -> dict[str, list[Expr | Check]]:
    """Quantities and checks by section, each check after what it compares."""
    entries: list[tuple[float, str, Expr | Check]] = [
        (node.serial, node.data.section, node) for node in quantities
    ]
    latest = 0
    for check in checks:
        latest = max(latest, check.demand.serial, check.limit.serial)
        entries.append((latest + 0.5, check.section, check))
    sections: dict[str, list[Expr | Check]] = {}
    for _, section, entry in sorted(entries, key=lambda entry: entry[0]):
        sections.setdefault(section or "Calculation", []).append(entry)
    return sections


def _terms(equations: Sequence[Equation]) -> Iterator[tuple[Term, int]]:
    for equation in equations:
        for whole in (equation.term, *(reason for reason in equation.reasons if isinstance(reason, Term))):
            yield from ((term, equation.figures) for term in whole.walk() if term.op == "symbol")


def _given(equations: Sequence[Equation], numbers: dict[int, int]) -> list[Given]:
    own = {equation.symbol.key for equation in equations}
    read: dict[int, list[tuple[Term, int]]] = {}
    for term, figures in _terms(equations):
        if term.data.key not in own:
            read.setdefault(term.data.key, []).append((term, figures))
    given = []
    for key, found in read.items():
        symbol, figures = found[0][0].data, max(figures for _, figures in found)
        units = [symbol.unit] * is_angle(symbol.unit)
        units += [working_unit(symbol.unit)] * any(not term.degrees for term, _ in found)
        text = " = ".join(amount(symbol.value, unit, figures) for unit in units)
        given.append(Given(symbol, text, f"({numbers[key]})" if key in numbers else symbol.source))
    return given


def _primed(symbols: Sequence[Symbol]) -> dict[int, str]:
    seen: Counter[str] = Counter()
    names = {}
    for symbol in {symbol.key: symbol for symbol in symbols}.values():
        if seen[symbol.text]:
            names[symbol.key] = symbol.text + "′" * seen[symbol.text]
        seen[symbol.text] += 1
    return names


def _check_equations(working: Working, check: Check) -> tuple[list[Equation], list[Symbol], list[Equation]]:
    """The equations to print, the two sides, and the equations that say no more than a side's symbol."""
    printed, sides, bare = [], [], []
    for name, node in (("demand", check.demand), ("limit", check.limit)):
        equations = working.equations(Symbol(name, 0, check.unit), node)
        last = equations[-1]
        if last.term.op in ("symbol", "number") and not last.reasons:
            bare.append(equations.pop())
            sides.append(last.term.data if last.term.op == "symbol" else replace(last.symbol, text=""))
        else:
            sides.append(last.symbol)
        printed += equations
    return printed, sides, bare


def sections_of(design: Design) -> dict[str, list[Step]]:
    """Every step that applies to the design, under the title of its section."""
    rated = {result.name: result for result in (*design.checks, *design.advice, *design.waived)}
    checks = [c for c in design.model.checks.values() if c.name in rated and c.section != RETIRED_SECTION]
    quantities, objectives = _quantities(design, checks), _own_objectives(design)
    entries = _in_order(quantities, checks)
    if objectives:
        entries.setdefault("Objectives", []).extend(objectives)
    flat = [entry for section in entries.values() for entry in section]
    numbers = {entry.serial: number for number, entry in enumerate(flat, 1) if isinstance(entry, Expr)}
    working = Working(
        design, [*quantities, *objectives, *(side for c in checks for side in (c.demand, c.limit))]
    )

    def step(number: int, entry: Expr | Check) -> Step:
        if isinstance(entry, Check):
            equations, sides, bare = _check_equations(working, entry)
            given = _given([*equations, *bare], numbers)
            names = _primed([each.symbol for each in given])
            found = Step(number, entry.name, entry.help, given, equations, names, check=rated[entry.name])
            found = replace(found, sides=sides, role=entry.role)
        else:
            result, reading = working.symbol(entry), entry.data.name in design.given
            equations = working.equations(result, entry.args[0])
            if not reading:
                result = equations[-1].symbol
                working.define(entry, result)
                if entry.args[0].args and entry.args[0].op != "named":
                    working.define(entry.args[0], result)
            given = _given(equations, numbers)
            names = _primed([result, *(each.symbol for each in given)])
            found = Step(
                number, words(entry.data.name), entry.data.help, given, equations, names, result, reading
            )
        numbers.update({equation.symbol.key: number for equation in equations if equation.symbol.key < -1})
        return found

    counter = iter(range(1, len(flat) + 1))
    return {title: [step(next(counter), entry) for entry in section] for title, section in entries.items()}
