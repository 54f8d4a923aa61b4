"""What `optimize` and `pareto` add to a search: why it is infeasible, and `--by`."""

import sys
from collections.abc import Iterable, Sequence
from pathlib import Path

import typer

from ..dashboards import explaining, wording
from ..dashboards.blocks import Block, blocks_html, blocks_markdown
from ..engine.files import write_atomically
from ..studies.best_by import best_by
from ..studies.explanation import FULL_SECONDS, Explanation, brief_seconds, explain_infeasible
from ..studies.probing import Budget
from ..studies.study import Study
from . import report, terminal

# Someone who watches has read the verdict already, and can press Ctrl-C.
_SECONDS_AT_A_TERMINAL = 20.0


def print_blocks(blocks: Iterable[Block]) -> None:
    """Print the blocks of a report."""
    for block in blocks:
        terminal.say(f"\n{block.title}", "bold")
        for sentence in block.sentences:
            terminal.say(sentence)
        terminal.print_table("", block.headers, block.rows)
        for note in block.notes:
            terminal.say(note)


def explained(study: Study, in_full: bool, time_left: float | None) -> Explanation:
    """The explanation of an infeasible study: a brief one for a script, unless it asks for more."""
    unasked = _SECONDS_AT_A_TERMINAL if sys.stdout.isatty() else brief_seconds(study.model)
    seconds = FULL_SECONDS if in_full else unasked
    if time_left is not None:
        seconds = round(max(0.0, time_left if in_full else min(seconds, time_left)), 1)
    with terminal.progress_bar("Explaining") as progress:
        return explain_infeasible(study, seconds, Budget.of(seconds, progress))


def print_explanation(explanation: Explanation, in_full: bool) -> None:
    """Print an explanation, and how to get the rest of it."""
    print_blocks(explaining.explanation_blocks(explanation))
    if line := explaining.unfinished_line(explanation):
        more = "Allow more with --time-limit." if in_full else "For the full explanation, add --explain."
        terminal.say(f"\n{line} {more}", "yellow")


def optimize_by(
    study: Study, choice: str, objective: str, paths: Sequence[Path], as_json: bool, time_limit: float | None
) -> None:
    """Run `optimize --by`."""
    with terminal.progress_bar("Searching") as progress:
        result = best_by(study, choice, objective, time_limit=time_limit, progress=progress)
    verdict, blocks = explaining.best_by_verdict(result), [explaining.best_by_block(result)]
    if as_json:
        terminal.print_json(result.to_dict())
    else:
        report.print_heading(study)
        terminal.say(verdict, "green" if result.status == "optimal" else "yellow")
        print_blocks(blocks)
    for path in paths:
        suffix = path.suffix.lower()
        if suffix == ".json":
            write_atomically(path, terminal.json_text(result.to_dict()))
        elif suffix in (".csv", ".xlsx"):
            from ..catalogs.sheets import write_rows

            write_rows(path, result.to_rows())
        elif suffix != ".toml":
            page = blocks_html if suffix == ".html" else blocks_markdown
            lead = [wording.duty_line(study.model), verdict]
            write_atomically(path, page(study.title or study.machine, lead, blocks))
        elif result.best:
            study.with_design(result.best).save(path)
        else:
            typer.echo(f"{path} is not written, since there is no design.", err=True)
            continue
        typer.echo(f"Wrote {path}", err=True)
    raise typer.Exit(0 if result.designs else 1)
