"""Audit every textbook design, write docs/hand-designs.md with its picture, and print the headline.

python benchmarks/hand_designs.py [--time-limit SECONDS] [--docs FOLDER] [STUDY ...]
"""

import argparse
import math
import sys
from collections.abc import Mapping
from html import escape
from pathlib import Path
from statistics import median

import sizewright as sw
from sizewright.dashboards.common.blocks import listed
from sizewright.dashboards.common.page import BLUE, GRID, INK, ORANGE, markdown_table
from sizewright.dashboards.pages.audit import change_text, more_or_less
from sizewright.engine.files import write_atomically
from sizewright.engine.units.quantities import figure, shown
from sizewright.models.registry import MACHINES
from sizewright.studies.audit.changes import saving

OBJECTIVES = ("mass", "cost")
Audits = Mapping[str, sw.Audit]


def failures(design: sw.Design, own: bool) -> list[str]:
    return [check.name for check in design.failures if (check.kind == "method") == own]


def headline(audits: Audits) -> str:
    every = list(audits.values())
    own = sum(bool(failures(a.design, True)) for a in every)
    read = sum(bool(failures(a.with_readings, True)) for a in every)
    added = sum(not a.design.feasible for a in every) - own
    # Two studies share the worm gear of one source, whose figures must count once.
    printed = list({(v.name, v.printed): v.verdict for a in reversed(every) for v in a.printed}.values())

    def typical(objective: str, own_materials: bool) -> str:
        shares = [share for a in every if (share := a.saving(objective, own_materials)) is not None]
        return f"{100 * median(shares):.0f} %" if shares else "nothing"

    proved = all(not any(part.startswith("front") for part in a.unproved) for a in every)
    optima = "proved optima" if proved else "best designs found"
    return (
        f"Of {len(every)} textbook designs, {own} fail a criterion of their own source when it is computed "
        f"by formula ({read} with the source's own chart readings), and {added} more fail only rules that "
        f"Sizewright adds. Of their {len(printed)} distinct printed values, "
        f"{printed.count('slip')} are slips and {printed.count('inherited')} inherit one. The {optima} "
        f"pass every check and save a median {typical('mass', False)} of the mass or "
        f"{typical('cost', False)} of the cost; with the textbook's own materials, "
        f"{typical('mass', True)} or {typical('cost', True)}."
    )


def picture(audits: Audits) -> str:
    """Bars of the savings, a panel for each objective."""
    left, panel, gap, top, pitch = 150, 320, 30, 62, 36
    width, bottom = left + 2 * panel + gap + 10, top + pitch * len(audits)
    kinds = ((True, ORANGE, "with the textbook's materials"), (False, BLUE, "with free materials"))

    def text(x: float, y: float, words: str, more: str = "") -> str:
        return f'<text x="{x:.1f}" y="{y:.1f}" {more}>{escape(words)}</text>'

    marks = [text(left - 10, top + pitch * row + 19, n, 'text-anchor="end"') for row, n in enumerate(audits)]
    for k, (_, colour, words) in enumerate(kinds):
        marks += [f'<rect x="{left + 230 * k}" y="9" width="12" height="12" fill="{colour}"/>']
        marks += [text(left + 230 * k + 18, 20, words)]
    shares = [a.saving(o, own) or 0 for a in audits.values() for o in OBJECTIVES for own in (True, False)]
    low, high = min(0, math.floor(10 * min(shares))) / 10, math.ceil(10 * max(shares) + 1) / 10
    scale = panel / (high - low)
    for column, objective in enumerate(OBJECTIVES):
        zero = left + column * (panel + gap) - low * scale
        marks.append(text(zero, top - 12, f"{objective.capitalize()} saved, %", 'font-weight="600"'))
        for tenth in range(round(10 * low), round(10 * high)):
            x, colour = zero + scale * tenth / 10, GRID if tenth else INK
            marks.append(f'<path d="M{x:.1f} {top - 2}V{bottom}" stroke="{colour}"/>')
            marks.append(text(x, bottom + 16, str(10 * tenth), 'text-anchor="middle" font-size="11"'))
        for row, audit in enumerate(audits.values()):
            for k, (own, colour, _) in enumerate(kinds):
                share, y = audit.saving(objective, own), top + pitch * row + 2 + 13 * k
                length = scale * (share or 0)
                marks.append(
                    f'<rect x="{zero + min(length, 0):.1f}" y="{y}" width="{abs(length):.1f}" height="12" '
                    f'fill="{colour}"/>'
                )
                words = "no design" if share is None else str(round(100 * share))
                marks.append(text(zero + max(length, 0) + 4, y + 10, words, 'font-size="11"'))
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {bottom + 26}" width="{width}" '
        f'font-family="system-ui, sans-serif" font-size="13" fill="{INK}">'
        f'<rect width="100%" height="100%" fill="white"/>{"".join(marks)}</svg>\n'
    )


def standing_table(audits: Audits) -> str:
    def cell(audit: sw.Audit, objective: str, own: bool) -> str:
        share, front = audit.saving(objective, own), audit.own_materials if own else audit.front
        mark = "" if front.status in ("optimal", "infeasible") else " (not proved)"
        return ("no design" if share is None else more_or_less(share)) + mark

    kinds = [(objective, own) for objective in OBJECTIVES for own in (True, False)]
    headers = [f">Least {objective}, {'its' if own else 'free'} materials" for objective, own in kinds]
    rows = (
        [name, a.standing.replace("_", " the "), *(figure(a.design.objective(o)) for o in OBJECTIVES)]
        + [cell(a, *kind) for kind in kinds]
        for name, a in audits.items()
    )
    return markdown_table(["Design", "Standing", ">Mass, kg", ">Cost, EUR", *headers], rows)


def failure_table(audits: Audits) -> str:
    def cell(design: sw.Design, own: bool) -> str:
        checks = [check for check in design.failures if check.name in failures(design, own)]
        return listed([f"{check.name} ({check.utilisation:.3f})" for check in checks], 4) or "none"

    headers = ["Design", "Its source's, with its readings", "Its source's, by formula", "Added, by formula"]
    rows = (
        [name, cell(a.with_readings, True), cell(a.design, True), cell(a.design, False)]
        for name, a in audits.items()
    )
    return markdown_table(headers, rows)


def printed_table(audits: Audits) -> str:
    def grossest(audit: sw.Audit) -> str:
        def error(printed: float, recomputed: float) -> float:
            return abs(printed - recomputed) / max(abs(printed), abs(recomputed))

        slips = sorted(audit.slips, key=lambda value: -error(value.printed, value.recomputed))
        return "; ".join(
            f"{v.name} {figure(v.printed, 6)} for {shown(v.recomputed, v.unit, 5)}" for v in slips[:3]
        )

    verdicts = ("agrees", "slip", "inherited")
    rows = (
        [name, *(sum(value.verdict == verdict for value in a.printed) for verdict in verdicts), grossest(a)]
        for name, a in audits.items()
    )
    return markdown_table(["Design", ">Agree", ">Slips", ">Inherit", "Largest slips"], rows)


def change_table(audits: Audits) -> str:
    def repair(audit: sw.Audit) -> str:
        if audit.repair is None:
            return "needs none" if audit.design.feasible else "none found"
        return change_text(audit.repair) + ("" if audit.repair.proved else " (not proved)")

    def best(audit: sw.Audit, size: int) -> str:
        changes = [c for c in audit.improvements if (c.objective, c.size, c.grouped) == ("mass", size, False)]
        texts = [f"{change_text(c)}: {more_or_less(saving(c.start, c.design, 'mass'))}" for c in changes]
        return texts[0] if texts else "no more" if size > 1 else "none"

    rows = ([name, repair(a), best(a, 1), best(a, 2)] for name, a in audits.items())
    return markdown_table(["Design", "Smallest repair", "Then one change, for mass", "Or two"], rows)


def page(audits: Audits) -> str:
    paragraphs = [
        "# Textbook designs, audited",
        headline(audits),
        "![Mass and cost saved against each textbook design](images/hand-designs.svg)",
        "`python benchmarks/hand_designs.py` writes this page from the bundled studies whose design comes "
        "from a source. `sizewright audit NAME` gives one of them in full, and [Auditing a design](audit.md) "
        "defines the terms. A source sizes only some parts; the rest (most housings, for example) are "
        "completed in the study file, which says so, and count in the mass, the cost and the checks. "
        "The worm reducer and the worm-helical drive share one source's worm gear. The sources were "
        "read from scans, so a slip may be the scan's. Costs are indicative.",
        "## Where each design sits",
        "Both sides are rated by the same formulas, under the source's method and duty. The optimum passes "
        "every check, so it can be heavier than a hand design that does not.",
        standing_table(audits),
        "## Checks that each design fails",
        "The figure is the utilisation; above 1 fails. Added rules are those of practice and validity.",
        failure_table(audits),
        "## Printed values",
        printed_table(audits),
        "## Repairs, and the changes that save most",
        change_table(audits),
    ]
    return "\n\n".join(paragraphs) + "\n"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("studies", nargs="*", default=[name for name in MACHINES if sw.load(name).printed])
    parser.add_argument("--time-limit", type=float, default=300, help="seconds for each audit")
    parser.add_argument("--docs", type=Path, default=Path(__file__).parents[1] / "docs")
    options = parser.parse_args()
    audits = {}
    for name in options.studies:
        audit = audits[name] = sw.audit(name, objectives=OBJECTIVES, time_limit=options.time_limit)
        times = f"{audit.seconds:.1f} s, of which the front {audit.front.seconds:.1f} s"
        unproved = f"; not proved: {', '.join(audit.unproved)}" if audit.unproved else ""
        print(f"{name}: {audit.standing}, {times}{unproved}", file=sys.stderr)
    (options.docs / "images").mkdir(parents=True, exist_ok=True)
    write_atomically(options.docs / "images" / "hand-designs.svg", picture(audits))
    write_atomically(options.docs / "hand-designs.md", page(audits))
    print(headline(audits))


if __name__ == "__main__":
    main()
