"""A family's page and tables: cost against part variety, and who uses which part."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from ...engine.result import Status
from ...engine.units.quantities import figure
from ...studies.families.listing import COST, Item
from ...studies.families.result import Family, Plan
from ..common import wording
from ..common.page import BLUE, GREY, INK, ORANGE, Figure, axis, figure_of, label, render

_STATES = {
    Status.OPTIMAL: "proved",
    Status.BEST_FOUND: "not proved",
    Status.INFEASIBLE: "impossible",
    Status.NONE_FOUND: "none found",
}


def _currency(found: Family) -> str:
    return wording.unit_of(found.members[0].model, COST)


def _money(amount: float | None) -> str:
    if amount is None:
        return ""
    return f"{amount:,.0f}".replace(",", " ") if abs(amount) >= 1000 else figure(amount)


def _parts(items: Sequence[Item]) -> str:
    return ", ".join(map(str, items))


def _shared(found: Family) -> list[str]:
    return list(dict.fromkeys(name for member in found.members for name in member.shared))


def title(found: Family) -> str:
    """`jack-screw-driven: 4 sizes that share threads`"""
    machines = ", ".join(dict.fromkeys(member.model.name for member in found.members))
    return f"{machines}: {len(found.members)} sizes that share {found.share}"


def terms(found: Family) -> str:
    """What is counted, and what variety costs."""
    charge = (
        f" Each distinct one costs {_money(found.charge)} {_currency(found)} a year." if found.charge else ""
    )
    cap = "" if found.most is None else f" At most {found.most} may be used."
    return f"Counted together: {', '.join(_shared(found))}.{charge}{cap}"


def verdict(found: Family) -> str:
    """What was found, and whether that is proved."""
    stop, effort = "Interrupted" if found.interrupted else "Stopped", f"({found.seconds:.1f} s)"
    if found.best is None:
        claim = "Proved infeasible" if found.status is Status.INFEASIBLE else f"{stop}: no family found"
        return f"{claim} {effort}. {found.message}".rstrip()
    claim = "Proved optimal" if found.status is Status.OPTIMAL else f"{stop}: best found, not proved"
    total = f"{_money(found.best.total)} {_currency(found)}".rstrip()
    return f"{claim}: {total} a year, with a variety of {len(found.best.parts)} {effort}."


def member_table(found: Family, plan: Plan) -> tuple[list[str], list[list[str]]]:
    """Headers and rows: each member's shared parts, and what sharing adds to its cost."""
    shared, money = _shared(found), _currency(found)
    headers = ["Member", ">Quantity", *shared, f">Cost, {money}", ">Above its cheapest", f">A year, {money}"]
    rows = []
    for member, design, own in zip(found.members, plan.designs, found.plans[-1].designs, strict=True):
        cost, least = design.objective(COST), own.objective(COST)
        picks = [wording.choice_text(design, name) if name in member.shared else "" for name in shared]
        above = f"{100 * (cost - least) / abs(least):.1f} %" if least else ""
        rows.append([member.name, f"{member.quantity:g}", *picks, f"{cost:.2f}", above])
        rows[-1].append(_money(member.quantity * cost))
    return headers, rows


def variety_table(found: Family) -> tuple[list[str], list[list[str]]]:
    """Headers and rows: the least cost at each variety."""
    money = _currency(found)
    headers = [">Variety", f">Making, {money}", f">With charge, {money}", "Status", "Parts"]
    rows = []
    for plan in found.plans:
        state = _STATES[plan.status] + (", best" if plan is found.best else "")
        if plan.status in (Status.BEST_FOUND, Status.NONE_FOUND):
            state += f"; making costs at least {_money(plan.bound)}"
        rows.append([str(plan.variety), _money(plan.cost), _money(plan.total), state, _parts(plan.parts)])
    kept = [k for k in range(len(headers)) if found.charge or k != 2]
    return [headers[k] for k in kept], [[row[k] for k in kept] for row in rows]


def variety_figure(found: Family) -> Figure:
    """Yearly cost against the number of distinct parts. An open marker is not proved."""
    plans = [plan for plan in found.plans if plan.designs]

    def line(name: str, colour: str, amounts: Sequence[float | None]) -> dict[str, Any]:
        symbols = ["circle" if plan.status is Status.OPTIMAL else "circle-open" for plan in plans]
        return {
            "name": name,
            "x": [plan.variety for plan in plans],
            "y": amounts,
            "text": [label(_parts(plan.parts)) for plan in plans],
            "mode": "lines+markers",
            "line": {"color": colour},
            "marker": {"size": 10, "symbol": symbols},
            "hovertemplate": "%{y:,.0f}<br>%{text}<extra></extra>",
        }

    traces = [line("making", BLUE, [plan.cost for plan in plans])]
    if found.charge:
        traces.append(line("with the charge", ORANGE, [plan.total for plan in plans]))
    if open_plans := [p for p in found.plans if p.status in (Status.BEST_FOUND, Status.NONE_FOUND)]:
        marker = {"size": 10, "symbol": "triangle-up", "color": GREY}
        points = {"x": [plan.variety for plan in open_plans], "y": [plan.bound for plan in open_plans]}
        traces.append({"name": "making costs at least", "mode": "markers", "marker": marker} | points)
    if best := found.best:
        ring = {"size": 22, "symbol": "circle-open", "color": INK, "line": {"width": 2}}
        point = {"x": [best.variety], "y": [best.total], "hoverinfo": "skip"}
        traces.append({"name": "best", "mode": "markers", "marker": ring} | point)
    return figure_of(
        traces,
        xaxis=axis(f"distinct {found.share}, at most", dtick=1),
        yaxis=axis(", ".join(filter(None, ["yearly cost", _currency(found)])), tickformat=",.0f"),
        separators=". ",
        showlegend=True,
    )


def family_html(found: Family) -> str:
    """One file that opens offline: the chart, and the members' designs at each variety."""
    plans = [plan for plan in found.plans if plan.designs and len(plan.parts) == plan.variety]
    return render(
        "pages/family.html.j2",
        title=title(found),
        found=found,
        terms=terms(found),
        verdict=verdict(found),
        chart=variety_figure(found),
        varieties=variety_table(found),
        plans=[
            (plan, member_table(found, plan)) for plan in sorted(plans, key=lambda p: p is not found.best)
        ],
    )
