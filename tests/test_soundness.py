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
    soundness.compare(trials)
    assert [fault for trial in trials for fault in trial.faults] == []
    assert any(trial.design for trial in trials)


def solved_ladder(rule):
    def build(m):
        load, size = m.duty("load"), m.choose("size", [1, 2, 3])
        m.objective("mass", rule(m, load, size))

    return [soundness.solved(soundness.Trial(sw.load(model=build), {"load": load})) for load in (1, 2)]


def test_a_fall_in_mass_is_explained_by_its_check():
    def brake(m, load, size):
        m.require("brake", size * load, at_least=3)
        return size

    ladder = solved_ladder(brake)
    (line,) = soundness.compare(ladder)
    assert line.endswith("3 kg here, but 2 kg at 2, which here fails: brake")
    assert not ladder[0].faults


def test_a_fall_that_no_check_explains_is_a_fault():
    ladder = solved_ladder(lambda m, load, size: size / load)
    soundness.compare(ladder)
    assert "no check explains it" in ladder[0].faults[0]


@pytest.mark.parametrize(
    "claim", [{"mass": 2.0}, {"mass": float("inf"), "status": "infeasible", "design": {}}]
)
def test_a_false_proof_is_a_fault(claim):
    ladder = solved_ladder(lambda m, load, size: size * load)
    vars(ladder[0]).update(claim)
    soundness.compare(ladder)
    assert "the search is wrong" in ladder[0].faults[0]
