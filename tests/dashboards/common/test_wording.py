"""What people read of a result, where it differs from the data."""

from pytest import approx

import sizewright as sw
from sizewright.cli.report import print_front
from sizewright.dashboards.common import figures, wording
from sizewright.dashboards.sheet.document import sheet_markdown
from sizewright.engine.units.quantities import figure


def test_loss_is_read_in_percent_and_stored_as_it_was():
    front = sw.pareto(sw.load("jack-screw-driven", limits={"loss": 0.7}), ["mass", "loss"])
    best = front.best
    percent = 100 - best["efficiency"]
    assert best.objective("loss") == approx(percent / 100) and front.to_dict()["units"]["loss"] == ""
    assert f"loss {figure(percent)} %" in wording.objectives_line(best)
    assert f"= {figure(percent)} %` |" in sheet_markdown(best)
    plot = figures.front_figure(front)
    assert plot["data"][0]["y"][0] == approx(percent) and "loss, %" in str(plot["layout"]["yaxis"])
    reducer = sw.check("helical-reducer")
    assert wording.objective_text(reducer, "loss") == f"{figure(100 - reducer['efficiency'])} %"


def test_no_two_rows_of_a_front_look_alike(capsys):
    """Each of seven switches trades the objectives, so five columns cannot tell the designs apart."""

    def switches(m):
        total = sum(2**bit * m.choose(f"s{bit}", [0, 1]) for bit in range(7))
        m.require("few", sum(m[f"s{bit}"] for bit in range(7)), at_most=2)
        m.objective("up", total)
        m.objective("down", -total)

    print_front(sw.pareto(sw.load(model=switches)))
    rows = [
        line.removeprefix("knee").split() for line in map(str.strip, capsys.readouterr().out.splitlines())
    ]
    rows = [tuple(row[3:]) for row in rows if len(row) > 7 and row[0].isdigit() and row[1].isdigit()]
    assert len(rows) == len(set(rows)) == 1 + 7 + 21


def test_only_commands_that_use_readings_say_that_they_are_set_aside(run):
    setting = ["press", "--set", "load=12 kN"]
    assert "[given]" in run("check", *setting).err
    for command in (["optimize"], ["pareto"], ["show"], ["check", "--no-given"]):
        assert "[given]" not in run(*command, *setting).err
