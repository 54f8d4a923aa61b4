"""Terms in print: as MathML and as plain text, with symbols or with their numbers."""

from __future__ import annotations

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from html import escape

import numpy as np

from ...engine.units.quantities import factor, inside_unit, pretty
from .formulas import FIGURES, RELATIONS, Symbol, Term, rounded

_FUNCTIONS = {
    "maximum": "max",
    "minimum": "min",
    "log": "ln",
    "log10": "lg",
    "rint": "round",
    "remainder": "mod",
}
_FENCES = {"absolute": "||", "ceil": "⌈⌉", "floor": "⌊⌋", "round_up": "⌈⌉"}
# How tightly each kind of term holds together. One that is looser than its place needs brackets.
_RELATION, _SUM, _PRODUCT, _POWER, _ATOM = range(5)
_BINDING = {
    **dict.fromkeys(RELATIONS, _RELATION),
    "sum": _SUM,
    "negative": _SUM,
    "product": _PRODUCT,
    "fraction": _PRODUCT,
    "power": _POWER,
}


def _digits(value: float) -> tuple[str, str]:
    """A rounded number's figures, and its power of ten where it needs one."""
    if not math.isfinite(value):
        return "undefined" if math.isnan(value) else "−∞" if value < 0 else "∞", ""
    if value == 0 or 1e-4 <= abs(value) < 1e7:
        return np.format_float_positional(value, trim="-").replace("-", "−"), ""
    figures, power = np.format_float_scientific(value, trim="-").split("e")
    return figures.replace("-", "−"), str(int(power)).replace("-", "−")


def number_text(value: float, figures: int = FIGURES) -> str:
    """A number as the sheet prints it: 143200, 0.0637, 7.85·10⁻⁶."""
    digits, power = _digits(rounded(value, figures))
    return digits + ("·10" + power.translate(str.maketrans("−0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")) if power else "")


def amount(value: float, unit: str, figures: int = FIGURES) -> str:
    """A value in the inside units, printed in `unit`."""
    space = "" if pretty(unit) in ("", "°") else " "
    return number_text(value / factor(unit), figures) + (space + pretty(unit)) * (not math.isnan(value))


def working_unit(unit: str) -> str:
    """The unit in which a value goes into formulas."""
    return unit if factor(unit) == 1 else inside_unit(unit)


@lru_cache(maxsize=4096)
def width(term: Term) -> float:
    """About how many characters wide the term prints, with symbols or with numbers."""
    widths = [width(arg) + 2 * (arg.op in ("sum", "negative") and term.op != "sum") for arg in term.args]
    match term.op:
        case "symbol":
            return max(
                len(term.data.text) * 0.9, len(number_text(term.printed(5), 5)) + 1.0 * (term.data.value < 0)
            )
        case "number":
            return len(number_text(term.printed(5), 5))
        case "fraction":
            return max(widths) + 1
        case "sum" | "product" | "negative":
            return sum(widths) + (2 if term.op == "sum" else 1.3) * max(len(widths) - 1, 0.5)
        case "power":
            return widths[0] + 0.75 * widths[1] + 2 * bool(term.args[0].args)
        case "sqrt" | "cbrt" | "pi":
            return sum(widths) + 2
    extra = len(term.data[0]) if term.op == "opaque" else 10 if term.op == "round_up" else 5
    return sum(widths) + len(widths) + extra


@dataclass(frozen=True)
class Notation:
    """Plain text. With `figures` it prints numbers for the symbols; `names` tells like symbols apart."""

    figures: int = FIGURES
    substituted: bool = False
    names: Mapping[int, str] = field(default_factory=dict)

    def token(self, tag: str, text: str) -> str:
        return f" {text} " if tag == "mo" and text != "·" else text

    def symbol(self, text: str) -> str:
        return text

    def numeral(self, value: float) -> str:
        return number_text(value, 15)

    def amount(self, text: str) -> str:
        return text

    def row(self, items: Sequence[str]) -> str:
        return "".join(items)

    def fenced(self, inner: str, fences: str = "()", tall: bool = False) -> str:
        return f"abs({inner})" if fences == "||" else f"{fences[0]}{inner}{fences[1]}"

    def minus(self) -> str:
        return "−"

    def comma(self) -> str:
        return ", "

    def fraction(self, above: Term, below: Term) -> str:
        return f"{self.within(above, _PRODUCT)}/{self.within(below, _POWER)}"

    def power(self, base: Term, exponent: Term) -> str:
        return f"{self.within(base, _ATOM)}^{self.within(exponent, _ATOM)}"

    def root(self, term: Term) -> str:
        return f"{'√' if term.op == 'sqrt' else '∛'}({self.write(term.args[0])})"

    def indexed(self, base: str, index: str) -> str:
        return f"{base}{{{index}}}"

    def name_of(self, symbol: Symbol) -> str:
        """A symbol in print."""
        return self.symbol(self.names.get(symbol.key, symbol.text))

    def _number(self, term: Term) -> float | None:
        numeric = term.op == "number" or (term.op == "symbol" and self.substituted)
        return term.printed(self.figures) if numeric else None

    def binding(self, term: Term) -> int:
        if (value := self._number(term)) is None:
            return _BINDING.get(term.op, _ATOM)
        return _SUM if value < 0 else _PRODUCT if _digits(value)[1] else _POWER if term.degrees else _ATOM

    def within(self, term: Term, place: int) -> str:
        """The term, in brackets if it holds together less tightly than its place needs."""
        return (
            self.fenced(self.write(term), tall=_tall(term))
            if self.binding(term) < place
            else self.write(term)
        )

    def pieces(self, term: Term) -> list[str]:
        """The term in pieces, between which a line may break."""
        if term.op == "sum":
            pieces = [self.write(term.args[0])]
            for arg in term.args[1:]:
                sign, addend = ("−", arg.args[0]) if arg.op == "negative" else ("+", arg)
                pieces.append(self.token("mo", sign) + self.within(addend, _PRODUCT))
            return pieces
        if term.op == "product" or term.op in RELATIONS:
            sign, place = ("·", _PRODUCT) if term.op == "product" else (RELATIONS[term.op], _SUM)
            return [
                self.token("mo", sign) * bool(k) + self.within(arg, place) for k, arg in enumerate(term.args)
            ]
        return [self.write(term)]

    def write(self, term: Term) -> str:
        """The whole term."""
        if (value := self._number(term)) is not None:
            return self.row([self.numeral(value), *[self.token("mi", "°")] * term.degrees])
        if term.op in ("sum", "product", *RELATIONS):
            return self.row(self.pieces(term))
        match term.op:
            case "symbol":
                return self.name_of(term.data)
            case "pi":
                return self.token("mi", "π")
            case "negative":
                return self.row([self.minus(), self.within(term.args[0], _PRODUCT)])
            case "fraction":
                return self.fraction(*term.args)
            case "power":
                return self.power(*term.args)
            case "sqrt" | "cbrt":
                return self.root(term)
        listed = self.row([self.comma() * bool(k) + self.write(arg) for k, arg in enumerate(term.args)])
        inner = self.fenced(listed or self.token("mi", "…"), _FENCES.get(term.op, "()"), _tall(term))
        if term.op == "round_up":
            return self.indexed(inner, ", ".join(number_text(size, 15) for size in _neighbours(term)))
        name = term.data[0] if term.op == "opaque" else _FUNCTIONS.get(term.op, term.op)
        return inner if term.op in _FENCES else self.row([self.token("mtext", name), inner])


def _tall(term: Term) -> bool:
    return any(each.op == "fraction" for each in term.walk())


def _neighbours(term: Term) -> list[float]:
    """The sizes of a series around the one that is taken."""
    place = int(np.searchsorted(term.data, term.value()))
    return [rounded(size, 6) for size in term.data[max(place - 1, 0) : place + 2]]


class MathML(Notation):
    """MathML Core, which browsers set without a script or a download."""

    def token(self, tag: str, text: str) -> str:
        # Without its form stated, an operator at the start of a piece would be spaced as a sign.
        form = ' form="infix"' if tag == "mo" else ""
        return f"<{tag}{form}>{escape(text)}</{tag}>"

    def symbol(self, text: str) -> str:
        base, _, index = text.partition("_")
        stem, marks = base.rstrip("′'*"), base[len(base.rstrip("′'*")) :]
        index, later = index.rstrip("′'*"), index[len(index.rstrip("′'*")) :]
        short = re.fullmatch(r"\w{2}", stem)
        written = self.row([self.token("mi", letter) for letter in stem]) if short else self.token("mi", stem)
        if marks or later:
            written = self.row([written, self.token("mtext", (marks + later).replace("'", "′"))])
        return self.indexed(written, index.replace("_", ",")) if index else written

    def numeral(self, value: float) -> str:
        digits, power = _digits(value)
        tens = f"<mo>·</mo><msup><mn>10</mn><mn>{power}</mn></msup>"
        return f"<mrow><mn>{digits}</mn>{tens}</mrow>" if power else f"<mn>{digits}</mn>"

    def amount(self, text: str) -> str:
        return self.token("mtext", text)

    def row(self, items: Sequence[str]) -> str:
        return items[0] if len(items) == 1 else f"<mrow>{''.join(items)}</mrow>" if items else ""

    def fenced(self, inner: str, fences: str = "()", tall: bool = False) -> str:
        mo = "<mo>" if tall else '<mo stretchy="false">'
        return f"<mrow>{mo}{fences[0]}</mo>{inner}{mo}{fences[1]}</mo></mrow>"

    def minus(self) -> str:
        return "<mo>−</mo>"

    def comma(self) -> str:
        return "<mo>,</mo>"

    def fraction(self, above: Term, below: Term) -> str:
        return f"<mfrac>{self.write(above)}{self.write(below)}</mfrac>"

    def power(self, base: Term, exponent: Term) -> str:
        raised = self.write(exponent)
        if base.op in ("sin", "cos", "tan") and (exponent.equals(2) or exponent.equals(3)):
            angle = self.fenced(self.write(base.args[0]), tall=_tall(base))
            return self.row([f"<msup>{self.token('mtext', base.op)}{raised}</msup>", angle])
        if exponent.op == "fraction" and exponent.leaves == 2:
            above, below = (self.within(arg, _POWER) for arg in exponent.args)
            raised = self.row([above, '<mo lspace="0" rspace="0">/</mo>', below])
        return f"<msup>{self.within(base, _ATOM)}{raised}</msup>"

    def root(self, term: Term) -> str:
        inner = self.write(term.args[0])
        return f"<msqrt>{inner}</msqrt>" if term.op == "sqrt" else f"<mroot>{inner}<mn>3</mn></mroot>"

    def indexed(self, base: str, index: str) -> str:
        return f"<msub>{base}{self.token('mtext', index)}</msub>"
