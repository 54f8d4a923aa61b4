"""A few of the soundness script's random duties, and planted faults that it must find."""

import importlib.util
import sys
from pathlib import Path

import pytest

import sizewright as sw
from sizewright.models.registry import MACHINES

spec = importlib.util.spec_from_file_location(
    "soundness", Path(__file__).parents[1] / "benchmarks/soundness.py"
)
soundness = sys.modules["soundness"] = importlib.util.module_from_spec(spec)
spec.loader.exec_module(soundness)


@pytest.mark.parametrize("machine", MACHINES)
def test_every_machine_takes_the_duties_drawn_for_it(machine):
    for ladder in soundness.ladders(machine, 10, seed=1, time_limit=None):
        assert ladder[0].duty.model.choices


@pytest.mark.parametrize("machine", ["turnbuckle", "overload-clutch", "shaft"])
def test_random_duties_are_sound(machine):
    (ladder,) = soundness.ladders(machine, 3, seed=2, time_limit=None)
    trials = list(map(soundness.solved, ladder))
    soundness.compare(trials, soundness.RANGES[machine].acts)
    assert [fault for trial in trials for fault in trial.faults] == []
    assert any(trial.designs for trial in trials)


def test_some_ladders_raise_the_life_under_one_load():
    ladder = list(soundness.ladders("spur-reducer", 20, seed=1, time_limit=None))[-1]
    lives = [float(trial.settings["life"].split()[0]) for trial in ladder]
    assert lives == sorted(set(lives))
    assert len({trial.settings["power"] for trial in ladder}) == 1


def solved_ladder(rule, loads=(1, 2), objective="mass"):
    def build(m):
        load, size = m.duty("load"), m.choose("size", [1, 2, 3])
        value = rule(m, load, size)
        for name in soundness.OBJECTIVES:
            m.objective(name, value if name == objective else 1.0)

    study = sw.load(model=build)
    return [soundness.solved(soundness.Trial(study, {"load": load}, ("load",))) for load in loads]


def brake(m, load, size):
    m.require("brake", size * load, at_least=3)
    return size


@pytest.mark.parametrize("objective", ["mass", "cost"])
def test_a_fall_is_a_fault_even_where_a_check_explains_it(objective):
    ladder = solved_ladder(brake, objective=objective)
    assert soundness.compare(ladder) == []
    assert ladder[0].faults[0] == f"{objective} 3 here, but 2 at 2, which here fails: brake"


def test_a_machine_that_acts_at_its_load_may_fall_by_a_named_check():
    ladder = solved_ladder(brake)
    assert soundness.compare(ladder, acts=True)[0].endswith(
        "mass 3 here, but 2 at 2, which here fails: brake"
    )
    assert not ladder[0].faults


def test_a_fall_that_no_check_explains_is_a_fault_in_any_machine():
    ladder = solved_ladder(lambda m, load, size: size / load)
    soundness.compare(ladder, acts=True)
    assert ladder[0].faults == ["mass 1 here, but 0.5 at 2, which passes here but has 1"]


def test_a_fall_below_the_rungs_is_found():
    (trial,) = solved_ladder(brake, loads=[2])
    (ladder,) = soundness.lighter_duties(trial)
    soundness.compare(ladder)
    assert ladder[0].settings == {"load": "1.2"}
    assert ladder[0].faults[0] == "mass 3 here, but 2 at 2, which here fails: brake"


@pytest.mark.parametrize("claim", [{}, {"status": "infeasible", "designs": {}}])
def test_a_false_proof_is_a_fault(claim):
    ladder = solved_ladder(lambda m, load, size: size)
    vars(ladder[0]).update(claim, least={"mass": 2.0, "cost": 1.0})
    soundness.compare(ladder)
    assert "the search is wrong" in ladder[0].faults[0]
