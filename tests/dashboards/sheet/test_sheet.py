"""The calculation sheet. Its printed numbers are typed into a calculator that knows nothing of the model."""

import math
import re
from functools import cache
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest

import sizewright as sw
from sizewright.dashboards.sheet.document import sheet_fragment, sheet_html, sheet_markdown
from sizewright.engine.rating.evaluate import rate

STUDIES = sorted(path.stem for path in (Path(__file__).parents[3] / "studies" / "bundled").glob("*.toml"))
KEYS = {
    **{name: getattr(math, name) for name in ("sin", "cos", "tan", "exp", "pi", "sqrt", "cbrt", "floor")},
    **{f"arc{name}": getattr(math, f"a{name}") for name in ("sin", "cos", "tan")},
    "ln": math.log,
    "lg": math.log10,
    "mod": lambda a, b: a % b,
    "ceil": lambda x, series=(): min(s for s in series if s >= x - 1e-9) if series else math.ceil(x),
}
SPELLING = {
    "∞": "1e999",
    "−": "-",
    "·": "*",
    "π": "pi",
    "°": "*pi/180",
    "≤": "<=",
    "≥": ">=",
    "≠": "!=",
    "=": "==",
}
BRACKETS = {"|": "abs", "⌈": "ceil", "⌊": "floor"}
SUPERSCRIPTS = str.maketrans("⁻−⁰¹²³⁴⁵⁶⁷⁸⁹", "--0123456789")
# The size of each printed unit in the units that the sheet says formulas work in; the rest are 1.
SIZES = {"°": math.pi / 180, "%": 0.01, "µm": 1e-3, "mrad": 1e-3, "arcmin": math.pi / 10800, "g": 1e-3}
SIZES |= dict.fromkeys(["N·m", "kN", "kW", "m/s", "m", "GPa", "cm³"], 1e3) | dict.fromkeys(["m²", "L"], 1e6)
SIZES |= {
    "°/m": math.pi / 180e3,
    "rad/m": 1e-3,
    "kg/m³": 1e-9,
    "kg/dm³": 1e-6,
    "cm⁴": 1e4,
    "rad/s": 30 / math.pi,
}


def typed(node):
    """MathML as a Python expression."""
    parts = [typed(child) for child in node]
    match node.tag:
        case "mn" | "mo" | "mi" | "mtext":
            return "".join(SPELLING.get(c, c) for c in node.text)
        case "mfrac":
            return f"(({parts[0]})/({parts[1]}))"
        case "msup":
            return (
                f"(lambda x: {parts[0]}(x)**{parts[1]})"
                if node[0].tag == "mtext"
                else f"({parts[0]})**({parts[1]})"
            )
        case "msqrt" | "mroot":
            return f"{'sqrt' if node.tag == 'msqrt' else 'cbrt'}({parts[0]})"
        case "msub":
            return f"{parts[0][:-1]}, [{parts[1]}])"
    if node.tag == "mrow" and parts[0] in BRACKETS:
        return f"{BRACKETS[parts[0]]}({''.join(parts[1:-1])})"
    return "".join(parts)


def typed_text(text):
    """A substitution of the Markdown sheet as a Python expression."""
    text = re.sub(r"([\d.]+)·10([⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+)", lambda m: f"{m[1]}e{m[2].translate(SUPERSCRIPTS)}", text)
    text = re.sub(r"⌉\{(.*?)\}", r", [\1])", re.sub(r"([\d.]+)°", r"(\1°)", text))
    more = {"^": "**", "√": "sqrt", "∛": "cbrt", "⌈": "ceil(", "⌊": "floor(", "⌉": ")", "⌋": ")"}
    return "".join((SPELLING | more).get(c, c) for c in text)


def agrees(found, printed):
    """Whether a calculator's display rounds to the printed amount."""
    figures, power, unit = re.fullmatch(r"(−?[\d.]+)(?:·10([⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+))? ?(.*)", printed).groups()
    value = float(f"{figures}e{power or 0}".translate(SUPERSCRIPTS))
    shown = max(4, len(figures.strip("−0.").replace(".", "")))
    half = 0.5001 * 10.0 ** (math.floor(math.log10(abs(value))) + 1 - shown) if value else 1e-6
    return abs(found / SIZES.get(unit, 1) - value) <= half


def table_rows(html):
    return [ElementTree.fromstring(row) for row in re.findall(r'<tr id="step.*?</tr>', html, re.S)]


def calculable(expression):
    """False for an iteration or a table that the sheet can only name."""
    return set(re.findall(r"[a-zA-Z]{2,}", expression)) <= {*KEYS, "abs", "min", "max", "round", "lambda"}


def recalculated(html):
    """Asserts every substitution and every stated reason, and counts the calculable and the others."""
    done = left = 0
    for row in table_rows(html):
        for line in row.iter("div"):
            runs = line.findall("span")
            if line.get("class") == "equation" and len(runs) == 3:
                keys = typed(runs[1])[2:]
                if not calculable(keys):
                    left += 1
                    continue
                for result in runs[2].iter("mtext"):
                    assert agrees(eval(keys, dict(KEYS)), result.text), (row.get("id"), keys, result.text)
                done += 1
            elif (line.text or "").startswith("Since"):
                assert eval(typed(runs[1]), dict(KEYS)), row.get("id")
    return done, left


@cache
def design_of(name):
    """The study's own design, or else the first that a search finds."""
    study = sw.load(name)
    return study.rate() if study.design else sw.optimize(study, first=True).best


@cache
def fragment_of(name):
    return sheet_fragment(design_of(name))


@pytest.mark.parametrize("name", STUDIES)
def test_a_calculator_gives_each_printed_result_from_the_printed_numbers(name):
    done, left = recalculated(fragment_of(name))
    assert done > 50 and left < 0.06 * done


@pytest.mark.parametrize("name", ["press", "turnbuckle", "shaft", "worm-reducer"])
def test_the_same_holds_in_markdown(name):
    lines = re.findall(
        r"`[^`=]+ = [^`=]+ = ([^`=]+) = ([^`=]+?)(?: = [^`]+)?`", sheet_markdown(design_of(name))
    )
    sums = [(typed_text(keys), result) for keys, result in lines if not re.search(r"[%\d] [A-Za-zµ]", keys)]
    sums = [(keys, result) for keys, result in sums if calculable(keys)]
    assert len(sums) > 50
    for keys, result in sums:
        assert agrees(eval(keys, dict(KEYS)), result), (keys, result)


@pytest.mark.parametrize("name", STUDIES)
def test_results_and_verdicts_are_those_of_the_evaluator(name):
    design, cells = design_of(name), {}
    for row in table_rows(fragment_of(name)):
        cells[row[1].find(".//b").text.partition(" ")[2].lower()] = row[2].find(".//b").text
    for check in design.checks:
        assert cells[f"check: {check.name.lower()}"] == ("passes" if check.passes else "FAILS")
    shown = [(q, cells[key]) for q in design.quantities if (key := q.name.replace("_", " ").lower()) in cells]
    assert len(shown) > 0.9 * len(design.quantities)
    for quantity, printed in shown:
        assert agrees(quantity.value, re.match(r"[−\d.·⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+", printed)[0]), quantity


def strut(diameter, given=None, name="tension"):
    m = sw.Model("strut")
    d = m.choose("diameter", [10, 40], "d", "mm")
    load = m.duty("load", "F", "kN", 20)
    m.section("Buckling")
    s = m.quantity("slenderness", 4 * 500 / d, "s")
    euler = m.quantity("euler_stress", np.pi**2 * 210_000 / s**2, "R_E", "MPa")
    line = m.quantity("tetmajer_stress", 310 - 1.19 * s, "R_T", "MPa")
    limit = m.quantity("buckling_stress", np.where(s >= 105, euler, line), "R_w", "MPa")
    m.require(name, load / (np.pi * d**2 / 4), at_most=limit, unit="MPa", kind="practice")
    m.require("thin bars only", d, at_least=5, unit="mm", when=d < 20)
    m.quantity("torque", load * d / 2, "T", "N*m")
    m.objective("area", np.pi * d**2 / 4, "mm^2")
    m.assume("Both ends are pinned.")
    return rate(m, {"diameter": diameter}, given)


def test_only_the_branch_that_applies_is_shown():
    """By hand: s = 200 gives Euler's 51.82 MPa, and s = 50 gives Tetmajer's 250.5 MPa."""
    slender, stocky = sheet_markdown(strut(10)), sheet_markdown(strut(40))
    assert "/200^2 = 51.82 MPa`" in slender
    assert "Since `s ≥ 105`: `200 ≥ 105`" in slender and "R_T" not in slender and "thin bars only" in slender
    assert "`R_T = 310 − 1.19·s = 310 − 1.19·50 = 250.5 MPa`" in stocky
    assert "Since `s < 105`" in stocky and "R_E" not in stocky and "thin bars only" not in stocky


def test_a_conversion_of_units_is_written_out():
    sheet = sheet_markdown(strut(10))
    assert "`T = F·d/2 = 20000·10/2 = 100000 N·mm = 100 N·m`" in sheet and "`F = 20000 N` load" in sheet
    assert "`254.6 MPa > 51.82 MPa`" in sheet and "Both ends are pinned." in sheet and "78.54 mm²" in sheet


def test_a_reading_is_marked_and_used_further_on():
    sheet = sheet_markdown(strut(40, {"slenderness": 60}))
    assert "= 2000/40 = 50` | `s = 60`<br>read from \\[given\\], not computed" in sheet
    assert "310 − 1.19·60 = 238.6 MPa" in sheet


def test_a_waived_check_and_the_verdict_of_the_search_are_stated():
    model = strut(10).model.with_checks({"tension": {"role": "waived"}})
    result = sw.optimize(model, "area")
    for sheet in (sheet_html(result.best, None, result), sheet_markdown(result.best, None, result)):
        assert "Proved optimal" in sheet and "waived; would fail" in sheet


def test_unusual_formulas_still_calculate_and_an_undefined_value_says_so():
    m = sw.Model("odd")
    x = m.choose("x", [3], "x")
    angle = m.duty("angle", "α", "deg", 25)
    nested = x
    for _ in range(200):
        nested = np.sqrt(nested + x / 7)
    formulas = [
        nested,
        sum(np.sin(k * angle) / (x + k) for k in range(300)),
        (x + 1e-4) ** 2 - x**2,
        -((-x) ** 2) / -(x - 5) - (x - (1 - x)),
        2.0 ** (x**-0.5) * (x > 2) + np.hypot(x, angle) + np.radians(x),
        np.interp(x / 7, [0, 1, 2], [5, -3, 8])
        + np.interp(x, [0, 1], [1, 2]) * sw.round_up(x * 3, [8, 10, 12]),
        np.where((x > 1) & ~(angle > 1), np.tan(angle / 2 + np.pi / 4) - angle, 0) * 1e-9,
    ]
    for k, formula in enumerate(formulas):
        m.quantity(f"q{k}", formula)
    done, left = recalculated(sheet_fragment(rate(m, {})))
    assert done >= len(formulas) and not left
    m.require("root", m.quantity("root", np.sqrt(1 - x)), at_most=1)
    assert "`undefined ≤ 1` | **FAILS**" in sheet_markdown(rate(m, {}))


def test_users_text_stays_text():
    evil = "<img src=x onerror=alert(1)>|`"
    m = sw.Model(evil)
    d = m.choose(evil, [10], evil, help=evil)
    m.section(evil)
    size = m.quantity(f"{evil} diameter", 2 * d, f"{evil}_{evil}", "mm", help=evil, dimension=True)
    m.require(evil, size, at_most=5, unit=evil, help=evil)
    sw.made(m, evil, [sw.Cylinder(size, 30)], "C45", designation=evil)
    design = rate(m, {})
    assert "<img" not in sheet_fragment(design) and "<script" not in sheet_fragment(design)
    markdown = sheet_markdown(design)
    assert "<img" not in re.sub(r"(?<!\\)`[^`]*`", "", markdown)
    steps = [line for line in markdown.splitlines() if "**(" in line]
    assert [len(re.findall(r"(?<!\\)\|", line)) for line in steps] == [4, 4]


def test_the_command_writes_both_forms(run, tmp_path):
    run("check", "turnbuckle", "--out", "a.html", "--out", "a.md")
    assert "<math" in (tmp_path / "a.html").read_text(encoding="utf-8")
    assert "| Given | Calculation | Result |" in (tmp_path / "a.md").read_text(encoding="utf-8")


@pytest.mark.parametrize("name", ["press", "bevel-reducer"])
def test_no_formula_leaves_its_column_on_a4_without_a_script(browser, tmp_path, name):
    (tmp_path / "sheet.html").write_text(sheet_html(design_of(name)), encoding="utf-8")
    printable = round((210 - 28) / 25.4 * 96)
    context = browser.new_context(viewport={"width": printable, "height": 1000}, java_script_enabled=False)
    tab = context.new_page()
    tab.emulate_media(media="print")
    tab.goto((tmp_path / "sheet.html").as_uri())
    over = tab.evaluate(
        """() => [...document.querySelectorAll(".working math")]
            .filter(m => m.lastChild.getBoundingClientRect().right
                > m.closest("td").getBoundingClientRect().right)
            .map(m => m.closest("tr").id)"""
    )
    assert not over and tab.evaluate("document.documentElement.scrollWidth") <= printable
    assert tab.locator("svg.section").is_visible()
    context.close()
