"""An explanation, and the best design for each option of a choice, in words and tables."""

from __future__ import annotations

import math
import shlex
from collections.abc import Mapping
from itertools import groupby
from typing import TYPE_CHECKING, Any

from ..engine.design import Design
from ..engine.result import Status
from ..engine.units import figure, shown
from . import wording
from .blocks import Block, counted, listed

if TYPE_CHECKING:
    from ..studies.best_by import BestBy, OptionResult
    from ..studies.explanation import Explanation

_MOST_CHECKS = 10
_MOST_OTHER_CHOICES = 2
_LONGEST_RUN = 3


def set_options(settings: Mapping[str, Any]) -> str:
    """Settings as options of the command."""

    def toml(value: Any) -> str:
        if isinstance(value, Mapping):
            return "{" + ", ".join(f"{key} = {toml(item)}" for key, item in value.items()) + "}"
        if isinstance(value, list):
            return "[" + ", ".join(map(toml, value)) + "]"
        return (
            '"' + value.replace("\\", "\\\\").replace('"', '\\"') + '"'
            if isinstance(value, str)
            else str(value)
        )

    return " ".join(
        "--set "
        + shlex.quote(f"{key.removeprefix('duty.')}={value if isinstance(value, str) else toml(value)}")
        for key, value in settings.items()
    )


def explanation_blocks(explanation: Explanation, with_options: bool = True) -> list[Block]:
    """The conflict, the remedies and the nearest miss. `with_options` adds each remedy's `--set`."""
    if explanation.status is Status.NONE_FOUND:
        return [Block("Undecided", ["No design was found in time, and no proof that none exists."])]
    if explanation.status is not Status.INFEASIBLE:
        return [Block("Nothing to explain", ["The study has a feasible design."])]
    return [_conflict(explanation), _remedies(explanation, with_options), _nearest_miss(explanation)]


def _conflict(explanation: Explanation) -> Block:
    conflict, checks = explanation.conflict, explanation.model.checks
    assert conflict is not None
    count = len(conflict.checks)
    claim = (
        "No design passes this check." if count == 1 else f"No design passes these {count} checks together."
    )
    if count > 1:
        fewer = "Time ran out before the set was reduced, so fewer of them may conflict."
        claim += f" {'Without any one of them, the rest can be met.' if conflict.irreducible else fewer}"
    notes = [f"The {len(conflict.rules)} rules of its geometry stay in force."] if conflict.rules else []
    if count > _MOST_CHECKS and not conflict.irreducible:
        return Block("Checks that conflict", [claim, f"They are: {listed(conflict.checks)}."], notes=notes)
    rows = [(name, checks[name].kind, checks[name].help) for name in conflict.checks]
    width = 3 if any(row[2] for row in rows) else 2
    headers = ("Check", "Kind", "What it guards")[:width]
    return Block("Checks that conflict", [claim], headers, [row[:width] for row in rows], notes)


def _remedies(explanation: Explanation, with_options: bool) -> Block:
    remedies, cut_short = explanation.remedies, "remedies" in explanation.unfinished
    if not remedies:
        none = "No single change of the duty, the limits, the choices or a waiver gives a design."
        return Block("Remedies", ["None was found in the time allowed." if cut_short else none])
    sentences = ["Any one of these gives a design; each was solved again."]
    for number, remedy in enumerate(remedies, 1):
        loose = "" if remedy.tight else " (a smaller change may do)"
        sentences.append(
            f"{number}. {remedy.text}{loose}" + (f":  {set_options(remedy.settings)}" * with_options)
        )
    return Block("Remedies", sentences)


def _nearest_miss(explanation: Explanation) -> Block:
    miss = explanation.nearest_miss
    assert miss is not None
    design, fails = miss.design, wording.passes_or_fails(miss.design)
    if math.isfinite(miss.utilisation):
        among = " whose parts fit" if miss.kept else ""
        proof = f"No design{among} comes more than 1 % nearer." if miss.proved else "A nearer one may exist."
        claim = f"It {fails}, the worst with a utilisation of {figure(miss.utilisation, 3)}. {proof}"
    else:
        near = "No design comes near" if miss.proved else "No near design was found in time"
        claim = f"{near}. The best tried {fails}."
    failures = sorted(design.failures, key=lambda c: -c.utilisation if c.utilisation > 0 else 0)
    rest = [check.name for check in failures[_MOST_CHECKS:]]
    notes = [f"It also fails: {listed(rest)}."] if rest else []
    notes.append(
        f"Its choices: {', '.join(f'{n} {wording.choice_text(design, n)}' for n in design.choices)}."
    )
    return Block(
        "Nearest miss", [claim], wording.CHECK_HEADERS, wording.check_rows(failures[:_MOST_CHECKS]), notes
    )


def unfinished_line(explanation: Explanation) -> str:
    """What the time limit cut short, or nothing."""
    if not explanation.unfinished:
        return ""
    limit = "" if explanation.time_limit is None else f" in the {explanation.time_limit:g} s allowed"
    return f"Not finished{limit}: {', '.join(explanation.unfinished)}."


def best_by_verdict(result: BestBy) -> str:
    """How many options have a design, and whether all of that is proved."""
    statuses = [row.status for row in result.options]
    unproved = statuses.count(Status.BEST_FOUND) + statuses.count(Status.NONE_FOUND)
    proof = f"{unproved} not proved in time; allow more with --time-limit" if unproved else "all proved"
    return (
        f"The least {result.objective} for each {result.choice}: of {counted(len(statuses), 'option')}, "
        f"{len(result.designs)} with a design and {statuses.count(Status.INFEASIBLE)} ruled out "
        f"({proof}; {result.seconds:.1f} s)."
    )


def _outcome(row: OptionResult) -> str:
    if row.design:
        return "" if row.status is Status.OPTIMAL else "not proved"
    if row.status is Status.NONE_FOUND:
        return "undecided"
    if row.conflict is None or (len(row.conflict.checks) > _MOST_CHECKS and not row.conflict.irreducible):
        return "ruled out (no time to find by which checks)"
    return f"ruled out by {' + '.join(row.conflict.checks)}"


def best_by_block(result: BestBy) -> Block:
    """A row for each option, with the first choices that follow it. A long run of one fate shares a row."""
    model, best = result.model, result.best
    names = list(dict.fromkeys([result.objective, *model.objective_names]))[:2]
    others = [
        n for n in model.choices if n != result.choice and len({d.choices[n] for d in result.designs}) > 1
    ]
    # The reasons that rule options out need the room.
    others = others[: _MOST_OTHER_CHOICES * all(row.design for row in result.options)]

    def option(row: OptionResult) -> str:
        pick = row.option
        return pick if isinstance(pick, str) else shown(pick, model.choices[result.choice].unit, 6)

    def cells(design: Design | None) -> list[str]:
        if design is None or best is None:
            return [""] * (len(names) + 1 + len(others))
        value, least = design.objective(result.objective), best.objective(result.objective)
        over = f"{100 * (value - least) / abs(least):+.1f} %" if least else ""
        choices = [wording.choice_text(design, name) for name in others]
        return [*(figure(design.objective(n), 5) for n in names), over if value > least else "best", *choices]

    rows: list[list[str]] = []
    for (has_design, outcome), group in groupby(result.options, lambda r: (bool(r.design), _outcome(r))):
        run = list(group)
        if has_design or len(run) <= _LONGEST_RUN:
            rows += [[option(row), *cells(row.design), outcome] for row in run]
        else:
            rows.append([f"{option(run[0])} … {option(run[-1])} ({len(run)})", *cells(None), outcome])
    titles = [f">{wording.axis_title(model, name)}" for name in names]
    notes = ["Checks joined by + cannot be met together."] * any(" + " in row[-1] for row in rows)
    return Block(f"By {result.choice}", (), [result.choice, *titles, ">Over", *others, ""], rows, notes)
