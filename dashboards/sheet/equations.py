"""The graph of one design as equations: only the branches that apply, in pieces that fit a page."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...engine.modelling.expr import LEAVES, Expr
from ...engine.rating.design import Design
from .formulas import (
    RELATIONS,
    Symbol,
    Term,
    added,
    applied,
    figures_needed,
    in_degrees,
    is_angle,
    negative,
    number,
    quotient,
)
from .symbols import symbol_of
from .typesetting import width

WIDTH = 52
"""Characters that fit the middle column of an A4 page."""
_OPPOSITES = {"less": "greater_equal", "less_equal": "greater", "equal": "not_equal"}
_OPPOSITES |= {no: yes for yes, no in _OPPOSITES.items()}
_LOGIC = {"logical_and", "logical_or", "logical_xor", "logical_not"}
# A part of a formula gets a line of its own from this many symbols on if it recurs, or at this depth.
_RECURRING, _DEEPEST, _MOST_ARGUMENTS = 5, 10, 5
_GUARD = 1e-6  # a floor up to this only keeps a formula defined
_AUXILIARY = "χ"

Reason = Term | str
"""Why a branch applies: a relation that holds, or words."""


@dataclass(frozen=True)
class Equation:
    """`symbol` = `term`, with the numbers substituted to `figures` significant figures."""

    symbol: Symbol
    term: Term
    figures: int
    reasons: tuple[Reason, ...] = ()


def followed(design: Design, node: Expr) -> Sequence[Expr]:
    """The arguments that decide a node's value in this design."""
    if node.op != "where":
        return node.args
    return node.args[0], node.args[1 if design.value(node.args[0]) != 0 else 2]


def uses(design: Design, roots: Iterable[Expr]) -> Counter[int]:
    """How often each node is read in computing the roots, along the branches that apply."""
    counts: Counter[int] = Counter()
    stack = list(roots)
    while stack:
        node = stack.pop()
        counts[node.serial] += 1
        if counts[node.serial] == 1:
            stack.extend(followed(design, node))
    return counts


class Working:
    """Writes a design's equations one after another, and remembers the auxiliary values among them."""

    def __init__(self, design: Design, roots: Iterable[Expr]) -> None:
        self.design = design
        self._uses = uses(design, roots)
        self._terms: dict[int, Term] = {}
        self._reasons: dict[int, tuple[Reason, ...]] = {}
        self._auxiliaries: dict[object, Term] = {}
        self._written: list[Equation] = []

    def symbol(self, node: Expr) -> Symbol:
        """The symbol of a named quantity, an input or a column."""
        return self._terms[node.serial].data if node.serial in self._terms else symbol_of(self.design, node)

    def equations(self, symbol: Symbol, node: Expr) -> list[Equation]:
        """The equation `symbol` = `node`, after those of the auxiliary values that it is first to need."""
        term, reasons = self._term(node), self._reasons[node.serial]
        if is_angle(symbol.unit):
            term = in_degrees(term) or term
        self._write(replace(symbol, value=self.design.value(node)), term, reasons)
        written, self._written = self._written, []
        return written

    def define(self, node: Expr, symbol: Symbol) -> None:
        """From now on, write this symbol for the node."""
        self._terms[node.serial], self._reasons[node.serial] = Term("symbol", data=symbol), ()

    def _write(self, symbol: Symbol, term: Term, reasons: Sequence[Reason] = ()) -> Symbol:
        term = self._fitted(term)
        if term.op == "sum" and abs(symbol.value) < 1e-12 * max(abs(arg.value()) for arg in term.args):
            symbol = replace(symbol, value=0.0)  # all that is left is binary noise
        fitted = [reason if isinstance(reason, str) else self._fitted(reason) for reason in reasons]
        if not symbol.text:
            count = len(self._auxiliaries) + 1
            symbol = replace(symbol, text=f"{_AUXILIARY}_{count}", key=-1 - count)
        self._written.append(
            Equation(symbol, term, figures_needed(term, symbol.value, symbol.unit), tuple(fitted))
        )
        return symbol

    def _auxiliary(self, term: Term, reasons: Sequence[Reason] = (), value: float | None = None) -> Term:
        if term.signature not in self._auxiliaries:
            symbol = self._write(Symbol("", term.value() if value is None else value), term, reasons)
            self._auxiliaries[term.signature] = Term("symbol", data=symbol)
        return self._auxiliaries[term.signature]

    def _fitted(self, term: Term) -> Term:
        """The term with auxiliary values for whatever could not be broken to fit a line."""
        if term.op == "fraction" and term.args[0].op == "product" and width(term.args[0]) > WIDTH:
            *factors, last = term.args[0].args
            term = Term("product", (*factors, Term("fraction", (last, term.args[1]))))
        while (widest := max(_pieces(term), key=width)).args and width(widest) > WIDTH:
            if widest.op in ("maximum", "minimum") and len(widest.args) > 3:
                first = self._auxiliary(Term(widest.op, widest.args[:3]))
                term = _with(term, widest, Term(widest.op, (first, *widest.args[3:])))
            elif (aside := _best_aside(widest, whole=widest is not term)) is not None:
                term = _with(term, aside, self._auxiliary(aside))
            else:
                break
        return term

    def _term(self, root: Expr) -> Term:
        waiting, stack = {}, [root]
        while stack:
            node = stack.pop()
            if node.serial not in waiting and node.serial not in self._terms:
                waiting[node.serial] = node
                stack.extend(
                    () if node.op == "named" or self._unlisted(node) else followed(self.design, node)
                )
        for serial in sorted(waiting):
            node = waiting[serial]
            term, reasons = self._translated(node)
            reasons = list(dict.fromkeys(reasons))
            recurs = self._uses[serial] > 1 and term.leaves >= _RECURRING
            if node is not root and (recurs or term.depth > _DEEPEST or node.op == "opaque"):
                term, reasons = self._auxiliary(term, reasons, self.design.value(node)), []
            self._terms[serial], self._reasons[serial] = term, tuple(reasons)
        return self._terms[root.serial]

    @staticmethod
    def _unlisted(node: Expr) -> bool:
        return node.op == "opaque" and len(node.args) > _MOST_ARGUMENTS

    def _translated(self, node: Expr) -> tuple[Term, list[Reason]]:
        if node.op == "constant":
            return number(node.data), []
        if node.op in LEAVES or node.op == "named":
            return Term("symbol", data=symbol_of(self.design, node)), []
        value, read = self.design.value(node), () if self._unlisted(node) else followed(self.design, node)
        args = [self._terms[arg.serial] for arg in read]
        reasons = [reason for arg in read for reason in self._reasons[arg.serial]]
        if node.op == "where":
            return args[1], [*self._truth(read[0]), *self._reasons[read[1].serial]]
        if node.op in RELATIONS:
            holding = (
                node.op if value or math.isnan(sum(arg.value() for arg in args)) else _OPPOSITES[node.op]
            )
            told = any(each.op == "symbol" for arg in args for each in arg.walk())
            angles = [in_degrees(arg) for arg in args]
            relation = Term(holding, tuple(filter(None, angles) if all(angles) else args))
            return number(value), [*reasons, *[relation] * (told and relation.value() == 1)]
        if node.op in _LOGIC:
            return number(value), [reason for arg in read for reason in self._truth(arg)]
        if node.op == "interp":
            term, reason = _interpolated(args[0], *node.data)
            return term, [*reasons, *reason]
        if node.op == "opaque":
            name, about = node.data.name.strip("_<>").replace("_", " "), (node.data.__doc__ or "").strip()
            return Term("opaque", tuple(args), (name, value)), reasons + about.splitlines()[:1]
        if node.op == "maximum":
            for kept, floor in (args, args[::-1]):
                if floor.op == "number" and floor.data <= _GUARD and value > floor.data:
                    return kept, reasons
        return applied(node.op, args, node.data), reasons

    def _truth(self, node: Expr) -> list[Reason]:
        """Why a condition holds or does not."""
        term, reasons = self._terms[node.serial], list(self._reasons[node.serial])
        if term.op == "number":
            return reasons
        holds = self.design.value(node) != 0
        if node.op == "column" and node.data.name.startswith("is "):
            choice = list(self.design.model.choices)[node.data.choice]
            return [f"The {choice} is {'not ' * (not holds)}{node.data.name[3:]}.".replace("_", " ")]
        return [*reasons, Term("not_equal" if holds else "equal", (term, number(0.0)))]


def _pieces(term: Term) -> Sequence[Term]:
    """What a line cannot break."""
    return term.args if term.op in ("sum", "product", *RELATIONS) else [term]


def _with(term: Term, old: Term, new: Term) -> Term:
    if term.signature == old.signature:
        return new
    args = tuple(_with(arg, old, new) for arg in term.args)
    return term if args == term.args else replace(term, args=args)


def _best_aside(piece: Term, whole: bool) -> Term | None:
    """The part of a piece that is too wide whose removal leaves both about equally long."""
    stand_in = Term("number", data=0.12345)
    parts = [
        part
        for part in piece.walk()
        if part.leaves > 1 and part.op != "negative" and (whole or part is not piece)
    ]

    def longest(part: Term) -> float:
        rest = width(_with(piece, part, stand_in))
        return max(rest, max(map(width, _pieces(part)))) + WIDTH * (rest > WIDTH) + 0.2 * width(part)

    return min(parts, key=longest, default=None)


def _interpolated(x: Term, xs: Sequence[float], ys: Sequence[float]) -> tuple[Term, list[Reason]]:
    """A table's reading, as the straight line between the two rows that apply."""
    at = x.value()
    if math.isnan(at):
        return number(at), []
    row = int(np.searchsorted(xs, at, side="right"))
    if row and at == xs[row - 1]:
        relation, side = ("less_equal", x.args[0]) if x.op == "round_up" else ("equal", x)
        return number(float(ys[row - 1])), [Term(relation, (side, number(at))), "Read from a table."]
    if row in (0, len(xs)):
        end = Term("greater_equal" if row else "less", (x, number(float(xs[row - 1 if row else 0]))))
        return number(float(ys[row - 1 if row else 0])), [end, "The table's end value holds."]
    (x0, x1), (y0, y1) = ([number(float(cell)) for cell in column[row - 1 : row + 1]] for column in (xs, ys))
    rise = quotient([added([y1, negative(y0)]), added([x, negative(x0)])], [added([x1, negative(x0)])])
    return added([y0, rise]), ["Interpolated between two rows of a table."]
